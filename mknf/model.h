/* The well-founded MKNF model of a store's ontology, rules and facts.
 * A model does not change, and any number of threads may read it at once. */
#pragma once

#include "mknf/solver/solver.h"
#include "owl2/finding.h"
#include "rdf/base/budget.h"
#include "rdf/store/dataset.h"
#include "rdf/store/store.h"

const char *verdict_name(Verdict verdict);

typedef struct {
    Verdict verdict;
    Findings clashes;      /* each names an axiom, and the atoms that break it */
    size_t clash_count;    /* `clashes` holds the first 1000 */
    Findings uncovered;    /* the axioms that the reasoner does not cover in full */
    const char *profile;   /* such as "OWL 2 EL, RL" */
    IdArray unsatisfiable; /* the named classes that can have no member */
    size_t axioms;
    size_t rules;
    size_t most_equals; /* the most names that one individual has */

    /* Atoms that differ only in equal names count once. */
    size_t derived; /* true, and not asserted */
    size_t undefined;
    size_t inconsistent;
} ModelReport;

typedef struct {
    bool strict; /* an axiom that is not covered is an error */
    void (*phase_done)(void *context, const char *phase); /* may be NULL */
    void *context;
} ModelOptions;

typedef struct Model Model;

/* The model borrows the store's dictionary and source names, and nothing else of it. */
Status model_compute(const Store *store, const ModelOptions *options, Budget *budget, Model **model,
                     Error *error);
void model_free(Model *model);

/* These live as long as the model. */
const ModelReport *model_report(const Model *model);
const Dataset *model_dataset(const Model *model);
