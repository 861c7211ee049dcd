#include "rdf/sparql/run/scan.h"

const TermId *run_named_graphs(const Execution *run, size_t *count)
{
    if (!run->has_own_dataset) {
        return run->dataset->methods->graphs(run->dataset, count);
    }
    *count = run->named_graphs.count;
    return run->named_graphs.items;
}

Search search_of_slots(const Execution *run, const Slot triple[3], Slot graph)
{
    const TermId *row = run->row;
    return (Search){
        .quad = {row[triple[0]], row[triple[1]], row[triple[2]], row[graph]},
        .named = graph != NO_SLOT,
        .written = (slot_is_constant(triple[0]) ? AT_SUBJECT : 0U) |
                   (slot_is_constant(triple[1]) ? AT_PREDICATE : 0U) |
                   (slot_is_constant(triple[2]) ? AT_OBJECT : 0U) |
                   (slot_is_constant(graph) ? AT_GRAPH : 0U),
    };
}

/* Gives what to ask the dataset, and how to sift its answer. */
static inline QuadPattern translate(const Execution *run, const Search *search, Scan *scan)
{
    Quad quad = search->quad;
    QuadPattern pattern = {quad, search->named, run->outlook.view, search->written};
    scan->is_empty = term_is_local(quad.subject | quad.predicate | quad.object | quad.graph);
    scan->graphs = NULL;
    if (!run->has_own_dataset || scan->is_empty) {
        return pattern;
    }
    const IdArray *graphs = search->named ? &run->named_graphs : &run->default_graphs;
    pattern.named = true;
    if (quad.graph != NO_TERM || graphs->count == 0) {
        scan->is_empty = !span_has((IdSpan){graphs->items, graphs->count}, quad.graph);
    } else if (graphs->count == 1) {
        pattern.quad.graph = graphs->items[0];
    } else {
        scan->graphs = graphs;
        scan->merges = !search->named;
    }
    return pattern;
}

double search_estimate(const Execution *run, const Search *search, unsigned later)
{
    Scan scan;
    QuadPattern pattern = translate(run, search, &scan);
    later &= pattern.quad.graph == NO_TERM ? ~0U : ~(unsigned)AT_GRAPH;
    if (pattern.quad.predicate == NO_TERM && budget_check(run->budget) != STATUS_OK) {
        return 1; /* this one is slow, and the planner's next check ends the query anyway */
    }
    return scan.is_empty ? 0 : run->dataset->methods->estimate(run->dataset, &pattern, later);
}

Status scan_open(Execution *run, const Search *search, Scan *scan)
{
    QuadPattern pattern = translate(run, search, scan);
    if (scan->is_empty) {
        return STATUS_OK;
    }
    if (pattern.quad.predicate == NO_TERM) {
        TRY(budget_check(run->budget)); /* it costs a search for each predicate of the dataset */
    }
    return run->dataset->methods->find(run->dataset, &pattern, &scan->cursor);
}

static Status is_first_copy(Execution *run, const IdArray *graphs, Quad quad, bool *is_first)
{
    const Dataset *dataset = run->dataset;
    QuadPattern copies = {.quad = {quad.subject, quad.predicate, quad.object, NO_TERM},
                          .named = true};
    DatasetCursor cursor;
    Quad copy;
    Truth truth;
    TRY(dataset->methods->find(dataset, &copies, &cursor));
    *is_first = true;
    while (*is_first && dataset->methods->next(dataset, &cursor, &copy, &truth)) {
        TRY(budget_tick(run->budget));
        *is_first = copy.graph >= quad.graph ||
                    !span_has((IdSpan){graphs->items, graphs->count}, copy.graph);
    }
    return STATUS_OK;
}

Status scan_next_among(Execution *run, Scan *scan, Quad *quad, Truth *truth, bool *found)
{
    const Dataset *dataset = run->dataset;
    *found = false;
    while (!*found && dataset->methods->next(dataset, &scan->cursor, quad, truth)) {
        TRY(budget_tick(run->budget));
        *found = span_has((IdSpan){scan->graphs->items, scan->graphs->count}, quad->graph);
        if (*found && scan->merges) {
            TRY(is_first_copy(run, scan->graphs, *quad, found));
        }
    }
    return STATUS_OK;
}
