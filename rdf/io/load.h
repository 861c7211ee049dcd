/* Reads sources into a store. */
#pragma once

#include "rdf/base/budget.h"
#include "rdf/store/store.h"

typedef enum {
    SYNTAX_UNKNOWN,
    SYNTAX_TURTLE,
    SYNTAX_NTRIPLES,
    SYNTAX_NQUADS,
    SYNTAX_RDFXML,
} Syntax;

/* Knows "turtle", "ntriples", "nquads" and "rdfxml". */
Syntax syntax_named(const char *name);
const char *syntax_name(Syntax syntax);

typedef enum {
    IMPORTS_FOLLOW,
    IMPORTS_LOCAL,
    IMPORTS_IGNORE,
} ImportPolicy;

typedef struct {
    const char *location; /* a file, a directory, an http(s) URL, or "-" for standard input */
    const char *graph;    /* the IRI of the graph for its triples; NULL for the default graph */
    const char *base;     /* for relative IRIs; NULL for the source's own URL */
} LoadSource;

/* Zero is the default of each. */
typedef struct {
    Syntax syntax; /* overrides detection, but not for imports */
    ImportPolicy imports;
    size_t max_download;  /* bytes of one document from the web, after decompression */
    double fetch_timeout; /* seconds that a server may take to connect, or stay silent */
    void (*progress)(void *context, const char *source, size_t triples); /* called now and then */
    void *context;
} LoadOptions;

#define DEFAULT_MAX_DOWNLOAD ((size_t)4 << 30)
#define DEFAULT_FETCH_TIMEOUT 30.0

/* Adds all the sources and what they import, or on failure no triple at all. */
Status load_sources(Store *store, const LoadSource *sources, size_t count,
                    const LoadOptions *options, Budget *budget, Error *error);
