/* A table of a step's solutions, hashed by the variables that it is joined on.
 *
 * It is filled only when its patience is used up. Until then the step is asked directly, so a
 * query that stops early, or a join that was smaller than expected, never pays for the table.
 * The solutions depend on the outlook and on one parameter, so there is a filling for each. */
#include "rdf/sparql/run/steps.h"

/* After its columns, a row has these. */
enum {
    CELL_TRUTH,
    CELL_NEXT, /* the next row with the same key, or NOT_FOUND */
    EXTRA_CELLS
};

typedef struct {
    uint64_t asked;
    bool is_filled;
    uint32_t first_row;
    uint32_t end_row;
    uint32_t loose; /* starts the chain of the rows that leave a key unbound */
} Filling;

typedef enum {
    WALK_INNER,
    WALK_ALL,
    WALK_CHAIN,
    WALK_LOOSE,
} Walk;

typedef struct {
    Step step;
    Step *inner;
    TablePlan plan;
    Binder binder;
    Tuples filling_keys;
    ARRAY(Filling) fillings;
    IdArray cells;
    uint32_t row_count;
    Tuples keys; /* the number of a filling, then the terms */
    IdArray chains;
    TermId *key;

    uint32_t filling;
    Walk walk;
    uint32_t at;
} TableStep;

static TermId *row_at(const TableStep *table, uint32_t number)
{
    return table->cells.items + (size_t)number * (table->plan.columns.count + EXTRA_CELLS);
}

/* Reads the key from the row, and says whether it is whole. */
static bool read_key(TableStep *table, const TermId *row)
{
    bool is_whole = table->plan.keys.count > 0;
    table->key[0] = table->filling;
    for (uint32_t i = 0; i < table->plan.keys.count; i++) {
        table->key[i + 1] = row[table->plan.keys.items[i]];
        is_whole &= table->key[i + 1] != NO_TERM;
    }
    return is_whole;
}

/* Until the rows are linked, CELL_NEXT has the number of the key. */
static Status add_row(TableStep *table, Execution *run)
{
    uint32_t width = table->plan.columns.count;
    if (table->row_count == NOT_FOUND - 1) {
        return STATUS_NO_MEMORY;
    }
    TRY(ARRAY_APPEND(&table->cells, NULL, width + EXTRA_CELLS));
    TermId *cells = row_at(table, table->row_count);
    row_read(run->row, table->plan.columns, cells);
    TRY(terms_keep(&run->terms, cells, width));
    cells[width + CELL_TRUTH] = table->inner->truth;
    cells[width + CELL_NEXT] = NOT_FOUND;
    if (read_key(table, run->row)) {
        bool is_new;
        TRY(tuples_intern_within(&table->keys, run->budget, table->key, &cells[width + CELL_NEXT],
                                 &is_new));
        TRY(is_new ? ARRAY_PUSH(&table->chains, NOT_FOUND) : STATUS_OK);
    }
    table->row_count++;
    return step_hold(&table->step, run,
                     ARRAY_BYTES(&table->cells) + tuples_bytes(&table->keys) +
                         ARRAY_BYTES(&table->chains) + ARRAY_BYTES(&table->fillings));
}

/* Chains keep the order of the rows, as people count on that of a sorted sub-select. */
static Status link_rows(TableStep *table, Execution *run, Filling *filling)
{
    for (uint32_t row = filling->end_row; row-- > filling->first_row;) {
        TRY(budget_tick(run->budget));
        uint32_t *next = &row_at(table, row)[table->plan.columns.count + CELL_NEXT];
        uint32_t *chain = *next == NOT_FOUND ? &filling->loose : &table->chains.items[*next];
        *next = *chain;
        *chain = row;
    }
    return STATUS_OK;
}

static Status fill(TableStep *table, Execution *run, Filling *filling)
{
    Slots columns = table->plan.columns;
    for (uint32_t i = 0; i < columns.count; i++) {
        if (columns.items[i] != table->plan.parameter) {
            run->row[columns.items[i]] = NO_TERM;
        }
    }
    *filling = (Filling){.is_filled = true, .first_row = table->row_count, .loose = NOT_FOUND};
    TRY(step_open(table->inner, run));
    for (bool found = true; found;) {
        TRY(step_next(table->inner, run, &found));
        TRY(found ? add_row(table, run) : STATUS_OK);
    }
    filling->end_row = table->row_count;
    binder_undo(&table->binder, run->row);
    return link_rows(table, run, filling);
}

static Status choose_filling(TableStep *table, Execution *run)
{
    uint32_t key[] = {run->row[table->plan.parameter], run->outlook.view, run->outlook.graded};
    Tuples *keys = &table->filling_keys;
    if (keys->count > 0 && ids_equal(tuples_at(keys, table->filling), key, COUNT_OF(key))) {
        return STATUS_OK;
    }
    TRY(terms_keep(&run->terms, key, 1));
    TRY(tuples_intern(keys, key, &table->filling, NULL));
    return ARRAY_EXTEND(&table->fillings, keys->count);
}

static Status table_open(Step *step, Execution *run)
{
    TableStep *table = (TableStep *)step;
    TRY(choose_filling(table, run));
    Filling *filling = &table->fillings.items[table->filling];
    if (!filling->is_filled && filling->asked++ < table->plan.patience) {
        table->walk = WALK_INNER;
        return step_open(table->inner, run);
    }
    binder_open(&table->binder, run->row);
    if (!filling->is_filled) {
        TRY(fill(table, run, filling));
    }
    if (read_key(table, run->row)) {
        uint32_t number = tuples_find(&table->keys, table->key);
        table->walk = WALK_CHAIN;
        table->at = number == NOT_FOUND ? NOT_FOUND : table->chains.items[number];
    } else {
        table->walk = WALK_ALL;
        table->at = filling->first_row;
    }
    return STATUS_OK;
}

/* The next row that may agree with the bindings, or NULL. */
static const TermId *next_candidate(TableStep *table)
{
    const Filling *filling = &table->fillings.items[table->filling];
    if (table->walk == WALK_ALL) {
        return table->at < filling->end_row ? row_at(table, table->at++) : NULL;
    }
    if (table->walk == WALK_CHAIN && table->at == NOT_FOUND) {
        table->walk = WALK_LOOSE;
        table->at = filling->loose;
    }
    if (table->at == NOT_FOUND) {
        return NULL;
    }
    const TermId *cells = row_at(table, table->at);
    table->at = cells[table->plan.columns.count + CELL_NEXT];
    return cells;
}

static Status table_next(Step *step, Execution *run, bool *found)
{
    TableStep *table = (TableStep *)step;
    if (table->walk == WALK_INNER) {
        TRY(step_next(table->inner, run, found));
        step->truth = table->inner->truth;
        return STATUS_OK;
    }
    for (const TermId *cells; (cells = next_candidate(table));) {
        TRY(budget_tick(run->budget));
        if (binder_try(&table->binder, run->row, cells)) {
            step->truth = (Truth)cells[table->plan.columns.count + CELL_TRUTH];
            *found = true;
            return STATUS_OK;
        }
    }
    binder_undo(&table->binder, run->row);
    *found = false;
    return STATUS_OK;
}

static void table_release(Step *step)
{
    TableStep *table = (TableStep *)step;
    tuples_free(&table->filling_keys);
    tuples_free(&table->keys);
    ARRAY_FREE(&table->fillings);
    ARRAY_FREE(&table->cells);
    ARRAY_FREE(&table->chains);
}

Status step_table(Execution *run, TablePlan plan, Step *inner, Step **step)
{
    static const StepType type = {table_open, table_next, table_release};
    TableStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->inner = inner;
    made->plan = plan;
    made->filling_keys.width = 3;
    made->keys.width = 1 + plan.keys.count;
    *step = &made->step;
    TRY(ARENA_NEW(&run->arena, &made->key, made->keys.width));
    return binder_start(run, plan.columns, &made->binder);
}
