#include "mknf/answers/publish.h"

#include "mknf/answers/answers.h"
#include "rdf/store/vocabulary.h"

typedef struct {
    const Program *program;
    const Snapshot *facts;
    const Partition *equals;
    Batch batch;
    AtomCounts *counts;
} Publisher;

static Status add_atom(Publisher *publisher, TermId name, uint32_t arity, const TermId *row,
                       uint8_t flags)
{
    if (arity == 1) {
        return batch_add_row(&publisher->batch, RDF_TYPE, 2, (TermId[]){row[0], name}, flags);
    }
    return batch_add_row(&publisher->batch, name, arity, row, flags);
}

/* Whether another table, or the classes of equals, have this atom. */
static bool is_told_elsewhere(const Publisher *publisher, const PredicateInfo *info,
                              const TermId *row)
{
    if (info->arity != 2) {
        return false;
    }
    return info->name == RDF_TYPE ? program_find(publisher->program, row[1], 1) != NOT_FOUND
                                  : info->name == OWL_SAME_AS && row[0] == row[1];
}

static Status add_table(Publisher *publisher, const PredicateInfo *info, const Table *table)
{
    AtomCounts *counts = publisher->counts;
    for (uint32_t number = 0; number < table->rows.count; number++) {
        const TermId *row = tuples_at(&table->rows, number);
        uint8_t state = table_state(table, number);
        if (state & STATE_FALSE || is_told_elsewhere(publisher, info, row)) {
            continue;
        }
        counts->derived += state & STATE_TRUE && !(state & STATE_ASSERTED);
        counts->undefined += (state & STATE_OPEN) != 0;
        counts->inconsistent += (state & STATE_INCONSISTENT) != 0;
        uint8_t flags = state & STATE_TRUE   ? ROW_DERIVED
                        : state & STATE_OPEN ? ROW_UNDEFINED
                                             : ROW_INCONSISTENT;
        TRY(add_atom(publisher, info->name, info->arity, row, flags));
    }
    return STATUS_OK;
}

/* The engine has restated for representatives only the facts of its own predicates. */
static Status restate_fact(Publisher *publisher, Quad fact)
{
    uint64_t columns = equals_columns(fact.predicate, 2);
    TermId row[] = {fact.subject, fact.object};
    for (size_t i = 0; i < 2; i++) {
        row[i] = columns >> i & 1 ? partition_find(publisher->equals, row[i]) : row[i];
    }
    if ((row[0] == fact.subject && row[1] == fact.object) ||
        program_find(publisher->program, fact.predicate, 2) != NOT_FOUND ||
        (fact.predicate == RDF_TYPE &&
         program_find(publisher->program, fact.object, 1) != NOT_FOUND)) {
        return STATUS_OK;
    }
    return add_atom(publisher, fact.predicate, 2, row, ROW_DERIVED);
}

static Status add_equals(Publisher *publisher)
{
    const IdArray *merged = &publisher->equals->merged;
    for (size_t i = 0; i < merged->count; i++) {
        TermId term = merged->items[i];
        if (partition_find(publisher->equals, term) == term) {
            TRY(add_atom(publisher, OWL_SAME_AS, 2, (TermId[]){term, term}, ROW_DERIVED));
        }
    }
    QuadCursor cursor;
    snapshot_find(publisher->facts, NO_TERM, NO_TERM, NO_TERM, ROW_ASSERTED, &cursor);
    for (Quad fact; merged->count && quad_cursor_next(&cursor, &fact);) {
        TRY(restate_fact(publisher, fact));
    }
    return STATUS_OK;
}

Status publish(WellFounded *model, AtomCounts *counts, Snapshot **snapshot)
{
    Engine *engine = model->engine;
    Publisher publisher = {engine->input.program, engine->input.snapshot, &model->equals,
                           .counts = counts};
    Status status = add_equals(&publisher);
    for (Predicate predicate = 0; !status && predicate < engine->predicate_count; predicate++) {
        const PredicateInfo *info = &publisher.program->predicates.items[predicate];
        if (info->name && !info->given) {
            status = add_table(&publisher, info, &engine->tables[predicate]);
        }
        table_free(&engine->tables[predicate]);
    }
    if (status) {
        batch_free(&publisher.batch);
        return status;
    }
    return snapshot_change(publisher.facts, CHANGE_SET, &publisher.batch, snapshot);
}
