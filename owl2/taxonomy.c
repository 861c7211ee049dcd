#include "owl2/taxonomy.h"

#include "rdf/store/vocabulary.h"

typedef struct {
    const Hierarchy *classes;
    uint32_t *first;    /* of each class's equivalents */
    uint32_t *indirect; /* for each class, the last one that it is known not to be directly above */
    QuadArray *triples;
} Reduction;

static Status add_triple(Reduction *reduction, uint32_t sub, TermId predicate, uint32_t super)
{
    Quad triple = {hierarchy_name(reduction->classes, sub), predicate,
                   hierarchy_name(reduction->classes, super), NO_TERM};
    return ARRAY_PUSH(reduction->triples, triple);
}

static uint32_t first_equivalent(const Hierarchy *classes, uint32_t class)
{
    IdSpan supers = graph_targets(&classes->above, class);
    for (size_t i = 0; i < supers.count; i++) {
        if (graph_targets(&classes->above, supers.items[i]).count == supers.count) {
            return supers.items[i];
        }
    }
    return NOTHING_MEMBER;
}

static Status add_direct_supers(Reduction *reduction, uint32_t class)
{
    const Graph *above = &reduction->classes->above;
    const uint32_t *first = reduction->first;
    IdSpan supers = graph_targets(above, class);
    for (size_t i = 0; i < supers.count; i++) {
        uint32_t super = supers.items[i];
        if (first[super] == first[class] || reduction->indirect[super] == class) {
            continue;
        }
        IdSpan higher = graph_targets(above, super);
        for (size_t k = 0; k < higher.count; k++) {
            if (first[higher.items[k]] != first[super]) {
                reduction->indirect[higher.items[k]] = class;
            }
        }
    }
    for (size_t i = 0; i < supers.count; i++) {
        uint32_t super = supers.items[i];
        if (first[super] != first[class] && first[super] != THING_MEMBER &&
            reduction->indirect[super] != class) {
            TRY(add_triple(reduction, class, RDFS_SUB_CLASS_OF, super));
        }
    }
    return STATUS_OK;
}

static Status reduce(Reduction *reduction, bool all_empty)
{
    uint32_t count = reduction->classes->names.count;
    TRY(ALLOCATE(&reduction->first, count));
    TRY(ALLOCATE(&reduction->indirect, count));
    for (uint32_t class = 0; class < count; class ++) {
        reduction->first[class] =
            all_empty ? NOTHING_MEMBER : first_equivalent(reduction->classes, class);
    }
    for (uint32_t class = 0; class < count; class ++) {
        if (reduction->first[class] != class) {
            TRY(add_triple(reduction, class, OWL_EQUIVALENT_CLASS, reduction->first[class]));
        }
        if (reduction->first[class] > NOTHING_MEMBER) {
            TRY(add_direct_supers(reduction, class));
        }
    }
    return STATUS_OK;
}

Status taxonomy_reduce(const Hierarchy *classes, bool all_empty, QuadArray *triples)
{
    Reduction reduction = {.classes = classes, .triples = triples};
    Status status = reduce(&reduction, all_empty);
    free(reduction.first);
    free(reduction.indirect);
    return status;
}
