/* The values of SPARQL expressions.
 *
 * A value is plain data that borrows its text: from the term that it was read from, or from the
 * scratch arena of the call that computed it. An expression error is a value too, the zeroed one;
 * a Status other than STATUS_OK means that the whole query must stop. */
#pragma once

#include "rdf/store/term.h"
#include "rdf/value/calendar.h"
#include "rdf/value/number.h"

typedef enum {
    VALUE_ERROR, /* or unbound */
    VALUE_BLANK,
    VALUE_IRI,
    VALUE_INTEGER, /* the numbers, in the order of promotion */
    VALUE_DECIMAL,
    VALUE_FLOAT,
    VALUE_DOUBLE,
    VALUE_BOOLEAN,
    VALUE_STRING,
    VALUE_TAGGED_STRING,
    VALUE_DATE_TIME,
    VALUE_DATE,
    VALUE_TIME,
    VALUE_YEAR_MONTH,
    VALUE_YEAR,
    VALUE_MONTH_DAY,
    VALUE_MONTH,
    VALUE_DAY,
    VALUE_DURATION,
    VALUE_YEAR_MONTH_DURATION,
    VALUE_DAY_TIME_DURATION,
    VALUE_ILL_TYPED, /* one of the datatypes above, with text that is no value of it */
    VALUE_OPAQUE,    /* any other literal */
} ValueType;

typedef struct {
    ValueType type;
    TermView term; /* TERM_NONE for a computed number, boolean, date or duration */
    union {
        bool boolean;
        Exact exact;
        double real; /* a float is widened */
        Moment moment;
        Duration duration;
    };
} Value;

/* TERM_NONE gives the error. */
Value value_of_term(TermView term);
Value value_of_boolean(bool boolean);
Value value_of_integer(int64_t integer);
Value value_of_string(Text text);

/* Gives the term that the value was read from, or else its canonical spelling, made in `arena`.
 * The error gives TERM_NONE. */
Status value_to_term(const Value *value, Arena *arena, TermView *term);

/* Moves the text that the value borrows into `home`, in place of what was there. The value may
 * already borrow from it. This is for running totals, which outlive many scratch arenas. */
Status value_keep(Value *value, Buffer *home);

static inline bool value_is_number(const Value *value)
{
    return value->type >= VALUE_INTEGER && value->type <= VALUE_DOUBLE;
}

/* SPARQL's three-valued logic. */
typedef enum {
    LOGIC_FALSE,
    LOGIC_TRUE,
    LOGIC_ERROR,
} Logic;

/* The effective boolean value. */
Logic value_logic(const Value *value);
Value value_of_logic(Logic logic);

typedef enum {
    COMPARE_EQUAL,
    COMPARE_NOT_EQUAL,
    COMPARE_LESS,
    COMPARE_LESS_OR_EQUAL,
    COMPARE_GREATER,
    COMPARE_GREATER_OR_EQUAL,
} Comparison;

/* The operators =, !=, <, <=, > and >=. */
Logic value_compare(Comparison comparison, const Value *a, const Value *b);

/* The order of ORDER BY, MIN and MAX, with the sign of strcmp(). It is transitive, puts the error
 * first and agrees with `<`. Equal values that are spelled differently, like 1 and 1.0, tie. */
int value_order(const Value *a, const Value *b);
