/* Integers and decimals. Arithmetic is tried on machine words, and done again with GMP if they
 * overflow. GMP cannot report a failed allocation, but the digit limit keeps each to a few kB. */
#include "rdf/value/number.h"

#include <gmp.h>

#include "rdf/value/lexical.h"

enum {
    WORD_DIGITS = 18
};

static int64_t power_of_ten(int exponent)
{
    int64_t power = 1;
    while (exponent-- > 0) {
        power *= 10;
    }
    return power;
}

static Digits trim_digits(Digits digits)
{
    while (scan_char(&digits.whole, '0')) {
    }
    while (text_ends_with(digits.fraction, TEXT("0"))) {
        digits.fraction.length--;
    }
    digits.negative &= digits.whole.length || digits.fraction.length;
    return digits;
}

static bool read_digits(Text text, Digits *digits)
{
    Digits read = {.negative = scan_sign(&text)};
    read.whole = scan_digits(&text);
    scan_char(&text, '.');
    read.fraction = scan_digits(&text);
    *digits = trim_digits(read);
    return !text.length && (read.whole.length || read.fraction.length);
}

static int64_t append_digits(int64_t units, Text digits)
{
    for (size_t i = 0; i < digits.length; i++) {
        units = units * 10 + (digits.bytes[i] - '0');
    }
    return units;
}

bool exact_read(Text text, Exact *exact)
{
    Digits digits;
    if (!read_digits(text, &digits)) {
        return false;
    }
    if (digits.whole.length + digits.fraction.length > WORD_DIGITS) {
        *exact = (Exact){.spelling = text};
        return true;
    }
    int64_t units = append_digits(append_digits(0, digits.whole), digits.fraction);
    *exact =
        (Exact){.units = digits.negative ? -units : units, .scale = (int)digits.fraction.length};
    return true;
}

Digits exact_digits(const Exact *exact, DigitRoom *room)
{
    Digits digits = {.negative = exact->units < 0};
    if (exact->spelling.length) {
        read_digits(exact->spelling, &digits);
        return digits;
    }
    uint64_t rest = digits.negative ? -(uint64_t)exact->units : (uint64_t)exact->units;
    size_t scale = (size_t)exact->scale;
    size_t count = 0;
    char *end = room->bytes + sizeof room->bytes;
    for (; rest || count < scale; rest /= 10) {
        *(end - ++count) = (char)('0' + rest % 10);
    }
    digits.whole = (Text){end - count, count - scale};
    digits.fraction = (Text){end - scale, scale};
    return digits;
}

void exact_write(Buffer *out, const Exact *exact)
{
    DigitRoom room;
    Digits digits = exact_digits(exact, &room);
    if (digits.negative) {
        buffer_append_char(out, '-');
    }
    buffer_append(out, digits.whole.length ? digits.whole : TEXT("0"));
    if (digits.fraction.length) {
        buffer_append_char(out, '.');
        buffer_append(out, digits.fraction);
    }
}

/* Gives both numbers in units of the finer one, if words can hold them. */
static bool align_words(const Exact *a, const Exact *b, int64_t *x, int64_t *y)
{
    return !a->spelling.length && !b->spelling.length &&
           !__builtin_mul_overflow(a->units, power_of_ten(b->scale - a->scale), x) &&
           !__builtin_mul_overflow(b->units, power_of_ten(a->scale - b->scale), y);
}

int exact_compare(const Exact *a, const Exact *b)
{
    int64_t x;
    int64_t y;
    if (align_words(a, b, &x, &y)) {
        return (x > y) - (x < y);
    }
    DigitRoom rooms[2];
    Digits p = exact_digits(a, &rooms[0]);
    Digits q = exact_digits(b, &rooms[1]);
    int order = 1;
    if (p.negative == q.negative) {
        order = (p.whole.length > q.whole.length) - (p.whole.length < q.whole.length);
        order = order ? order : text_order(p.whole, q.whole);
        order = order ? order : text_order(p.fraction, q.fraction);
    }
    return p.negative ? -order : order;
}

int exact_sign(const Exact *exact)
{
    return exact_compare(exact, &(Exact){0});
}

Exact exact_truncate(const Exact *exact)
{
    Exact whole = {.units = exact->units / power_of_ten(exact->scale)};
    Text rest = exact->spelling;
    if (rest.length) {
        /* With no digit before the point, the read fails and leaves zero. */
        exact_read(scan_up_to(&rest, "."), &whole);
    }
    return whole;
}

/* Succeeds only if the quotient ends within a word. */
static bool divide_words(int64_t x, int64_t y, Exact *result)
{
    if (x == INT64_MIN) {
        return false;
    }
    for (result->scale = 0; x % y; result->scale++) {
        if (__builtin_mul_overflow(x, 10, &x)) {
            return false;
        }
    }
    result->units = x / y;
    return true;
}

static bool compute_words(Arithmetic operation, const Exact *a, const Exact *b, Exact *result)
{
    int64_t x;
    int64_t y;
    if (!align_words(a, b, &x, &y)) {
        return false;
    }
    result->scale = a->scale > b->scale ? a->scale : b->scale;
    switch (operation) {
    case ARITHMETIC_ADD:
        return !__builtin_add_overflow(x, y, &result->units);
    case ARITHMETIC_SUBTRACT:
        return !__builtin_sub_overflow(x, y, &result->units);
    case ARITHMETIC_MULTIPLY:
        result->scale = a->scale + b->scale;
        return !__builtin_mul_overflow(a->units, b->units, &result->units);
    default:
        return divide_words(x, y, result);
    }
}

typedef struct {
    mpz_t units;
    size_t scale;
} Big;

static Status big_set(Big *big, const Exact *exact)
{
    DigitRoom room;
    Digits digits = exact_digits(exact, &room);
    if (digits.whole.length + digits.fraction.length > MAX_EXACT_DIGITS) {
        return STATUS_LIMIT;
    }
    Buffer text = {0};
    buffer_append_string(&text, digits.negative ? "-0" : "0");
    buffer_append(&text, digits.whole);
    buffer_append(&text, digits.fraction);
    mpz_set_str(big->units, buffer_text(&text).bytes, 10);
    big->scale = digits.fraction.length;
    Status status = buffer_status(&text);
    buffer_free(&text);
    return status;
}

static void big_rescale(Big *big, size_t scale)
{
    if (scale > big->scale) {
        mpz_t power;
        mpz_init(power);
        mpz_ui_pow_ui(power, 10, scale - big->scale);
        mpz_mul(big->units, big->units, power);
        mpz_clear(power);
        big->scale = scale;
    }
}

/* Divides if the quotient ends. It does within n places, if the divisor has n bits, since that has
 * at most n factors of two or five. */
static bool big_divide_exactly(Big *a, const Big *b)
{
    Big wide = {.scale = a->scale};
    mpz_init_set(wide.units, a->units);
    big_rescale(&wide, a->scale + b->scale + mpz_sizeinbase(b->units, 2));
    bool ends = mpz_divisible_p(wide.units, b->units);
    if (ends) {
        mpz_divexact(a->units, wide.units, b->units);
        a->scale = wide.scale - b->scale;
    }
    mpz_clear(wide.units);
    return ends;
}

/* A quotient that does not end is rounded to the nearest. */
static void big_divide(Big *a, const Big *b)
{
    if (big_divide_exactly(a, b)) {
        return;
    }
    size_t above = mpz_sizeinbase(a->units, 10) + b->scale;
    size_t below = mpz_sizeinbase(b->units, 10) + a->scale;
    big_rescale(a, QUOTIENT_DIGITS + (below > above ? below - above + 1 : 0) + b->scale);
    a->scale -= b->scale;
    mpz_mul_2exp(a->units, a->units, 1);
    mpz_fdiv_q(a->units, a->units, b->units);
    mpz_cdiv_q_2exp(a->units, a->units, 1);
}

static void big_compute(Arithmetic operation, Big *a, Big *b)
{
    if (operation == ARITHMETIC_DIVIDE) {
        big_divide(a, b);
    } else if (operation == ARITHMETIC_MULTIPLY) {
        mpz_mul(a->units, a->units, b->units);
        a->scale += b->scale;
    } else {
        big_rescale(a, b->scale);
        big_rescale(b, a->scale);
        (operation == ARITHMETIC_ADD ? mpz_add : mpz_sub)(a->units, a->units, b->units);
    }
}

static Status big_get(Big *big, Arena *arena, Exact *exact)
{
    /* The digits go after a sign and enough zeros that the point can be slid in among them. */
    size_t padding = big->scale + 2;
    char *text;
    TRY(ARENA_NEW(arena, &text, padding + mpz_sizeinbase(big->units, 10) + 3));
    memset(text, '0', padding);
    text[0] = mpz_sgn(big->units) < 0 ? '-' : '+';
    mpz_abs(big->units, big->units);
    mpz_get_str(text + padding, 10, big->units);
    size_t length = strlen(text);
    char *point = text + length - big->scale;
    memmove(point + 1, point, big->scale);
    *point = '.';
    exact_read((Text){text, length + 1}, exact);

    DigitRoom room;
    Digits digits = exact_digits(exact, &room);
    return digits.whole.length + digits.fraction.length > MAX_EXACT_DIGITS ? STATUS_LIMIT
                                                                           : STATUS_OK;
}

Status exact_arithmetic(Arithmetic operation, const Exact *a, const Exact *b, Arena *arena,
                        Exact *result)
{
    Exact word = {0};
    if (compute_words(operation, a, b, &word) && word.scale <= WORD_DIGITS) {
        for (; word.scale && word.units % 10 == 0; word.scale--) {
            word.units /= 10;
        }
        *result = word;
        return STATUS_OK;
    }
    Big x;
    Big y;
    mpz_inits(x.units, y.units, NULL);
    Status status = big_set(&x, a);
    status = status ? status : big_set(&y, b);
    if (status == STATUS_OK) {
        big_compute(operation, &x, &y);
        status = big_get(&x, arena, result);
    }
    mpz_clears(x.units, y.units, NULL);
    return status;
}

Status exact_round(Rounding rounding, const Exact *exact, Arena *arena, Exact *result)
{
    Exact number = *exact;
    if (rounding == ROUND_NEAREST) {
        TRY(exact_arithmetic(ARITHMETIC_ADD, exact, &(Exact){.units = 5, .scale = 1}, arena,
                             &number));
    }
    *result = exact_truncate(&number);
    Exact step = {.units = rounding == ROUND_UP ? 1 : -1};
    if (exact_compare(&number, result) == step.units) {
        return exact_arithmetic(ARITHMETIC_ADD, result, &step, arena, result);
    }
    return STATUS_OK;
}

Status exact_reduce(Exact *top, Exact *bottom, Arena *arena)
{
    Big x;
    Big y;
    mpz_t divisor;
    mpz_inits(x.units, y.units, divisor, NULL);
    Status status = big_set(&x, top);
    status = status ? status : big_set(&y, bottom);
    if (status == STATUS_OK) {
        if (big_divide_exactly(&x, &y)) {
            mpz_set_ui(y.units, 1);
        }
        mpz_gcd(divisor, x.units, y.units);
        mpz_divexact(x.units, x.units, divisor);
        mpz_divexact(y.units, y.units, divisor);
        status = big_get(&x, arena, top);
        status = status ? status : big_get(&y, arena, bottom);
    }
    mpz_clears(x.units, y.units, divisor, NULL);
    return status;
}
