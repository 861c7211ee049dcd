/* An ontology as OWL 2's structural specification sees it. Entities, expressions and axioms are all
 * nodes of one graph in which equal things are one node, and parts come before what holds them. */
#pragma once

#include "owl2/finding.h"
#include "rdf/store/store.h"

typedef uint32_t NodeId;

/* The comments give the parts, where the name does not. */
typedef enum {
    NODE_CLASS, /* the leaves have a term */
    NODE_DATATYPE,
    NODE_PROPERTY,
    NODE_TERM, /* an individual, a literal or a facet */
    NODE_MALFORMED,
    NODE_NUMBER, /* its `term` is the number itself */

    NODE_INVERSE,
    NODE_CHAIN,
    NODE_AND,
    NODE_OR,
    NODE_NOT,
    NODE_ONE_OF,
    NODE_RESTRICTED, /* datatype, then facets and values in turn */
    NODE_SOME,       /* property, filler */
    NODE_ALL,
    NODE_VALUE,
    NODE_SELF,
    NODE_MIN, /* number, property, filler */
    NODE_MAX,
    NODE_EXACT,

    AXIOM_SUB_CLASS,
    AXIOM_EQUIVALENT_CLASSES,
    AXIOM_DISJOINT_CLASSES,
    AXIOM_DISJOINT_UNION,
    AXIOM_SUB_PROPERTY,
    AXIOM_EQUIVALENT_PROPERTIES,
    AXIOM_DISJOINT_PROPERTIES,
    AXIOM_INVERSE_PROPERTIES,
    AXIOM_DOMAIN,
    AXIOM_RANGE,
    AXIOM_FUNCTIONAL,
    AXIOM_INVERSE_FUNCTIONAL,
    AXIOM_REFLEXIVE,
    AXIOM_IRREFLEXIVE,
    AXIOM_SYMMETRIC,
    AXIOM_ASYMMETRIC,
    AXIOM_TRANSITIVE,
    AXIOM_HAS_KEY,            /* class, then properties */
    AXIOM_CLASS_ASSERTION,    /* class expression, individual */
    AXIOM_NEGATIVE_ASSERTION, /* property, source, target */
    AXIOM_DIFFERENT,
    AXIOM_TRIPLE, /* subject, predicate and object of something that is no axiom of OWL 2 */
} NodeKind;

/* Every ontology that was read starts with these nodes. */
enum {
    THING_NODE,
    LITERAL_NODE
};

enum {
    MAX_NODE_DEPTH = 1000
};

typedef struct {
    NodeKind kind;
    bool data;      /* a data range, or something that has a data property */
    uint16_t depth; /* at most MAX_NODE_DEPTH */
    TermId term;
    uint32_t first_part;
    uint32_t part_count;
    const char *fault; /* why it or one of its parts cannot be reasoned with in full, or NULL */
} Node;

typedef struct {
    NodeId node;
    Quad triple;     /* that states it */
    const char *gap; /* why the reasoner does not cover it in full, or NULL */
} Axiom;

/* Start it as `(Ontology){.store = store}`. The store is borrowed. */
typedef struct {
    const Store *store;
    ARRAY(Node) nodes;
    IdArray parts;
    HashTable by_content;
    ARRAY(Axiom) axioms;
} Ontology;

/* Gives the node with this content, adding it if it is new. Fills in depth and inherited fault.
 * Returns STATUS_LIMIT past MAX_NODE_DEPTH. */
Status ontology_intern(Ontology *ontology, Node node, const NodeId *parts, NodeId *id);
void ontology_free(Ontology *ontology);

static inline const Node *ontology_node(const Ontology *ontology, NodeId id)
{
    return &ontology->nodes.items[id];
}

static inline NodeId node_part(const Ontology *ontology, const Node *node, uint32_t position)
{
    return ontology->parts.items[node->first_part + position];
}

static inline TermId node_part_term(const Ontology *ontology, const Node *node, uint32_t position)
{
    return ontology_node(ontology, node_part(ontology, node, position))->term;
}

static inline bool node_is_data_range(const Node *node)
{
    return node->kind == NODE_DATATYPE ||
           (node->data && node->kind >= NODE_AND && node->kind <= NODE_RESTRICTED);
}

/* Notes that an axiom is not covered in full. The first reason stays. `gap` is not copied. */
void ontology_note_gap(Ontology *ontology, uint32_t axiom, const char *gap);

/* Appends the node in functional syntax, cut short if it is very long. */
void ontology_write(const Ontology *ontology, Buffer *out, NodeId id);

/* Adds a finding about an axiom. */
Status ontology_report(const Ontology *ontology, uint32_t axiom, Text detail, Findings *findings);
