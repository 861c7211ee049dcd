#include "rdf/sparql/run/evaluate.h"

enum {
    FEW_ARGUMENTS = 4,
    LONG_TEXT = 4096 /* work on such a text is too slow for the clock to wait a thousand ticks */
};

static Logic logic_of(bool truth)
{
    return truth ? LOGIC_TRUE : LOGIC_FALSE;
}

/* The id of a variable or a constant; NO_TERM if there is none at hand. */
static TermId id_of(const Evaluator *evaluator, const Expression *expression)
{
    bool has_id = expression->kind == EXPRESSION_VARIABLE ||
                  (expression->kind == EXPRESSION_CONSTANT && evaluator->row_has_constants);
    return has_id ? evaluator->row[expression->slot] : NO_TERM;
}

/* Only two literals can be equal without being the same term. */
static bool ids_decide_equality(TermId a, TermId b)
{
    return a && b && (term_id_kind(a) != TERM_LITERAL || term_id_kind(b) != TERM_LITERAL);
}

/* Points `*value` at a constant's value, or at the result in `room`. */
static Status operand(Evaluator *evaluator, const Expression *expression, Value *room,
                      const Value **value)
{
    bool is_constant = expression->kind == EXPRESSION_CONSTANT;
    *value = is_constant ? expression->value : room;
    return is_constant ? STATUS_OK : evaluate(evaluator, expression, room);
}

static Status evaluate_comparison(Evaluator *evaluator, const Expression *expression, Logic *result)
{
    Comparison comparison = expression->comparison;
    if (comparison == COMPARE_EQUAL || comparison == COMPARE_NOT_EQUAL) {
        TermId a = id_of(evaluator, expression->arguments[0]);
        TermId b = id_of(evaluator, expression->arguments[1]);
        if (ids_decide_equality(a, b)) {
            *result = logic_of((a == b) == (comparison == COMPARE_EQUAL));
            return STATUS_OK;
        }
    }
    Value room[2];
    const Value *a;
    const Value *b;
    TRY(operand(evaluator, expression->arguments[0], &room[0], &a));
    TRY(operand(evaluator, expression->arguments[1], &room[1], &b));
    *result = value_compare(comparison, a, b);
    return STATUS_OK;
}

static Status evaluate_in(Evaluator *evaluator, const Expression *expression, Logic *result)
{
    TermId sought_id = id_of(evaluator, expression->arguments[0]);
    Value sought;
    TRY(evaluate(evaluator, expression->arguments[0], &sought));
    *result = LOGIC_FALSE;
    for (uint32_t i = 1; i < expression->count && *result != LOGIC_TRUE; i++) {
        TRY(budget_tick(evaluator->functions->budget));
        TermId id = id_of(evaluator, expression->arguments[i]);
        Logic equal = logic_of(id == sought_id);
        if (!ids_decide_equality(id, sought_id)) {
            Value room;
            const Value *member;
            TRY(operand(evaluator, expression->arguments[i], &room, &member));
            equal = value_compare(COMPARE_EQUAL, &sought, member);
        }
        *result = equal == LOGIC_FALSE ? *result : equal;
    }
    return STATUS_OK;
}

/* One operand that is `decisive` decides, and the surest of those counts. Otherwise the result
 * rests on them all. */
static Status evaluate_connective(Evaluator *evaluator, const Expression *expression,
                                  Logic decisive, Logic *result)
{
    Truth before = evaluator->truth;
    Truth surest = TRUTH_INCONSISTENT;
    Truth worst = TRUTH_TRUE;
    *result = logic_of(decisive == LOGIC_FALSE);
    for (uint32_t i = 0; i < expression->count && surest != TRUTH_TRUE; i++) {
        Logic logic;
        evaluator->truth = TRUTH_TRUE;
        TRY(budget_tick(evaluator->functions->budget));
        TRY(evaluate_logic(evaluator, expression->arguments[i], &logic));
        worst = truth_worst(worst, evaluator->truth);
        if (logic == decisive) {
            *result = decisive;
            surest = truth_best(surest, evaluator->truth);
        } else if (logic == LOGIC_ERROR && *result != decisive) {
            *result = LOGIC_ERROR;
        }
    }
    evaluator->truth = truth_worst(before, *result == decisive ? surest : worst);
    return STATUS_OK;
}

static Status evaluate_not(Evaluator *evaluator, const Expression *expression, Logic *result)
{
    evaluator->negated = !evaluator->negated;
    TRY(evaluate_logic(evaluator, expression->arguments[0], result));
    evaluator->negated = !evaluator->negated;
    *result = *result == LOGIC_ERROR ? LOGIC_ERROR : logic_of(*result == LOGIC_FALSE);
    return STATUS_OK;
}

static Status evaluate_exists(Evaluator *evaluator, const Expression *expression, Logic *result)
{
    Truth before = evaluator->truth;
    Truth truth;
    bool found;
    TRY(evaluator->exists(evaluator, expression->pattern, &found, &truth));
    evaluator->truth = truth_worst(before, truth);
    *result = logic_of(found);
    return STATUS_OK;
}

Status evaluate_logic(Evaluator *evaluator, const Expression *expression, Logic *result)
{
    switch (expression->kind) {
    case EXPRESSION_COMPARE:
        return evaluate_comparison(evaluator, expression, result);
    case EXPRESSION_AND:
        return evaluate_connective(evaluator, expression, LOGIC_FALSE, result);
    case EXPRESSION_OR:
        return evaluate_connective(evaluator, expression, LOGIC_TRUE, result);
    case EXPRESSION_NOT:
        return evaluate_not(evaluator, expression, result);
    case EXPRESSION_IN:
        return evaluate_in(evaluator, expression, result);
    case EXPRESSION_EXISTS:
        return evaluate_exists(evaluator, expression, result);
    case EXPRESSION_BOUND:
        *result = logic_of(id_of(evaluator, expression->arguments[0]) != NO_TERM);
        return STATUS_OK;
    default: {
        Value value;
        TRY(evaluate(evaluator, expression, &value));
        *result = value_logic(&value);
        return STATUS_OK;
    }
    }
}

static Status evaluate_call(Evaluator *evaluator, const Expression *call, Value *result)
{
    FunctionContext *functions = evaluator->functions;
    Value few[FEW_ARGUMENTS];
    Value *arguments = few;
    if (call->count > FEW_ARGUMENTS) {
        TRY(ARENA_NEW(&functions->scratch, &arguments, call->count));
    }
    for (uint32_t i = 0; i < call->count; i++) {
        TRY(budget_tick(functions->budget));
        TRY(evaluate(evaluator, call->arguments[i], &arguments[i]));
    }
    return function_call(call->function, functions, arguments, call->count, result);
}

static Status evaluate_value(Evaluator *evaluator, const Expression *expression, Value *result)
{
    Logic logic;
    switch (expression->kind) {
    case EXPRESSION_CONSTANT:
        *result = *expression->value;
        return STATUS_OK;
    case EXPRESSION_VARIABLE:
        *result = value_of_term(terms_view(evaluator->terms, evaluator->row[expression->slot]));
        return STATUS_OK;
    case EXPRESSION_CALL:
        return evaluate_call(evaluator, expression, result);
    case EXPRESSION_UNKNOWN_CALL:
        return STATUS_UNSUPPORTED; /* it is refused, with its place, before any evaluation */
    case EXPRESSION_IF:
        TRY(evaluate_logic(evaluator, expression->arguments[0], &logic));
        *result = (Value){0};
        return logic == LOGIC_ERROR
                   ? STATUS_OK
                   : evaluate(evaluator, expression->arguments[logic == LOGIC_TRUE ? 1 : 2],
                              result);
    case EXPRESSION_COALESCE:
        *result = (Value){0};
        for (uint32_t i = 0; i < expression->count && result->type == VALUE_ERROR; i++) {
            TRY(budget_tick(evaluator->functions->budget));
            TRY(evaluate(evaluator, expression->arguments[i], result));
        }
        return STATUS_OK;
    default:
        TRY(evaluate_logic(evaluator, expression, &logic));
        *result = value_of_logic(logic);
        return STATUS_OK;
    }
}

Status evaluate(Evaluator *evaluator, const Expression *expression, Value *result)
{
    TRY(evaluate_value(evaluator, expression, result));
    bool is_long = result->term.text.length > LONG_TEXT;
    return is_long ? budget_check(evaluator->functions->budget) : STATUS_OK;
}
