/* The shield and Rasqal, and for what parses, the planner and the executor too. */
#include <assert.h>

#include "tests/unit/query_fixture.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const char MODEL[] = "true :p :a :b; true :p :b :c; undefined :p :c :a; true :q :a 1;"
                            "inconsistent :q :b 2; clashing a :a :C; true :q _:n \"text\";"
                            "true :r :a :b :c; :g :p :a :b; :h :p :a :b; :h :q :c 3";

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Fixture fixture;
    Buffer plan = {0};
    Error error = {0};
    QueryOptions options = {.all_truths = size % 2, .plan = &plan};
    Budget budget = {.deadline = clock_seconds() + 0.05, .max_memory = 1 << 24};
    Status status = fixture_start(&fixture, MODEL);
    assert(status == STATUS_OK);

    Text query = {(const char *)bytes, size};
    status = fixture_ask(&fixture, query, &options, &budget, NULL, NULL, &error);
    assert(status != STATUS_NO_MEMORY); /* also what an unexplained refusal by Rasqal becomes */
    assert(status != STATUS_BAD_INPUT || (error.line > 0 && error.column > 0));
    assert(budget.memory == 0);

    buffer_free(&plan);
    fixture_finish(&fixture);
    return 0;
}
