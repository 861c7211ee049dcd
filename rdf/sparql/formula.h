/* One SPARQL expression on its own, for the filters and bindings of rules. It is read by the parser
 * of queries and evaluated by their evaluator, but has neither EXISTS nor aggregates. */
#pragma once

#include "rdf/sparql/sparql.h"
#include "rdf/value/function.h"

typedef struct Formula Formula;

/* The formula borrows nothing. Errors give the line and column in `text`. */
Status formula_parse(Text text, const ParseOptions *options, Formula **formula, Error *error);
void formula_free(Formula *formula);

/* The variables are numbered from 0 as they first occur. A name has no "?". */
size_t formula_variable_count(const Formula *formula);
Text formula_variable(const Formula *formula, size_t number);

/* Whether two evaluations with the same arguments may differ. */
bool formula_varies(const Formula *formula);

/* `arguments` has an id of the dictionary, or NO_TERM, for each variable. The result lives until
 * the context is cleared. Threads may share a formula, but not a context. */
Status formula_evaluate(const Formula *formula, const Dictionary *dictionary,
                        const TermId *arguments, FunctionContext *context, Value *result);
