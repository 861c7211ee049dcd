/* Reads JSON results. This file owns Jansson. The head may come after the rows, so the whole tree
 * is built first. */
#include "rdf/results/rows.h"

#include <jansson.h>

#include "rdf/value/lexical.h"

enum {
    TREE_BYTES_PER_BYTE = 12 /* about what Jansson takes for documents of this shape */
};

typedef struct {
    Text rest;
    Budget *budget;
    size_t charged;
    Status status;
} Feed;

static size_t feed_parser(void *room, size_t size, void *context)
{
    Feed *feed = context;
    Text slice = scan_take(&feed->rest, size < feed->rest.length ? size : feed->rest.length);
    feed->charged += slice.length * TREE_BYTES_PER_BYTE;
    feed->status = budget_charge(feed->budget, slice.length * TREE_BYTES_PER_BYTE);
    feed->status = feed->status ? feed->status : budget_check(feed->budget);
    memcpy(room, slice.bytes, slice.length);
    return feed->status ? (size_t)-1 : slice.length;
}

/* Empty if it is not a string. */
static Text text_of_json(const json_t *string)
{
    return (Text){json_string_value(string), json_string_length(string)};
}

static Status read_binding(Rows *rows, Text variable, const json_t *object)
{
    Text type = text_of_json(json_object_get(object, "type"));
    TermView term = {
        .text = text_of_json(json_object_get(object, "value")),
        .datatype = text_of_json(json_object_get(object, "datatype")),
        .language = text_of_json(json_object_get(object, "xml:lang")),
    };
    if (text_equal(type, TEXT("uri"))) {
        term.kind = TERM_IRI;
    } else if (text_equal(type, TEXT("bnode"))) {
        term.kind = TERM_BLANK;
    } else if (text_equal(type, TEXT("literal")) || text_equal(type, TEXT("typed-literal"))) {
        term.kind = TERM_LITERAL;
    }
    if (term.kind == TERM_NONE || !term.text.bytes) {
        return rows_malformed(rows, "a binding is not an IRI, a blank node or a literal");
    }
    return rows_bind(rows, variable, term);
}

static Status read_row(Rows *rows, json_t *row)
{
    if (!json_is_object(row)) {
        return rows_malformed(rows, "a row is not an object");
    }
    for (void *at = json_object_iter(row); at; at = json_object_iter_next(row, at)) {
        TRY(read_binding(rows, text_of(json_object_iter_key(at)), json_object_iter_value(at)));
    }
    return rows_send(rows);
}

static Status read_tree(Rows *rows, const json_t *tree)
{
    const json_t *variables = json_object_get(json_object_get(tree, "head"), "vars");
    const json_t *bindings = json_object_get(json_object_get(tree, "results"), "bindings");
    if (!json_is_array(bindings)) {
        return rows_malformed(rows, "it has no list of results");
    }
    for (size_t i = 0; i < json_array_size(variables); i++) {
        TRY(rows_declare(rows, text_of_json(json_array_get(variables, i))));
    }
    TRY(rows_begin(rows));
    for (size_t i = 0; i < json_array_size(bindings); i++) {
        TRY(read_row(rows, json_array_get(bindings, i)));
    }
    return STATUS_OK;
}

Status rows_read_json(Rows *rows, Text document)
{
    Feed feed = {.rest = document, .budget = rows->budget};
    json_error_t fault;
    json_t *tree =
        json_load_callback(feed_parser, &feed, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &fault);
    Status status = feed.status;
    if (status == STATUS_OK && tree) {
        status = read_tree(rows, tree);
    } else if (status == STATUS_OK) {
        rows->place.line = fault.line > 0 ? (size_t)fault.line : 0;
        status = rows_malformed(rows, fault.text);
    }
    json_decref(tree);
    budget_release(rows->budget, feed.charged);
    return status;
}
