/* Where an answer goes. It is one of
 *
 *     begin_rows, row..., end         begin_graph, triple..., end         boolean, end
 *
 * Every argument lives only for its call. A sink that fails stops the query with its status. */
#pragma once

#include "rdf/store/term.h"

typedef struct ResultSink ResultSink;

/* An implementation starts its own struct with this one. */
struct ResultSink {
    Status (*begin_rows)(ResultSink *sink, const Text *variables, size_t count); /* without "?" */
    Status (*row)(ResultSink *sink, const TermView *terms); /* TERM_NONE where unbound */
    Status (*begin_graph)(ResultSink *sink);
    Status (*triple)(ResultSink *sink, const TermView terms[3]);
    Status (*boolean)(ResultSink *sink, bool value);
    Status (*end)(ResultSink *sink);
};
