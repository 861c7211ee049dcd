/* Assertions about queries, for tests whose state is a fixture. */
#pragma once

#include "tests/unit/check.h"
#include "tests/unit/query_fixture.h"

/* For a group's setup and teardown. */
int query_checks_start(void **state, const char *atoms);
int query_checks_finish(void **state);

/* The answer is spelled as fixture_ask() does. Rows count in order only if the query has an ORDER
 * BY. `options` may be NULL. */
void assert_answer_with(void **state, const QueryOptions *options, const char *query,
                        const char *expected);
#define assert_answer(state, query, expected) assert_answer_with(state, NULL, query, expected)

/* The message must hold `words`. */
void assert_refused_with(void **state, const QueryOptions *options, const char *query,
                         Status status, const char *words);
#define assert_invalid(state, query, words)                                                        \
    assert_refused_with(state, NULL, query, STATUS_BAD_INPUT, words)

/* Appends `format` for each number below `count`, with the number for "#" and the next for "@". */
void repeat(Buffer *out, const char *format, int count);
