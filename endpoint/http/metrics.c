#include "endpoint/http/metrics.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const OUTCOMES[OUTCOME_COUNT] = {"answered", "timeout", "memory_limit",
                                                    "cancelled", "failed"};

/* The last bucket has no bound. */
static const double BOUNDS[DURATION_BUCKETS - 1] = {0.001, 0.01, 0.1, 1, 10, 60};

static Outcome outcome_of(Status status)
{
    switch (status) {
    case STATUS_OK:
        return OUTCOME_ANSWERED;
    case STATUS_TIMEOUT:
        return OUTCOME_TIMEOUT;
    case STATUS_MEMORY_LIMIT:
        return OUTCOME_MEMORY_LIMIT;
    case STATUS_CANCELLED:
        return OUTCOME_CANCELLED;
    default:
        return OUTCOME_FAILED;
    }
}

const char *outcome_name(Status status)
{
    return OUTCOMES[outcome_of(status)];
}

void metrics_count_query(Metrics *metrics, Status status, double seconds, size_t rows)
{
    size_t bucket = 0;
    while (bucket < DURATION_BUCKETS - 1 && seconds > BOUNDS[bucket]) {
        bucket++;
    }
    metrics->durations[bucket]++;
    metrics->microseconds += (uint64_t)(seconds * 1e6);
    metrics->rows += rows;
    metrics->queries[outcome_of(status)]++;
}

static void write_heading(Buffer *out, const char *name, const char *type, const char *help)
{
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void write_single(Buffer *out, const char *name, const char *type, const char *help,
                         uint64_t value)
{
    write_heading(out, name, type, help);
    buffer_printf(out, "%s %" PRIu64 "\n", name, value);
}

static void write_durations(Buffer *out, Metrics *metrics)
{
    const char *name = "tertium_query_duration_seconds";
    write_heading(out, name, "histogram", "How long queries ran.");
    uint64_t count = 0;
    for (size_t i = 0; i < DURATION_BUCKETS - 1; i++) {
        count += metrics->durations[i];
        buffer_printf(out, "%s_bucket{le=\"%g\"} %" PRIu64 "\n", name, BOUNDS[i], count);
    }
    count += metrics->durations[DURATION_BUCKETS - 1];
    buffer_printf(out, "%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, count);
    buffer_printf(out, "%s_sum %.6f\n", name, (double)metrics->microseconds / 1e6);
    buffer_printf(out, "%s_count %" PRIu64 "\n", name, count);
}

/* Writes nothing where the system does not tell. */
static void write_resident_memory(Buffer *out)
{
    FILE *file = fopen("/proc/self/statm", "re");
    if (!file) {
        return;
    }
    char line[128];
    const char *resident = fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    fclose(file);
    if (resident) {
        write_single(out, "process_resident_memory_bytes", "gauge", "Resident memory.",
                     strtoull(resident, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE));
    }
}

void metrics_write(Buffer *out, Metrics *metrics, size_t triples)
{
    write_heading(out, "tertium_http_responses_total", "counter", "Responses by status code.");
    for (int code = 0; code < HTTP_CODES; code++) {
        uint64_t count = metrics->responses[code];
        if (count) {
            buffer_printf(out, "tertium_http_responses_total{code=\"%d\"} %" PRIu64 "\n", code,
                          count);
        }
    }
    write_heading(out, "tertium_queries_total", "counter", "Queries that ran, by how they ended.");
    for (size_t i = 0; i < OUTCOME_COUNT; i++) {
        buffer_printf(out, "tertium_queries_total{outcome=\"%s\"} %" PRIu64 "\n", OUTCOMES[i],
                      (uint64_t)metrics->queries[i]);
    }
    write_single(out, "tertium_queries_running", "gauge", "Queries that are running.",
                 metrics->running_queries);
    write_single(out, "tertium_rows_total", "counter", "Rows and triples in answers.",
                 metrics->rows);
    write_durations(out, metrics);
    write_single(out, "tertium_asserted_triples", "gauge", "Triples that were loaded.", triples);
    write_resident_memory(out);
}
