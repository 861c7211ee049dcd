#include "owl2/reason/facts.h"

Status facts_add_sure(Facts *facts, Concept concept)
{
    TRY(ARRAY_PUSH(&facts->sure, concept));
    return hash_add(&facts->members, concept_hash(concept), concept);
}

static uint32_t find_latest(const Facts *facts, Concept concept, HashProbe *probe)
{
    uint32_t position;
    *probe = hash_probe(&facts->latest, concept_hash(concept));
    return hash_next(&facts->latest, probe, &position) ? position : NOT_FOUND;
}

Status facts_add_conditional(Facts *facts, Concept concept, Label label)
{
    HashProbe probe;
    uint32_t earlier = find_latest(facts, concept, &probe);
    uint32_t position = (uint32_t)facts->conditional.count;
    TRY(ARRAY_PUSH(&facts->conditional, (Conditional){concept, label, earlier}));
    if (earlier == NOT_FOUND) {
        return hash_add(&facts->latest, probe.hash, position);
    }
    hash_replace(&facts->latest, probe, position);
    return STATUS_OK;
}

LabelCursor facts_labels(const Facts *facts, Concept concept)
{
    HashProbe probe;
    bool sure = facts_have(facts, concept);
    return (LabelCursor){facts, sure, sure ? NOT_FOUND : find_latest(facts, concept, &probe)};
}

bool label_next(LabelCursor *cursor, Label *label)
{
    if (cursor->sure) {
        cursor->sure = false;
        *label = UNCONDITIONAL;
        return true;
    }
    if (cursor->next == NOT_FOUND) {
        return false;
    }
    Conditional fact = cursor->facts->conditional.items[cursor->next];
    *label = fact.label;
    cursor->next = fact.earlier;
    return true;
}

bool facts_imply(const Facts *facts, const Labels *labels, Concept concept, Label label)
{
    LabelCursor cursor = facts_labels(facts, concept);
    for (Label known; label_next(&cursor, &known);) {
        if (label_within(labels, known, label)) {
            return true;
        }
    }
    return false;
}

void facts_free(Facts *facts)
{
    ARRAY_FREE(&facts->sure);
    hash_free(&facts->members);
    ARRAY_FREE(&facts->conditional);
    hash_free(&facts->latest);
}
