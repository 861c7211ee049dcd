/* A rule as a user wrote it, in whatever language, and its way into a program. */
#pragma once

#include "owl2/program.h"
#include "rdf/store/store.h"

typedef struct {
    TermId predicate;
    bool negated;
    uint32_t first_term;
    uint32_t arity;
} SourceAtom;

/* A variable is an IRI of VARIABLE_NAMESPACE. A zeroed rule is empty. */
typedef struct {
    TermId name; /* an IRI, or anything else for a rule without a name */
    Place place;
    ARRAY(SourceAtom) heads;
    ARRAY(SourceAtom) body;
    IdArray terms;
} SourceRule;

/* Checks the rule, and adds it. Its constants that name individuals go to `individuals`. */
Status rule_add(const SourceRule *rule, const Store *store, Program *program, IdArray *individuals,
                Error *error);

/* Fills in `error` with the rule's place and name, then `before`, the term and `after`. The term
 * may be NO_TERM. */
void rule_complain(const SourceRule *rule, const Store *store, const char *before, TermId term,
                   const char *after, Error *error);

void rule_free(SourceRule *rule);
