/* Reads OWL 2 functional syntax, with rules as Protégé writes them. */
#pragma once

#include "owl2/read/mapping.h"

Status functional_read(Mapping *mapping);

/* Adds the axioms of a document inside another, which has begun the ontology. Their origin is the
 * outer document's current line. */
Status functional_read_embedded(Mapping *mapping, Input *input);
