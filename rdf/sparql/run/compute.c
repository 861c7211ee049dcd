/* The steps that evaluate an expression. */
#include "rdf/sparql/run/steps.h"

Status gate_next(Step *step, Execution *run, bool *found)
{
    (void)run;
    Gate *gate = (Gate *)step;
    *found = gate->passes;
    gate->passes = false;
    return STATUS_OK;
}

typedef struct {
    Gate gate;
    const Expression *condition;
} FilterStep;

static Status filter_open(Step *step, Execution *run)
{
    FilterStep *filter = (FilterStep *)step;
    Logic logic;
    run->functions.solution = ++run->solutions;
    TRY(evaluate_logic(run_evaluator(run), filter->condition, &logic));
    filter->gate.passes = logic == LOGIC_TRUE;
    step->truth = run->evaluator.truth;
    return STATUS_OK;
}

Status step_filter(Execution *run, const Expression *condition, Step **step)
{
    static const StepType type = {filter_open, gate_next, NULL};
    FilterStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->condition = condition;
    *step = &made->gate.step;
    return STATUS_OK;
}

/* The planner may have moved a pattern that binds the target ahead, so this is a join too. */
typedef struct {
    Gate gate;
    const Expression *expression;
    Binder target;
    TermId result;
    uint32_t lender;
    bool continues;
} BindStep;

static Status bind_open(Step *step, Execution *run)
{
    BindStep *bind = (BindStep *)step;
    const Expression *expression = bind->expression;
    binder_open(&bind->target, run->row);
    bind->gate.passes = true;
    if (!bind->continues) {
        run->functions.solution = ++run->solutions;
    }
    if (expression->kind == EXPRESSION_VARIABLE || expression->kind == EXPRESSION_CONSTANT) {
        bind->result = run->row[expression->slot];
        return STATUS_OK;
    }
    Value value;
    TermView term;
    TRY(evaluate(run_evaluator(run), expression, &value));
    step->truth = run->evaluator.truth;
    TRY(value_to_term(&value, &run->functions.scratch, &term));
    return terms_lend(&run->terms, bind->lender, term, &bind->result);
}

static Status bind_next(Step *step, Execution *run, bool *found)
{
    BindStep *bind = (BindStep *)step;
    *found = bind->gate.passes && binder_try(&bind->target, run->row, &bind->result);
    bind->gate.passes = false;
    if (!*found) {
        binder_undo(&bind->target, run->row);
    }
    return STATUS_OK;
}

Status step_bind(Execution *run, const Pattern *bind, bool continues, Step **step)
{
    static const StepType type = {bind_open, bind_next, NULL};
    BindStep *made;
    TRY(STEP_NEW(run, &type, &made));
    made->expression = bind->expression;
    made->continues = continues;
    *step = &made->gate.step;
    TRY(terms_add_lender(&run->terms, &made->lender));
    return binder_start(run, bind->slots, &made->target);
}
