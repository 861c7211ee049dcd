/* `tertium query`. */
#include "endpoint/commands.h"

#include "endpoint/federation.h"
#include "rdf/io/path.h"
#include "rdf/value/lexical.h"

typedef struct {
    Buffer text;
    Buffer base;
    Query *query;
    Writer *writer;
    Buffer plan;
} Asking;

/* Without --base, relative IRIs in a query mean what they would in a file beside it. */
static Status read_query(Job *job, Asking *asking)
{
    const Options *options = job->options;
    const char *file = options->query_file;
    if (file) {
        TRY(input_read_file(file, &asking->text, job->error));
    } else {
        buffer_append_string(&asking->text, options->expression);
    }
    if (options->base) {
        buffer_append_string(&asking->base, options->base);
    } else {
        TRY(path_write_iri(&asking->base, file ? file : "query", job->error));
    }
    return asking->text.failed ? STATUS_NO_MEMORY : buffer_status(&asking->base);
}

static Status parse_query(Job *job, Asking *asking)
{
    const char *file = job->options->query_file;
    Budget budget = job_begin(job, "parsing");
    ParseOptions parsing = {.source = file && strcmp(file, "-") != 0 ? file : "query",
                            .base = buffer_text(&asking->base),
                            .prefixes = &job->knowledge.store->prefixes,
                            .budget = &budget};
    TRY(query_parse(buffer_text(&asking->text), &parsing, &asking->query, job->error));
    bool graph = query_form(asking->query) >= QUERY_CONSTRUCT;
    Format format = job_format(job, graph);
    if (format == FORMAT_NONE) {
        job->exit_status = EXIT_USAGE;
        return FAIL(job->error, STATUS_BAD_INPUT, "this query gives %s, so --format takes %s",
                    graph ? "a graph" : "no graph", format_names(graph));
    }
    console_phase_done(job->console, "parse query");
    return job_writer(job, format, &asking->writer);
}

/* The query needs the sources' prefixes, but a typing error in it need not wait for reasoning. */
static Status answer(Job *job, Asking *asking)
{
    TRY(read_query(job, asking));
    TRY(knowledge_load(job));
    TRY(parse_query(job, asking));
    TRY(knowledge_entail(job));

    QueryOptions options = federated_query_options(job->options);
    options.plan = job->options->stats ? &asking->plan : NULL;
    Budget budget = job_begin(job, "querying");
    Status status = query_execute(asking->query, knowledge_dataset(&job->knowledge, true), &options,
                                  &budget, writer_sink(asking->writer), job->error);
    console_phase_done(job->console, "query");
    for (Text rest = buffer_text(&asking->plan); rest.length; scan_char(&rest, '\n')) {
        Text line = scan_up_to(&rest, "\n");
        console_say(job->console, "%.*s", TEXT_ARGS(line));
    }
    return status;
}

Status command_query(Job *job)
{
    Asking asking = {0};
    Status status = answer(job, &asking);
    writer_free(asking.writer);
    query_free(asking.query);
    buffer_free(&asking.text);
    buffer_free(&asking.base);
    buffer_free(&asking.plan);
    return status;
}
