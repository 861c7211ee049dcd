/* Answers queries over fixtures, for the differential test. A line of input is "model ATOMS",
 * "true QUERY" or "all QUERY", and each query gets a line of output. */
#include <stdio.h>

#include "rdf/io/scan.h"
#include "tests/unit/query_fixture.h"

static void answer(const Fixture *fixture, Text line)
{
    QueryOptions options = {.all_truths = scan_word(&line, TEXT("all "))};
    scan_word(&line, TEXT("true "));
    Budget budget = {0};
    Buffer rows = {0};
    Error error = {0};
    Status status = fixture_ask(fixture, line, &options, &budget, NULL, &rows, &error);
    if (status != STATUS_OK) {
        printf("failed: %s\n", error_message(&error, status));
    } else if (budget.memory != 0) {
        printf("failed: %zu bytes are still charged\n", budget.memory);
    } else {
        printf("%s\n", buffer_text(&rows).bytes);
    }
    buffer_free(&rows);
}

int main(void)
{
    Fixture fixture;
    Status status = fixture_start(&fixture, "");
    char *bytes = NULL;
    size_t capacity = 0;
    while (status == STATUS_OK && getline(&bytes, &capacity, stdin) > 0) {
        Text line = text_of(bytes);
        if (scan_word(&line, TEXT("model "))) {
            fixture_finish(&fixture);
            status = fixture_start(&fixture, line.bytes);
        } else {
            answer(&fixture, line);
        }
    }
    free(bytes);
    fixture_finish(&fixture);
    return status != STATUS_OK;
}
