/* A store's ontology on its way through the reasoner:
 *
 *     triples → axioms (syntax/) → normal form (normal/) → saturation (reason/) → rules (compile/)
 */
#pragma once

#include "owl2/hierarchy.h"
#include "owl2/program.h"

/* It must not move once it is built. */
typedef struct {
    Ontology ontology;
    DataValues values;
    NormalForm form;
    Saturation saturation;
} Theory;

/* Reads and classifies. `theory` starts zeroed, and is freed also on failure. It borrows the store
 * and the budget. */
Status theory_build(Theory *theory, const Store *store, Budget *budget, Error *error);
void theory_free(Theory *theory);

/* Adds the ontology's rules to a program that has the users' rules, and frees the saturation.
 * The program then borrows the theory. */
Status theory_compile(Theory *theory, Program *program);

/* Appends the pairs that the predicate ALIAS holds. */
Status theory_aliases(const Theory *theory, IdArray *pairs);

/* Adds the individuals that facts and axioms name, and sorts them. */
Status theory_individuals(const Theory *theory, IdArray *individuals);

/* Lists the axioms that are not covered in full. With `strict`, the first is an error. */
Status theory_report_gaps(const Theory *theory, bool strict, Findings *uncovered, Error *error);
