/* What the readers of results share: the checks on variables and terms, and the current row. */
#pragma once

#include "rdf/base/arena.h"
#include "rdf/base/array.h"
#include "rdf/base/hash.h"
#include "rdf/results/reader.h"

typedef struct {
    Place place;
    Budget *budget;
    ResultSink *sink;
    Error *error;

    ARRAY(Text) variables;
    HashTable columns;
    Arena names;
    TermView *terms; /* NULL until the rows begin */
    Arena texts;     /* of the current row */
} Rows;

/* Fails with a message that says the document is not SPARQL results, and `why`. */
Status rows_malformed(Rows *rows, const char *why);

/* These copy their text. */
Status rows_declare(Rows *rows, Text variable);
Status rows_begin(Rows *rows);
Status rows_bind(Rows *rows, Text variable, TermView term);
Status rows_send(Rows *rows);

/* These send every row, but not the end. */
Status rows_read_json(Rows *rows, Text document);
Status rows_read_xml(Rows *rows, Text document);
