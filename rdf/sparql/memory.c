#include "rdf/sparql/memory.h"

void tuples_reuse(Tuples *tuples)
{
    HashTable *table = &tuples->table;
    if (table->mask > 64 + 16 * (size_t)table->count) {
        tuples_free(tuples);
    } else if (table->count > 0) {
        memset(table->slots, 0, ((size_t)table->mask + 1) * sizeof *table->slots);
        table->count = 0;
        tuples->ids.count = 0;
        tuples->count = 0;
    }
}

static Status move_slots(const HashTable *table, HashTable *larger, Budget *budget)
{
    TRY(ALLOCATE(&larger->slots, (size_t)larger->mask + 1));
    for (size_t i = 0; i <= table->mask; i++) {
        HashSlot slot = table->slots[i];
        TRY(budget_tick(budget));
        TRY(slot.successor ? hash_add(larger, slot.hash, slot.successor - 1) : STATUS_OK);
    }
    return STATUS_OK;
}

Status hash_grow_within(HashTable *table, Budget *budget)
{
    if (table->mask == UINT32_MAX) {
        return STATUS_NO_MEMORY;
    }
    HashTable larger = {.mask = table->mask * 2 + 1};
    size_t bytes = hash_bytes(&larger);
    Status status = budget_charge(budget, bytes);
    if (status == STATUS_OK) {
        status = move_slots(table, &larger, budget);
    }
    budget_release(budget, bytes); /* the table's owner charges for it from now on */
    hash_free(status == STATUS_OK ? table : &larger);
    if (status == STATUS_OK) {
        *table = larger;
    }
    return status;
}
