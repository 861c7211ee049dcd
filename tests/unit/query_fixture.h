/* Models with any truth values, built without a reasoner, and answers as plain text. */
#pragma once

#include "rdf/sparql/sparql.h"

#define EXAMPLE "http://example.org/"

typedef struct {
    Dictionary *dictionary;
    Snapshot *snapshot;
    Dataset dataset;
    Prefixes prefixes; /* ":", "rdf:", "xsd:" and "mknf:" */
} Fixture;

/* Atoms end in ";", and are words: a standing, the predicate, then the arguments. The standing is
 * "true", "undefined", "inconsistent", "clashing" (asserted, and inconsistent) or the name of the
 * graph that asserts it. A term is :name, _:label, "word", an integer, or `a`. */
Status fixture_start(Fixture *fixture, const char *atoms);
void fixture_finish(Fixture *fixture);

/* Appends each row or triple as terms with spaces between them, and "|" after it. Unbound is "-".
 * An integer is written bare, and the answer of ASK is "yes" or "no". `header` gets
 * the variables in the same way. Either may be NULL. */
Status fixture_ask(const Fixture *fixture, Text query, const QueryOptions *options, Budget *budget,
                   Buffer *header, Buffer *answer, Error *error);
