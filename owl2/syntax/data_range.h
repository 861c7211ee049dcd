/* Literals as data values: which are the same value, and which lie in a data range. */
#pragma once

#include "owl2/syntax/ontology.h"
#include "rdf/store/partition.h"
#include "rdf/value/value.h"

/* Start it as `(DataValues){.ontology = ontology}`. */
typedef struct {
    const Ontology *ontology;
    Partition spellings; /* literals with one value, such as 1, 01 and 1.0 */
    Buffer key;
    Buffer other_key;
    IdArray answers; /* of one call of data_range_has(), by node */
    uint32_t call;
} DataValues;

/* Fills in `spellings` from all the literals of the store. */
Status data_values_group(DataValues *values);
void data_values_free(DataValues *values);

/* The answer is LOGIC_ERROR if it cannot be told: the term is no literal, or a datatype or facet is
 * not one of OWL 2's. */
Status data_range_has(DataValues *values, NodeId range, TermId term, Logic *answer);

/* Whether two terms are literals whose values are known to differ. */
Status data_values_differ(DataValues *values, TermId a, TermId b, bool *differ);

/* Whether data_range_has() can decide this facet. */
bool data_facet_is_known(const Store *store, TermId facet);
