/* SERVICE: asks another endpoint, and joins its answer with the row. */
#include <inttypes.h>

#include "rdf/sparql/run/steps.h"

typedef struct {
    Step step;
    const Service *service;
    Binder binder;
    IdArray cells;
    size_t row_count;
    size_t next_row;
    uint32_t *sources; /* for each column: its place in the answer, or NOT_FOUND */
    Buffer label;
} ServiceStep;

typedef struct {
    ResultSink sink;
    ServiceStep *service;
    Execution *run;
    uint64_t call;
} Receiver;

static Status receive_variables(ResultSink *sink, const Text *variables, size_t count)
{
    Receiver *receiver = (Receiver *)sink;
    ServiceStep *service = receiver->service;
    Slots columns = service->binder.slots;
    for (uint32_t i = 0; i < columns.count; i++) {
        Text name = receiver->run->query->variables.items[columns.items[i]].name;
        service->sources[i] = NOT_FOUND;
        for (uint32_t source = 0; source < count; source++) {
            service->sources[i] =
                text_equal(variables[source], name) ? source : service->sources[i];
        }
    }
    return STATUS_OK;
}

/* A blank node belongs to one answer, and its label may be any text. */
static TermView relabel(Receiver *receiver, Text remote)
{
    Buffer *label = &receiver->service->label;
    buffer_truncate(label, 0);
    buffer_printf(label, "s%" PRIu64 "_", receiver->call);
    for (size_t i = 0; i < remote.length; i++) {
        buffer_printf(label, "%02x", (unsigned char)remote.bytes[i]);
    }
    return term_blank(buffer_text(label));
}

static Status receive_row(ResultSink *sink, const TermView *terms)
{
    Receiver *receiver = (Receiver *)sink;
    ServiceStep *service = receiver->service;
    for (uint32_t i = 0; i < service->binder.slots.count; i++) {
        TermView term =
            service->sources[i] == NOT_FOUND ? (TermView){0} : terms[service->sources[i]];
        TermId id;
        if (term.kind == TERM_BLANK) {
            term = relabel(receiver, term.text);
            TRY(buffer_status(&service->label));
        }
        TRY(terms_intern(&receiver->run->terms, term, &id));
        TRY(ARRAY_PUSH(&service->cells, id));
    }
    service->row_count++;
    TRY(budget_tick(receiver->run->budget));
    return step_hold(&service->step, receiver->run, ARRAY_BYTES(&service->cells));
}

static Status refuse_graph(ResultSink *sink)
{
    (void)sink;
    return STATUS_BAD_INPUT;
}

static Status refuse_boolean(ResultSink *sink, bool value)
{
    (void)value;
    return refuse_graph(sink);
}

static Status receive_end(ResultSink *sink)
{
    (void)sink;
    return STATUS_OK;
}

static Status call(ServiceStep *step, Execution *run, TermView endpoint, Error *error)
{
    const QueryOptions *options = run->options;
    if (endpoint.kind != TERM_IRI) {
        return FAIL(error, STATUS_BAD_INPUT, "its variable is not bound to an IRI");
    }
    if (!options->service) {
        return FAIL(error, STATUS_FORBIDDEN, "no other endpoint may be asked");
    }
    Receiver receiver = {
        {receive_variables, receive_row, refuse_graph, NULL, refuse_boolean, receive_end},
        step,
        run,
        ++run->solutions,
    };
    return options->service(options->service_context, endpoint.text, step->service->query,
                            run->budget, &receiver.sink, error);
}

/* SILENT is for the other side's failures. It hides neither a refusal nor this query's limits. */
static bool may_be_silent(Status status)
{
    return status == STATUS_IO || status == STATUS_BAD_INPUT || status == STATUS_UNSUPPORTED ||
           status == STATUS_LIMIT;
}

static Status service_open(Step *step, Execution *run)
{
    ServiceStep *service = (ServiceStep *)step;
    binder_open(&service->binder, run->row);
    service->cells.count = 0;
    service->row_count = 0;
    service->next_row = 0;
    Error error = {0};
    TermView endpoint = terms_view(&run->terms, run->row[service->service->endpoint]);
    Status status = call(service, run, endpoint, &error);
    if (service->service->silent && may_be_silent(status)) {
        service->cells.count = 0;
        service->row_count = 1;
        return ARRAY_APPEND(&service->cells, NULL, service->binder.slots.count);
    }
    if (status != STATUS_OK) {
        return FAIL_AT(run->error, status, service->service->place, "SERVICE: %s",
                       error_message(&error, status));
    }
    return STATUS_OK;
}

static Status service_next(Step *step, Execution *run, bool *found)
{
    ServiceStep *service = (ServiceStep *)step;
    while ((*found = service->next_row < service->row_count)) {
        TRY(budget_tick(run->budget));
        size_t first = service->next_row++ * service->binder.slots.count;
        if (binder_try(&service->binder, run->row, service->cells.items + first)) {
            return STATUS_OK;
        }
    }
    binder_undo(&service->binder, run->row);
    return STATUS_OK;
}

static void service_release(Step *step)
{
    ServiceStep *service = (ServiceStep *)step;
    ARRAY_FREE(&service->cells);
    buffer_free(&service->label);
}

Status step_service(Execution *run, const Pattern *pattern, Step **step)
{
    static const StepType type = {service_open, service_next, service_release};
    ServiceStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->service = &pattern->service;
    *step = &made->step;
    TRY(ARRAY_RESERVE(&made->cells, 1));
    TRY(ARENA_NEW(&run->arena, &made->sources, pattern->slots.count));
    return binder_start(run, pattern->slots, &made->binder);
}
