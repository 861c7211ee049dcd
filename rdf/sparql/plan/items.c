/* The items of a group, and the orders in which they may run.
 *
 * Joins commute. OPTIONAL, MINUS, BIND and FILTER depend only on the variables that they read:
 * those that were sure to be bound where they were typed must be bound again, by any item, and for
 * each of the others, the items that may bind it must stay on their side. */
#include "rdf/sparql/plan/planner.h"

typedef struct {
    Planner *planner;
    Items *items;
    Set certain; /* after the items so far */
} Collector;

void item_binds(const Item *item, Set *bound)
{
    const Pattern *pattern = item->pattern;
    set_unite(bound, &pattern->certain);
    if (pattern->kind == PATTERN_TRIPLE && slot_is_variable(pattern->graph)) {
        set_add(bound, pattern->graph);
    }
}

/* A filter like ?x = :a || ?x IN (:b, "c") is a join with VALUES, which can use an index. */

typedef struct {
    Slot variable;
    Tuples terms;
    IdArray cells;
} Choices;

/* Whether no other term is equal to it. */
static bool is_its_own_value(const Expression *expression)
{
    return expression->kind == EXPRESSION_CONSTANT &&
           (expression->value->type == VALUE_IRI || expression->value->type == VALUE_STRING);
}

static Status add_choice(Execution *run, Choices *choices, const Expression *variable,
                         const Expression *constant, bool *fits)
{
    *fits = variable->kind == EXPRESSION_VARIABLE && is_its_own_value(constant) &&
            (choices->variable == NO_SLOT || choices->variable == variable->slot);
    if (!*fits) {
        return STATUS_OK;
    }
    TRY(budget_tick(run->budget));
    uint32_t number;
    bool is_new;
    choices->variable = variable->slot;
    TRY(tuples_intern(&choices->terms, &run->row[constant->slot], &number, &is_new));
    return is_new ? ARRAY_PUSH(&choices->cells, constant->slot) : STATUS_OK;
}

static Status add_choices(Execution *run, Choices *choices, const Expression *condition, bool *fits)
{
    Expression *const *arguments = condition->arguments;
    if (condition->kind == EXPRESSION_COMPARE && condition->comparison == COMPARE_EQUAL) {
        bool is_swapped = arguments[0]->kind == EXPRESSION_CONSTANT;
        return add_choice(run, choices, arguments[is_swapped], arguments[!is_swapped], fits);
    }
    bool is_in = condition->kind == EXPRESSION_IN;
    *fits = is_in || condition->kind == EXPRESSION_OR;
    for (uint32_t i = is_in; *fits && i < condition->count; i++) {
        TRY(is_in ? add_choice(run, choices, arguments[0], arguments[i], fits)
                  : add_choices(run, choices, arguments[i], fits));
    }
    return STATUS_OK;
}

static Status values_of_choices(Execution *run, const Choices *choices, const Pattern **pattern)
{
    Pattern *values;
    Slot *slots;
    TRY(ARENA_NEW(&run->arena, &values, 1));
    TRY(ARENA_NEW(&run->arena, &slots, 1 + choices->cells.count));
    slots[0] = choices->variable;
    memcpy(slots + 1, choices->cells.items, choices->cells.count * sizeof *slots);
    values->kind = PATTERN_VALUES;
    values->slots = (Slots){slots, 1};
    values->values.cells = slots + 1;
    values->values.row_count = choices->cells.count;
    pattern_seal(values);
    *pattern = values;
    return STATUS_OK;
}

static Status rewrite_filter(Collector *collector, const Pattern **filter)
{
    Execution *run = collector->planner->run;
    Choices choices = {.terms.width = 1};
    bool fits;
    Status status = add_choices(run, &choices, (*filter)->expression, &fits);
    if (status == STATUS_OK && fits && choices.cells.count > 0 &&
        set_has(&collector->certain, choices.variable)) {
        status = values_of_choices(run, &choices, filter);
    }
    tuples_free(&choices.terms);
    ARRAY_FREE(&choices.cells);
    return status;
}

/* Collecting. */

static bool needs_graph(const Pattern *pattern)
{
    return slot_is_variable(pattern->graph) && pattern->kind != PATTERN_TRIPLE &&
           pattern->kind != PATTERN_VALUES && pattern->kind != PATTERN_GRAPH_NAME;
}

static Status add_item(Collector *collector, const Pattern *pattern)
{
    Item item;
    TRY(pattern->kind == PATTERN_FILTER ? rewrite_filter(collector, &pattern) : STATUS_OK);
    TRY(item_estimate(collector->planner, pattern, &item));
    Set needs = set_common(&pattern->reads, &collector->certain);
    if (needs_graph(pattern)) {
        set_add(&needs, pattern->graph);
    }
    set_unite(&collector->certain, &pattern->certain);
    TRY(slots_of_set(&needs, &collector->planner->run->arena, &item.needs));
    return ARRAY_PUSH(collector->items, item);
}

/* `outside` are the variables that something outside the group may bind or read. */
static Status collect(Collector *collector, const Pattern *group, const Set *outside)
{
    Set mentioned = {0};
    Set shared = *outside;
    for (const Pattern *part = group->parts; part; part = part->next) {
        Set again = set_common(&mentioned, &part->mentions);
        set_unite(&shared, &again);
        set_unite(&mentioned, &part->mentions);
    }
    for (const Pattern *part = group->parts; part; part = part->next) {
        bool dissolves =
            part->kind == PATTERN_GROUP && !sets_meet(&part->unsafe, &shared) && !part->varies;
        TRY(dissolves ? collect(collector, part, &shared) : add_item(collector, part));
    }
    return STATUS_OK;
}

/* Ordering. */

static Status put_after(Planner *planner, Item *item, size_t other)
{
    if (!item->after) {
        TRY(ARENA_NEW(&planner->run->arena, &item->after, 1));
    }
    set_add(item->after, (uint32_t)other);
    return STATUS_OK;
}

static Status keep_sides(Planner *planner, Items *items, size_t index)
{
    Item *item = &items->items[index];
    const Pattern *pattern = item->pattern;
    Set needs = {0};
    slots_collect(item->needs, &needs);
    Set unsure = set_without(&pattern->reads, &needs);
    /* How often it is evaluated shows, if it is RAND() or the like. */
    bool stays_put = pattern->varies && pattern_acts_on_left(pattern);
    if (!stays_put && set_is_empty(&unsure) && set_is_empty(&pattern->endpoints)) {
        return STATUS_OK;
    }
    for (size_t other = 0; other < items->count; other++) {
        const Set *scope = &items->items[other].pattern->scope;
        bool keeps_side = stays_put || sets_meet(scope, &unsure);
        TRY(budget_tick(planner->run->budget));
        if (other < index && (keeps_side || sets_meet(scope, &pattern->endpoints))) {
            TRY(put_after(planner, item, other));
        } else if (other > index && keeps_side) {
            TRY(put_after(planner, &items->items[other], index));
        }
    }
    return STATUS_OK;
}

/* SERVICE ?x also waits for a later item that binds ?x, if that one waits for nothing. */
static Status wait_for_endpoints(Planner *planner, Items *items, size_t index)
{
    Item *item = &items->items[index];
    if (set_is_empty(&item->pattern->endpoints)) {
        return STATUS_OK;
    }
    for (size_t i = index + 1; i < items->count; i++) {
        const Item *other = &items->items[i];
        if (!other->after && other->needs.count == 0 &&
            sets_meet(&other->pattern->scope, &item->pattern->endpoints)) {
            TRY(put_after(planner, item, i));
        }
    }
    return STATUS_OK;
}

Status items_collect(Planner *planner, const Pattern *group, const Context *context, Items *items)
{
    Collector collector = {.planner = planner, .items = items};
    TRY(collect(&collector, group, &context->maybe));
    for (size_t i = 0; i < items->count; i++) {
        TRY(keep_sides(planner, items, i));
    }
    for (size_t i = 0; i < items->count; i++) {
        TRY(wait_for_endpoints(planner, items, i));
    }
    return STATUS_OK;
}
