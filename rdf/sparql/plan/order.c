/* The order of a join.
 *
 * This is dynamic programming over sets of items, except that only the cheapest few sets of each
 * size are kept. That is exact for up to seven items and quadratic for any number. Items are tried
 * in an order that depends on their content, so ties do not depend on how the query was typed. */
#include <assert.h>
#include <math.h>

#include "rdf/sparql/plan/planner.h"

enum {
    WIDEST_BEAM = 64,
    EFFORT = 40000 /* extensions that are tried, unless even a beam of one needs more */
};

static const double NEXT_COST = 4;  /* what each row will cost at least, in the next item */
static const double TABLE_COST = 2; /* of a row that must be stored */

/* A set of items, and the best order that is known for it. */
typedef struct {
    uint64_t key; /* the same for the same set */
    double score;
    double cost;
    double rows;
    uint32_t parent; /* the set without its last item, in the level before */
    uint32_t item;
} Choice;

typedef struct {
    Set placed;
    Set bound;
    float *domains;
} State;

typedef struct {
    uint32_t index;
    uint64_t signature;
} Ranked;

typedef struct {
    const Items *items;
    Ranked *ranked;
    uint32_t width;
    size_t variable_count;
    Choice *choices; /* `width` for each level, the best first */
    State *states;   /* for two levels */
    Arena arena;
} Beam;

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash + value + 1) * 0x9E3779B97F4A7C15U;
    return (hash ^ hash >> 29) * 0xD6E8FEB86659FD93U;
}

static uint64_t slot_signature(const Execution *run, Slot slot)
{
    return slot_is_constant(slot) ? hash_text(query_constant(run->query, slot).text, 0)
                                  : hash_text(run->query->variables.items[slot].name, 1);
}

static uint64_t signature(const Execution *run, const Pattern *pattern)
{
    uint64_t hash = pattern->kind;
    for (uint32_t i = 0; i < pattern->slots.count; i++) {
        hash = mix(hash, slot_signature(run, pattern->slots.items[i]));
    }
    FOR_MEMBERS (variable, &pattern->reads) {
        hash += slot_signature(run, variable);
    }
    for (const Pattern *part = pattern->parts; part; part = part->next) {
        hash += signature(run, part);
    }
    return mix(hash, 0);
}

static int compare_ranked(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->signature != b->signature) {
        return a->signature < b->signature ? -1 : 1;
    }
    return a->index < b->index ? -1 : 1;
}

static bool is_ready(const Beam *beam, const State *state, uint32_t index)
{
    const Item *item = &beam->items->items[index];
    bool ready = !set_has(&state->placed, index);
    for (uint32_t i = 0; ready && i < item->needs.count; i++) {
        ready = set_has(&state->bound, item->needs.items[i]);
    }
    return ready && (!item->after || set_within(item->after, &state->placed));
}

static bool is_connected(const Item *item, const State *state)
{
    for (uint32_t i = 0; i < item->spread_count; i++) {
        if (state->domains[item->spreads[i].variable] != 0) {
            return true;
        }
    }
    return false;
}

/* A cross product is tried only if there is nothing to join. */
static bool can_join(const Beam *beam, const State *state)
{
    for (uint32_t i = 0; i < beam->items->count; i++) {
        const Item *item = &beam->items->items[i];
        if (!pattern_acts_on_left(item->pattern) && is_ready(beam, state, i) &&
            is_connected(item, state)) {
            return true;
        }
    }
    return false;
}

/* Puts the choice among the best of its level, if it belongs there. */
static void offer(Choice *best, uint32_t *count, uint32_t width, Choice choice)
{
    if (*count == width && choice.score >= best[width - 1].score) {
        return;
    }
    uint32_t at = 0;
    while (at < *count && best[at].key != choice.key) {
        at++;
    }
    if (at < *count && choice.score >= best[at].score) {
        return;
    }
    if (at == *count) {
        *count += *count < width;
        at = *count - 1;
    }
    for (; at > 0 && best[at - 1].score > choice.score; at--) {
        best[at] = best[at - 1];
    }
    best[at] = choice;
}

static Choice extend(const Beam *beam, const Choice *from, const State *state, uint32_t index,
                     size_t level)
{
    const Item *item = &beam->items->items[index];
    PatternKind kind = item->pattern->kind;
    double rows = from->rows * item_fanout(item, state->domains);
    /* No estimate is good enough to promise less than a row. */
    rows = item->rows == 0 || from->rows == 0 ? rows : fmin(fmax(rows, 1), MOST_ROWS);
    double cost = from->cost + from->rows * item->cost + rows;
    if (level > 0 && (kind == PATTERN_SELECT || kind == PATTERN_SERVICE)) {
        cost += TABLE_COST * item->rows;
    }
    return (Choice){from->key ^ mix(0, index), cost + NEXT_COST * rows, cost, rows, .item = index};
}

static State *state_at(const Beam *beam, size_t level, uint32_t number)
{
    return &beam->states[level % 2 * beam->width + number];
}

static void make_state(const Beam *beam, size_t level, uint32_t number)
{
    const Choice *choice = &beam->choices[level * beam->width + number];
    const State *parent = state_at(beam, level - 1, choice->parent);
    const Item *item = &beam->items->items[choice->item];
    State *state = state_at(beam, level, number);
    state->placed = parent->placed;
    state->bound = parent->bound;
    memcpy(state->domains, parent->domains, beam->variable_count * sizeof *state->domains);
    set_add(&state->placed, choice->item);
    item_binds(item, &state->bound);
    item_narrow(item, state->domains);
}

/* Makes the level after `level`, which has `*count` sets. */
static Status deepen(Beam *beam, Budget *budget, size_t level, uint32_t *count)
{
    const Choice *current = beam->choices + level * beam->width;
    uint32_t made = 0;
    for (uint32_t parent = 0; parent < *count; parent++) {
        const State *state = state_at(beam, level, parent);
        bool must_join = level > 0 && can_join(beam, state);
        for (size_t i = 0; i < beam->items->count; i++) {
            uint32_t index = beam->ranked[i].index;
            const Item *item = &beam->items->items[index];
            TRY(budget_tick(budget));
            if (is_ready(beam, state, index) &&
                (!must_join || item->rows <= 1 || is_connected(item, state))) {
                Choice choice = extend(beam, &current[parent], state, index, level);
                choice.parent = parent;
                offer(beam->choices + (level + 1) * beam->width, &made, beam->width, choice);
            }
        }
    }
    assert(made > 0); /* the order as typed is always possible */
    for (uint32_t number = 0; number < made; number++) {
        make_state(beam, level + 1, number);
    }
    *count = made;
    return STATUS_OK;
}

static Status start_beam(Beam *beam, const Execution *run, const Context *context)
{
    size_t count = beam->items->count;
    size_t width = EFFORT / (count * count);
    size_t sets = count < 8 ? (size_t)1 << (count - 1) : WIDEST_BEAM;
    beam->width = (uint32_t)(width > sets ? sets : width + (width == 0));
    beam->variable_count = run->query->variables.count;
    TRY(ARENA_NEW(&beam->arena, &beam->choices, (count + 1) * beam->width));
    TRY(ARENA_NEW(&beam->arena, &beam->states, 2 * beam->width));
    for (uint32_t i = 0; i < 2 * beam->width; i++) {
        TRY(ARENA_NEW(&beam->arena, &beam->states[i].domains, beam->variable_count));
    }
    TRY(ARENA_NEW(&beam->arena, &beam->ranked, count));
    for (uint32_t i = 0; i < count; i++) {
        beam->ranked[i] = (Ranked){i, signature(run, beam->items->items[i].pattern)};
    }
    qsort(beam->ranked, count, sizeof *beam->ranked, compare_ranked);

    beam->choices[0].rows = 1;
    beam->states[0].bound = context->bound;
    FOR_MEMBERS (variable, &context->likely) {
        beam->states[0].domains[variable] = 1;
    }
    return STATUS_OK;
}

static Status search(Beam *beam, Execution *run, const Context *context, Placement *placements)
{
    TRY(start_beam(beam, run, context));
    uint32_t count = 1;
    for (size_t level = 0; level < beam->items->count; level++) {
        TRY(deepen(beam, run->budget, level, &count));
    }
    uint32_t number = 0;
    for (size_t level = beam->items->count; level > 0; level--) {
        const Choice *choice = &beam->choices[level * beam->width + number];
        placements[level - 1] = (Placement){&beam->items->items[choice->item], choice->rows};
        number = choice->parent;
    }
    return STATUS_OK;
}

Status items_order(Planner *planner, const Items *items, const Context *context,
                   Placement *placements)
{
    Beam beam = {.items = items};
    Status status = items->count ? search(&beam, planner->run, context, placements) : STATUS_OK;
    arena_free(&beam.arena);
    return status;
}
