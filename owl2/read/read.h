/* Loads sources of any syntax: RDF's, and OWL functional syntax, OWL/XML and OBO, which become the
 * triples of OWL 2's mapping to RDF. */
#pragma once

#include "rdf/io/load.h"

/* load_sources(), with the readers of this folder. */
Status owl_load_sources(Store *store, const LoadSource *sources, size_t count,
                        const LoadOptions *options, Budget *budget, Error *error);
