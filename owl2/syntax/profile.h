/* Which of OWL 2's profiles an ontology keeps to, by the grammar of its axioms. */
#pragma once

#include "owl2/syntax/ontology.h"

/* Gives a constant text such as "OWL 2 EL, RL". */
Status profile_name(const Ontology *ontology, const char **name);
