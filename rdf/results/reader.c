#include "rdf/results/rows.h"

#include "rdf/value/lexical.h"

Status rows_malformed(Rows *rows, const char *why)
{
    return FAIL_AT(rows->error, STATUS_IO, rows->place,
                   "the answer is not SPARQL results in JSON or XML: %s", why);
}

static bool find_column(const Rows *rows, Text variable, uint32_t *column)
{
    HashProbe probe = hash_probe(&rows->columns, hash_text(variable, 0));
    while (hash_next(&rows->columns, &probe, column)) {
        if (text_equal(rows->variables.items[*column], variable)) {
            return true;
        }
    }
    return false;
}

Status rows_declare(Rows *rows, Text variable)
{
    uint32_t column;
    if (rows->terms || !variable.length || find_column(rows, variable, &column)) {
        return rows_malformed(rows, "a variable is nameless, repeated or out of place");
    }
    TRY(arena_copy(&rows->names, variable, &variable));
    TRY(ARRAY_PUSH(&rows->variables, variable));
    return hash_add(&rows->columns, hash_text(variable, 0), (uint32_t)rows->variables.count - 1);
}

Status rows_begin(Rows *rows)
{
    if (rows->terms) {
        return rows_malformed(rows, "it has two lists of results");
    }
    TRY(ARENA_NEW(&rows->names, &rows->terms, rows->variables.count));
    return rows->sink->begin_rows(rows->sink, rows->variables.items, rows->variables.count);
}

Status rows_bind(Rows *rows, Text variable, TermView term)
{
    uint32_t column;
    if (!find_column(rows, variable, &column) || rows->terms[column].kind != TERM_NONE) {
        return rows_malformed(rows, "a row binds a variable twice, or one that is not in the head");
    }
    if (term.kind != TERM_LITERAL) {
        term = (TermView){.kind = term.kind, .text = term.text};
    } else if (term.language.length && !is_language_tag(term.language)) {
        return rows_malformed(rows, "a language tag is malformed");
    } else {
        term = term_literal(term.text, term.datatype, term.language);
    }
    TRY(arena_copy(&rows->texts, term.text, &term.text));
    TRY(arena_copy(&rows->texts, term.datatype, &term.datatype));
    TRY(arena_copy(&rows->texts, term.language, &term.language));
    rows->terms[column] = term;
    return STATUS_OK;
}

Status rows_send(Rows *rows)
{
    TRY(budget_tick(rows->budget));
    TRY(rows->sink->row(rows->sink, rows->terms));
    memset(rows->terms, 0, rows->variables.count * sizeof *rows->terms);
    arena_clear(&rows->texts);
    return STATUS_OK;
}

Status results_read(Text document, const char *source, Budget *budget, ResultSink *sink,
                    Error *error)
{
    Rows rows = {.place = {.source = source}, .budget = budget, .sink = sink, .error = error};
    scan_word(&document, TEXT("\xEF\xBB\xBF"));
    Status status = text_starts_with(scan_trim(document), TEXT("{"))
                        ? rows_read_json(&rows, document)
                        : rows_read_xml(&rows, document);
    if (status == STATUS_OK) {
        status = rows.terms ? sink->end(sink) : rows_malformed(&rows, "it has no list of results");
    }
    ARRAY_FREE(&rows.variables);
    hash_free(&rows.columns);
    arena_free(&rows.names);
    arena_free(&rows.texts);
    return status;
}
