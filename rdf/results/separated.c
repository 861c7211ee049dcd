/* SPARQL's TSV and CSV results. */
#include "rdf/results/notation.h"

#include "rdf/value/lexical.h"
#include "rdf/value/value.h"

static Status begin_tsv(Writer *writer)
{
    for (size_t i = 0; i < writer->width; i++) {
        buffer_append_string(&writer->out, i ? "\t?" : "?");
        buffer_append(&writer->out, writer->variables[i]);
    }
    buffer_append_char(&writer->out, '\n');
    return STATUS_OK;
}

static Status write_tsv(Writer *writer, const TermView *terms)
{
    for (size_t i = 0; i < writer->width; i++) {
        buffer_append_string(&writer->out, i ? "\t" : "");
        turtle_write_term(&writer->out, NULL, terms[i]);
    }
    buffer_append_char(&writer->out, '\n');
    return STATUS_OK;
}

const Notation TSV_NOTATION = {begin_tsv, write_tsv, NULL, plain_write_boolean, false};

static Status begin_csv(Writer *writer)
{
    if (writer->options.format == FORMAT_SPREADSHEET) {
        buffer_append_string(&writer->out, "\xEF\xBB\xBF"); /* or Excel guesses a code page */
    }
    for (size_t i = 0; i < writer->width; i++) {
        buffer_append_string(&writer->out, i ? "," : "");
        buffer_append(&writer->out, writer->variables[i]);
    }
    buffer_append_string(&writer->out, "\r\n");
    return STATUS_OK;
}

static bool looks_like_formula(TermView term)
{
    Text text = scan_trim(term.text);
    if (!text.length || !is_one_of(text.bytes[0], "=+-@")) {
        return false;
    }
    Value value = value_of_term(term);
    return !value_is_number(&value);
}

static void write_field(Buffer *out, TermView term, bool for_spreadsheet)
{
    Text rest = term.text;
    Text plain = scan_up_to(&rest, for_spreadsheet ? "\",\r\n;\t" : "\",\r\n");
    bool guarded = for_spreadsheet && looks_like_formula(term);
    buffer_append_string(out, term.kind == TERM_BLANK ? "_:" : "");
    if (!rest.length && !guarded) {
        buffer_append(out, plain);
        return;
    }
    buffer_append_string(out, guarded ? "\"'" : "\"");
    rest = term.text;
    while (rest.length) {
        buffer_append(out, scan_up_to(&rest, "\""));
        buffer_append_string(out, scan_char(&rest, '"') ? "\"\"" : "");
    }
    buffer_append_char(out, '"');
}

static Status write_csv(Writer *writer, const TermView *terms)
{
    for (size_t i = 0; i < writer->width; i++) {
        buffer_append_string(&writer->out, i ? "," : "");
        write_field(&writer->out, terms[i], writer->options.format == FORMAT_SPREADSHEET);
    }
    /* Readers skip an empty line, and the row would be lost. */
    bool empty = writer->width == 1 && !terms[0].text.length;
    buffer_append_string(&writer->out, empty ? "\"\"\r\n" : "\r\n");
    return STATUS_OK;
}

const Notation CSV_NOTATION = {begin_csv, write_csv, NULL, plain_write_boolean, false};
