/* Where at most one successor is allowed, a promised successor is the same as any other. So all
 * that the promise says of it, its filler and its role, holds for every successor that is counted,
 * be it named, promised, or the individual that the promise's holder is itself a successor of. */
#include "owl2/normal/normalise.h"

/* `holder` has the promise, and the promised successor is counted. */
static void share(NormalForm *form, Concept holder, ConceptInfo promise, const AtMostOne *limit)
{
    normal_pull(form, inverse(limit->counted), holder, promise.filler);
    if (!is_sub_role(form, limit->role, promise.subject)) {
        normal_upgrade(form, holder, limit->counted, ANYTHING, promise.subject);
    }
}

/* Whether the successor is counted may depend on what it turns out to be. A mark that only it
 * bears lets the holder learn that. */
static void share_if_counted(NormalForm *form, Concept concept, const AtMostOne *limit)
{
    ConceptInfo promise = *concept_info(form, concept);
    if (promise.core == promise.filler) {
        promise.core = normal_concept(form, CONCEPT_MARK, concept, ANYTHING);
        form->concepts.items[promise.core].data = concept_info(form, promise.filler)->data;
        form->concepts.items[concept].core = promise.core;
        normal_include(form, promise.core, ANYTHING, promise.filler);
    }
    Concept holder = normal_helper(form, false);
    normal_pull(form, limit->counted, promise.core, holder);
    share(form, holder, promise, limit);
}

static void expand_limit(NormalForm *form, const AtMostOne *limit, const IdArray *promises,
                         const bool *limited)
{
    /* A successor's own promise can merge into its holder, and so add a role to their link. */
    bool can_be_gained = false;
    for (size_t i = 0; i < promises->count; i++) {
        Role role = concept_info(form, promises->items[i])->subject;
        can_be_gained |= limited[role] && is_sub_role(form, inverse(role), limit->role);
    }
    form->axiom = limit->axiom;
    for (size_t i = 0; !form->status && i < promises->count; i++) {
        ConceptInfo promise = *concept_info(form, promises->items[i]);
        bool linked = is_sub_role(form, promise.subject, limit->role);
        if (linked && limit->filler == ANYTHING) {
            share(form, promises->items[i], promise, limit);
        } else if (linked || (can_be_gained && limited[inverse(promise.subject)])) {
            share_if_counted(form, promises->items[i], limit);
        }
    }
}

void expand_limits(NormalForm *form)
{
    bool *limited = NULL;
    IdArray promises = {0};
    BUILD(form, ALLOCATE(&limited, role_count(form)));
    for (size_t i = 0; !form->status && i < form->limits.count; i++) {
        for (Role role = 0; role < role_count(form); role++) {
            limited[role] |= is_sub_role(form, role, form->limits.items[i].role);
        }
    }
    for (Concept concept = 0; !form->status && concept < form->concepts.count; concept ++) {
        const ConceptInfo *info = concept_info(form, concept);
        if (info->kind == CONCEPT_SOME &&
            (limited[info->subject] || limited[inverse(info->subject)])) {
            form->status = ARRAY_PUSH(&promises, concept);
        }
    }
    for (size_t i = 0; !form->status && i < form->limits.count; i++) {
        expand_limit(form, &form->limits.items[i], &promises, limited);
    }
    free(limited);
    ARRAY_FREE(&promises);
}
