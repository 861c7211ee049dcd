/* Reads the rows that another endpoint answered with. */
#pragma once

#include "rdf/base/budget.h"
#include "rdf/results/sink.h"

/* The Accept header that asks for what results_read() reads. */
#define READABLE_RESULTS "application/sparql-results+xml, application/sparql-results+json;q=0.9"

/* Reads SPARQL's JSON or XML results, whichever the document is. `source` names it in messages.
 * Blank nodes come with the document's own labels. */
Status results_read(Text document, const char *source, Budget *budget, ResultSink *sink,
                    Error *error);
