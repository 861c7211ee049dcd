/* The comparison operators, and the order of ORDER BY. */
#include "rdf/value/value.h"

#include <math.h>

#include "rdf/value/lexical.h"
#include "rdf/value/xsd.h"

/* The outcomes of a comparison, besides -1, 0, 1 and ORDER_UNKNOWN. */
enum {
    ORDER_NAN = ORDER_UNKNOWN + 1, /* unequal, and neither less nor greater */
    ORDER_SAME,                    /* equal, of a kind that has no order */
    ORDER_DIFFERENT,               /* unequal, and asking which is less is an error */
};

/* Values can be less than each other only within a family. */
static ValueType family_of(const Value *value)
{
    if (value_is_number(value)) {
        return VALUE_INTEGER;
    }
    if (type_is_duration(value->type)) {
        return VALUE_DURATION;
    }
    return value->type == VALUE_ILL_TYPED ? VALUE_OPAQUE : value->type;
}

static int compare_numbers(const Value *a, const Value *b)
{
    ValueType type = a->type > b->type ? a->type : b->type;
    if (type_is_exact(type)) {
        return exact_compare(&a->exact, &b->exact);
    }
    double x = value_real(a, type);
    double y = value_real(b, type);
    return isunordered(x, y) ? ORDER_NAN : (x > y) - (x < y);
}

static int compare_within(ValueType family, const Value *a, const Value *b)
{
    switch (family) {
    case VALUE_ERROR:
        return ORDER_UNKNOWN;
    case VALUE_BLANK:
    case VALUE_IRI:
        return text_equal(a->term.text, b->term.text) ? ORDER_SAME : ORDER_DIFFERENT;
    case VALUE_INTEGER:
        return compare_numbers(a, b);
    case VALUE_BOOLEAN:
        return a->boolean - b->boolean;
    case VALUE_STRING:
    case VALUE_TAGGED_STRING:
        return text_equal_folded(a->term.language, b->term.language)
                   ? text_order(a->term.text, b->term.text)
                   : ORDER_DIFFERENT;
    case VALUE_DURATION: {
        int order = duration_compare(&a->duration, &b->duration);
        return order == ORDER_UNKNOWN ? ORDER_DIFFERENT : order;
    }
    case VALUE_OPAQUE:
        return term_equal(a->term, b->term) ? ORDER_SAME : ORDER_UNKNOWN;
    default:
        return moment_compare(&a->moment, &b->moment);
    }
}

/* A literal whose value is not known might equal any other, except one with a language tag. */
static int compare_across(ValueType a, ValueType b)
{
    ValueType low = a < b ? a : b;
    bool opaque = a == VALUE_OPAQUE || b == VALUE_OPAQUE;
    bool unknown = low == VALUE_ERROR || (opaque && low > VALUE_IRI && low != VALUE_TAGGED_STRING);
    return unknown ? ORDER_UNKNOWN : ORDER_DIFFERENT;
}

Logic value_compare(Comparison comparison, const Value *a, const Value *b)
{
    ValueType family = family_of(a);
    int order = family == family_of(b) ? compare_within(family, a, b)
                                       : compare_across(family, family_of(b));
    if (order == ORDER_UNKNOWN || (order >= ORDER_SAME && comparison >= COMPARE_LESS)) {
        return LOGIC_ERROR;
    }
    bool equal = order == 0 || order == ORDER_SAME;
    const bool holds[] = {
        [COMPARE_EQUAL] = equal,        [COMPARE_NOT_EQUAL] = !equal,
        [COMPARE_LESS] = order == -1,   [COMPARE_LESS_OR_EQUAL] = order == -1 || equal,
        [COMPARE_GREATER] = order == 1, [COMPARE_GREATER_OR_EQUAL] = order == 1 || equal,
    };
    return holds[comparison] ? LOGIC_TRUE : LOGIC_FALSE;
}

/* Promotion rounds, which would make ties intransitive, so this does not promote. NaN is last. */
static int order_numbers(const Value *a, const Value *b)
{
    bool a_exact = type_is_exact(a->type);
    bool b_exact = type_is_exact(b->type);
    bool a_nan = !a_exact && isnan(a->real);
    bool b_nan = !b_exact && isnan(b->real);
    if (a_nan || b_nan) {
        return a_nan - b_nan;
    }
    if (a_exact == b_exact) {
        return compare_numbers(a, b);
    }
    return b_exact ? real_compare_exact(a->real, &b->exact)
                   : -real_compare_exact(b->real, &a->exact);
}

static int order_tags(Text a, Text b)
{
    for (size_t i = 0; i < a.length && i < b.length; i++) {
        int difference = ascii_lower(a.bytes[i]) - ascii_lower(b.bytes[i]);
        if (difference) {
            return difference;
        }
    }
    return (a.length > b.length) - (a.length < b.length);
}

static int order_terms(TermView a, TermView b)
{
    int order = text_order(a.text, b.text);
    order = order ? order : order_tags(a.language, b.language);
    return order ? order : text_order(a.datatype, b.datatype);
}

/* Strings sort together whatever their tags, and a date sorts as its midnight. */
static ValueType rank_of(const Value *value)
{
    if (value->type == VALUE_TAGGED_STRING) {
        return VALUE_STRING;
    }
    return value->type == VALUE_DATE ? VALUE_DATE_TIME : family_of(value);
}

int value_order(const Value *a, const Value *b)
{
    ValueType rank = rank_of(a);
    if (rank != rank_of(b)) {
        return rank < rank_of(b) ? -1 : 1;
    }
    if (type_is_moment(rank)) {
        return seconds_compare(moment_instant(&a->moment), moment_instant(&b->moment));
    }
    switch (rank) {
    case VALUE_INTEGER:
        return order_numbers(a, b);
    case VALUE_BOOLEAN:
        return a->boolean - b->boolean;
    case VALUE_DURATION:
        return duration_order(&a->duration, &b->duration);
    default:
        return order_terms(a->term, b->term);
    }
}
