#include "rdf/results/format.h"

#define W3C(name) "http://www.w3.org/ns/formats/" name

static const struct {
    const char *names[5];
    const char *media_types[6];
    const char *iri;
} FORMATS[FORMAT_COUNT] = {
    [FORMAT_JSON] = {{"json", "srj"},
                     {"application/sparql-results+json", "application/json"},
                     W3C("SPARQL_Results_JSON")},
    [FORMAT_XML] = {{"xml", "srx"},
                    {"application/sparql-results+xml", "application/xml", "text/xml"},
                    W3C("SPARQL_Results_XML")},
    [FORMAT_TSV] = {{"tsv"}, {"text/tab-separated-values"}, W3C("SPARQL_Results_TSV")},
    [FORMAT_CSV] = {{"csv"}, {"text/csv"}, W3C("SPARQL_Results_CSV")},
    [FORMAT_SPREADSHEET] = {{"spreadsheet"}, {"text/csv"}, NULL},
    [FORMAT_TABLE] = {{"table", "text"}, {"text/plain"}, NULL},
    [FORMAT_TURTLE] = {{"turtle", "ttl", "n3"},
                       {"text/turtle", "application/x-turtle", "application/turtle", "text/n3",
                        "text/rdf+n3"},
                       W3C("Turtle")},
    [FORMAT_NTRIPLES] = {{"ntriples", "n-triples", "nt"},
                         {"application/n-triples", "text/plain"},
                         W3C("N-Triples")},
    [FORMAT_NQUADS] = {{"nquads", "n-quads", "nq"}, {"application/n-quads"}, W3C("N-Quads")},
    [FORMAT_RDFXML] = {{"rdfxml", "xml", "rdf", "rdf+xml"},
                       {"application/rdf+xml", "application/xml", "text/xml"},
                       W3C("RDF_XML")},
    [FORMAT_JSONLD] = {{"jsonld", "json", "json-ld"},
                       {"application/ld+json", "application/json"},
                       W3C("JSON-LD")},
};

const char *format_name(Format format)
{
    return FORMATS[format].names[0];
}

const char *const *format_media_types(Format format)
{
    return FORMATS[format].media_types;
}

const char *format_iri(Format format)
{
    return FORMATS[format].iri;
}

static bool is_listed(Text name, const char *const *list)
{
    while (*list && !text_equal_folded(name, text_of(*list))) {
        list++;
    }
    return *list;
}

Format format_named(Text name, bool for_graphs)
{
    for (Format format = FORMAT_JSON; format < FORMAT_COUNT; format++) {
        if (format_is_for_graphs(format) == for_graphs &&
            (is_listed(name, FORMATS[format].names) ||
             is_listed(name, FORMATS[format].media_types))) {
            return format;
        }
    }
    return FORMAT_NONE;
}
