#include "mknf/engine/join.h"

#include <assert.h>
#include <float.h>

void join_prepare(Join *join, const Rule *rule, uint8_t values, uint8_t blocking)
{
    const Atom *atoms = rule_atoms(join->program, rule);
    join->rule = rule;
    join->blocking = blocking;
    for (uint32_t i = 0; i < rule->atom_count; i++) {
        Table *table = &join->tables[atoms[i].predicate];
        join->goals[i] = (Goal){
            .table = i ? table : NULL,
            .window = table_window(table, values),
            .number = NOT_FOUND,
            .info = &join->program->predicates.items[atoms[i].predicate],
            .arguments = atom_arguments(join->program, &atoms[i]),
            .negated = atoms[i].negated,
        };
    }
}

/* Planning. */

typedef struct {
    uint64_t words[MAX_VARIABLES / 64];
} Variables;

static bool has_value(const Variables *known, Argument argument)
{
    uint32_t number = variable_number(argument);
    return !is_variable(argument) || known->words[number / 64] >> number % 64 & 1;
}

static bool is_check(const Goal *goal)
{
    return goal->negated || goal->info->test;
}

/* How many rows the goal would give next. A check goes first if it can, and else last. */
static double cost_of(Goal *goal, const Variables *known)
{
    bool all_bound = true;
    goal->bound = 0;
    for (uint32_t i = 0; i < goal->info->arity; i++) {
        bool bound = has_value(known, goal->arguments[i]);
        goal->bound |= (uint64_t)bound << i;
        all_bound &= bound;
    }
    if (is_check(goal)) {
        return all_bound ? 0.5 : DBL_MAX;
    }
    return all_bound ? 0 : 1 + table_estimate(goal->table, goal->window, goal->bound);
}

static void bind_variables(Goal *goal, Variables *known)
{
    goal->binds = 0;
    for (uint32_t i = 0; i < goal->info->arity; i++) {
        if (!has_value(known, goal->arguments[i])) {
            assert(!is_check(goal));
            uint32_t number = variable_number(goal->arguments[i]);
            known->words[number / 64] |= (uint64_t)1 << number % 64;
            goal->binds |= (uint64_t)1 << i;
        }
    }
}

/* Returns false if some atom has no rows. */
static bool plan(Join *join)
{
    join->order_length = 0;
    for (Goal *goal = join->goals; goal < join->goals + join->rule->atom_count; goal++) {
        if (goal->table) {
            if (!is_check(goal) && table_estimate(goal->table, goal->window, 0) == 0) {
                return false;
            }
            join->order[join->order_length++] = goal;
        }
    }
    Variables known = {0};
    for (uint32_t turn = 0; turn < join->order_length; turn++) {
        uint32_t best = turn;
        double least = DBL_MAX;
        for (uint32_t i = turn; i < join->order_length; i++) {
            double cost = cost_of(join->order[i], &known);
            if (cost < least) {
                least = cost;
                best = i;
            }
        }
        Goal *chosen = join->order[best];
        join->order[best] = join->order[turn];
        join->order[turn] = chosen;
        bind_variables(chosen, &known);
    }
    return true;
}

/* Running. */

static inline TermId value_of(const Join *join, Argument argument)
{
    return is_variable(argument) ? join->values[variable_number(argument)]
                                 : partition_find(join->equals, argument);
}

void join_row(const Join *join, const Goal *goal, TermId *row)
{
    for (uint32_t i = 0; i < goal->info->arity; i++) {
        row[i] = value_of(join, goal->arguments[i]);
    }
}

static Status check(Join *join, Goal *goal, bool *passed)
{
    TermId row[MAX_ARITY];
    bool holds;
    join_row(join, goal, row);
    if (goal->info->test) {
        TRY(goal->info->test(goal->info->context, row, &holds));
    } else {
        goal->number = table_find(goal->table, row);
        holds =
            goal->number != NOT_FOUND && table_state(goal->table, goal->number) & join->blocking;
    }
    *passed = holds != goal->negated;
    return STATUS_OK;
}

/* Returns false if a variable that stands twice in the atom would get two values. */
static inline bool bind(Join *join, const Goal *goal, const TermId *row)
{
    for (uint32_t i = 0; i < goal->info->arity; i++) {
        if (goal->binds >> i & 1) {
            join->values[variable_number(goal->arguments[i])] = row[i];
        } else if (!(goal->bound >> i & 1) && value_of(join, goal->arguments[i]) != row[i]) {
            return false;
        }
    }
    return true;
}

/* The recursion is at most as deep as a rule is long. */
static Status extend(Join *join, uint32_t turn)
{
    if (turn == join->order_length) {
        return join->found(join, join->context);
    }
    Goal *goal = join->order[turn];
    if (is_check(goal)) {
        bool passed;
        TRY(check(join, goal, &passed));
        return passed ? extend(join, turn + 1) : STATUS_OK;
    }
    TermId row[MAX_ARITY];
    TableCursor cursor;
    for (uint32_t i = 0; i < goal->info->arity; i++) {
        row[i] = goal->bound >> i & 1 ? value_of(join, goal->arguments[i]) : NO_TERM;
    }
    TRY(table_search(goal->table, goal->window, goal->bound, row, &cursor));
    while (!join->enough && (goal->number = table_next(&cursor, row)) != NOT_FOUND) {
        TRY(budget_tick(join->budget));
        if (bind(join, goal, row)) {
            TRY(extend(join, turn + 1));
        }
    }
    return STATUS_OK;
}

Status join_run(Join *join, Status (*found)(Join *join, void *context), void *context)
{
    join->found = found;
    join->context = context;
    join->enough = false;
    return plan(join) ? extend(join, 0) : STATUS_OK;
}
