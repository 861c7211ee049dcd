#include "rdf/results/notation.h"

#include "rdf/value/unicode.h"

enum {
    FLUSH_SIZE = 64 * 1024,
    QUOTED_LENGTH = 200, /* code points of a term in a message */
};

static const Notation *const NOTATIONS[FORMAT_COUNT] = {
    [FORMAT_JSON] = &JSON_NOTATION,       [FORMAT_XML] = &XML_NOTATION,
    [FORMAT_TSV] = &TSV_NOTATION,         [FORMAT_CSV] = &CSV_NOTATION,
    [FORMAT_SPREADSHEET] = &CSV_NOTATION, [FORMAT_TABLE] = &TABLE_NOTATION,
    [FORMAT_TURTLE] = &TURTLE_NOTATION,   [FORMAT_NTRIPLES] = &NTRIPLES_NOTATION,
    [FORMAT_NQUADS] = &NQUADS_NOTATION,   [FORMAT_RDFXML] = &RDFXML_NOTATION,
    [FORMAT_JSONLD] = &JSONLD_NOTATION,
};

static Status flush(Writer *writer, bool last)
{
    if (writer->out.failed || writer->subject.failed || writer->predicate.failed ||
        writer->graph.failed || writer->held.failed || writer->spelled.failed) {
        return STATUS_NO_MEMORY;
    }
    if (last || writer->out.length >= FLUSH_SIZE) {
        Outlet *outlet = writer->gzip ? writer->gzip : writer->options.outlet;
        TRY(outlet->write(outlet, buffer_text(&writer->out), last));
        buffer_truncate(&writer->out, 0);
    }
    return STATUS_OK;
}

static Status check_kind(Writer *writer, bool graph)
{
    if (format_is_for_graphs(writer->options.format) != graph) {
        return FAIL(writer->options.error, STATUS_UNSUPPORTED, "%s cannot be written as %s; use %s",
                    graph ? "a graph" : "the answer to SELECT or ASK",
                    format_name(writer->options.format), format_names(graph));
    }
    return STATUS_OK;
}

static Status begin(Writer *writer, bool graph)
{
    TRY(check_kind(writer, graph));
    return writer->notation->begin ? writer->notation->begin(writer) : STATUS_OK;
}

static Status on_begin_rows(ResultSink *sink, const Text *variables, size_t count)
{
    Writer *writer = (Writer *)sink;
    TRY(ARENA_NEW(&writer->arena, &writer->variables, count));
    for (; writer->width < count; writer->width++) {
        TRY(arena_copy(&writer->arena, variables[writer->width],
                       &writer->variables[writer->width]));
    }
    return begin(writer, false);
}

static Status on_row(ResultSink *sink, const TermView *terms)
{
    Writer *writer = (Writer *)sink;
    TRY(writer->notation->row(writer, terms));
    writer->rows++;
    return flush(writer, false);
}

static Status on_begin_graph(ResultSink *sink)
{
    return begin((Writer *)sink, true);
}

static Status on_triple(ResultSink *sink, const TermView terms[3])
{
    return on_row(sink, (TermView[4]){terms[0], terms[1], terms[2]});
}

Status writer_quad(Writer *writer, const TermView terms[4])
{
    if (terms[3].kind != TERM_NONE && !writer->notation->has_named_graphs) {
        return writer_refuse(writer, terms[3], "it names a graph, which takes nquads or jsonld");
    }
    return on_row(&writer->sink, terms);
}

static Status on_boolean(ResultSink *sink, bool value)
{
    Writer *writer = (Writer *)sink;
    TRY(check_kind(writer, false));
    writer->notation->boolean(&writer->out, value ? "true" : "false");
    writer->notation = NULL;
    writer->rows = 1;
    return STATUS_OK;
}

static Status on_end(ResultSink *sink)
{
    Writer *writer = (Writer *)sink;
    if (writer->notation && writer->notation->end) {
        TRY(writer->notation->end(writer));
    }
    return flush(writer, true);
}

Status writer_new(const WriterOptions *options, Writer **writer)
{
    Writer *made;
    TRY(ALLOCATE(&made, 1));
    made->sink = (ResultSink){on_begin_rows, on_row, on_begin_graph, on_triple, on_boolean, on_end};
    made->options = *options;
    made->notation = NOTATIONS[options->format];
    if (options->gzip && gzip_outlet_new(options->outlet, &made->gzip) != STATUS_OK) {
        free(made);
        return STATUS_NO_MEMORY;
    }
    *writer = made;
    return STATUS_OK;
}

void writer_free(Writer *writer)
{
    if (writer) {
        gzip_outlet_free(writer->gzip);
        arena_free(&writer->arena);
        buffer_free(&writer->out);
        buffer_free(&writer->subject);
        buffer_free(&writer->predicate);
        buffer_free(&writer->graph);
        buffer_free(&writer->held);
        buffer_free(&writer->spelled);
        free(writer);
    }
}

ResultSink *writer_sink(Writer *writer)
{
    return &writer->sink;
}

size_t writer_count(const Writer *writer)
{
    return writer->rows;
}

bool writer_changes(Buffer *last, TermView term)
{
    if (last->length && last->bytes[0] == (char)term.kind &&
        text_equal(text_after(buffer_text(last), 1), term.text)) {
        return false;
    }
    buffer_truncate(last, 0);
    buffer_append_char(last, (char)term.kind);
    buffer_append(last, term.text);
    return true;
}

Status writer_refuse(Writer *writer, TermView term, const char *why)
{
    buffer_truncate(&writer->spelled, 0);
    term_write(&writer->spelled, term);
    Text rest = buffer_text(&writer->spelled);
    Text start = unicode_take(&rest, QUOTED_LENGTH);
    return FAIL(writer->options.error, STATUS_UNSUPPORTED, "%.*s%s cannot be written as %s: %s",
                TEXT_ARGS(start), rest.length ? "..." : "", format_name(writer->options.format),
                why);
}

void plain_write_boolean(Buffer *out, const char *value)
{
    buffer_printf(out, "%s\n", value);
}
