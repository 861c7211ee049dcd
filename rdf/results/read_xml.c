/* Reads XML results as they are parsed. */
#include "rdf/results/rows.h"

#include "rdf/io/xml.h"
#include "rdf/value/lexical.h"

enum {
    TERM_DEPTH = 5,
};

/* Every element that may occur, by its parent. */
static const struct {
    const char *parent;
    const char *name;
    TermKind kind;
} ELEMENTS[] = {
    {"", "sparql", TERM_NONE},         {"sparql", "head", TERM_NONE},
    {"head", "variable", TERM_NONE},   {"head", "link", TERM_NONE},
    {"sparql", "results", TERM_NONE},  {"results", "result", TERM_NONE},
    {"result", "binding", TERM_NONE},  {"binding", "uri", TERM_IRI},
    {"binding", "bnode", TERM_BLANK},  {"binding", "literal", TERM_LITERAL},
    {"binding", "unbound", TERM_NONE},
};

typedef struct {
    Rows *rows;
    const char *open[TERM_DEPTH + 1];
    size_t depth;
    Text variable;
    TermView term; /* TERM_NONE outside a term's element */
    Buffer content;
} XmlRows;

/* Gives an empty text if there is no such attribute. The copy lives as long as the row. */
static Status copy_attribute(Rows *rows, const XmlElement *element, const char *name, Text *copy)
{
    Text value;
    return arena_copy(&rows->texts, xml_attribute(element, name, &value) ? value : TEXT(""), copy);
}

static Status on_start(void *context, const XmlElement *element)
{
    XmlRows *reader = context;
    Rows *rows = reader->rows;
    Text name = element->name.local;
    rows->place = element->place;
    size_t i = 0;
    while (!text_equal(text_of(ELEMENTS[i].name), name) ||
           strcmp(ELEMENTS[i].parent, reader->open[reader->depth]) != 0) {
        if (++i == COUNT_OF(ELEMENTS)) {
            char why[96];
            snprintf(why, sizeof why, "the element \"%.*s\" is out of place", TEXT_ARGS(name));
            return rows_malformed(rows, why);
        }
    }
    reader->open[++reader->depth] = ELEMENTS[i].name;
    reader->term.kind = ELEMENTS[i].kind;
    if (reader->term.kind != TERM_NONE) {
        buffer_truncate(&reader->content, 0);
        TRY(copy_attribute(rows, element, "datatype", &reader->term.datatype));
        return arena_copy(&rows->texts, element->language, &reader->term.language);
    }
    if (text_equal(name, TEXT("results"))) {
        return rows_begin(rows);
    }
    TRY(copy_attribute(rows, element, "name", &reader->variable));
    return text_equal(name, TEXT("variable")) ? rows_declare(rows, reader->variable) : STATUS_OK;
}

static Status on_end(void *context, const XmlElement *element)
{
    XmlRows *reader = context;
    TermView term = reader->term;
    reader->term.kind = TERM_NONE;
    reader->depth--;
    if (text_equal(element->name.local, TEXT("result"))) {
        return rows_send(reader->rows);
    }
    if (term.kind == TERM_NONE) {
        return STATUS_OK;
    }
    TRY(buffer_status(&reader->content));
    term.text = buffer_text(&reader->content);
    term.text = term.kind == TERM_LITERAL ? term.text : scan_trim(term.text);
    return rows_bind(reader->rows, reader->variable, term);
}

static Status on_text(void *context, Text text, Place place)
{
    (void)place;
    XmlRows *reader = context;
    if (reader->term.kind != TERM_NONE) {
        buffer_append(&reader->content, text);
    }
    return STATUS_OK;
}

Status rows_read_xml(Rows *rows, Text document)
{
    static const XmlHandler handler = {on_start, on_end, on_text, NULL};
    XmlRows reader = {.rows = rows, .open = {""}};
    Input input;
    ByteSource source = {rows->place.source, .content = document, .max_size = document.length};
    Status status = input_open(&input, source, NULL, rows->budget, rows->error);
    status = status ? status : xml_read(&input, TEXT(""), &handler, &reader);
    input_close(&input);
    buffer_free(&reader.content);
    /* The fault is the other endpoint's, not the query's. */
    return status == STATUS_BAD_INPUT ? STATUS_IO : status;
}
