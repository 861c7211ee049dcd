/* Checks trees against the grammar, and turns them into triples by the W3C's "OWL 2 Mapping to RDF
 * Graphs", and rules into SWRL's RDF form.
 *
 * The other syntaxes show a name's kind by where it stands, and RDF only by a declaration. So
 * classes, properties and datatypes that are used are declared too. */
#pragma once

#include "owl2/read/tree.h"

typedef struct {
    Builder builder;
    TermId ontology;
    IdArray arguments;       /* a stack, for the constructs that are being mapped */
    ARRAY(uint8_t) declared; /* for each term, the kinds that it has been declared with */
} Mapping;

/* Runs `read` with a new mapping. */
Status mapping_run(Document *document, Status (*read)(Mapping *mapping));

/* Comes before any item. Either IRI may be NO_TERM. */
Status mapping_begin_ontology(Mapping *mapping, TermId iri, TermId version);

/* Maps an axiom, an import or an annotation of the ontology. It takes NULL, and returns the
 * builder's failure if there is one. The tree may be changed. */
Status mapping_add(Mapping *mapping, Tree *item);
