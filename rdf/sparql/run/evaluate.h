/* The one evaluator of expressions, for queries and for rules. */
#pragma once

#include "rdf/sparql/algebra.h"
#include "rdf/sparql/run/terms.h"

typedef struct Evaluator Evaluator;

struct Evaluator {
    FunctionContext *functions; /* results live until its scratch arena is cleared */
    const Terms *terms;
    const TermId *row;
    bool row_has_constants;

    /* Answers EXISTS, and says how sure the answer is. */
    Status (*exists)(Evaluator *evaluator, const Pattern *pattern, bool *found, Truth *truth);
    bool negated; /* under an odd number of negations */
    Truth truth;  /* the worst that the result rests on; the caller resets it */
};

Status evaluate(Evaluator *evaluator, const Expression *expression, Value *result);

/* Gives the effective boolean value. */
Status evaluate_logic(Evaluator *evaluator, const Expression *expression, Logic *result);

static inline Truth truth_worst(Truth a, Truth b)
{
    return a > b ? a : b;
}

static inline Truth truth_best(Truth a, Truth b)
{
    return a < b ? a : b;
}
