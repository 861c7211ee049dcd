/* DISTINCT, OFFSET and LIMIT, and the border of a sub-select. */
#include "rdf/sparql/run/steps.h"

/* DISTINCT streams, unless it must wait to know each row's best truth value. */

typedef struct {
    Step step;
    Step *inner;
    Slots columns;
    TermId *ids;
    Tuples seen;
    ARRAY(uint8_t) truths;
    uint32_t next_row;
} DistinctStep;

static Status next_unseen(DistinctStep *distinct, Execution *run, bool *found)
{
    for (bool is_new = false; !is_new;) {
        uint32_t number;
        TRY(step_next(distinct->inner, run, found));
        if (!*found) {
            return STATUS_OK;
        }
        row_read(run->row, distinct->columns, distinct->ids);
        TRY(terms_keep(&run->terms, distinct->ids, distinct->columns.count));
        TRY(tuples_intern_within(&distinct->seen, run->budget, distinct->ids, &number, &is_new));
        if (run->outlook.graded) {
            TRY(is_new ? ARRAY_PUSH(&distinct->truths, TRUTH_INCONSISTENT) : STATUS_OK);
            uint8_t *best = &distinct->truths.items[number];
            *best = (uint8_t)truth_best(*best, distinct->inner->truth);
        }
    }
    return step_hold(&distinct->step, run,
                     tuples_bytes(&distinct->seen) + ARRAY_BYTES(&distinct->truths));
}

static Status distinct_open(Step *step, Execution *run)
{
    DistinctStep *distinct = (DistinctStep *)step;
    tuples_reuse(&distinct->seen);
    distinct->truths.count = 0;
    distinct->next_row = 0;
    TRY(step_open(distinct->inner, run));
    for (bool found = run->outlook.graded; found;) {
        TRY(next_unseen(distinct, run, &found));
    }
    return STATUS_OK;
}

static Status distinct_next(Step *step, Execution *run, bool *found)
{
    DistinctStep *distinct = (DistinctStep *)step;
    if (!run->outlook.graded) {
        return next_unseen(distinct, run, found);
    }
    *found = distinct->next_row < distinct->seen.count;
    if (*found) {
        row_write(run->row, distinct->columns, tuples_at(&distinct->seen, distinct->next_row));
        step->truth = (Truth)distinct->truths.items[distinct->next_row++];
    }
    return budget_tick(run->budget);
}

static void distinct_release(Step *step)
{
    DistinctStep *distinct = (DistinctStep *)step;
    tuples_free(&distinct->seen);
    ARRAY_FREE(&distinct->truths);
}

Status step_distinct(Execution *run, Slots columns, Step *inner, Step **step)
{
    static const StepType type = {distinct_open, distinct_next, distinct_release};
    DistinctStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->inner = inner;
    made->columns = columns;
    made->seen.width = columns.count;
    *step = &made->step;
    return ARENA_NEW(&run->arena, &made->ids, columns.count);
}

typedef struct {
    Step step;
    Step *inner;
    const Select *select;
    uint64_t skipped;
    uint64_t given;
} SliceStep;

static Status slice_open(Step *step, Execution *run)
{
    SliceStep *slice = (SliceStep *)step;
    slice->skipped = 0;
    slice->given = 0;
    return slice->select->limit ? step_open(slice->inner, run) : STATUS_OK;
}

static Status slice_next(Step *step, Execution *run, bool *found)
{
    SliceStep *slice = (SliceStep *)step;
    *found = slice->given++ < slice->select->limit;
    for (; *found && slice->skipped < slice->select->offset; slice->skipped++) {
        TRY(step_next(slice->inner, run, found));
    }
    TRY(*found ? step_next(slice->inner, run, found) : STATUS_OK);
    step->truth = slice->inner->truth;
    return STATUS_OK;
}

Status step_slice(Execution *run, const Select *select, Step *inner, Step **step)
{
    static const StepType type = {slice_open, slice_next, NULL};
    SliceStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->inner = inner;
    made->select = select;
    *step = &made->step;
    return STATUS_OK;
}

/* A sub-select sees nothing of the row, but for the columns that an EXISTS has pinned. */

typedef struct {
    Step step;
    Step *inner;
    const Select *select;
    Binder outside;
    TermId *solution;
} ProjectStep;

static Status project_open(Step *step, Execution *run)
{
    ProjectStep *project = (ProjectStep *)step;
    const Select *select = project->select;
    binder_open(&project->outside, run->row);
    for (Slot variable = select->first_variable; variable < select->end_variable; variable++) {
        run->row[variable] = NO_TERM;
        run->pinned[variable] = false;
    }
    for (uint32_t i = 0; i < select->projection.count; i++) {
        if (run->pinned[project->outside.slots.items[i]]) {
            run->row[select->projection.items[i]] = project->outside.before[i];
            run->pinned[select->projection.items[i]] = true;
        }
    }
    return step_open(project->inner, run);
}

static Status project_next(Step *step, Execution *run, bool *found)
{
    ProjectStep *project = (ProjectStep *)step;
    do {
        TRY(step_next(project->inner, run, found));
        row_read(run->row, project->select->projection, project->solution);
    } while (*found && !binder_try(&project->outside, run->row, project->solution));
    if (!*found) {
        binder_undo(&project->outside, run->row);
    }
    step->truth = project->inner->truth;
    return STATUS_OK;
}

Status step_project(Execution *run, const Pattern *pattern, Step *inner, Step **step)
{
    static const StepType type = {project_open, project_next, NULL};
    ProjectStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->inner = inner;
    made->select = pattern->select;
    *step = &made->step;
    TRY(ARENA_NEW(&run->arena, &made->solution, pattern->slots.count));
    return binder_start(run, pattern->slots, &made->outside);
}
