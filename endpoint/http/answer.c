#include "endpoint/http/answer.h"

#include <poll.h>

#include "rdf/results/writer.h"

struct Answer {
    Exchange *exchange;
    Question question;
    Stream *stream; /* NULL if the query was turned away */
    bool explained; /* a late failure has been told to the client */

    /* These are the query thread's until it ends. */
    Budget budget;
    Error error;
    Error format_error;
};

static bool is_cancelled(void *context)
{
    Exchange *exchange = context;
    struct pollfd client = {.fd = exchange->socket, .events = POLLRDHUP};
    return exchange->over || exchange->site->stopping || poll(&client, 1, 0) > 0;
}

static Budget budget_of(Exchange *exchange, const Question *question)
{
    return (Budget){.deadline = question->timeout > 0 ? exchange->started + question->timeout : 0,
                    .max_memory = exchange->site->options->max_memory,
                    .cancelled = is_cancelled,
                    .context = exchange};
}

static void explain_stop(const Site *site, double timeout, Status status, Error *error)
{
    if (status == STATUS_TIMEOUT) {
        error_format(error, (Place){0}, "the query passed the time limit of %g s, set by %s",
                     timeout,
                     timeout == site->options->timeout ? "--timeout" : "its timeout parameter");
    } else if (status == STATUS_MEMORY_LIMIT) {
        error_format(error, (Place){0},
                     "the query passed the memory limit of %.4g MiB, set by --max-memory",
                     (double)site->options->max_memory / (1 << 20));
    } else if (status == STATUS_CANCELLED && site->stopping) {
        error_format(error, (Place){0}, "the server is stopping");
    }
}

bool question_parse(Exchange *exchange, Question *question, Text text, ParseOptions options)
{
    Budget budget = budget_of(exchange, question);
    Error error = {0};
    options.budget = &budget;
    Status status = query_parse(text, &options, &question->query, &error);
    explain_stop(exchange->site, question->timeout, status, &error);
    return status == STATUS_OK || exchange_fail(exchange, status, &error);
}

static Status produce(void *context, Outlet *outlet)
{
    Answer *answer = context;
    const Question *question = &answer->question;
    Exchange *exchange = answer->exchange;
    Site *site = exchange->site;
    WriterOptions writing = {question->format, accepts_gzip(exchange->request.accept_encoding),
                             &site->knowledge->store->prefixes, outlet, &answer->format_error};
    Writer *writer = NULL;
    Status status = writer_new(&writing, &writer);
    if (status == STATUS_OK) {
        status = query_execute(question->query, question->dataset, &question->options,
                               &answer->budget, writer_sink(writer), &answer->error);
    }
    explain_stop(site, question->timeout, status, &answer->error);
    if (answer->format_error.message[0]) {
        answer->error = answer->format_error;
    }
    metrics_count_query(&site->metrics, status, clock_seconds() - exchange->started,
                        writer ? writer_count(writer) : 0);
    writer_free(writer);
    site->metrics.running_queries--;
    return status;
}

static bool start_query(Answer *answer)
{
    Exchange *exchange = answer->exchange;
    Site *site = exchange->site;
    size_t most = site->options->max_queries;
    if (++site->metrics.running_queries > most && most) {
        exchange_refuse(exchange, HTTP_UNAVAILABLE,
                        "the server is busy: --max-queries lets %zu run at once", most);
    } else if (!*exchange->stream && stream_new(exchange->stream) != STATUS_OK) {
        exchange_fail(exchange, STATUS_NO_MEMORY, NULL);
    } else {
        answer->stream = *exchange->stream;
        stream_start(answer->stream, produce, answer, &answer->budget);
        return true;
    }
    site->metrics.running_queries--;
    return false;
}

void answer_start(Exchange *exchange, const Question *question)
{
    Answer *answer;
    if (ALLOCATE(&answer, 1) != STATUS_OK) {
        query_free(question->query);
        exchange_fail(exchange, STATUS_NO_MEMORY, NULL);
        return;
    }
    answer->exchange = exchange;
    answer->question = *question;
    answer->budget = budget_of(exchange, question);
    exchange->answer = answer;
    if (!start_query(answer)) {
        return;
    }
    Reply *reply = &exchange->reply;
    reply->media_type = format_media_types(question->format)[0];
    reply->gzipped = accepts_gzip(exchange->request.accept_encoding);
    reply->streamed = !stream_settle(answer->stream);
    if (reply->streamed) {
        return;
    }
    stream_take(answer->stream, &reply->body);
    Status status = stream_finish(answer->stream);
    if (answer->format_error.message[0]) {
        exchange_refuse(exchange, HTTP_NOT_ACCEPTABLE, "%s", answer->error.message);
    } else if (status != STATUS_OK) {
        exchange_fail(exchange, status, &answer->error);
    }
}

Status answer_next(Answer *answer, Buffer *bytes)
{
    stream_take(answer->stream, bytes);
    Status status = bytes->length ? STATUS_OK : stream_finish(answer->stream);
    if (status == STATUS_OK || answer->explained || answer->exchange->reply.gzipped) {
        return status;
    }
    /* The broken transfer tells a program that the answer is cut. This tells a person why. */
    answer->explained = true;
    buffer_append_string(bytes, "\n\nerror: ");
    console_escape(bytes, text_of(error_message(&answer->error, status)));
    buffer_append_char(bytes, '\n');
    return bytes->failed ? status : STATUS_OK;
}

Status answer_close(Answer *answer)
{
    answer->exchange->over = true;
    Status status = answer->stream ? stream_finish(answer->stream) : STATUS_LIMIT;
    query_free(answer->question.query);
    free(answer);
    return status;
}
