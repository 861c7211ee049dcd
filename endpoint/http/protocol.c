/* The query operation of the SPARQL 1.1 Protocol. Each step returns false once it has refused. */
#include "endpoint/http/answer.h"

#include "endpoint/federation.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"

typedef struct {
    Exchange *exchange;
    Parameters parameters; /* of the URL and of the body */
    Question question;
} Operation;

static bool succeeded(Operation *operation, Status status)
{
    return status == STATUS_OK || exchange_fail(operation->exchange, status, NULL);
}

static bool read_parameters(Operation *operation, Text encoded)
{
    Status status = parameters_parse(encoded, &operation->exchange->arena, &operation->parameters);
    if (status == STATUS_LIMIT) {
        return exchange_refuse(operation->exchange, HTTP_BAD_REQUEST,
                               "the request is past the limit of %d parameters", MAX_PARAMETERS);
    }
    return succeeded(operation, status);
}

static bool is_utf8_name(Text charset)
{
    return !charset.length || text_equal_folded(charset, TEXT("utf-8")) ||
           text_equal_folded(charset, TEXT("utf8")) || text_equal_folded(charset, TEXT("us-ascii"));
}

static bool read_body(Operation *operation)
{
    Exchange *exchange = operation->exchange;
    const Request *request = &exchange->request;
    Text type = media_type_of(request->content_type);
    Text body = buffer_text(&request->body);
    if (request->content_encoding.length &&
        !text_equal_folded(request->content_encoding, TEXT("identity"))) {
        return exchange_refuse(exchange, HTTP_UNSUPPORTED_MEDIA_TYPE,
                               "a request must not have a Content-Encoding");
    }
    /* Java's clients label any form as ISO-8859-1, so there the bytes decide. */
    if (text_equal_folded(type, TEXT("application/x-www-form-urlencoded"))) {
        return read_parameters(operation, body);
    }
    bool update = text_equal_folded(type, TEXT("application/sparql-update"));
    if (!update && !text_equal_folded(type, TEXT("application/sparql-query"))) {
        return exchange_refuse(exchange, HTTP_UNSUPPORTED_MEDIA_TYPE,
                               "a POST needs the Content-Type application/sparql-query or "
                               "application/x-www-form-urlencoded");
    }
    if (!is_utf8_name(media_parameter(request->content_type, TEXT("charset")))) {
        return exchange_refuse(exchange, HTTP_UNSUPPORTED_MEDIA_TYPE, "a query must be in UTF-8");
    }
    Parameter direct = {update ? TEXT("update") : TEXT("query"), body};
    return succeeded(operation, ARRAY_PUSH(&operation->parameters, direct));
}

/* Gives the next value of a parameter. Forms send their empty fields too, which are passed over. */
static bool next_value(const Operation *operation, const char *name, size_t *next, Text *value)
{
    while (*next < operation->parameters.count) {
        const Parameter *parameter = &operation->parameters.items[(*next)++];
        if (parameter->value.length && text_equal(parameter->name, text_of(name))) {
            *value = parameter->value;
            return true;
        }
    }
    return false;
}

static size_t count_parameters(const Operation *operation, Text name)
{
    size_t count = 0;
    for (size_t i = 0; i < operation->parameters.count; i++) {
        count += text_equal(operation->parameters.items[i].name, name);
    }
    return count;
}

/* Leaves `value` empty if the parameter is absent. Clients repeat parameters, which is harmless
 * as long as they agree. */
static bool single_value(Operation *operation, const char *name, Text *value)
{
    size_t next = 0;
    *value = TEXT("");
    next_value(operation, name, &next, value);
    for (Text other; next_value(operation, name, &next, &other);) {
        if (!text_equal(other, *value)) {
            return exchange_refuse(operation->exchange, HTTP_BAD_REQUEST,
                                   "the parameter %s has two different values", name);
        }
    }
    return true;
}

static bool refuse_value(Operation *operation, const char *name, const char *expected, Text value)
{
    return exchange_refuse(operation->exchange, HTTP_BAD_REQUEST,
                           "the parameter %s takes %s, not \"%.*s\"", name, expected,
                           TEXT_ARGS(utf8_excerpt(value)));
}

/* Leaves `is_second` as it is if the parameter is absent. */
static bool read_either(Operation *operation, const char *name, const char *choices,
                        bool *is_second)
{
    Text value;
    int place = *is_second;
    if (!single_value(operation, name, &value)) {
        return false;
    }
    if (value.length && !choice_parse(value, text_of(choices), &place)) {
        return refuse_value(operation, name, choices, value);
    }
    *is_second = place == 1;
    return true;
}

static bool read_semantics(Operation *operation)
{
    const Site *site = operation->exchange->site;
    bool plain = !site->knowledge->model;
    bool unused = false;
    if (!read_either(operation, "truth", "true|all", &operation->question.options.all_truths) ||
        !read_either(operation, "entailment", "mknf|none", &plain) ||
        !read_either(operation, "semantics", "well-founded", &unused)) {
        return false;
    }
    if (!plain && !site->knowledge->model) {
        return exchange_refuse(operation->exchange, HTTP_BAD_REQUEST,
                               "this server was started with --entailment none");
    }
    operation->question.dataset = knowledge_dataset(site->knowledge, !plain);
    return true;
}

/* A request may shorten the server's time limit, but not lengthen it. */
static bool read_timeout(Operation *operation)
{
    double limit = operation->exchange->site->options->timeout;
    double asked = 0;
    Text value;
    if (!single_value(operation, "timeout", &value)) {
        return false;
    }
    if (value.length && !seconds_parse(value, &asked)) {
        return refuse_value(operation, "timeout", "a number of seconds", value);
    }
    operation->question.timeout = asked > 0 && (limit == 0 || asked < limit) ? asked : limit;
    return true;
}

static bool read_graphs(Operation *operation, const char *name, const Text **graphs, size_t *count)
{
    Text *found;
    size_t room = count_parameters(operation, text_of(name));
    if (!succeeded(operation, ARENA_NEW(&operation->exchange->arena, &found, room))) {
        return false;
    }
    size_t next = 0;
    for (Text iri; next_value(operation, name, &next, &iri);) {
        /* This is what rdflib sends when it means the endpoint's own default graph. */
        if (!text_equal(iri, TEXT("urn:x-rdflib:default"))) {
            found[(*count)++] = iri;
        }
    }
    *graphs = found;
    return true;
}

static bool parse_query(Operation *operation)
{
    Exchange *exchange = operation->exchange;
    ParseOptions parsing = {"query", .prefixes = &exchange->site->knowledge->store->prefixes};
    Text text;
    if (!single_value(operation, "query", &text) ||
        !succeeded(operation, exchange_endpoint(exchange, &parsing.base))) {
        return false;
    }
    if (exchange->site->options->base) {
        parsing.base = text_of(exchange->site->options->base);
    }
    return question_parse(exchange, &operation->question, text, parsing);
}

/* The parameter `format` overrides Accept. Some clients repeat it in several
 * spellings, so the first that fits is taken. */
static bool choose_format(Operation *operation, bool for_graph)
{
    Format *format = &operation->question.format;
    size_t next = 0;
    Text asked = {0};
    while (!*format && next_value(operation, "format", &next, &asked)) {
        *format = format_named(asked, for_graph);
    }
    if (!asked.length) {
        *format = negotiate_format(operation->exchange->request.accept, for_graph);
    }
    if (*format) {
        return true;
    }
    if (asked.length && !format_named(asked, !for_graph)) {
        return refuse_value(operation, "format", format_names(for_graph), asked);
    }
    return exchange_refuse(operation->exchange, HTTP_NOT_ACCEPTABLE,
                           "the answer is %s, so ask for %s, or set format to %s",
                           for_graph ? "a graph" : "not a graph",
                           format_media_types(for_graph ? FORMAT_TURTLE : FORMAT_JSON)[0],
                           format_names(for_graph));
}

static void run_query(Operation *operation)
{
    Question *question = &operation->question;
    QueryOptions *options = &question->options;
    *options = federated_query_options(operation->exchange->site->options);
    if (read_semantics(operation) && read_timeout(operation) &&
        read_graphs(operation, "default-graph-uri", &options->default_graphs,
                    &options->default_graph_count) &&
        read_graphs(operation, "named-graph-uri", &options->named_graphs,
                    &options->named_graph_count) &&
        parse_query(operation)) {
        if (choose_format(operation, query_form(question->query) >= QUERY_CONSTRUCT)) {
            answer_start(operation->exchange, question);
        } else {
            query_free(question->query);
        }
    }
}

static void dispatch(Operation *operation, bool posted)
{
    size_t queries = count_parameters(operation, TEXT("query"));
    if (count_parameters(operation, TEXT("update"))) {
        reply_read_only(operation->exchange);
    } else if (queries == 1) {
        run_query(operation);
    } else if (queries || posted) {
        exchange_refuse(operation->exchange, HTTP_BAD_REQUEST,
                        "the request must have one query parameter, but has %zu", queries);
    } else if (choose_format(operation, true)) {
        reply_description(operation->exchange, operation->question.format);
    }
}

void reply_sparql(Exchange *exchange)
{
    Operation operation = {.exchange = exchange};
    bool posted = text_equal(exchange->request.method, TEXT("POST"));
    if (read_parameters(&operation, exchange->request.query_string) &&
        (!posted || read_body(&operation))) {
        dispatch(&operation, posted);
    }
    ARRAY_FREE(&operation.parameters);
}
