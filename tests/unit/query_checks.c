#include "tests/unit/query_checks.h"

#include "rdf/io/scan.h"

int query_checks_start(void **state, const char *atoms)
{
    Fixture *fixture;
    assert_ok(ALLOCATE(&fixture, 1));
    *state = fixture;
    return fixture_start(fixture, atoms) != STATUS_OK;
}

int query_checks_finish(void **state)
{
    fixture_finish(*state);
    free(*state);
    return 0;
}

static int compare_rows(const void *left, const void *right)
{
    const Text *a = left;
    const Text *b = right;
    int order = memcmp(a->bytes, b->bytes, a->length < b->length ? a->length : b->length);
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

static Buffer arranged(Text answer, bool keeps_order)
{
    ARRAY(Text) rows = {0};
    while (answer.length) {
        size_t length = scan_until(answer, "|");
        assert_ok(ARRAY_PUSH(&rows, scan_take(&answer, length + (length < answer.length))));
    }
    if (!keeps_order && rows.count > 0) {
        qsort(rows.items, rows.count, sizeof *rows.items, compare_rows);
    }
    Buffer text = {0};
    for (size_t i = 0; i < rows.count; i++) {
        buffer_append(&text, rows.items[i]);
    }
    ARRAY_FREE(&rows);
    return text;
}

static Status ask(void **state, const QueryOptions *options, const char *query, Buffer *answer,
                  Error *error)
{
    Budget budget = {0};
    Status status = fixture_ask(*state, text_of(query), options ? options : &(QueryOptions){0},
                                &budget, NULL, answer, error);
    assert_int_equal(budget.memory, 0);
    return status;
}

void assert_answer_with(void **state, const QueryOptions *options, const char *query,
                        const char *expected)
{
    Buffer answer = {0};
    Error error = {0};
    Status status = ask(state, options, query, &answer, &error);
    if (status != STATUS_OK) {
        fail_msg("%.300s\nfailed: %s", query, error_message(&error, status));
    }
    Buffer got = arranged(buffer_text(&answer), strstr(query, "ORDER BY"));
    Buffer wanted = arranged(text_of(expected), strstr(query, "ORDER BY"));
    if (!text_equal(buffer_text(&got), buffer_text(&wanted))) {
        fail_msg("%.300s\ngave %.300s\nnot  %.300s", query, buffer_text(&answer).bytes, expected);
    }
    buffer_free(&answer);
    buffer_free(&got);
    buffer_free(&wanted);
}

void assert_refused_with(void **state, const QueryOptions *options, const char *query,
                         Status status, const char *words)
{
    Error error = {0};
    Status got = ask(state, options, query, NULL, &error);
    if (got != status || !strstr(error.message, words)) {
        fail_msg("%.300s\ngave %s\nnot  %s", query, error_message(&error, got), words);
    }
}

void repeat(Buffer *out, const char *format, int count)
{
    for (int number = 0; number < count; number++) {
        for (const char *c = format; *c; c++) {
            if (*c == '#' || *c == '@') {
                buffer_printf(out, "%d", number + (*c == '@'));
            } else {
                buffer_append_char(out, *c);
            }
        }
    }
}
