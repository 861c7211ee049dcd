/* Turtle, N-Triples and N-Quads. */
#include "rdf/results/notation.h"

#include "rdf/store/vocabulary.h"
#include "rdf/value/lexical.h"

/* The datatype that Turtle gives the text if it stands bare, without its namespace. */
static Text datatype_of_bare(Text rest)
{
    if (text_equal(rest, TEXT("true")) || text_equal(rest, TEXT("false"))) {
        return TEXT("boolean");
    }
    scan_sign(&rest);
    bool whole = scan_digits(&rest).length;
    bool point = scan_char(&rest, '.');
    bool fraction = scan_digits(&rest).length;
    if (!rest.length && (point ? fraction : whole)) {
        return point ? TEXT("decimal") : TEXT("integer");
    }
    if ((whole || fraction) && (scan_char(&rest, 'e') || scan_char(&rest, 'E'))) {
        scan_sign(&rest);
        if (scan_digits(&rest).length && !rest.length) {
            return TEXT("double");
        }
    }
    return TEXT("");
}

void turtle_write_term(Buffer *out, const Prefixes *prefixes, TermView term)
{
    Text name = term.datatype;
    if (scan_word(&name, TEXT(XSD_NAMESPACE)) && name.length &&
        text_equal(name, datatype_of_bare(term.text))) {
        buffer_append(out, term.text);
    } else {
        prefixes_write_term(prefixes, out, term);
    }
}

/* Declares the prefixes that prefixes_write_term() may use: those that it uses for their own IRI.
 */
static Status begin_turtle(Writer *writer)
{
    const Prefixes *prefixes = writer->options.prefixes;
    for (size_t i = 0; prefixes && i < prefixes->all.count; i++) {
        Prefix *prefix = &prefixes->all.items[i];
        Prefixes alone = {.all = {prefix, 1, 1}};
        buffer_truncate(&writer->spelled, 0);
        prefixes_write_term(&alone, &writer->spelled, term_iri(prefix->iri));
        if (text_ends_with(buffer_text(&writer->spelled), TEXT(":"))) {
            buffer_printf(&writer->out, "@prefix %s ", writer->spelled.bytes);
            term_write(&writer->out, term_iri(prefix->iri));
            buffer_append_string(&writer->out, " .\n");
        }
    }
    buffer_append_string(&writer->out, writer->out.length ? "\n" : "");
    return STATUS_OK;
}

static Status write_turtle(Writer *writer, const TermView *terms)
{
    Buffer *out = &writer->out;
    const Prefixes *prefixes = writer->options.prefixes;
    bool new_subject = writer_changes(&writer->subject, terms[0]);
    bool new_predicate = writer_changes(&writer->predicate, terms[1]);
    if (new_subject) {
        buffer_append_string(out, writer->rows ? " .\n" : "");
        turtle_write_term(out, prefixes, terms[0]);
        buffer_append_char(out, ' ');
    } else {
        buffer_append_string(out, new_predicate ? " ;\n    " : " ,\n       ");
    }
    if (new_subject || new_predicate) {
        if (text_equal(terms[1].text, TEXT(RDF_NAMESPACE "type"))) {
            buffer_append_char(out, 'a');
        } else {
            turtle_write_term(out, prefixes, terms[1]);
        }
    }
    buffer_append_char(out, ' ');
    turtle_write_term(out, prefixes, terms[2]);
    return STATUS_OK;
}

static Status end_turtle(Writer *writer)
{
    buffer_append_string(&writer->out, writer->rows ? " .\n" : "");
    return STATUS_OK;
}

const Notation TURTLE_NOTATION = {begin_turtle, write_turtle, end_turtle, NULL, false};

static Status write_line(Writer *writer, const TermView *terms)
{
    for (size_t i = 0; i < 4 && terms[i].kind != TERM_NONE; i++) {
        term_write(&writer->out, terms[i]);
        buffer_append_char(&writer->out, ' ');
    }
    buffer_append(&writer->out, TEXT(".\n"));
    return STATUS_OK;
}

const Notation NTRIPLES_NOTATION = {.row = write_line};
const Notation NQUADS_NOTATION = {.row = write_line, .has_named_graphs = true};
