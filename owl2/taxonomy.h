/* The class hierarchy that a store's ontology entails. Rules and facts take no part in it. */
#pragma once

#include "owl2/finding.h"
#include "rdf/base/budget.h"
#include "rdf/store/store.h"

typedef struct {
    /* The direct rdfs:subClassOf and the owl:equivalentClass triples between named classes. */
    ARRAY(Quad) triples;
    Findings uncovered;
} Taxonomy;

/* `taxonomy` starts zeroed, and is freed by the caller also on failure. With `strict`, an axiom
 * that is not covered is an error. */
Status taxonomy_compute(const Store *store, bool strict, Budget *budget, Taxonomy *taxonomy,
                        Error *error);
void taxonomy_free(Taxonomy *taxonomy);
