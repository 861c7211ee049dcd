/* Evaluates a program one strongly connected component of predicates at a time. */
#pragma once

#include "mknf/engine/engine.h"

/* Afterwards each row is true, false or open as in the well-founded model without coherence. */
Status evaluate_strata(Engine *engine);
