/* The operators and functions on dates, times and durations, after XPath. A result outside the
 * calendar's range is an expression error, as overflow is in XPath. */
#include "rdf/value/call.h"

#include <stdlib.h>

static Status return_moment(const Call *call, ValueType type, Moment moment)
{
    moment = moment_keep(moment, xsd_type_of(type)->parts);
    if (moment_in_range(&moment)) {
        *call->result = (Value){.type = type, .moment = moment};
    }
    return STATUS_OK;
}

static Status return_duration(const Call *call, ValueType type, Duration duration)
{
    int seconds_sign = seconds_compare(duration.seconds, (Seconds){0});
    if (duration.months * seconds_sign >= 0 && duration_in_range(&duration)) {
        *call->result = (Value){.type = type, .duration = duration};
    }
    return STATUS_OK;
}

static Status decimal_of_seconds(const Call *call, Seconds seconds, Value *decimal)
{
    seconds_write(call_draft(call), seconds, 1);
    Text text;
    TRY(call_keep_draft(call, &text));
    *decimal = (Value){0};
    xsd_read(xsd_type_of(VALUE_DECIMAL), text, decimal);
    return STATUS_OK;
}

/* Drops what is finer than an attosecond. Returns false if the number is too large. */
static bool seconds_of_exact(const Exact *exact, Seconds *seconds)
{
    DigitRoom room;
    Digits digits = exact_digits(exact, &room);
    if (digits.whole.length > 18) {
        return false;
    }
    *seconds = (Seconds){0};
    for (size_t i = 0; i < digits.whole.length; i++) {
        seconds->whole = seconds->whole * 10 + (digits.whole.bytes[i] - '0');
    }
    int64_t place = ATTOSECONDS / 10;
    for (size_t i = 0; i < digits.fraction.length; i++, place /= 10) {
        seconds->fraction += place * (digits.fraction.bytes[i] - '0');
    }
    *seconds = digits.negative ? seconds_negate(*seconds) : *seconds;
    return true;
}

Status apply_now(const Call *call)
{
    return return_moment(call, VALUE_DATE_TIME, call->context->now);
}

static Status return_field(const Call *call, const int64_t fields[], int64_t fraction, int sign)
{
    if (call->variant != FIELD_SECONDS) {
        *call->result = value_of_integer(sign * fields[call->variant]);
        return STATUS_OK;
    }
    Seconds seconds = {fields[FIELD_SECONDS], fraction};
    return decimal_of_seconds(call, sign < 0 ? seconds_negate(seconds) : seconds, call->result);
}

static Status return_duration_field(const Call *call, Duration duration)
{
    bool negative = duration.months < 0 || duration.seconds.whole < 0;
    Duration size = negative ? duration_negate(duration) : duration;
    int64_t time = size.seconds.whole;
    const int64_t fields[] = {size.months / 12, size.months % 12, time / SECONDS_IN_DAY,
                              time / 3600 % 24, time / 60 % 60,   time % 60};
    return return_field(call, fields, size.seconds.fraction, negative ? -1 : 1);
}

Status apply_field(const Call *call)
{
    static const unsigned needed[] = {PART_YEAR, PART_MONTH, PART_DAY,
                                      PART_TIME, PART_TIME,  PART_TIME};
    const Value *value = &call->arguments[0];
    if (type_is_duration(value->type)) {
        return return_duration_field(call, value->duration);
    }
    if (!type_is_moment(value->type) ||
        !(xsd_type_of(value->type)->parts & needed[call->variant])) {
        return STATUS_OK;
    }
    Civil civil = moment_civil(&value->moment);
    int64_t time = civil.time.whole;
    const int64_t fields[] = {civil.year,  civil.month,    civil.day,
                              time / 3600, time / 60 % 60, time % 60};
    return return_field(call, fields, civil.time.fraction, 1);
}

Status apply_timezone(const Call *call)
{
    const Value *value = &call->arguments[0];
    if (!type_is_moment(value->type) || !value->moment.zoned) {
        return STATUS_OK;
    }
    return return_duration(call, VALUE_DAY_TIME_DURATION,
                           (Duration){.seconds = {value->moment.zone * 60L, 0}});
}

Status apply_tz(const Call *call)
{
    if (!type_is_moment(call->arguments[0].type)) {
        return STATUS_OK;
    }
    moment_write_zone(call_draft(call), &call->arguments[0].moment);
    return call_return_draft(call, NULL);
}

Status apply_adjust(const Call *call)
{
    const Value *value = &call->arguments[0];
    const Value *zone = &call->arguments[1];
    if (!type_is_moment(value->type) || !type_is_duration(zone->type) || zone->duration.months) {
        return STATUS_OK;
    }
    Seconds offset = zone->duration.seconds;
    if (offset.fraction || offset.whole % 60 || llabs(offset.whole / 60) > MAX_ZONE) {
        return STATUS_OK;
    }
    Moment moment = value->moment;
    Seconds clock = moment.zoned ? seconds_add(moment_instant(&moment), offset) : moment.clock;
    return return_moment(call, value->type, (Moment){clock, (int)(offset.whole / 60), true});
}

/* Where a zone is missing, this takes UTC. */
static Status subtract_moments(const Call *call, const Moment *a, const Moment *b)
{
    Seconds gap = seconds_add(moment_instant(a), seconds_negate(moment_instant(b)));
    return return_duration(call, VALUE_DAY_TIME_DURATION, (Duration){.seconds = gap});
}

static Status add_duration(const Call *call, const Value *value, ValueType type, Duration duration)
{
    if (type_is_duration(value->type)) {
        duration.months += value->duration.months;
        duration.seconds = seconds_add(duration.seconds, value->duration.seconds);
        return return_duration(call, type == value->type ? type : VALUE_DURATION, duration);
    }
    if (value->type == VALUE_DATE_TIME || value->type == VALUE_DATE ||
        (value->type == VALUE_TIME && !duration.months)) {
        return return_moment(call, value->type, moment_add(value->moment, &duration));
    }
    return STATUS_OK;
}

/* Multiplies or divides. `in_range` is only ever cleared. */
static Status scale_seconds(const Call *call, const Value *factor, Seconds *seconds, bool *in_range)
{
    Value scaled;
    TRY(decimal_of_seconds(call, *seconds, &scaled));
    TRY(value_arithmetic((Arithmetic)call->variant, call->context, &scaled, factor, &scaled));
    *in_range &= scaled.type != VALUE_ERROR && seconds_of_exact(&scaled.exact, seconds);
    return STATUS_OK;
}

static Status scale_duration(const Call *call, const Value *duration, const Value *number)
{
    Value factor;
    TRY(call_make_exact(call, number, &factor));
    Seconds months = {duration->duration.months, 0};
    Seconds seconds = duration->duration.seconds;
    bool in_range = true;
    TRY(scale_seconds(call, &factor, &months, &in_range));
    TRY(scale_seconds(call, &factor, &seconds, &in_range));
    months = seconds_add(months, (Seconds){0, ATTOSECONDS / 2});
    return in_range ? return_duration(call, duration->type, (Duration){months.whole, seconds})
                    : STATUS_OK;
}

static Status divide_durations(const Call *call, const Duration *a, const Duration *b)
{
    Value x = value_of_integer(a->months);
    Value y = value_of_integer(b->months);
    if (!a->months && !b->months) {
        TRY(decimal_of_seconds(call, a->seconds, &x));
        TRY(decimal_of_seconds(call, b->seconds, &y));
    } else if (seconds_compare(a->seconds, (Seconds){0}) ||
               seconds_compare(b->seconds, (Seconds){0})) {
        return STATUS_OK;
    }
    return value_arithmetic(ARITHMETIC_DIVIDE, call->context, &x, &y, call->result);
}

Status apply_calendar_arithmetic(const Call *call)
{
    const Value *a = &call->arguments[0];
    const Value *b = &call->arguments[1];
    switch ((Arithmetic)call->variant) {
    case ARITHMETIC_ADD:
        if (type_is_duration(a->type)) {
            return add_duration(call, b, a->type, a->duration);
        }
        return type_is_duration(b->type) ? add_duration(call, a, b->type, b->duration) : STATUS_OK;
    case ARITHMETIC_SUBTRACT:
        if (type_is_duration(b->type)) {
            return add_duration(call, a, b->type, duration_negate(b->duration));
        }
        return a->type == b->type && a->type >= VALUE_DATE_TIME && a->type <= VALUE_TIME
                   ? subtract_moments(call, &a->moment, &b->moment)
                   : STATUS_OK;
    case ARITHMETIC_MULTIPLY:
        if (value_is_number(a) && type_is_duration(b->type)) {
            return scale_duration(call, b, a);
        }
        break;
    case ARITHMETIC_DIVIDE:
        if (type_is_duration(a->type) && type_is_duration(b->type)) {
            return divide_durations(call, &a->duration, &b->duration);
        }
        break;
    }
    return type_is_duration(a->type) && value_is_number(b) ? scale_duration(call, a, b) : STATUS_OK;
}
