/* The kinds of steps. Each borrows its arguments, which must live as long as the run. */
#pragma once

#include "rdf/sparql/run/run.h"

typedef struct {
    Step **items;
    uint32_t count;
} Steps;

/* match.c */

Status step_triple(Execution *run, const Slot triple[3], Slot graph, Step **step);
Status step_atom(Execution *run, const Pattern *atom, Step **step);
Status step_graph_name(Execution *run, Slots slots, Step **step);
Status step_values(Execution *run, const Pattern *values, Step **step);

/* path.c */

/* `nodes` are the variables that are known to hold nodes of the active graph. */
Status step_path(Execution *run, const Pattern *pattern, const Set *nodes, Step **step);

/* service.c */

Status step_service(Execution *run, const Pattern *pattern, Step **step);

/* combine.c */

Status step_join(Execution *run, Steps parts, Step **step);
Status step_union(Execution *run, Steps parts, Step **step);
Status step_optional(Execution *run, Step *right, Step **step);

/* Runs `inner` without the row's bindings of `hidden`, and joins its solutions with them. */
Status step_scope(Execution *run, Slots hidden, Step *inner, Step **step);

/* compute.c */

Status step_filter(Execution *run, const Expression *condition, Step **step);

/* A run of these that `continues` one another is one solution to BNODE(). */
Status step_bind(Execution *run, const Pattern *bind, bool continues, Step **step);

/* negation.c */

Status step_minus(Execution *run, const Pattern *right_pattern, Step *right, Step **step);

/* Makes `inner` the plan of an EXISTS, for exists_answer() to find. */
Status exists_prepare(Execution *run, const Pattern *pattern, Step *inner);
Status exists_answer(Evaluator *evaluator, const Pattern *pattern, bool *found, Truth *truth);

/* table.c */

typedef struct {
    Slots columns;     /* all that `inner` may bind */
    Slots keys;        /* the columns that are expected to be bound when it is opened */
    Slot parameter;    /* the one variable, if any, on which the solutions depend */
    uint64_t patience; /* how many times `inner` is asked directly before the table is filled */
} TablePlan;

/* Remembers the solutions of `inner`, hashed by the keys. Joined, this is a hash join. */
Status step_table(Execution *run, TablePlan plan, Step *inner, Step **step);

/* aggregate.c */

Status step_aggregate(Execution *run, const Pattern *pattern, Step *members, Step **step);

/* modifiers.c and sort.c. These work on the variables of one SELECT, and restore none. */

Status step_distinct(Execution *run, Slots columns, Step *inner, Step **step);
Status step_slice(Execution *run, const Select *select, Step *inner, Step **step);

/* Gives no more than the first `wanted` solutions. */
Status step_sort(Execution *run, const Select *select, uint64_t wanted, Step *inner, Step **step);

/* Joins the solutions of a sub-select with the row. */
Status step_project(Execution *run, const Pattern *pattern, Step *inner, Step **step);
