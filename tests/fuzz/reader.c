#include "tests/fuzz/reader.h"

#include "owl2/read/read.h"
#include "rdf/io/utf8.h"

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static bool is_utf8(const Store *store, TermId id)
{
    TermView term = dictionary_term(store->dictionary, id);
    return utf8_valid_length(term.text) == term.text.length &&
           utf8_valid_length(term.datatype) == term.datatype.length;
}

static void check_triples(const Store *store)
{
    QuadCursor cursor;
    snapshot_find(store->snapshot, NO_TERM, NO_TERM, NO_TERM, ROW_ASSERTED, &cursor);
    for (Quad quad; quad_cursor_next(&cursor, &quad);) {
        require(quad.subject && term_id_kind(quad.subject) != TERM_LITERAL);
        require(term_id_kind(quad.predicate) == TERM_IRI && quad.object);
        require(is_utf8(store, quad.subject) && is_utf8(store, quad.predicate) &&
                is_utf8(store, quad.object));
    }
}

int fuzz_reader(Syntax syntax, const uint8_t *data, size_t size)
{
    Store *store;
    require(store_new(&store) == STATUS_OK);
    LoadSource source = {.location = "fuzz", .content = {size ? (const char *)data : "", size}};
    LoadOptions options = {.syntax = syntax, .imports = IMPORTS_IGNORE, .max_download = 1 << 20};
    Budget budget = {0};
    Error error = {0};
    if (owl_load_sources(store, &source, 1, &options, &budget, &error) == STATUS_OK) {
        check_triples(store);
    } else {
        require(text_starts_with(text_of(error.message), TEXT("fuzz:")));
        require(snapshot_count(store->snapshot, ROW_ANY) == 0);
    }
    require(budget.memory == 0);
    store_free(store);
    return 0;
}
