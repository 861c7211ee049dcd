/* Reads the axioms that a store's triples state, by OWL 2's mapping to RDF. No declaration is
 * needed, and assertions about named classes and properties stay in the store as facts. */
#pragma once

#include "owl2/syntax/ontology.h"

/* Every class and property that is declared gets a node too. Fails on too deep a nesting. */
Status mapping_read(Ontology *ontology, Error *error);

/* Whether a triple with this predicate is part of an axiom or rule. */
bool mapping_is_axiom_predicate(TermId predicate);

/* Whether having this type is an axiom or rule. */
bool mapping_is_axiom_class(TermId class);

/* Whether the property is declared for annotations, and for nothing else. */
bool mapping_is_annotation(const Store *store, TermId property);
