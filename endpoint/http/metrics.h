/* What the server counts. Any thread may count and read. A zeroed set is ready. */
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#include "rdf/base/buffer.h"

typedef enum {
    OUTCOME_ANSWERED,
    OUTCOME_TIMEOUT,
    OUTCOME_MEMORY_LIMIT,
    OUTCOME_CANCELLED,
    OUTCOME_FAILED,
    OUTCOME_COUNT,
} Outcome;

enum {
    HTTP_CODES = 600,
    DURATION_BUCKETS = 7,
};

typedef struct {
    atomic_size_t open_requests;
    atomic_size_t running_queries;
    _Atomic uint64_t responses[HTTP_CODES];
    _Atomic uint64_t queries[OUTCOME_COUNT];
    _Atomic uint64_t durations[DURATION_BUCKETS];
    _Atomic uint64_t microseconds;
    _Atomic uint64_t rows;
} Metrics;

const char *outcome_name(Status status);

void metrics_count_query(Metrics *metrics, Status status, double seconds, size_t rows);

/* Appends Prometheus's text format. */
void metrics_write(Buffer *out, Metrics *metrics, size_t triples);
