/* The operators and functions on numbers. */
#include "rdf/value/call.h"

#include <math.h>

static double compute_reals(Arithmetic operation, double x, double y)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return x + y;
    case ARITHMETIC_SUBTRACT:
        return x - y;
    case ARITHMETIC_MULTIPLY:
        return x * y;
    default:
        return x / y;
    }
}

static Status compute_exact(Arithmetic operation, FunctionContext *context, const Exact *a,
                            const Exact *b, Value *result)
{
    if (operation == ARITHMETIC_DIVIDE) {
        result->type = exact_sign(b) ? VALUE_DECIMAL : VALUE_ERROR;
    }
    if (result->type == VALUE_ERROR) {
        return STATUS_OK;
    }
    if (a->spelling.length || b->spelling.length) {
        TRY(budget_check(context->budget));
    }
    return call_exact_status(context,
                             exact_arithmetic(operation, a, b, &context->scratch, &result->exact));
}

Status value_arithmetic(Arithmetic operation, FunctionContext *context, const Value *a,
                        const Value *b, Value *result)
{
    Value computed = {.type = a->type > b->type ? a->type : b->type};
    if (!value_is_number(a) || !value_is_number(b)) {
        static const Function calendar = {"date arithmetic",         2, 2,
                                          apply_calendar_arithmetic, 0, false};
        const Value operands[] = {*a, *b};
        computed.type = VALUE_ERROR;
        TRY(calendar.apply(&(Call){&calendar, context, operands, 2, (int)operation, &computed}));
    } else if (type_is_exact(computed.type)) {
        TRY(compute_exact(operation, context, &a->exact, &b->exact, &computed));
    } else {
        /* A double has more than twice the bits of a float, so rounding twice does no harm. */
        computed.real =
            compute_reals(operation, value_real(a, computed.type), value_real(b, computed.type));
        computed.real = value_real(&computed, computed.type);
    }
    *result = computed;
    return STATUS_OK;
}

/* Gives the number or its negation, in the widest datatype of its kind. */
static Status return_signed(const Call *call, bool negate)
{
    const Value *number = &call->arguments[0];
    if (!value_is_number(number) && !type_is_duration(number->type)) {
        return STATUS_OK;
    }
    Value sign = value_of_integer(negate ? -1 : 1);
    return value_arithmetic(ARITHMETIC_MULTIPLY, call->context, number, &sign, call->result);
}

Status apply_arithmetic(const Call *call)
{
    if (call->count == 1) {
        return return_signed(call, call->variant == ARITHMETIC_SUBTRACT);
    }
    return value_arithmetic((Arithmetic)call->variant, call->context, &call->arguments[0],
                            &call->arguments[1], call->result);
}

Status apply_abs(const Call *call)
{
    const Value *number = &call->arguments[0];
    if (!value_is_number(number)) {
        return STATUS_OK;
    }
    return return_signed(call, type_is_exact(number->type) ? exact_sign(&number->exact) < 0
                                                           : signbit(number->real));
}

static double round_real(Rounding rounding, double real)
{
    double down = floor(real);
    bool up = rounding == ROUND_UP || (rounding == ROUND_NEAREST && real - down >= 0.5);
    return up ? ceil(real) : down;
}

Status apply_round(const Call *call)
{
    const Value *number = &call->arguments[0];
    Rounding rounding = (Rounding)call->variant;
    if (!value_is_number(number)) {
        return STATUS_OK;
    }
    call->result->type = number->type;
    if (type_is_exact(number->type)) {
        return call_exact_status(
            call->context,
            exact_round(rounding, &number->exact, &call->context->scratch, &call->result->exact));
    }
    call->result->real = round_real(rounding, number->real);
    return STATUS_OK;
}

Status apply_math(const Call *call)
{
    static double (*const unary[])(double) = {
        [MATH_SQRT] = sqrt, [MATH_EXP] = exp,   [MATH_LOG] = log, [MATH_LOG10] = log10,
        [MATH_SIN] = sin,   [MATH_COS] = cos,   [MATH_TAN] = tan, [MATH_ASIN] = asin,
        [MATH_ACOS] = acos, [MATH_ATAN] = atan,
    };
    double reals[2] = {0};
    for (size_t i = 0; i < call->count; i++) {
        if (!value_is_number(&call->arguments[i])) {
            return STATUS_OK;
        }
        reals[i] = value_real(&call->arguments[i], VALUE_DOUBLE);
    }
    *call->result = (Value){.type = VALUE_DOUBLE, .real = M_PI};
    if (call->count == 1) {
        call->result->real = unary[call->variant](reals[0]);
    } else if (call->count == 2) {
        call->result->real = (call->variant == MATH_POW ? pow : atan2)(reals[0], reals[1]);
    }
    return STATUS_OK;
}
