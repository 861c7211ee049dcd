/* Searches the dataset as the query sees it: with its FROM and FROM NAMED, in the current view. */
#pragma once

#include "rdf/base/graph.h"
#include "rdf/sparql/run/run.h"

typedef struct {
    Quad quad;        /* NO_TERM matches anything; local terms match nothing */
    bool named;       /* as in a QuadPattern */
    unsigned written; /* likewise */
} Search;

typedef struct {
    DatasetCursor cursor;
    const IdArray *graphs; /* if not NULL, only quads in these count */
    bool merges;           /* a triple counts only in the first of them that has it */
    bool is_empty;
} Scan;

/* The search for a subject, predicate and object in an active graph, with the row's bindings. */
Search search_of_slots(const Execution *run, const Slot triple[3], Slot graph);

/* `later` is as for the dataset's estimate. */
double search_estimate(const Execution *run, const Search *search, unsigned later);

Status scan_open(Execution *run, const Search *search, Scan *scan);
Status scan_next_among(Execution *run, Scan *scan, Quad *quad, Truth *truth, bool *found);

static inline Status scan_next(Execution *run, Scan *scan, Quad *quad, Truth *truth, bool *found)
{
    if (scan->graphs) {
        return scan_next_among(run, scan, quad, truth, found);
    }
    const Dataset *dataset = run->dataset;
    *found = !scan->is_empty && dataset->methods->next(dataset, &scan->cursor, quad, truth);
    return budget_tick(run->budget);
}

/* The query's named graphs, in ascending order. */
const TermId *run_named_graphs(const Execution *run, size_t *count);
