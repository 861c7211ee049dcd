/* ORDER BY.
 *
 * Only the distinct terms of a key are parsed and compared. That gives each a rank, and the rows
 * are then sorted by counting, from the last key to the first. When just the first k rows are
 * wanted, the rows are sorted and cut whenever there are about 2k, and later rows that do not beat
 * the last one are dropped at once. Ties keep their order, so the cut changes no answer. */
#include "rdf/sparql/run/steps.h"

enum {
    SPARE_ROWS = 256
};

typedef struct {
    Step step;
    Step *inner;
    const Select *select;
    uint64_t wanted;
    size_t width; /* a row is the keys, the projection and the truth value */
    IdArray rows;
    size_t row_count;
    Terms terms;       /* the rows' local terms are the sort's own, so that a cut frees them */
    uint32_t *lenders; /* for each column, to give them back to the row */
    Value *cutoff;     /* the keys of the last row that is still wanted */
    bool has_cutoff;
    size_t next_row;
} SortStep;

/* What sorting by one key needs. */
typedef struct {
    Tuples terms;
    uint32_t *term_of_row;
    Value *values;
    uint32_t *order;
    uint32_t *spare;
    size_t *starts;
    TermId *sorted;
} Pass;

static Status merge(Execution *run, Pass *pass, size_t low, size_t middle, size_t high)
{
    const uint32_t *order = pass->order;
    size_t left = low;
    size_t right = middle;
    for (size_t i = low; i < high; i++) {
        TRY(budget_tick(run->budget));
        bool takes_left =
            right == high || (left < middle && value_order(&pass->values[order[left]],
                                                           &pass->values[order[right]]) <= 0);
        pass->spare[i] = order[takes_left ? left++ : right++];
    }
    memcpy(pass->order + low, pass->spare + low, (high - low) * sizeof *order);
    return STATUS_OK;
}

/* A merge sort, because qsort() cannot be stopped. */
static Status sort_terms(Execution *run, Pass *pass, size_t low, size_t high)
{
    if (high - low < 2) {
        return STATUS_OK;
    }
    size_t middle = low + (high - low) / 2;
    TRY(sort_terms(run, pass, low, middle));
    TRY(sort_terms(run, pass, middle, high));
    return merge(run, pass, low, middle, high);
}

/* Leaves the rank of each term in `pass->spare`. */
static Status rank_terms(const SortStep *sort, Execution *run, Pass *pass, bool descending)
{
    uint32_t count = pass->terms.count;
    TRY(ALLOCATE(&pass->values, count));
    TRY(ALLOCATE(&pass->order, count));
    TRY(ALLOCATE(&pass->spare, count));
    for (uint32_t i = 0; i < count; i++) {
        TRY(budget_tick(run->budget));
        pass->values[i] = value_of_term(terms_view(&sort->terms, *tuples_at(&pass->terms, i)));
        pass->order[i] = i;
    }
    TRY(sort_terms(run, pass, 0, count));
    const uint32_t *order = pass->order;
    for (uint32_t i = 0, rank = 0; i < count; i++) {
        TRY(budget_tick(run->budget));
        rank += i > 0 && value_order(&pass->values[order[i - 1]], &pass->values[order[i]]) != 0;
        pass->spare[order[i]] = descending ? count - 1 - rank : rank;
    }
    return STATUS_OK;
}

static Status place_rows(SortStep *sort, Execution *run, Pass *pass)
{
    const uint32_t *ranks = pass->spare;
    TRY(ALLOCATE(&pass->starts, (size_t)pass->terms.count + 1));
    TRY(ALLOCATE(&pass->sorted, sort->rows.capacity));
    for (size_t row = 0; row < sort->row_count; row++) {
        TRY(budget_tick(run->budget));
        pass->starts[ranks[pass->term_of_row[row]] + 1]++;
    }
    for (uint32_t rank = 0; rank < pass->terms.count; rank++) {
        pass->starts[rank + 1] += pass->starts[rank];
    }
    for (size_t row = 0; row < sort->row_count; row++) {
        TRY(budget_tick(run->budget));
        size_t place = pass->starts[ranks[pass->term_of_row[row]]]++;
        memcpy(pass->sorted + place * sort->width, sort->rows.items + row * sort->width,
               sort->width * sizeof(TermId));
    }
    TermId *unsorted = sort->rows.items;
    sort->rows.items = pass->sorted;
    pass->sorted = unsorted;
    return STATUS_OK;
}

static Status sort_by_key(SortStep *sort, Execution *run, uint32_t key, Pass *pass)
{
    size_t row_bytes = 2 * ARRAY_BYTES(&sort->rows) + sort->row_count * sizeof(uint32_t);
    TRY(step_hold(&sort->step, run, row_bytes));
    TRY(ALLOCATE(&pass->term_of_row, sort->row_count));
    for (size_t row = 0; row < sort->row_count; row++) {
        const TermId *id = sort->rows.items + row * sort->width + key;
        TRY(budget_tick(run->budget));
        TRY(tuples_intern_within(&pass->terms, run->budget, id, &pass->term_of_row[row], NULL));
    }
    size_t term_bytes = sizeof(Value) + 2 * sizeof(uint32_t) + sizeof(size_t);
    TRY(step_hold(&sort->step, run,
                  row_bytes + tuples_bytes(&pass->terms) + pass->terms.count * term_bytes));
    TRY(rank_terms(sort, run, pass, sort->select->order[key].descending));
    return place_rows(sort, run, pass);
}

/* Turns ids of `from` into the sort's own. */
static Status adopt(SortStep *sort, const Terms *from, TermId *cells)
{
    for (size_t i = 0; i + 1 < sort->width; i++) {
        if (term_is_local(cells[i])) {
            TRY(terms_intern(&sort->terms, terms_view(from, cells[i]), &cells[i]));
        }
    }
    return STATUS_OK;
}

static Status cut(SortStep *sort, Execution *run)
{
    Terms before = sort->terms;
    Status status = STATUS_OK;
    sort->terms = (Terms){.dictionary = before.dictionary, .budget = before.budget};
    sort->row_count = (size_t)sort->wanted;
    sort->rows.count = sort->row_count * sort->width;
    for (size_t at = 0; status == STATUS_OK && at < sort->rows.count; at += sort->width) {
        status = budget_tick(run->budget);
        status = status == STATUS_OK ? adopt(sort, &before, sort->rows.items + at) : status;
    }
    terms_free(&before);
    TRY(status);
    const TermId *last = sort->rows.items + sort->rows.count - sort->width;
    for (uint32_t key = 0; key < sort->select->order_count; key++) {
        sort->cutoff[key] = value_of_term(terms_view(&sort->terms, last[key]));
    }
    sort->has_cutoff = true;
    return STATUS_OK;
}

static Status sort_and_cut(SortStep *sort, Execution *run)
{
    for (uint32_t key = sort->select->order_count; key-- > 0 && sort->row_count > 1;) {
        Pass pass = {.terms.width = 1};
        Status status = sort_by_key(sort, run, key, &pass);
        tuples_free(&pass.terms);
        free(pass.term_of_row);
        free(pass.values);
        free(pass.order);
        free(pass.spare);
        free(pass.starts);
        free(pass.sorted);
        TRY(status);
    }
    if (sort->row_count > sort->wanted && sort->wanted > 0) {
        TRY(cut(sort, run));
    }
    return step_hold(&sort->step, run, ARRAY_BYTES(&sort->rows));
}

static bool beats_cutoff(const SortStep *sort, const Execution *run, const TermId *keys)
{
    for (uint32_t key = 0; key < sort->select->order_count; key++) {
        Value value = value_of_term(terms_view(&run->terms, keys[key]));
        int order = value_order(&value, &sort->cutoff[key]);
        if (order != 0) {
            return sort->select->order[key].descending ? order > 0 : order < 0;
        }
    }
    return false;
}

static Status add_row(SortStep *sort, Execution *run)
{
    const Select *select = sort->select;
    Truth truth = run->outlook.graded ? sort->inner->truth : TRUTH_TRUE;
    TRY(ARRAY_RESERVE(&sort->rows, sort->width));
    TermId *cells = sort->rows.items + sort->rows.count;
    for (uint32_t key = 0; key < select->order_count; key++) {
        Slot variable = select->order[key].variable;
        cells[key] = variable == run->truth ? run->truths[truth] : run->row[variable];
    }
    if (sort->has_cutoff && !beats_cutoff(sort, run, cells)) {
        return STATUS_OK;
    }
    row_read(run->row, select->projection, cells + select->order_count);
    TRY(adopt(sort, &run->terms, cells));
    cells[sort->width - 1] = truth;
    sort->rows.count += sort->width;
    sort->row_count++;
    bool is_full = sort->wanted != NO_LIMIT && sort->row_count >= 2 * sort->wanted + SPARE_ROWS;
    return is_full ? sort_and_cut(sort, run)
                   : step_hold(&sort->step, run, ARRAY_BYTES(&sort->rows));
}

static Status sort_open(Step *step, Execution *run)
{
    SortStep *sort = (SortStep *)step;
    terms_free(&sort->terms);
    sort->rows.count = 0;
    sort->row_count = 0;
    sort->next_row = 0;
    sort->has_cutoff = false;
    TRY(step_open(sort->inner, run));
    for (bool found = true; found;) {
        TRY(step_next(sort->inner, run, &found));
        TRY(found ? add_row(sort, run) : sort_and_cut(sort, run));
    }
    return STATUS_OK;
}

static Status sort_next(Step *step, Execution *run, bool *found)
{
    SortStep *sort = (SortStep *)step;
    *found = sort->next_row < sort->row_count;
    if (*found) {
        const TermId *cells = sort->rows.items + sort->next_row++ * sort->width;
        Slots columns = sort->select->projection;
        for (uint32_t i = 0; i < columns.count; i++) {
            TermId *id = &run->row[columns.items[i]];
            *id = cells[sort->select->order_count + i];
            if (term_is_local(*id)) {
                TRY(terms_lend(&run->terms, sort->lenders[i], terms_view(&sort->terms, *id), id));
            }
        }
        step->truth = (Truth)cells[sort->width - 1];
    }
    return budget_tick(run->budget);
}

static void sort_release(Step *step)
{
    SortStep *sort = (SortStep *)step;
    ARRAY_FREE(&sort->rows);
    terms_free(&sort->terms);
}

Status step_sort(Execution *run, const Select *select, uint64_t wanted, Step *inner, Step **step)
{
    static const StepType type = {sort_open, sort_next, sort_release};
    SortStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->inner = inner;
    made->select = select;
    made->wanted = wanted;
    made->width = (size_t)select->order_count + select->projection.count + 1;
    made->terms = (Terms){.dictionary = run->dataset->dictionary, .budget = run->budget};
    *step = &made->step;
    TRY(ARENA_NEW(&run->arena, &made->lenders, select->projection.count));
    for (uint32_t i = 0; i < select->projection.count; i++) {
        TRY(terms_add_lender(&run->terms, &made->lenders[i]));
    }
    return ARENA_NEW(&run->arena, &made->cutoff, select->order_count);
}
