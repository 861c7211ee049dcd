/* Writes an answer in some format, in constant memory.
 * What the format cannot express is STATUS_UNSUPPORTED: nothing is dropped. */
#pragma once

#include "rdf/results/format.h"
#include "rdf/results/outlet.h"
#include "rdf/results/sink.h"
#include "rdf/store/prefixes.h"

typedef struct Writer Writer;

typedef struct {
    Format format;
    bool gzip;
    const Prefixes *prefixes; /* for Turtle and the table; may be NULL */
    Outlet *outlet;
    Error *error; /* says what could not be written */
} WriterOptions;

/* The writer borrows what the options point at. The outlet hears nothing until 64 kB are ready or
 * the answer is whole, so an early failure leaves no partial output. */
Status writer_new(const WriterOptions *options, Writer **writer);
void writer_free(Writer *writer);

/* Lives as long as the writer. */
ResultSink *writer_sink(Writer *writer);

/* Takes the place of the sink's `triple` for one in the named graph `terms[3]`. */
Status writer_quad(Writer *writer, const TermView terms[4]);

/* The rows or triples written so far. */
size_t writer_count(const Writer *writer);

/* Appends a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void json_write_string(Buffer *out, Text text);
