#include "rdf/sparql/run/answer.h"

#include <inttypes.h>
#include <stdio.h>

#include "rdf/sparql/run/scan.h"

enum {
    BYTES_BETWEEN_CHECKS = 1 << 16,
    /* CONSTRUCT drops repeats of this many triples. A later repeat says nothing new about the
     * graph, and letting it through keeps the memory bounded. */
    REMEMBERED_TRIPLES = 1 << 20,
    LABEL_CAPACITY = 40
};

typedef struct {
    Execution *run;
    Step *solutions;
    ResultSink *sink;
    size_t written; /* bytes since the budget was last checked */
    Tuples seen;    /* triples for CONSTRUCT, nodes for DESCRIBE */
    size_t charged;
} Answer;

static TermView view_for_output(Answer *answer, TermId id)
{
    TermView term = terms_view(&answer->run->terms, id);
    answer->written += term.text.length;
    return term;
}

static Status pace(Answer *answer)
{
    if (answer->written < BYTES_BETWEEN_CHECKS) {
        return budget_tick(answer->run->budget);
    }
    answer->written = 0;
    return budget_check(answer->run->budget);
}

static Status remember(Answer *answer, const TermId *ids, bool *is_new)
{
    uint32_t number;
    TRY(terms_keep(&answer->run->terms, ids, answer->seen.width));
    TRY(tuples_intern_within(&answer->seen, answer->run->budget, ids, &number, is_new));
    return budget_hold(answer->run->budget, &answer->charged, tuples_bytes(&answer->seen));
}

static Status answer_select(Answer *answer, bool found)
{
    Execution *run = answer->run;
    Slots projection = run->query->select.projection;
    Text *names;
    TermView *terms;
    TermId *shown; /* a column often repeats, and looking a term up is a cache miss */
    TRY(ARENA_NEW(&run->arena, &shown, projection.count));
    TRY(ARENA_NEW(&run->arena, &names, projection.count + 1));
    TRY(ARENA_NEW(&run->arena, &terms, projection.count + 1));
    uint32_t truth_column = projection.count;
    for (uint32_t i = 0; i < projection.count; i++) {
        names[i] = run->query->variables.items[projection.items[i]].name;
        truth_column = projection.items[i] == run->truth ? i : truth_column;
    }
    names[projection.count] = TEXT(TRUTH_VARIABLE);
    bool adds_column = run->options->all_truths && truth_column == projection.count;
    TRY(answer->sink->begin_rows(answer->sink, names, projection.count + adds_column));
    while (found) {
        for (uint32_t i = 0; i < projection.count; i++) {
            TermId id = run->row[projection.items[i]];
            if (id != shown[i] || term_is_local(id)) {
                terms[i] = terms_view(&run->terms, id);
                shown[i] = id;
            }
            answer->written += terms[i].text.length;
        }
        if (run->options->all_truths) {
            Truth truth = run->outlook.graded ? answer->solutions->truth : TRUTH_TRUE;
            terms[truth_column] = terms_view(&run->terms, run->truths[truth]);
        }
        TRY(answer->sink->row(answer->sink, terms));
        TRY(pace(answer));
        TRY(step_next(answer->solutions, run, &found));
    }
    return STATUS_OK;
}

/* Writes one triple of the template, unless the solution makes no proper triple of it. */
static Status instantiate(Answer *answer, const Slot *slots, uint64_t solution)
{
    Execution *run = answer->run;
    TermId ids[3];
    TermView terms[3];
    char labels[3][LABEL_CAPACITY];
    bool has_new_node = false;
    TRY(pace(answer));
    for (int i = 0; i < 3; i++) {
        ids[i] = run->row[slots[i]];
        terms[i] = view_for_output(answer, ids[i]);
        if (slot_is_variable(slots[i]) && !query_names(run->query, slots[i])) {
            snprintf(labels[i], LABEL_CAPACITY, "c%" PRIu64 "_%u", solution, slots[i]);
            terms[i] = term_blank(text_of(labels[i]));
            has_new_node = true;
        }
    }
    bool is_wanted = (terms[0].kind == TERM_IRI || terms[0].kind == TERM_BLANK) &&
                     terms[1].kind == TERM_IRI && terms[2].kind != TERM_NONE;
    if (is_wanted && !has_new_node && answer->seen.count < REMEMBERED_TRIPLES) {
        TRY(remember(answer, ids, &is_wanted));
    } else if (is_wanted && !has_new_node) {
        is_wanted = tuples_find(&answer->seen, ids) == NOT_FOUND;
    }
    return is_wanted ? answer->sink->triple(answer->sink, terms) : STATUS_OK;
}

static Status answer_construct(Answer *answer, bool found)
{
    answer->seen.width = 3;
    TRY(answer->sink->begin_graph(answer->sink));
    for (uint64_t solution = 0; found; solution++) {
        for (const Pattern *part = answer->run->query->template->parts; part; part = part->next) {
            TRY(instantiate(answer, part->slots.items, solution));
        }
        TRY(step_next(answer->solutions, answer->run, &found));
    }
    return STATUS_OK;
}

/* Writes the triples about a node, and queues the blank nodes that they lead to. */
static Status describe_node(Answer *answer, TermId node)
{
    Scan scan;
    TRY(scan_open(answer->run, &(Search){.quad.subject = node}, &scan));
    for (;;) {
        Quad quad;
        Truth truth;
        bool found;
        TRY(scan_next(answer->run, &scan, &quad, &truth, &found));
        if (!found) {
            return STATUS_OK;
        }
        TermView terms[] = {view_for_output(answer, quad.subject),
                            view_for_output(answer, quad.predicate),
                            view_for_output(answer, quad.object)};
        TRY(answer->sink->triple(answer->sink, terms));
        TRY(pace(answer));
        TRY(terms[2].kind == TERM_BLANK ? remember(answer, &quad.object, NULL) : STATUS_OK);
    }
}

/* Describes what the row has in the described slots. Without a solution, that is the IRIs. */
static Status describe_row(Answer *answer)
{
    Slots described = answer->run->query->described;
    uint32_t done = answer->seen.count;
    for (uint32_t i = 0; i < described.count; i++) {
        TermId node = answer->run->row[described.items[i]];
        bool can_be_subject = node && !term_is_local(node) && term_id_kind(node) != TERM_LITERAL;
        TRY(budget_tick(answer->run->budget));
        TRY(can_be_subject ? remember(answer, &node, NULL) : STATUS_OK);
    }
    for (; done < answer->seen.count; done++) {
        TRY(describe_node(answer, *tuples_at(&answer->seen, done)));
    }
    return STATUS_OK;
}

static Status answer_describe(Answer *answer, bool found)
{
    Execution *run = answer->run;
    answer->seen.width = 1;
    TRY(answer->sink->begin_graph(answer->sink));
    while (found) {
        TRY(describe_row(answer));
        TRY(step_next(answer->solutions, run, &found));
    }
    memset(run->row, 0, FIRST_CONSTANT * sizeof *run->row);
    return describe_row(answer);
}

/* The sink hears nothing before the first solution, so most failures can still be told cleanly. */
static Status answer_form(Answer *answer)
{
    bool found;
    TRY(step_open(answer->solutions, answer->run));
    TRY(step_next(answer->solutions, answer->run, &found));
    switch (answer->run->query->form) {
    case QUERY_SELECT:
        return answer_select(answer, found);
    case QUERY_CONSTRUCT:
        return answer_construct(answer, found);
    case QUERY_DESCRIBE:
        return answer_describe(answer, found);
    default:
        return answer->sink->boolean(answer->sink, found);
    }
}

Status answer_query(Execution *run, Step *solutions, ResultSink *sink)
{
    Answer answer = {.run = run, .solutions = solutions, .sink = sink};
    Status status = answer_form(&answer);
    tuples_free(&answer.seen);
    budget_release(run->budget, answer.charged);
    return status == STATUS_OK ? sink->end(sink) : status;
}
