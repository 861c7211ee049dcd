/* The formats that answers are written in. */
#pragma once

#include "rdf/base/text.h"

/* Of each kind, the one that a client gets if it has no preference comes first. */
typedef enum {
    FORMAT_NONE,
    FORMAT_JSON, /* for rows and booleans */
    FORMAT_XML,
    FORMAT_TSV,
    FORMAT_CSV,
    FORMAT_SPREADSHEET, /* CSV in which no text can be taken for a formula */
    FORMAT_TABLE,
    FORMAT_TURTLE, /* for graphs */
    FORMAT_NTRIPLES,
    FORMAT_NQUADS,
    FORMAT_RDFXML,
    FORMAT_JSONLD,
    FORMAT_COUNT,
} Format;

static inline bool format_is_for_graphs(Format format)
{
    return format >= FORMAT_TURTLE;
}

const char *format_name(Format format);

/* The media types that ask for the format, the official one first. NULL ends the list. */
const char *const *format_media_types(Format format);

/* The W3C's IRI for the format, or NULL. */
const char *format_iri(Format format);

/* Finds a format for graphs, or for rows, by its name, a common other name or a media type.
 * "json" and "xml" name one of each kind. Returns FORMAT_NONE if there is none. */
Format format_named(Text name, bool for_graphs);

/* The names of the formats of each kind, for messages. */
#define ROW_FORMAT_NAMES "table, tsv, csv, spreadsheet, json or xml"
#define GRAPH_FORMAT_NAMES "turtle, ntriples, nquads, rdfxml or jsonld"

static inline const char *format_names(bool for_graphs)
{
    return for_graphs ? GRAPH_FORMAT_NAMES : ROW_FORMAT_NAMES;
}
