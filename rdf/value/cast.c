/* Casts, after XPath's table. */
#include "rdf/value/call.h"

#include <math.h>

#include "rdf/value/lexical.h"

Status call_make_exact(const Call *call, const Value *number, Value *exact)
{
    *exact = (Value){0};
    if (type_is_exact(number->type)) {
        *exact = (Value){.type = VALUE_DECIMAL, .exact = number->exact};
    } else if (isfinite(number->real)) {
        real_write_decimal(call_draft(call), number->real, number->type == VALUE_FLOAT);
        Text text;
        TRY(call_keep_draft(call, &text));
        xsd_read(xsd_type_of(VALUE_DECIMAL), text, exact);
    }
    return STATUS_OK;
}

static Status cast_to_string(const Call *call, const Value *value)
{
    if (value->type == VALUE_IRI || type_is_string(value->type) || value->type >= VALUE_ILL_TYPED) {
        return call_return_text(call, value->term.text, NULL);
    }
    if (value->type == VALUE_BLANK) {
        return STATUS_OK;
    }
    bool is_real = value->type == VALUE_FLOAT || value->type == VALUE_DOUBLE;
    if (is_real && (value->real == 0 || (fabs(value->real) >= 1e-6 && fabs(value->real) < 1e6))) {
        real_write_decimal(call_draft(call), value->real, value->type == VALUE_FLOAT);
    } else {
        xsd_write(call_draft(call), value);
    }
    return call_return_draft(call, NULL);
}

static Status cast_number(const Call *call, const Value *number, ValueType type, Value *cast)
{
    if (type == VALUE_BOOLEAN) {
        *cast = value_of_logic(value_logic(number));
    } else if (type == VALUE_FLOAT || type == VALUE_DOUBLE) {
        *cast = (Value){.type = type, .real = value_real(number, type)};
    } else if (type_is_exact(type)) {
        TRY(call_make_exact(call, number, cast));
        if (cast->type != VALUE_ERROR && type == VALUE_INTEGER) {
            *cast = (Value){.type = type, .exact = exact_truncate(&cast->exact)};
        }
    }
    return STATUS_OK;
}

/* A date or time gives the types that have no field which it lacks, and a date gives its midnight.
 */
static Value cast_calendar(const Value *value, const XsdType *target)
{
    Value cast = {0};
    if (type_is_duration(value->type) && type_is_duration(target->type)) {
        cast.type = target->type;
        cast.duration.months = target->parts & PART_MONTH ? value->duration.months : 0;
        cast.duration.seconds = target->parts & PART_TIME ? value->duration.seconds : (Seconds){0};
    } else if (type_is_moment(value->type) && type_is_moment(target->type) &&
               (!(target->parts & ~xsd_type_of(value->type)->parts) ||
                (value->type == VALUE_DATE && target->type == VALUE_DATE_TIME))) {
        cast.type = target->type;
        cast.moment = moment_keep(value->moment, target->parts);
    }
    return cast;
}

/* A computed value has the widest datatype of its kind, so a narrower one needs a term. */
static Status return_as(const Call *call, const Value *value, const XsdType *target)
{
    if (value->type == VALUE_ERROR || target == xsd_type_of(value->type)) {
        *call->result = *value;
        return STATUS_OK;
    }
    TermView term;
    TRY(value_to_term(value, &call->context->scratch, &term));
    term.datatype = target->iri;
    Value narrowed = value_of_term(term);
    if (narrowed.type != VALUE_ILL_TYPED) {
        *call->result = narrowed;
    }
    return STATUS_OK;
}

Status call_cast(const Call *call, const XsdType *target)
{
    const Value *value = &call->arguments[0];
    Value cast = {0};
    if (target->type == VALUE_STRING) {
        return cast_to_string(call, value);
    }
    if (value->type == VALUE_STRING) {
        if (xsd_read(target, scan_trim(value->term.text), &cast) != READING_VALID) {
            return STATUS_OK;
        }
    } else if (value->type == VALUE_BOOLEAN) {
        Value number = value_of_integer(value->boolean);
        TRY(cast_number(call, &number, target->type, &cast));
    } else if (value_is_number(value)) {
        TRY(cast_number(call, value, target->type, &cast));
    } else {
        cast = cast_calendar(value, target);
    }
    return return_as(call, &cast, target);
}
