/* The lines of an OBO file (formats 1.0 to 1.4), split into their parts. */
#pragma once

#include "rdf/base/arena.h"
#include "rdf/base/array.h"
#include "rdf/base/text.h"

enum {
    MAX_OBO_VALUES = 4
};

/* A cross-reference with its description, which may be empty; or a qualifier with its value. */
typedef struct OboPair {
    Text name;
    Text value;
    struct OboPair *next;
} OboPair;

/* tag: values [xrefs] {qualifiers} ! comment
 *
 * Texts have lost their quotes and escapes. A tag whose value is free text has just one value. */
typedef struct {
    Place place;
    Text tag;
    Text values[MAX_OBO_VALUES];
    bool quoted[MAX_OBO_VALUES];
    size_t count;
    OboPair *xrefs;
    OboPair *qualifiers;
} OboClause;

typedef enum {
    OBO_END,
    OBO_HEADER,
    OBO_TERM,
    OBO_TYPEDEF,
    OBO_INSTANCE,
} OboKind;

/* Start it zeroed but for the first three, which are the whole file and its start. */
typedef struct {
    Text rest;
    Place next_line;
    Error *error;

    OboKind kind;
    Place place;
    Text id; /* empty in the header */
    ARRAY(OboClause) clauses;
    Arena parts;
} OboStanza;

/* Moves to the header, and then to each stanza. With `typedefs_only`, it skips the other stanzas.
 */
Status obo_stanza_next(OboStanza *stanza, bool typedefs_only);
void obo_stanza_free(OboStanza *stanza);

/* The first clause with this tag, or NULL. */
const OboClause *obo_stanza_find(const OboStanza *stanza, Text tag);

/* The value of a qualifier; empty if there is none. */
Text obo_qualifier(const OboClause *clause, Text name);
