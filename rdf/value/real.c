/* Floating-point numbers as text. The C library does the rounding, but never sees or chooses a
 * decimal point, since that is the locale's. */
#include "rdf/value/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "rdf/value/lexical.h"

enum {
    DECIDING_DIGITS = 780, /* past these, it only matters whether any digit is not zero */
    EXPANSION_SIZE = 1400, /* holds any double in full */
};

static double nearest_real(Digits digits, int64_t exponent, bool single)
{
    char text[DECIDING_DIGITS + 32];
    size_t length = 0;
    bool more = false;
    exponent -= (int64_t)digits.fraction.length;
    for (size_t i = 0; i < digits.whole.length + digits.fraction.length; i++) {
        const char *digit = i < digits.whole.length
                                ? &digits.whole.bytes[i]
                                : &digits.fraction.bytes[i - digits.whole.length];
        if (length == DECIDING_DIGITS) {
            more |= *digit != '0';
            exponent++;
        } else if (length || *digit != '0') {
            text[length++] = *digit;
        }
    }
    snprintf(text + length, sizeof text - length, "%de%lld", more, (long long)exponent - 1);
    double real = single ? strtof(text, NULL) : strtod(text, NULL);
    return digits.negative ? -real : real;
}

static bool read_exponent(Text *rest, int64_t *exponent)
{
    *exponent = 0;
    if (!scan_char(rest, 'e') && !scan_char(rest, 'E')) {
        return true;
    }
    int sign = scan_sign(rest) ? -1 : 1;
    Text digits = scan_digits(rest);
    for (size_t i = 0; i < digits.length && *exponent < INT64_MAX / 100; i++) {
        *exponent = *exponent * 10 + (digits.bytes[i] - '0');
    }
    *exponent *= sign;
    return digits.length;
}

bool real_read(Text text, bool single, double *real)
{
    if (text_equal(text, TEXT("NaN"))) {
        *real = NAN;
        return true;
    }
    Digits digits = {.negative = scan_sign(&text)};
    if (text_equal(text, TEXT("INF"))) {
        *real = digits.negative ? -INFINITY : INFINITY;
        return true;
    }
    digits.whole = scan_digits(&text);
    scan_char(&text, '.');
    digits.fraction = scan_digits(&text);
    int64_t exponent;
    if (!read_exponent(&text, &exponent) || text.length ||
        !(digits.whole.length || digits.fraction.length)) {
        return false;
    }
    *real = nearest_real(digits, exponent, single);
    return true;
}

double real_of_exact(const Exact *exact, bool single)
{
    if (!exact->spelling.length && !exact->scale) {
        return single ? (float)exact->units : (double)exact->units;
    }
    DigitRoom room;
    return nearest_real(exact_digits(exact, &room), 0, single);
}

int real_compare_exact(double real, const Exact *exact)
{
    double rounded = real_of_exact(exact, false);
    if (real != rounded) {
        return real < rounded ? -1 : 1;
    }
    if (isinf(real)) {
        return real < 0 ? -1 : 1;
    }
    if (real == trunc(real) && fabs(real) < 1e18) {
        return exact_compare(&(Exact){.units = (int64_t)real}, exact);
    }
    /* Each binary place takes one decimal place. */
    int exponent;
    frexp(real, &exponent);
    int places = exponent < DBL_MANT_DIG ? DBL_MANT_DIG - exponent : 1;
    char text[EXPANSION_SIZE];
    size_t length = (size_t)snprintf(text, sizeof text, "%.*f", places, real);
    size_t point = strspn(text, "-0123456789");
    text[point] = '.';
    memmove(text + point + 1, text + length - places, (size_t)places + 1);
    Exact expansion = {0};
    exact_read(text_of(text), &expansion);
    return exact_compare(&expansion, exact);
}

/* The magnitude is d.ddd times ten to the `exponent`. */
typedef struct {
    char digits[32];
    int count;
    int exponent;
} Scientific;

static Scientific round_to_digits(double magnitude, int count)
{
    char text[64];
    snprintf(text, sizeof text, "%.*e", count - 1, magnitude);
    Scientific number = {0};
    const char *at = text;
    for (; *at != 'e'; at++) {
        if (is_digit(*at)) {
            number.digits[number.count++] = *at;
        }
    }
    number.exponent = (int)strtol(at + 1, NULL, 10);
    while (number.count > 1 && number.digits[number.count - 1] == '0') {
        number.digits[--number.count] = '\0';
    }
    return number;
}

static Scientific shortest(double magnitude, bool single)
{
    bool subnormal = magnitude < (single ? FLT_MIN : DBL_MIN);
    int count = single ? FLT_DIG : DBL_DIG;
    for (count = subnormal ? 1 : count;; count++) {
        Scientific number = round_to_digits(magnitude, count);
        Digits digits = {.fraction = text_of(number.digits)};
        if (count == DBL_DECIMAL_DIG ||
            nearest_real(digits, number.exponent + 1, single) == magnitude) {
            return number;
        }
    }
}

void real_write(Buffer *out, double real, bool single)
{
    if (isnan(real)) {
        buffer_append_string(out, "NaN");
    } else if (isinf(real)) {
        buffer_append_string(out, real < 0 ? "-INF" : "INF");
    } else {
        Scientific number = shortest(fabs(real), single);
        buffer_printf(out, "%s%c.%sE%d", signbit(real) ? "-" : "", number.digits[0],
                      number.count > 1 ? number.digits + 1 : "0", number.exponent);
    }
}

void real_write_decimal(Buffer *out, double real, bool single)
{
    if (real == trunc(real)) {
        buffer_printf(out, "%.0f", real);
        return;
    }
    Scientific number = shortest(fabs(real), single);
    int whole = number.exponent + 1;
    buffer_append_string(out, real < 0 ? "-" : "");
    if (whole > 0) {
        buffer_printf(out, "%.*s.%s", whole, number.digits, number.digits + whole);
        return;
    }
    buffer_append_string(out, "0.");
    for (; whole < 0; whole++) {
        buffer_append_char(out, '0');
    }
    buffer_append_string(out, number.digits);
}
