/* Numbers: exact integers and decimals, and the spelling of floating-point ones.
 *
 * An exact number of up to 18 digits is a machine word and a scale. A longer one stays the text
 * that spells it, so reading and comparing never allocate; only arithmetic on it goes through GMP.
 */
#pragma once

#include <stdint.h>

#include "rdf/base/arena.h"
#include "rdf/base/buffer.h"

enum {
    MAX_EXACT_DIGITS = 10000, /* of an operand or a result of arithmetic */
    QUOTIENT_DIGITS = 24 /* after the point, in a quotient that does not end; more if it is tiny */
};

typedef struct {
    int64_t units; /* the number is units / 10^scale, with the least scale that does */
    int scale;
    Text spelling; /* borrowed; if it is not empty, it is the number instead */
} Exact;

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE,
} Arithmetic;

typedef enum {
    ROUND_DOWN,
    ROUND_UP,
    ROUND_NEAREST, /* a half goes up */
} Rounding;

/* Reads the lexical form of an xsd:decimal. The number may borrow `text`. */
bool exact_read(Text text, Exact *exact);

/* Appends the canonical form, in which a whole number has no point. */
void exact_write(Buffer *out, const Exact *exact);

int exact_sign(const Exact *exact);
int exact_compare(const Exact *a, const Exact *b);
Exact exact_truncate(const Exact *exact);

/* These keep long results in `arena`, and return STATUS_LIMIT past MAX_EXACT_DIGITS.
 * A divisor must not be zero. */
Status exact_arithmetic(Arithmetic operation, const Exact *a, const Exact *b, Arena *arena,
                        Exact *result);
Status exact_round(Rounding rounding, const Exact *exact, Arena *arena, Exact *result);

/* Brings a fraction of whole numbers, with a positive bottom, to its lowest terms. One that a
 * decimal can express becomes that decimal over 1. */
Status exact_reduce(Exact *top, Exact *bottom, Arena *arena);

/* A number without its leading and trailing zeros. Zero has no digits, and is not negative. */
typedef struct {
    bool negative;
    Text whole;
    Text fraction;
} Digits;

typedef struct {
    char bytes[24];
} DigitRoom;

/* The digits borrow from `exact` or `room`. */
Digits exact_digits(const Exact *exact, DigitRoom *room);

/* The rest is for xsd:double, or with `single` for xsd:float. None of it depends on the locale. */
bool real_read(Text text, bool single, double *real);
double real_of_exact(const Exact *exact, bool single);

/* Compares without rounding. `real` must not be NaN. */
int real_compare_exact(double real, const Exact *exact);

/* Appends the canonical form, such as 1.5E3, with the fewest digits that read back the same. */
void real_write(Buffer *out, double real, bool single);

/* Appends a finite number without an exponent. */
void real_write_decimal(Buffer *out, double real, bool single);
