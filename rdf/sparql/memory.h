/* Keeps what a query stores within its budget. */
#pragma once

#include "rdf/base/budget.h"
#include "rdf/base/tuples.h"

/* Changes what one holder has charged to the budget to `bytes`. */
static inline Status budget_hold(Budget *budget, size_t *charged, size_t bytes)
{
    if (bytes == *charged) {
        return STATUS_OK;
    }
    budget_release(budget, *charged);
    *charged = bytes;
    return budget_charge(budget, bytes);
}

#define ARRAY_BYTES(array) ((array)->capacity * sizeof *(array)->items)

static inline size_t hash_bytes(const HashTable *table)
{
    return (size_t)table->mask * sizeof *table->slots;
}

static inline size_t tuples_bytes(const Tuples *tuples)
{
    return ARRAY_BYTES(&tuples->ids) + hash_bytes(&tuples->table);
}

/* Empties the set, but keeps its memory unless that is much more than it needed. */
void tuples_reuse(Tuples *tuples);

/* Doubles the table, unless the budget ends first. */
Status hash_grow_within(HashTable *table, Budget *budget);

/* Grows a large table a little before it would do so by itself, which could not be stopped. */
static inline Status hash_make_room(HashTable *table, Budget *budget)
{
    bool is_due = table->mask > UINT16_MAX && table->count > table->mask / 10 * 7;
    return is_due ? hash_grow_within(table, budget) : STATUS_OK;
}

static inline Status tuples_intern_within(Tuples *tuples, Budget *budget, const uint32_t *tuple,
                                          uint32_t *number, bool *added)
{
    TRY(hash_make_room(&tuples->table, budget));
    return tuples_intern(tuples, tuple, number, added);
}
