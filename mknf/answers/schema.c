#include "mknf/answers/schema.h"

#include "rdf/store/dataset.h"
#include "rdf/store/vocabulary.h"

bool schema_is_of_classes(TermId predicate)
{
    return predicate == RDFS_SUB_CLASS_OF || predicate == OWL_EQUIVALENT_CLASS;
}

bool schema_is_of_properties(TermId predicate)
{
    return predicate == RDFS_SUB_PROPERTY_OF || predicate == OWL_EQUIVALENT_PROPERTY;
}

HierarchyCursor schema_find(const Hierarchy *hierarchy, Quad pattern)
{
    HierarchyCursor cursor = {.sub = tuples_find(&hierarchy->names, &pattern.subject),
                              .super = tuples_find(&hierarchy->names, &pattern.object)};
    if ((pattern.subject && cursor.sub == NOT_FOUND) ||
        (pattern.object && cursor.super == NOT_FOUND)) {
        return (HierarchyCursor){NOT_FOUND, NOT_FOUND, hierarchy->names.count, 0};
    }
    return cursor;
}

bool schema_next(const Hierarchy *hierarchy, TermId predicate, unsigned written,
                 HierarchyCursor *cursor, Quad *triple)
{
    bool equivalence = predicate == OWL_EQUIVALENT_CLASS || predicate == OWL_EQUIVALENT_PROPERTY;
    for (uint32_t sub, super; hierarchy_next(hierarchy, cursor, &sub, &super);) {
        *triple = (Quad){hierarchy_name(hierarchy, sub), predicate,
                         hierarchy_name(hierarchy, super), NO_TERM};
        bool trivial = (triple->subject == OWL_NOTHING && !(written & AT_SUBJECT)) ||
                       (triple->object == OWL_THING && !(written & AT_OBJECT));
        if (equivalence ? hierarchy_is_below(hierarchy, super, sub) && !(trivial && sub == super)
                        : !trivial) {
            return true;
        }
    }
    return false;
}

double schema_estimate(const Hierarchy *hierarchy, Quad pattern, unsigned later)
{
    HierarchyCursor cursor = schema_find(hierarchy, pattern);
    double members = hierarchy->names.count + 1;
    double pairs = hierarchy->above.starts[hierarchy->names.count];
    if (pattern.subject) {
        pairs = (double)graph_targets(&hierarchy->above, cursor.sub).count + 1;
    } else if (pattern.object) {
        pairs =
            (double)(graph_targets(&hierarchy->below, cursor.super).count + hierarchy->empty.count);
    }
    pairs /= later & AT_SUBJECT ? members : 1;
    return pairs / (later & AT_OBJECT || (pattern.subject && pattern.object) ? members : 1);
}
