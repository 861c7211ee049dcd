#include "mknf/model.h"

#include "mknf/answers/answers.h"
#include "mknf/answers/publish.h"
#include "mknf/base.h"
#include "mknf/engine/clash.h"
#include "owl2/syntax/profile.h"

enum {
    MAX_LISTED_CLASHES = 1000
};

struct Model {
    ModelReport report;
    Answers answers;
    Dataset dataset;
};

const char *verdict_name(Verdict verdict)
{
    static const char *const NAMES[] = {"consistent", "unresolved", "inconsistent"};
    return NAMES[verdict];
}

/* The report. */

typedef struct {
    const KnowledgeBase *base;
    Findings *clashes;
} ClashReport;

/* A class that is a blank node is shown as the expression that it stands for. */
static void write_predicate(const KnowledgeBase *base, Buffer *out, TermId name)
{
    const Ontology *ontology = &base->theory.ontology;
    Concept asserted = normal_find(&base->theory.form, CONCEPT_CLASS, name);
    uint32_t axiom =
        asserted == NOT_FOUND ? NOT_FOUND : concept_info(&base->theory.form, asserted)->axiom;
    const Node *node =
        axiom == NOT_FOUND ? NULL : ontology_node(ontology, ontology->axioms.items[axiom].node);
    if (term_id_kind(name) == TERM_BLANK && node && node->kind == AXIOM_CLASS_ASSERTION) {
        ontology_write(ontology, out, node_part(ontology, node, 0));
    } else {
        store_write_term(base->store, out, name);
    }
}

static void write_atoms(const KnowledgeBase *base, Buffer *out, const IdArray *atoms)
{
    for (size_t at = 0; at < atoms->count;) {
        const PredicateInfo *info = &base->program.predicates.items[atoms->items[at]];
        buffer_append_string(out, at++ ? ", " : "broken by ");
        write_predicate(base, out, info->name);
        buffer_append_char(out, '(');
        for (uint32_t i = 0; i < info->arity; i++) {
            buffer_append_string(out, i ? ", " : "");
            store_write_term(base->store, out, atoms->items[at++]);
        }
        buffer_append_char(out, ')');
    }
    buffer_append_string(out, atoms->count ? "" : "broken whatever the facts are");
}

static Status report_clash(void *context, uint32_t axiom, const IdArray *atoms)
{
    const ClashReport *report = context;
    Buffer detail = {0};
    write_atoms(report->base, &detail, atoms);
    Status status = buffer_status(&detail);
    if (!status && axiom == NOT_FOUND) {
        status =
            findings_add(report->clashes, (Place){0}, TEXT("the ontology"), buffer_text(&detail));
    } else if (!status) {
        status = ontology_report(&report->base->theory.ontology, axiom, buffer_text(&detail),
                                 report->clashes);
    }
    buffer_free(&detail);
    return status;
}

static Status fill_report(const KnowledgeBase *base, ModelReport *report)
{
    report->verdict = base->model.verdict;
    report->axioms = base->theory.ontology.axioms.count;
    report->rules = base->rule_count;
    report->most_equals = 1;
    for (size_t i = 0; i < base->model.equals.merged.count; i++) {
        size_t size = partition_size(&base->model.equals, base->model.equals.merged.items[i]);
        report->most_equals = size > report->most_equals ? size : report->most_equals;
    }
    TRY(profile_name(&base->theory.ontology, &report->profile));
    for (size_t i = 0; i < base->classes.empty.count; i++) {
        uint32_t member = base->classes.empty.items[i];
        if (member != NOTHING_MEMBER) {
            TRY(ARRAY_PUSH(&report->unsatisfiable, hierarchy_name(&base->classes, member)));
        }
    }
    if (report->verdict != VERDICT_INCONSISTENT) {
        return STATUS_OK;
    }
    return clashes_visit(base->model.engine, MAX_LISTED_CLASHES, report_clash,
                         &(ClashReport){base, &report->clashes}, &report->clash_count);
}

/* Computing. */

static void end_phase(const ModelOptions *options, const char *phase)
{
    if (options->phase_done) {
        options->phase_done(options->context, phase);
    }
}

/* Takes from the knowledge base what queries need. */
static Status keep_answers(KnowledgeBase *base, Model *model)
{
    Answers *answers = &model->answers;
    AtomCounts counts = {0};
    TRY(publish(&base->model, &counts, &answers->snapshot));
    model->report.derived = counts.derived;
    model->report.undefined = counts.undefined;
    model->report.inconsistent = counts.inconsistent;
    answers->stored = dataset_of_model(base->store->dictionary, answers->snapshot,
                                       !counts.undefined && !counts.inconsistent);
    answers->equals = base->model.equals;
    answers->individuals = base->individuals;
    answers->classes = base->classes;
    answers->properties = base->properties;
    base->model.equals = (Partition){0};
    base->individuals = (IdArray){0};
    base->classes = (Hierarchy){0};
    base->properties = (Hierarchy){0};
    model->dataset = answers_dataset(answers);
    return STATUS_OK;
}

static Status compute(KnowledgeBase *base, const ModelOptions *options, Model *model, Error *error)
{
    TRY(base_read_ontology(base, error));
    end_phase(options, "classify");
    TRY(base_read_rules(base, error));
    TRY(base_compile(base));
    TRY(theory_report_gaps(&base->theory, options->strict, &model->report.uncovered, error));
    end_phase(options, "compile");
    TRY(base_solve(base));
    TRY(fill_report(base, &model->report));
    end_phase(options, "reason");
    TRY(keep_answers(base, model));
    end_phase(options, "index");
    return STATUS_OK;
}

Status model_compute(const Store *store, const ModelOptions *options, Budget *budget, Model **model,
                     Error *error)
{
    TRY(ALLOCATE(model, 1));
    KnowledgeBase base = {.store = store, .budget = budget};
    Status status = compute(&base, options, *model, error);
    base_free(&base);
    if (status) {
        model_free(*model);
        *model = NULL;
    }
    return status;
}

void model_free(Model *model)
{
    if (model) {
        findings_free(&model->report.clashes);
        findings_free(&model->report.uncovered);
        ARRAY_FREE(&model->report.unsatisfiable);
        answers_free(&model->answers);
        free(model);
    }
}

const ModelReport *model_report(const Model *model)
{
    return &model->report;
}

const Dataset *model_dataset(const Model *model)
{
    return &model->dataset;
}
