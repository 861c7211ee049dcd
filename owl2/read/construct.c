#include "owl2/read/construct.h"

#include "rdf/base/array.h"
#include "rdf/io/scan.h"
#include "rdf/store/vocabulary.h"

#define ROW(name, sort, signature, form, predicate, type)                                          \
    {                                                                                              \
        name, signature, SORT_##sort, FORM_##form, predicate, type, NULL, NULL                     \
    }
#define ATOM(name, signature, type, predicate)                                                     \
    {                                                                                              \
        name, signature, SORT_ATOM, FORM_ATOM, NO_TERM, NO_TERM, type, predicate                   \
    }

/* Where OWL 2 asks for two operands or more, one is enough: editors write such sets. */
static const Construct CONSTRUCTS[] = {
    ROW("Class", CLASS, "U", ENTITY, 0, OWL_CLASS),
    ROW("ObjectProperty", OBJECT_PROPERTY, "U", ENTITY, 0, OWL_OBJECT_PROPERTY),
    ROW("DataProperty", DATA_PROPERTY, "U", ENTITY, 0, OWL_DATATYPE_PROPERTY),
    ROW("AnnotationProperty", ANNOTATION_PROPERTY, "U", ENTITY, 0, OWL_ANNOTATION_PROPERTY),
    ROW("Datatype", DATATYPE, "U", ENTITY, 0, RDFS_DATATYPE),
    ROW("NamedIndividual", NAMED_INDIVIDUAL, "U", ENTITY, 0, OWL_NAMED_INDIVIDUAL),

    ROW("ObjectInverseOf", OBJECT_EXPRESSION, "o", OF_ONE, OWL_INVERSE_OF, 0),
    ROW("ObjectPropertyChain", SUBPROPERTY, "O+", LIST, 0, 0),

    ROW("DataIntersectionOf", DATA_RANGE, "R+", OF_LIST, OWL_INTERSECTION_OF, RDFS_DATATYPE),
    ROW("DataUnionOf", DATA_RANGE, "R+", OF_LIST, OWL_UNION_OF, RDFS_DATATYPE),
    ROW("DataComplementOf", DATA_RANGE, "R", OF_ONE, OWL_DATATYPE_COMPLEMENT_OF, RDFS_DATATYPE),
    ROW("DataOneOf", DATA_RANGE, "L+", OF_LIST, OWL_ONE_OF, RDFS_DATATYPE),
    ROW("DatatypeRestriction", DATA_RANGE, "tF+", FACETS, 0, 0),
    ROW("FacetRestriction", FACET, "UL", FACET, 0, 0),

    ROW("ObjectIntersectionOf", CLASS_EXPRESSION, "C+", OF_LIST, OWL_INTERSECTION_OF, OWL_CLASS),
    ROW("ObjectUnionOf", CLASS_EXPRESSION, "C+", OF_LIST, OWL_UNION_OF, OWL_CLASS),
    ROW("ObjectComplementOf", CLASS_EXPRESSION, "C", OF_ONE, OWL_COMPLEMENT_OF, OWL_CLASS),
    ROW("ObjectOneOf", CLASS_EXPRESSION, "I+", OF_LIST, OWL_ONE_OF, OWL_CLASS),
    ROW("ObjectSomeValuesFrom", CLASS_EXPRESSION, "OC", RESTRICTION, OWL_SOME_VALUES_FROM, 0),
    ROW("ObjectAllValuesFrom", CLASS_EXPRESSION, "OC", RESTRICTION, OWL_ALL_VALUES_FROM, 0),
    ROW("ObjectHasValue", CLASS_EXPRESSION, "OI", RESTRICTION, OWL_HAS_VALUE, 0),
    ROW("ObjectHasSelf", CLASS_EXPRESSION, "O", RESTRICTION, OWL_HAS_SELF, 0),
    ROW("ObjectMinCardinality", CLASS_EXPRESSION, "NOC?", CARDINALITY, OWL_MIN_CARDINALITY,
        OWL_MIN_QUALIFIED_CARDINALITY),
    ROW("ObjectMaxCardinality", CLASS_EXPRESSION, "NOC?", CARDINALITY, OWL_MAX_CARDINALITY,
        OWL_MAX_QUALIFIED_CARDINALITY),
    ROW("ObjectExactCardinality", CLASS_EXPRESSION, "NOC?", CARDINALITY, OWL_CARDINALITY,
        OWL_QUALIFIED_CARDINALITY),
    ROW("DataSomeValuesFrom", CLASS_EXPRESSION, "d+R", RESTRICTION, OWL_SOME_VALUES_FROM, 0),
    ROW("DataAllValuesFrom", CLASS_EXPRESSION, "d+R", RESTRICTION, OWL_ALL_VALUES_FROM, 0),
    ROW("DataHasValue", CLASS_EXPRESSION, "dL", RESTRICTION, OWL_HAS_VALUE, 0),
    ROW("DataMinCardinality", CLASS_EXPRESSION, "NdR?", CARDINALITY, OWL_MIN_CARDINALITY,
        OWL_MIN_QUALIFIED_CARDINALITY),
    ROW("DataMaxCardinality", CLASS_EXPRESSION, "NdR?", CARDINALITY, OWL_MAX_CARDINALITY,
        OWL_MAX_QUALIFIED_CARDINALITY),
    ROW("DataExactCardinality", CLASS_EXPRESSION, "NdR?", CARDINALITY, OWL_CARDINALITY,
        OWL_QUALIFIED_CARDINALITY),

    ROW("Import", ITEM, "U", IMPORT, OWL_IMPORTS, 0),
    ROW("Annotation", ANNOTATION, "aV", ANNOTATION, 0, 0),
    ROW("Declaration", ITEM, "E", DECLARATION, 0, 0),
    ROW("SubClassOf", ITEM, "CC", TRIPLE, RDFS_SUB_CLASS_OF, 0),
    ROW("EquivalentClasses", ITEM, "C+", SERIES, OWL_EQUIVALENT_CLASS, 0),
    ROW("DisjointClasses", ITEM, "C+", PAIR_OR_SET, OWL_DISJOINT_WITH, OWL_ALL_DISJOINT_CLASSES),
    ROW("DisjointUnion", ITEM, "cC+", TRIPLE_OF_LIST, OWL_DISJOINT_UNION_OF, 0),
    ROW("DatatypeDefinition", ITEM, "tR", TRIPLE, OWL_EQUIVALENT_CLASS, 0),
    ROW("HasKey", ITEM, "CK+", TRIPLE_OF_LIST, OWL_HAS_KEY, 0),

    ROW("SubObjectPropertyOf", ITEM, "PO", TRIPLE, RDFS_SUB_PROPERTY_OF, 0),
    ROW("EquivalentObjectProperties", ITEM, "O+", SERIES, OWL_EQUIVALENT_PROPERTY, 0),
    ROW("DisjointObjectProperties", ITEM, "O+", PAIR_OR_SET, OWL_PROPERTY_DISJOINT_WITH,
        OWL_ALL_DISJOINT_PROPERTIES),
    ROW("ObjectPropertyDomain", ITEM, "OC", TRIPLE, RDFS_DOMAIN, 0),
    ROW("ObjectPropertyRange", ITEM, "OC", TRIPLE, RDFS_RANGE, 0),
    ROW("FunctionalObjectProperty", ITEM, "O", TYPE, 0, OWL_FUNCTIONAL_PROPERTY),
    ROW("InverseFunctionalObjectProperty", ITEM, "O", TYPE, 0, OWL_INVERSE_FUNCTIONAL_PROPERTY),
    ROW("ReflexiveObjectProperty", ITEM, "O", TYPE, 0, OWL_REFLEXIVE_PROPERTY),
    ROW("IrreflexiveObjectProperty", ITEM, "O", TYPE, 0, OWL_IRREFLEXIVE_PROPERTY),
    ROW("SymmetricObjectProperty", ITEM, "O", TYPE, 0, OWL_SYMMETRIC_PROPERTY),
    ROW("AsymmetricObjectProperty", ITEM, "O", TYPE, 0, OWL_ASYMMETRIC_PROPERTY),
    ROW("TransitiveObjectProperty", ITEM, "O", TYPE, 0, OWL_TRANSITIVE_PROPERTY),
    ROW("InverseObjectProperties", ITEM, "OO", TRIPLE, OWL_INVERSE_OF, 0),

    ROW("SubDataPropertyOf", ITEM, "dd", TRIPLE, RDFS_SUB_PROPERTY_OF, 0),
    ROW("EquivalentDataProperties", ITEM, "d+", SERIES, OWL_EQUIVALENT_PROPERTY, 0),
    ROW("DisjointDataProperties", ITEM, "d+", PAIR_OR_SET, OWL_PROPERTY_DISJOINT_WITH,
        OWL_ALL_DISJOINT_PROPERTIES),
    ROW("DataPropertyDomain", ITEM, "dC", TRIPLE, RDFS_DOMAIN, 0),
    ROW("DataPropertyRange", ITEM, "dR", TRIPLE, RDFS_RANGE, 0),
    ROW("FunctionalDataProperty", ITEM, "d", TYPE, 0, OWL_FUNCTIONAL_PROPERTY),

    ROW("SameIndividual", ITEM, "I+", SERIES, OWL_SAME_AS, 0),
    ROW("DifferentIndividuals", ITEM, "I+", PAIR_OR_SET, OWL_DIFFERENT_FROM, OWL_ALL_DIFFERENT),
    ROW("ClassAssertion", ITEM, "CI", MEMBERSHIP, 0, 0),
    ROW("ObjectPropertyAssertion", ITEM, "OII", ASSERTION, 0, 0),
    ROW("DataPropertyAssertion", ITEM, "dIL", ASSERTION, 0, 0),
    ROW("NegativeObjectPropertyAssertion", ITEM, "OII", NEGATION, OWL_TARGET_INDIVIDUAL, 0),
    ROW("NegativeDataPropertyAssertion", ITEM, "dIL", NEGATION, OWL_TARGET_VALUE, 0),

    ROW("AnnotationAssertion", ITEM, "aSV", ASSERTION, 0, 0),
    ROW("SubAnnotationPropertyOf", ITEM, "aa", TRIPLE, RDFS_SUB_PROPERTY_OF, 0),
    ROW("AnnotationPropertyDomain", ITEM, "aU", TRIPLE, RDFS_DOMAIN, 0),
    ROW("AnnotationPropertyRange", ITEM, "aU", TRIPLE, RDFS_RANGE, 0),

    ROW("DLSafeRule", ITEM, "BH", RULE, 0, 0),
    ROW("Body", BODY, "A*", ATOMS, 0, 0),
    ROW("Head", HEAD, "A*", ATOMS, 0, 0),
    ROW("Variable", VARIABLE, "U", VARIABLE, 0, 0),
    ATOM("ClassAtom", "CX", "ClassAtom", "classPredicate"),
    ATOM("DataRangeAtom", "RY", "DataRangeAtom", "dataRange"),
    ATOM("ObjectPropertyAtom", "OXX", "IndividualPropertyAtom", "propertyPredicate"),
    ATOM("DataPropertyAtom", "dXY", "DatavaluedPropertyAtom", "propertyPredicate"),
    ATOM("BuiltInAtom", "UY*", "BuiltinAtom", "builtin"),
    ATOM("SameIndividualAtom", "XX", "SameIndividualAtom", NULL),
    ATOM("DifferentIndividualsAtom", "XX", "DifferentIndividualsAtom", NULL),
};

static const struct {
    const char *name;
    const char *admitted; /* besides the sort itself */
    TermId entity_type;
} SORTS[] = {
    [SORT_CLASS] = {"a class", "U", OWL_CLASS},
    [SORT_CLASS_EXPRESSION] = {"a class expression", "cU", OWL_CLASS},
    [SORT_OBJECT_PROPERTY] = {"an object property", "U", OWL_OBJECT_PROPERTY},
    [SORT_OBJECT_EXPRESSION] = {"an object property expression", "oU", OWL_OBJECT_PROPERTY},
    [SORT_SUBPROPERTY] = {"an object property or chain", "OoU", OWL_OBJECT_PROPERTY},
    [SORT_DATA_PROPERTY] = {"a data property", "U", OWL_DATATYPE_PROPERTY},
    [SORT_KEY] = {"a key property", "Ood", NO_TERM},
    [SORT_ANNOTATION_PROPERTY] = {"an annotation property", "U", OWL_ANNOTATION_PROPERTY},
    [SORT_DATATYPE] = {"a datatype", "U", RDFS_DATATYPE},
    [SORT_DATA_RANGE] = {"a data range", "tU", RDFS_DATATYPE},
    [SORT_FACET] = {"a facet with its value", "", NO_TERM},
    [SORT_NAMED_INDIVIDUAL] = {"a named individual", "U", NO_TERM},
    [SORT_INDIVIDUAL] = {"an individual", "iU_", NO_TERM},
    [SORT_ENTITY] = {"an entity, such as Class(...)", "codati", NO_TERM},
    [SORT_IRI] = {"an IRI", "", NO_TERM},
    [SORT_BLANK] = {"an anonymous individual", "", NO_TERM},
    [SORT_LITERAL] = {"a literal", "", NO_TERM},
    [SORT_NUMBER] = {"a number", "", NO_TERM},
    [SORT_SUBJECT] = {"an IRI or anonymous individual", "U_", NO_TERM},
    [SORT_VALUE] = {"an IRI, anonymous individual or literal", "U_L", NO_TERM},
    [SORT_ANNOTATION] = {"an annotation", "", NO_TERM},
    [SORT_ITEM] = {"an axiom", "@", NO_TERM},
    [SORT_BODY] = {"a body", "", NO_TERM},
    [SORT_HEAD] = {"a head", "", NO_TERM},
    [SORT_ATOM] = {"an atom", "", NO_TERM},
    [SORT_VARIABLE] = {"a variable", "", NO_TERM},
    [SORT_INDIVIDUAL_ARGUMENT] = {"a variable or individual", "viU_", NO_TERM},
    [SORT_DATA_ARGUMENT] = {"a variable or literal", "vL", NO_TERM},
};

const Construct *construct_table(size_t *count)
{
    *count = COUNT_OF(CONSTRUCTS);
    return CONSTRUCTS;
}

bool construct_takes(const Construct *construct, size_t count)
{
    size_t length = strlen(construct->signature);
    switch (construct->signature[strcspn(construct->signature, "?*+")]) {
    case '?':
        return count == length - 1 || count == length - 2;
    case '*':
        return count >= length - 2;
    case '+':
        return count >= length - 1;
    default:
        return count == length;
    }
}

Sort construct_argument(const Construct *construct, size_t index, size_t count)
{
    const char *signature = construct->signature;
    size_t mark = strcspn(signature, "?*+");
    if (index + 1 < mark || !signature[mark]) {
        return (Sort)signature[index];
    }
    size_t length = strlen(signature);
    size_t from_end = count - index;
    return (Sort)signature[from_end < length - mark ? length - from_end : mark - 1];
}

void construct_describe(const Construct *construct, Buffer *out)
{
    for (const char *at = construct->signature; *at; at++) {
        if (*at == '?') {
            buffer_append_string(out, " (optional)");
        } else if (*at == '*' || *at == '+') {
            buffer_append_string(out, *at == '+' ? " (one or more)" : " (any number)");
        } else {
            buffer_printf(out, "%s%s", at == construct->signature ? "" : ", then ",
                          sort_name((Sort)*at));
        }
    }
}

bool sort_admits(Sort wanted, Sort found)
{
    return wanted == found || is_one_of((char)found, SORTS[wanted].admitted);
}

const char *sort_name(Sort sort)
{
    return SORTS[sort].name;
}

TermId sort_entity_type(Sort sort)
{
    return SORTS[sort].entity_type;
}
