/* The well-founded MKNF model of a program and its facts. */
#pragma once

#include "mknf/engine/engine.h"
#include "mknf/solver/solver.h"

typedef struct {
    Engine *engine; /* its tables hold the model, over representatives */
    Partition equals;
    Verdict verdict;

    IdArray rules;
    Table *doubts;
    uint32_t doubt_count;
    bool *doubtful;
} WellFounded;

/* `model` starts zeroed, and is freed also on failure. The program may gain rules for equality. */
Status well_founded_compute(Program *program, const Snapshot *snapshot, Budget *budget,
                            WellFounded *model);
void well_founded_free(WellFounded *model);
