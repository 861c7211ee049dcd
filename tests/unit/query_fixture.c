#include "tests/unit/query_fixture.h"

#include "rdf/io/scan.h"
#include "rdf/store/vocabulary.h"

static Text next_word(Text *rest)
{
    *rest = scan_spaces(*rest);
    return scan_take(rest, scan_until(*rest, " \n"));
}

static Status intern_word(Fixture *fixture, Text word, TermId *id)
{
    Buffer iri = {0};
    TermView term = term_literal(word, TEXT(XSD_NAMESPACE "integer"), (Text){0});
    if (text_equal(word, TEXT("a"))) {
        term = term_iri(TEXT(RDF_NAMESPACE "type"));
    } else if (scan_word(&word, TEXT("_:"))) {
        term = term_blank(word);
    } else if (scan_word(&word, TEXT("\""))) {
        term = term_literal((Text){word.bytes, word.length - 1}, (Text){0}, (Text){0});
    } else if (scan_word(&word, TEXT(":"))) {
        buffer_printf(&iri, EXAMPLE "%.*s", TEXT_ARGS(word));
        term = term_iri(buffer_text(&iri));
    }
    Status status = dictionary_intern(fixture->dictionary, term, id);
    buffer_free(&iri);
    return status;
}

static uint8_t flags_of(Text standing)
{
    static const struct {
        const char *name;
        uint8_t flags;
    } standings[] = {
        {"true", ROW_IN_DEFAULT_GRAPH},
        {"undefined", ROW_UNDEFINED},
        {"inconsistent", ROW_INCONSISTENT},
        {"clashing", ROW_IN_DEFAULT_GRAPH | ROW_INCONSISTENT},
    };
    for (size_t i = 0; i < COUNT_OF(standings); i++) {
        if (text_equal(standing, text_of(standings[i].name))) {
            return standings[i].flags;
        }
    }
    return ROW_IN_NAMED_GRAPH;
}

static Status add_atom(Fixture *fixture, Text atom, Batch *batch, bool *two_valued)
{
    Text standing = next_word(&atom);
    TermId terms[1 + MAX_ARITY] = {0};
    uint32_t count = 0;
    for (Text word; (word = next_word(&atom)).length; count++) {
        TRY(intern_word(fixture, word, &terms[count]));
    }
    uint8_t flags = flags_of(standing);
    *two_valued &= !(flags & (ROW_UNDEFINED | ROW_INCONSISTENT));
    if (flags != ROW_IN_NAMED_GRAPH) {
        return batch_add_row(batch, terms[0], count - 1, terms + 1, flags);
    }
    TermId graph;
    TRY(intern_word(fixture, standing, &graph));
    return batch_add_quad(batch, (Quad){terms[1], terms[0], terms[2], graph});
}

Status fixture_start(Fixture *fixture, const char *atoms)
{
    *fixture = (Fixture){0};
    TRY(dictionary_new(&fixture->dictionary));
    TRY(prefixes_declare(&fixture->prefixes, TEXT(""), TEXT(EXAMPLE)));
    TRY(prefixes_declare(&fixture->prefixes, TEXT("rdf"), TEXT(RDF_NAMESPACE)));
    TRY(prefixes_declare(&fixture->prefixes, TEXT("xsd"), TEXT(XSD_NAMESPACE)));
    TRY(prefixes_declare(&fixture->prefixes, TEXT("mknf"), TEXT(MKNF_NAMESPACE)));
    Batch batch = {0};
    bool two_valued = true;
    for (Text rest = scan_spaces(text_of(atoms)); rest.length; rest = scan_spaces(rest)) {
        TRY(add_atom(fixture, scan_take(&rest, scan_until(rest, ";")), &batch, &two_valued));
        scan_word(&rest, TEXT(";"));
    }
    Snapshot *empty;
    TRY(snapshot_new(&empty));
    Status status = snapshot_change(empty, CHANGE_SET, &batch, &fixture->snapshot);
    snapshot_release(empty);
    batch_free(&batch);
    fixture->dataset = dataset_of_model(fixture->dictionary, fixture->snapshot, two_valued);
    return status;
}

void fixture_finish(Fixture *fixture)
{
    snapshot_release(fixture->snapshot);
    dictionary_free(fixture->dictionary);
    prefixes_free(&fixture->prefixes);
}

typedef struct {
    ResultSink sink;
    const Prefixes *prefixes;
    Buffer *header;
    Buffer *answer;
    size_t width;
} Recorder;

static Status record_variables(ResultSink *sink, const Text *variables, size_t count)
{
    Recorder *recorder = (Recorder *)sink;
    recorder->width = count;
    for (size_t i = 0; recorder->header && i < count; i++) {
        buffer_printf(recorder->header, "%s%.*s", i ? " " : "", TEXT_ARGS(variables[i]));
    }
    return STATUS_OK;
}

static Status record_row(ResultSink *sink, const TermView *terms)
{
    Recorder *recorder = (Recorder *)sink;
    Buffer *out = recorder->answer;
    for (size_t i = 0; out && i < recorder->width; i++) {
        buffer_append_string(out, i ? " " : "");
        if (terms[i].kind == TERM_NONE) {
            buffer_append_char(out, '-');
        } else if (text_equal(terms[i].datatype, TEXT(XSD_NAMESPACE "integer"))) {
            buffer_append(out, terms[i].text);
        } else {
            prefixes_write_term(recorder->prefixes, out, terms[i]);
        }
    }
    if (out) {
        buffer_append_char(out, '|');
    }
    return STATUS_OK;
}

static Status record_triple(ResultSink *sink, const TermView terms[3])
{
    return record_row(sink, terms);
}

static Status record_boolean(ResultSink *sink, bool value)
{
    Buffer *out = ((Recorder *)sink)->answer;
    if (out) {
        buffer_append_string(out, value ? "yes" : "no");
    }
    return STATUS_OK;
}

static Status record_nothing(ResultSink *sink)
{
    (void)sink;
    return STATUS_OK;
}

Status fixture_ask(const Fixture *fixture, Text query, const QueryOptions *options, Budget *budget,
                   Buffer *header, Buffer *answer, Error *error)
{
    Recorder recorder = {
        {record_variables, record_row, record_nothing, record_triple, record_boolean,
         record_nothing},
        &fixture->prefixes,
        header,
        answer,
        .width = 3,
    };
    Query *parsed;
    ParseOptions parse_options = {.source = "query", .prefixes = &fixture->prefixes};
    TRY(query_parse(query, &parse_options, &parsed, error));
    Status status =
        query_execute(parsed, &fixture->dataset, options, budget, &recorder.sink, error);
    query_free(parsed);
    return status;
}
