#include "owl2/reason/labels.h"

IdSpan label_members(const Labels *labels, Label label)
{
    if (label == UNCONDITIONAL) {
        return (IdSpan){NULL, 0};
    }
    uint32_t start = label > 1 ? labels->ends.items[label - 2] : 0;
    return (IdSpan){labels->members.items + start, labels->ends.items[label - 1] - start};
}

bool label_within(const Labels *labels, Label inner, Label outer)
{
    IdSpan needed = label_members(labels, inner);
    IdSpan given = label_members(labels, outer);
    for (size_t i = 0; inner != outer && i < needed.count; i++) {
        if (!span_has(given, needed.items[i])) {
            return false;
        }
    }
    return true;
}

static Status intern(Labels *labels, const Concept *members, size_t count, Label *label)
{
    uint32_t hash = hash_ids(members, count);
    HashProbe probe = hash_probe(&labels->by_content, hash);
    while (hash_next(&labels->by_content, &probe, label)) {
        IdSpan old = label_members(labels, *label);
        if (old.count == count && ids_equal(old.items, members, count)) {
            return STATUS_OK;
        }
    }
    TRY(ARRAY_APPEND(&labels->members, members, count));
    TRY(ARRAY_PUSH(&labels->ends, (uint32_t)labels->members.count));
    *label = (Label)labels->ends.count;
    return hash_add(&labels->by_content, hash, *label);
}

static Status merge(Labels *labels, IdSpan a, IdSpan b, Label *label)
{
    Concept merged[2 * MAX_ASSUMPTIONS];
    size_t count = 0;
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        bool from_a = k == b.count || (i < a.count && a.items[i] <= b.items[k]);
        Concept next = from_a ? a.items[i++] : b.items[k++];
        if (!count || merged[count - 1] != next) {
            merged[count++] = next;
        }
    }
    *label = TOO_MANY_ASSUMPTIONS;
    return count > MAX_ASSUMPTIONS ? STATUS_OK : intern(labels, merged, count, label);
}

Status label_union(Labels *labels, Label a, Label b, Label *both)
{
    if (a == UNCONDITIONAL || b == UNCONDITIONAL || a == b || a == TOO_MANY_ASSUMPTIONS ||
        b == TOO_MANY_ASSUMPTIONS) {
        *both = a > b ? a : b;
        return STATUS_OK;
    }
    return merge(labels, label_members(labels, a), label_members(labels, b), both);
}

Status label_with(Labels *labels, Label label, Concept concept, Label *larger)
{
    if (concept == ANYTHING || label == TOO_MANY_ASSUMPTIONS) {
        *larger = label;
        return STATUS_OK;
    }
    return merge(labels, label_members(labels, label), (IdSpan){&concept, 1}, larger);
}

void labels_free(Labels *labels)
{
    ARRAY_FREE(&labels->members);
    ARRAY_FREE(&labels->ends);
    hash_free(&labels->by_content);
}
