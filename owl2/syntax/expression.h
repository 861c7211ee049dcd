/* Reads the class expressions, data ranges and properties of OWL 2's mapping to RDF. What is
 * malformed becomes a NODE_MALFORMED whose fault says why, and reading goes on.
 *
 * Calls return no status: the first failure stays in `status`, and they then return node 0. */
#pragma once

#include "owl2/syntax/ontology.h"
#include "rdf/base/graph.h"

typedef struct {
    Ontology *ontology;
    const Store *store;
    IdArray read;  /* by term index: the class or data range that it was read as, plus one */
    IdArray stack; /* the parts of the nodes under construction */
    uint32_t depth;
    Status status;
} ExpressionReader;

typedef NodeId ReadPart(ExpressionReader *reader, TermId term);

void expression_reader_init(ExpressionReader *reader, Ontology *ontology);
void expression_reader_free(ExpressionReader *reader);

/* A class expression or a data range. */
NodeId read_class(ExpressionReader *reader, TermId term);
NodeId read_property(ExpressionReader *reader, TermId term);
NodeId read_term(ExpressionReader *reader, TermId term);

/* The expression that the triples about `term` build, even if it is an IRI. */
NodeId read_construction(ExpressionReader *reader, TermId term);

/* The same for one triple, whose predicate is a constructor. */
NodeId read_constructor(ExpressionReader *reader, Quad triple);

/* A node is built by pushing its parts, and then closing it at the stack's old height. */
void push_part(ExpressionReader *reader, NodeId part);
void push_list(ExpressionReader *reader, TermId list, ReadPart *read);
NodeId close_node(ExpressionReader *reader, NodeKind kind, size_t height);

NodeId malformed(ExpressionReader *reader, TermId term, const char *fault);
bool is_datatype(const Store *store, TermId term);

/* The predicates of which each class expression has one. */
IdSpan constructor_predicates(void);
