/* The IRIs that Tertium itself reads. Every dictionary starts with them, so each has a constant id,
 * such as RDF_TYPE. The ids hold within one process: they are no part of any file format. */
#pragma once

#include "rdf/store/term.h"

#define RDF_NAMESPACE "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define RDFS_NAMESPACE "http://www.w3.org/2000/01/rdf-schema#"
#define OWL_NAMESPACE "http://www.w3.org/2002/07/owl#"
#define XSD_NAMESPACE "http://www.w3.org/2001/XMLSchema#"
#define SWRL_NAMESPACE "http://www.w3.org/2003/11/swrl#"
#define RIF_NAMESPACE "http://www.w3.org/2007/rif#"
#define MKNF_NAMESPACE "urn:tertium:mknf:"
#define VARIABLE_NAMESPACE "urn:tertium:var:"

#define VOCABULARY(X)                                                                              \
    X(RDF_TYPE, RDF_NAMESPACE "type")                                                              \
    X(RDF_FIRST, RDF_NAMESPACE "first")                                                            \
    X(RDF_REST, RDF_NAMESPACE "rest")                                                              \
    X(RDF_NIL, RDF_NAMESPACE "nil")                                                                \
    X(RDF_PROPERTY, RDF_NAMESPACE "Property")                                                      \
    X(RDF_LIST, RDF_NAMESPACE "List")                                                              \
    X(RDFS_SUB_CLASS_OF, RDFS_NAMESPACE "subClassOf")                                              \
    X(RDFS_SUB_PROPERTY_OF, RDFS_NAMESPACE "subPropertyOf")                                        \
    X(RDFS_DOMAIN, RDFS_NAMESPACE "domain")                                                        \
    X(RDFS_RANGE, RDFS_NAMESPACE "range")                                                          \
    X(RDFS_CLASS, RDFS_NAMESPACE "Class")                                                          \
    X(RDFS_DATATYPE, RDFS_NAMESPACE "Datatype")                                                    \
    X(RDFS_LITERAL, RDFS_NAMESPACE "Literal")                                                      \
    X(RDFS_RESOURCE, RDFS_NAMESPACE "Resource")                                                    \
    X(RDFS_LABEL, RDFS_NAMESPACE "label")                                                          \
    X(RDFS_COMMENT, RDFS_NAMESPACE "comment")                                                      \
    X(RDFS_SEE_ALSO, RDFS_NAMESPACE "seeAlso")                                                     \
    X(RDFS_IS_DEFINED_BY, RDFS_NAMESPACE "isDefinedBy")                                            \
    X(OWL_THING, OWL_NAMESPACE "Thing")                                                            \
    X(OWL_NOTHING, OWL_NAMESPACE "Nothing")                                                        \
    X(OWL_CLASS, OWL_NAMESPACE "Class")                                                            \
    X(OWL_RESTRICTION, OWL_NAMESPACE "Restriction")                                                \
    X(OWL_ONTOLOGY, OWL_NAMESPACE "Ontology")                                                      \
    X(OWL_NAMED_INDIVIDUAL, OWL_NAMESPACE "NamedIndividual")                                       \
    X(OWL_OBJECT_PROPERTY, OWL_NAMESPACE "ObjectProperty")                                         \
    X(OWL_DATATYPE_PROPERTY, OWL_NAMESPACE "DatatypeProperty")                                     \
    X(OWL_ANNOTATION_PROPERTY, OWL_NAMESPACE "AnnotationProperty")                                 \
    X(OWL_ONTOLOGY_PROPERTY, OWL_NAMESPACE "OntologyProperty")                                     \
    X(OWL_TRANSITIVE_PROPERTY, OWL_NAMESPACE "TransitiveProperty")                                 \
    X(OWL_SYMMETRIC_PROPERTY, OWL_NAMESPACE "SymmetricProperty")                                   \
    X(OWL_ASYMMETRIC_PROPERTY, OWL_NAMESPACE "AsymmetricProperty")                                 \
    X(OWL_REFLEXIVE_PROPERTY, OWL_NAMESPACE "ReflexiveProperty")                                   \
    X(OWL_IRREFLEXIVE_PROPERTY, OWL_NAMESPACE "IrreflexiveProperty")                               \
    X(OWL_FUNCTIONAL_PROPERTY, OWL_NAMESPACE "FunctionalProperty")                                 \
    X(OWL_INVERSE_FUNCTIONAL_PROPERTY, OWL_NAMESPACE "InverseFunctionalProperty")                  \
    X(OWL_ALL_DISJOINT_CLASSES, OWL_NAMESPACE "AllDisjointClasses")                                \
    X(OWL_ALL_DISJOINT_PROPERTIES, OWL_NAMESPACE "AllDisjointProperties")                          \
    X(OWL_ALL_DIFFERENT, OWL_NAMESPACE "AllDifferent")                                             \
    X(OWL_NEGATIVE_PROPERTY_ASSERTION, OWL_NAMESPACE "NegativePropertyAssertion")                  \
    X(OWL_AXIOM, OWL_NAMESPACE "Axiom")                                                            \
    X(OWL_ANNOTATION, OWL_NAMESPACE "Annotation")                                                  \
    X(OWL_DATA_RANGE, OWL_NAMESPACE "DataRange")                                                   \
    X(OWL_DEPRECATED_CLASS, OWL_NAMESPACE "DeprecatedClass")                                       \
    X(OWL_DEPRECATED_PROPERTY, OWL_NAMESPACE "DeprecatedProperty")                                 \
    X(OWL_EQUIVALENT_CLASS, OWL_NAMESPACE "equivalentClass")                                       \
    X(OWL_DISJOINT_WITH, OWL_NAMESPACE "disjointWith")                                             \
    X(OWL_DISJOINT_UNION_OF, OWL_NAMESPACE "disjointUnionOf")                                      \
    X(OWL_EQUIVALENT_PROPERTY, OWL_NAMESPACE "equivalentProperty")                                 \
    X(OWL_PROPERTY_DISJOINT_WITH, OWL_NAMESPACE "propertyDisjointWith")                            \
    X(OWL_PROPERTY_CHAIN_AXIOM, OWL_NAMESPACE "propertyChainAxiom")                                \
    X(OWL_INVERSE_OF, OWL_NAMESPACE "inverseOf")                                                   \
    X(OWL_HAS_KEY, OWL_NAMESPACE "hasKey")                                                         \
    X(OWL_SAME_AS, OWL_NAMESPACE "sameAs")                                                         \
    X(OWL_DIFFERENT_FROM, OWL_NAMESPACE "differentFrom")                                           \
    X(OWL_MEMBERS, OWL_NAMESPACE "members")                                                        \
    X(OWL_DISTINCT_MEMBERS, OWL_NAMESPACE "distinctMembers")                                       \
    X(OWL_INTERSECTION_OF, OWL_NAMESPACE "intersectionOf")                                         \
    X(OWL_UNION_OF, OWL_NAMESPACE "unionOf")                                                       \
    X(OWL_COMPLEMENT_OF, OWL_NAMESPACE "complementOf")                                             \
    X(OWL_ONE_OF, OWL_NAMESPACE "oneOf")                                                           \
    X(OWL_ON_PROPERTY, OWL_NAMESPACE "onProperty")                                                 \
    X(OWL_ON_PROPERTIES, OWL_NAMESPACE "onProperties")                                             \
    X(OWL_SOME_VALUES_FROM, OWL_NAMESPACE "someValuesFrom")                                        \
    X(OWL_ALL_VALUES_FROM, OWL_NAMESPACE "allValuesFrom")                                          \
    X(OWL_HAS_VALUE, OWL_NAMESPACE "hasValue")                                                     \
    X(OWL_HAS_SELF, OWL_NAMESPACE "hasSelf")                                                       \
    X(OWL_MIN_CARDINALITY, OWL_NAMESPACE "minCardinality")                                         \
    X(OWL_MAX_CARDINALITY, OWL_NAMESPACE "maxCardinality")                                         \
    X(OWL_CARDINALITY, OWL_NAMESPACE "cardinality")                                                \
    X(OWL_MIN_QUALIFIED_CARDINALITY, OWL_NAMESPACE "minQualifiedCardinality")                      \
    X(OWL_MAX_QUALIFIED_CARDINALITY, OWL_NAMESPACE "maxQualifiedCardinality")                      \
    X(OWL_QUALIFIED_CARDINALITY, OWL_NAMESPACE "qualifiedCardinality")                             \
    X(OWL_ON_CLASS, OWL_NAMESPACE "onClass")                                                       \
    X(OWL_ON_DATA_RANGE, OWL_NAMESPACE "onDataRange")                                              \
    X(OWL_ON_DATATYPE, OWL_NAMESPACE "onDatatype")                                                 \
    X(OWL_WITH_RESTRICTIONS, OWL_NAMESPACE "withRestrictions")                                     \
    X(OWL_DATATYPE_COMPLEMENT_OF, OWL_NAMESPACE "datatypeComplementOf")                            \
    X(OWL_SOURCE_INDIVIDUAL, OWL_NAMESPACE "sourceIndividual")                                     \
    X(OWL_ASSERTION_PROPERTY, OWL_NAMESPACE "assertionProperty")                                   \
    X(OWL_TARGET_INDIVIDUAL, OWL_NAMESPACE "targetIndividual")                                     \
    X(OWL_TARGET_VALUE, OWL_NAMESPACE "targetValue")                                               \
    X(OWL_ANNOTATED_SOURCE, OWL_NAMESPACE "annotatedSource")                                       \
    X(OWL_ANNOTATED_PROPERTY, OWL_NAMESPACE "annotatedProperty")                                   \
    X(OWL_ANNOTATED_TARGET, OWL_NAMESPACE "annotatedTarget")                                       \
    X(OWL_TOP_OBJECT_PROPERTY, OWL_NAMESPACE "topObjectProperty")                                  \
    X(OWL_BOTTOM_OBJECT_PROPERTY, OWL_NAMESPACE "bottomObjectProperty")                            \
    X(OWL_TOP_DATA_PROPERTY, OWL_NAMESPACE "topDataProperty")                                      \
    X(OWL_BOTTOM_DATA_PROPERTY, OWL_NAMESPACE "bottomDataProperty")                                \
    X(OWL_IMPORTS, OWL_NAMESPACE "imports")                                                        \
    X(OWL_VERSION_IRI, OWL_NAMESPACE "versionIRI")                                                 \
    X(OWL_VERSION_INFO, OWL_NAMESPACE "versionInfo")                                               \
    X(OWL_PRIOR_VERSION, OWL_NAMESPACE "priorVersion")                                             \
    X(OWL_BACKWARD_COMPATIBLE_WITH, OWL_NAMESPACE "backwardCompatibleWith")                        \
    X(OWL_INCOMPATIBLE_WITH, OWL_NAMESPACE "incompatibleWith")                                     \
    X(OWL_DEPRECATED, OWL_NAMESPACE "deprecated")                                                  \
    X(MKNF_RULE, MKNF_NAMESPACE "Rule")                                                            \
    X(MKNF_CONSTRAINT, MKNF_NAMESPACE "Constraint")                                                \
    X(MKNF_IF, MKNF_NAMESPACE "if")                                                                \
    X(MKNF_THEN, MKNF_NAMESPACE "then")                                                            \
    X(MKNF_THEN_ANY, MKNF_NAMESPACE "thenAny")                                                     \
    X(MKNF_NOT, MKNF_NAMESPACE "not")                                                              \
    X(MKNF_NEG, MKNF_NAMESPACE "neg")                                                              \
    X(MKNF_FILTER, MKNF_NAMESPACE "filter")                                                        \
    X(MKNF_BIND, MKNF_NAMESPACE "bind")                                                            \
    X(MKNF_AS, MKNF_NAMESPACE "as")                                                                \
    X(MKNF_AGGREGATE, MKNF_NAMESPACE "aggregate")                                                  \
    X(MKNF_OVER, MKNF_NAMESPACE "over")                                                            \
    X(MKNF_BY, MKNF_NAMESPACE "by")                                                                \
    X(MKNF_HOLDS, MKNF_NAMESPACE "holds")

#define VOCABULARY_INDEX(name, iri) INDEX_OF_##name,
#define VOCABULARY_ID(name, iri) name = TERM_ID(INDEX_OF_##name, TERM_IRI),

enum {
    INDEX_OF_NO_TERM,
    VOCABULARY(VOCABULARY_INDEX) VOCABULARY_END
};

enum {
    VOCABULARY(VOCABULARY_ID)
};

static inline bool vocabulary_has(TermId id)
{
    return term_id_index(id) < VOCABULARY_END;
}
