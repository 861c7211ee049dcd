/* From a saturated ontology to rules over named individuals. The shapes of the normal form say what
 * named individuals imply for each other, and the lemmas add what the unnamed ones contribute. Only
 * concepts that some named individual could belong to get rules. */
#pragma once

#include "owl2/program.h"
#include "owl2/reason/saturation.h"

/* The program borrows `form->values` for its tests. Gaps are noted in the ontology. */
Status compile_ontology(const Saturation *saturation, Program *program);
