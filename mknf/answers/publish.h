/* From the engine's tables to the rows that queries read. */
#pragma once

#include "mknf/engine/well_founded.h"

typedef struct {
    size_t derived; /* true, and not asserted */
    size_t undefined;
    size_t inconsistent;
} AtomCounts;

/* Gives the engine's snapshot with the model's atoms added, and frees the tables as it goes. */
Status publish(WellFounded *model, AtomCounts *counts, Snapshot **snapshot);
