#include <math.h>
#include <stdio.h>

#include "rdf/base/array.h"
#include "rdf/value/function.h"
#include "tests/unit/terms.h"

#define YES "true^boolean"
#define NO "false^boolean"
#define ERROR NULL
#define ZEROS "00000000000000000000"

/* A function's name in lower case is a cast to that datatype. */
typedef struct {
    const char *expected;
    const char *function;
    const char *arguments[4];
} Case;

typedef struct {
    Budget budget;
    Error error;
    FunctionContext context;
} Fixture;

static int set_up(void **state)
{
    Fixture *fixture = calloc(1, sizeof *fixture);
    assert_non_null(fixture);
    fixture->context = function_context_start(&fixture->budget, &fixture->error);
    fixture->context.base = TEXT("http://example.org/a/b");
    *state = fixture;
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    function_context_free(&fixture->context);
    free(fixture);
    return 0;
}

static Value value_spelled(Fixture *fixture, const char *spelling)
{
    return value_of_term(term_spelled(&fixture->context.scratch, spelling));
}

static Status call(Fixture *fixture, const char *name, const char *const spellings[4],
                   Value *result)
{
    Value arguments[4];
    size_t count = 0;
    for (; count < 4 && spellings[count]; count++) {
        arguments[count] = value_spelled(fixture, spellings[count]);
    }
    char iri[128];
    snprintf(iri, sizeof iri, XSD_NAMESPACE "%s", name);
    const Function *function = function_of_iri(text_of(iri));
    function = function ? function : function_named(text_of(name));
    assert_non_null(function);
    return function_call(function, &fixture->context, arguments, count, result);
}

#define CALL(fixture, result, name, ...) call(fixture, name, (const char *[4]){__VA_ARGS__}, result)

static void check_cases(Fixture *fixture, const Case *cases, size_t count)
{
    size_t wrong = 0;
    for (const Case *c = cases; c < cases + count; c++) {
        Value result;
        TermView term;
        assert_ok(call(fixture, c->function, c->arguments, &result));
        assert_ok(value_to_term(&result, &fixture->context.scratch, &term));
        if (!term_equal(term, term_spelled(&fixture->context.scratch, c->expected))) {
            Buffer got = {0};
            term_write(&got, term);
            print_error("%s(%s, %s) is %s, not %s\n", c->function, c->arguments[0],
                        c->arguments[1] ? c->arguments[1] : "", buffer_text(&got).bytes,
                        c->expected ? c->expected : "an error");
            buffer_free(&got);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

static void test_numbers(void **state)
{
    static const Case cases[] = {
        {"2147483648^integer", "+", {"2147483647^int", "1^byte"}},
        {"9223372036854775808^integer", "+", {"9223372036854775807^long", "1^integer"}},
        {"1" ZEROS ZEROS "^integer", "*", {"1" ZEROS "^integer", "1" ZEROS "^integer"}},
        {"-1^integer", "-", {"1" ZEROS "^integer", "+100000000000000000001^integer"}},
        {"0.3^decimal", "+", {"0.1^decimal", ".2^decimal"}},
        {"3^decimal", "*", {"1.50^decimal", "2^integer"}},
        {"0." ZEROS "01^decimal", "*", {"0.00000000001^decimal", "0.00000000001^decimal"}},
        {"0.125^decimal", "/", {"1^integer", "8^integer"}},
        {"0.666666666666666666666667^decimal", "/", {"2^integer", "3^integer"}},
        {"-0.333333333333333333333333^decimal", "/", {"1^integer", "-3^integer"}},
        {"0.000000000931322574615478515625^decimal", "/", {"1^integer", "1073741824^integer"}},
        {ERROR, "/", {"1^integer", "0.0^decimal"}},
        {"INF^double", "/", {"1^integer", "0e0^double"}},
        {"NaN^float", "/", {"0^float", "0^integer"}},
        {"3.0000000000000004E-1^double", "+", {"0.1^double", "0.2^decimal"}},
        {"3.0E-1^float", "+", {"0.1^float", "0.2^decimal"}},
        {"5.0E-324^double", "+", {"4.9e-324^double"}},
        {"-0.0E0^double", "-", {"0^double"}},
        {"1^integer", "+", {"+01^int"}},
        {ERROR, "+", {"300^byte", "1^integer"}},
        {ERROR, "+", {" 1^integer", "1^integer"}},
        {ERROR, "+", {"1.^integer", "1^integer"}},
        {ERROR, "+", {"inf^double", "1^integer"}},
        {ERROR, "+", {"1", "1^integer"}},
        {"1" ZEROS "^integer", "ABS", {"-1" ZEROS "^integer"}},
        {"0.0E0^double", "ABS", {"-0^double"}},
        {"-2^decimal", "ROUND", {"-2.5^decimal"}},
        {"3^decimal", "ROUND", {"2.5^decimal"}},
        {"0.0E0^double", "ROUND", {"0.49999999999999994^double"}},
        {"-0.0E0^double", "ROUND", {"-0.5^double"}},
        {"-1^decimal", "FLOOR", {"-." ZEROS "1^decimal"}},
        {"100000000000000000001^decimal", "CEIL", {"1" ZEROS ".1^decimal"}},
    };
    check_cases(*state, cases, COUNT_OF(cases));
}

static void test_comparison(void **state)
{
    static const Case cases[] = {
        {YES, "=", {"01^int", "1.0^decimal"}},
        {YES, "=", {"0.1^decimal", "0.1^float"}},
        {NO, "=", {"0.1^double", "0.1^float"}},
        {YES, "<", {"1" ZEROS "^integer", "1" ZEROS "." ZEROS "1^decimal"}},
        {YES, "<", {"-1" ZEROS "^integer", "-5^integer"}},
        {NO, "=", {"NaN^double", "NaN^double"}},
        {YES, "!=", {"NaN^double", "NaN^double"}},
        {NO, "<=", {"NaN^double", "1^integer"}},
        {YES, "=", {"1^boolean", YES}},
        {YES, "<", {"\uFFFD", "\U0001F600"}},
        {YES, "=", {"a@en", "a@EN"}},
        {NO, "=", {"a@en", "a"}},
        {ERROR, "<", {"a@en", "b@fr"}},
        {NO, "=", {"1", "1^integer"}},
        {ERROR, "<", {"1", "2^integer"}},
        {ERROR, "<=", {"<urn:a>", "<urn:a>"}},
        {YES, "=", {"x^<urn:type>", "x^<urn:type>"}},
        {ERROR, "!=", {"x^<urn:type>", "y^<urn:type>"}},
        {ERROR, "!=", {"x^integer", "x"}},
        {YES, "!=", {"x^integer", "x@en"}},
        {YES, "=", {"2020-01-01T01:00:00+01:00^dateTime", "2019-12-31T24:00:00Z^dateTime"}},
        {ERROR, "<", {"2020-01-01T00:00:00^dateTime", "2020-01-01T14:00:00Z^dateTime"}},
        {YES, "<", {"2020-01-01T00:00:00^dateTime", "2020-01-01T14:00:01Z^dateTime"}},
        {YES, "<", {"-0044^gYear", "0001^gYear"}},
        {YES, "=", {"P1Y^duration", "P12M^yearMonthDuration"}},
        {YES, "<", {"P1M^duration", "P32D^duration"}},
        {ERROR, "<", {"P1M^duration", "P30D^duration"}},
        {NO, "=", {"P1M^duration", "P30D^duration"}},
        {NO, "sameTerm", {"01^integer", "1^integer"}},
        {YES, "!", {"x^integer"}},
        {YES, "!", {"NaN^float"}},
        {NO, "!", {"false"}},
        {ERROR, "!", {"x^date"}},
        {ERROR, "!", {"<urn:a>"}},
    };
    check_cases(*state, cases, COUNT_OF(cases));
}

static void test_dates(void **state)
{
    static const Case cases[] = {
        {"2020-02-29^date", "+", {"2020-01-31^date", "P1M^yearMonthDuration"}},
        {"1900-02-28Z^date", "-", {"1900-03-01Z^date", "PT1S^dayTimeDuration"}},
        {"0000-12-31T23:59:59.5^dateTime",
         "-",
         {"0001-01-01T00:00:00^dateTime", "PT0.5S^duration"}},
        {"01:00:00+05:30^time", "+", {"PT2H^dayTimeDuration", "23:00:00+05:30^time"}},
        {"P366D^dayTimeDuration", "-", {"2001-01-01^date", "2000-01-01^date"}},
        {"-PT1H0.25S^dayTimeDuration", "-", {"12:00:00Z^time", "12:00:00.25-01:00^time"}},
        {"P1Y1M^yearMonthDuration", "+", {"P6M^yearMonthDuration", "P7M^yearMonthDuration"}},
        {ERROR, "-", {"P1M^duration", "P1D^duration"}},
        {"P1DT12H^dayTimeDuration", "*", {"1.5^double", "P1D^dayTimeDuration"}},
        {"P6M^yearMonthDuration", "/", {"P11M^yearMonthDuration", "2^integer"}},
        {"36^decimal", "/", {"P1DT12H^dayTimeDuration", "PT1H^dayTimeDuration"}},
        {ERROR, "/", {"P1D^dayTimeDuration", "0^integer"}},
        {ERROR, "*", {"P1D^dayTimeDuration", "1e300^double"}},
        {ERROR, "+", {"999999999-12-31^date", "P1D^duration"}},
        {"-44^integer", "YEAR", {"-0044-03-15^date"}},
        {"1^integer", "DAY", {"1999-12-31T24:00:00^dateTime"}},
        {"5.25^decimal", "SECONDS", {"2011-01-10T14:45:05.250Z^dateTime"}},
        {"3^integer", "DAY", {"PT80H^dayTimeDuration"}},
        {ERROR, "HOURS", {"2011-01-10^date"}},
        {ERROR, "YEAR", {"2011-02-29^date"}},
        {ERROR, "YEAR", {"2011-01-10T00:00:00+14:01^dateTime"}},
        {ERROR, "YEAR", {"2011-01-10T00:00:00^dateTimeStamp"}},
        {"-PT5H30M^dayTimeDuration", "TIMEZONE", {"2011-01-10T14:45:13-05:30^dateTime"}},
        {ERROR, "TIMEZONE", {"2011-01-10T14:45:13^dateTime"}},
        {"", "TZ", {"2011-01-10T14:45:13^dateTime"}},
        {"2002-03-06-10:00^date", "ADJUST", {"2002-03-07-07:00^date", "-PT10H^dayTimeDuration"}},
    };
    check_cases(*state, cases, COUNT_OF(cases));
}

static void test_casts(void **state)
{
    static const Case cases[] = {
        {"13^integer", "integer", {" +013\n"}},
        {ERROR, "integer", {"1.5"}},
        {"-7^integer", "integer", {"-7.875^float"}},
        {"99999999999999991611392^integer", "integer", {"1e23^double"}},
        {ERROR, "integer", {"INF^double"}},
        {"127^byte", "byte", {"127.9^decimal"}},
        {ERROR, "byte", {"128^integer"}},
        {"0.001^decimal", "decimal", {"1e-3^double"}},
        {ERROR, "decimal", {"1e0"}},
        {"1.6777216E7^float", "float", {"16777217^integer"}},
        {"INF^float", "float", {"1e39^double"}},
        {"1.0E0^double", "double", {YES}},
        {NO, "boolean", {"NaN^double"}},
        {ERROR, "boolean", {"TRUE"}},
        {"1.5", "string", {"15e-1^double"}},
        {"1.0E6", "string", {"1000000^double"}},
        {"false", "string", {"0^boolean"}},
        {"urn:a", "string", {"<urn:a>"}},
        {ERROR, "string", {"_:a"}},
        {"2002-10-10T00:00:00Z^dateTime", "dateTime", {"2002-10-10+00:00^date"}},
        {"--10-11^gMonthDay", "gMonthDay", {"2002-10-11T17:00:00^dateTime"}},
        {"---31^gDay", "gDay", {"---31"}},
        {ERROR, "date", {"2002^gYear"}},
        {"P0M^yearMonthDuration", "yearMonthDuration", {"P3D^duration"}},
        {"P1Y2M1DT1H^duration", "duration", {"P14MT25H"}},
        {ERROR, "duration", {"P1DT"}},
        {ERROR, "dayTimeDuration", {"P1M"}},
    };
    check_cases(*state, cases, COUNT_OF(cases));
}

static void test_strings_and_terms(void **state)
{
    static const Case cases[] = {
        {"3^integer", "STRLEN", {"é\U0001F600z@en"}},
        {"\U0001F600@en", "SUBSTR", {"é\U0001F600z@en", "2^integer", "1^integer"}},
        {"1", "SUBSTR", {"12345", "-3^integer", "5^integer"}},
        {"234", "SUBSTR", {"12345", "1.5^decimal", "2.6^decimal"}},
        {"", "SUBSTR", {"12345", "-INF^double", "INF^double"}},
        {"STRASSE FIN É@de", "UCASE", {"straße ﬁn é@de"}},
        {"οδος σ i\u0307", "LCASE", {"ΟΔΟΣ Σ İ"}},
        {YES, "CONTAINS", {"abc@en", "b"}},
        {ERROR, "CONTAINS", {"abc", "b@en"}},
        {"@en", "STRBEFORE", {"abc@en", ""}},
        {"", "STRAFTER", {"abc@en", "z"}},
        {"c@en", "STRAFTER", {"abc@en", "b@EN"}},
        {"ab@en", "CONCAT", {"a@en", "b@en"}},
        {"ab", "CONCAT", {"a@en", "b"}},
        {"", "CONCAT", {NULL}},
        {"a%20%C3%A9~%2F", "ENCODE_FOR_URI", {"a é~/"}},
        {YES, "LANGMATCHES", {"de-CH", "DE"}},
        {NO, "LANGMATCHES", {"den", "de"}},
        {NO, "LANGMATCHES", {"", "*"}},
        {"900150983cd24fb0d6963f7d28e17f72", "MD5", {"abc"}},
        {"a9993e364706816aba3e25717850c26c9cd0d89d", "SHA1", {"abc"}},
        {ERROR, "SHA256", {"abc@en"}},
        {"+01", "STR", {"+01^int"}},
        {"en-GB", "LANG", {"a@en-GB"}},
        {"<" XSD_NAMESPACE "int>", "DATATYPE", {"x^int"}},
        {"<" RDF_NAMESPACE "langString>", "DATATYPE", {"a@en"}},
        {"<http://example.org/c>", "IRI", {"../c"}},
        {ERROR, "IRI", {"a> <b"}},
        {"01^int", "STRDT", {"01", "<" XSD_NAMESPACE "int>"}},
        {ERROR, "STRLANG", {"a", "en\" ."}},
        {NO, "isNUMERIC", {"300^byte"}},
    };
    check_cases(*state, cases, COUNT_OF(cases));
}

static void test_regular_expressions(void **state)
{
    static const Case cases[] = {
        {NO, "REGEX", {"a\n", "a$"}},
        {YES, "REGEX", {"a\nb\nc", "^b$^string", "m"}},
        {NO, "REGEX", {"a\rb", "a.b"}},
        {YES, "REGEX", {"a\nb", "a.b", "s"}},
        {YES, "REGEX", {"É", "é", "i"}},
        {YES, "REGEX", {"É", "(?i)é"}},
        {YES, "REGEX", {"a #", "a [ ] #", "x"}},
        {NO, "REGEX", {"ab", "a.", "q"}},
        {NO, "REGEX", {"e", "[a-z-[aeiou]]"}},
        {YES, "REGEX", {"e", "[a-z-[aeiou-[e]]]"}},
        {YES, "REGEX", {"-", "[\\w-]"}},
        {NO, "REGEX", {"_", "\\w"}},
        {YES, "REGEX", {"٣", "\\d"}},
        {NO, "REGEX", {"\u00A0", "\\s"}},
        {YES, "REGEX", {"1a.", "\\I\\i\\c"}},
        {YES, "REGEX", {"яa", "\\p{IsCyrillic}\\P{IsCyrillic}"}},
        {YES, "REGEX", {"b", "(a)?\\1b"}},
        {YES, "REGEX", {"a cat", "\\bcat\\b"}},
        {ERROR, "REGEX", {"a", "(a"}},
        {ERROR, "REGEX", {"a", "[]a]"}},
        {ERROR, "REGEX", {"a", "(*ACCEPT)"}},
        {ERROR, "REGEX", {"a", "a", "z"}},
        {ERROR, "REGEX", {"<urn:a>", "a"}},
        {"[b]c[]@en", "REPLACE", {"abca@en", "a(b)?", "[$1]"}},
        {"a0$\\", "REPLACE", {"a", "(a)", "$10\\$\\\\$2"}},
        {"a$1b", "REPLACE", {"a.b", ".", "$1", "q"}},
        {"xaa", "REPLACE", {"aaa", "^a^string", "x"}},
        {ERROR, "REPLACE", {"a", "b*", "x"}},
        {ERROR, "REPLACE", {"a", "a", "$"}},
    };
    Fixture *fixture = *state;
    check_cases(fixture, cases, COUNT_OF(cases));

    Value result;
    assert_int_equal(CALL(fixture, &result, "REGEX", "a", "\\p{Alpha}"), STATUS_UNSUPPORTED);
    assert_non_null(strstr(fixture->error.message, "\\p{Alpha}"));
    assert_int_equal(CALL(fixture, &result, "REGEX", "a", "[[:alpha:]]"), STATUS_UNSUPPORTED);
}

static const char *repeated(Fixture *fixture, char c, size_t count, const char *end)
{
    char *text = arena_allocate(&fixture->context.scratch, count + strlen(end) + 1);
    assert_non_null(text);
    memset(text, c, count);
    memcpy(text + count, end, strlen(end) + 1);
    return text;
}

static void test_a_long_subject_outgrows_the_jit_stack(void **state)
{
    Fixture *fixture = *state;
    const char *subject = repeated(fixture, 'a', 50000, "c");
    Value result;
    assert_ok(CALL(fixture, &result, "REGEX", subject, "(a|b)*c"));
    assert_int_equal(value_logic(&result), LOGIC_TRUE);
    fixture->budget.max_memory = 100000;
    assert_int_equal(CALL(fixture, &result, "REGEX", subject, "(a|b)*c"), STATUS_MEMORY_LIMIT);
}

static void test_backtracking_obeys_the_deadline(void **state)
{
    Fixture *fixture = *state;
    const char *patterns[] = {"(a+)+$", "(a|aa)*\\d", "a*a*a*a*a*a*a*\\d"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        Value result;
        fixture->budget.deadline = clock_seconds() + 0.01;
        assert_int_equal(
            CALL(fixture, &result, "REGEX", repeated(fixture, 'a', 300, "!"), patterns[i]),
            STATUS_TIMEOUT);
    }
}

static void test_limits_stop_the_query(void **state)
{
    Fixture *fixture = *state;
    Value result;
    const char *huge = repeated(fixture, '9', MAX_EXACT_DIGITS, "^integer");
    assert_ok(CALL(fixture, &result, "-", huge, "1^integer"));
    assert_int_equal(CALL(fixture, &result, "+", huge, "1^integer"), STATUS_LIMIT);
    assert_non_null(strstr(fixture->error.message, "10000 digits"));

    const char *text = repeated(fixture, 'a', 2000, "");
    fixture->budget.max_memory = 1000000;
    assert_int_equal(CALL(fixture, &result, "REPLACE", text, "a", text), STATUS_MEMORY_LIMIT);
    assert_int_equal(fixture->budget.memory, 0);
}

static void test_new_terms(void **state)
{
    Fixture *fixture = *state;
    Value a;
    Value b;
    const char *varying[] = {"RAND", "UUID", "STRUUID", "BNODE"};
    for (size_t i = 0; i < COUNT_OF(varying); i++) {
        assert_ok(CALL(fixture, &a, varying[i], NULL));
        assert_ok(CALL(fixture, &b, varying[i], NULL));
        assert_int_equal(value_compare(COMPARE_EQUAL, &a, &b), LOGIC_FALSE);
    }
    assert_ok(CALL(fixture, &a, "BNODE", "x"));
    assert_ok(CALL(fixture, &b, "BNODE", "x"));
    assert_true(term_equal(a.term, b.term));
    fixture->context.solution++;
    assert_ok(CALL(fixture, &b, "BNODE", "x"));
    assert_false(term_equal(a.term, b.term));
}

static void test_the_order_is_total(void **state)
{
    static const char *const ascending[] = {NULL,
                                            "_:a",
                                            "<urn:a>",
                                            "-INF^double",
                                            "-100000000000000000000^integer",
                                            "0.1^decimal",
                                            "0.1^double",
                                            "0.10000000000000001^decimal",
                                            "0.1^float",
                                            "9007199254740992^double",
                                            "9007199254740993^integer",
                                            "INF^float",
                                            "NaN^double",
                                            NO,
                                            YES,
                                            "",
                                            "a",
                                            "a@de",
                                            "a@EN",
                                            "b",
                                            "2020-01-01T00:00:00+01:00^dateTime",
                                            "2020-01-01^date",
                                            "2020-01-01T00:00:01^dateTime",
                                            "P29D^duration",
                                            "P1M^duration",
                                            "P1Y^yearMonthDuration",
                                            "x^integer",
                                            "y^<urn:type>"};
    for (size_t i = 0; i < COUNT_OF(ascending); i++) {
        for (size_t j = 0; j < COUNT_OF(ascending); j++) {
            Value a = value_spelled(*state, ascending[i]);
            Value b = value_spelled(*state, ascending[j]);
            int order = value_order(&a, &b);
            assert_int_equal((order > 0) - (order < 0), (i > j) - (i < j));
        }
    }
    Value one = value_spelled(*state, "1.0^decimal");
    Value same = value_spelled(*state, "1e0^float");
    assert_int_equal(value_order(&one, &same), 0);
}

static void test_a_kept_value_outlives_the_scratch(void **state)
{
    Fixture *fixture = *state;
    Buffer home = {0};
    Value sum = value_of_integer(0);
    for (int i = 0; i < 10; i++) {
        Value addend = value_spelled(fixture, "1" ZEROS "^integer");
        assert_ok(value_arithmetic(ARITHMETIC_ADD, &fixture->context, &sum, &addend, &sum));
        assert_ok(value_keep(&sum, &home));
        function_context_clear(&fixture->context);
    }
    Value expected = value_spelled(fixture, "10" ZEROS "^integer");
    assert_int_equal(value_order(&sum, &expected), 0);
    buffer_free(&home);
}

static uint64_t next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed ^ *seed >> 32;
}

static Value reread(Fixture *fixture, Value value)
{
    TermView term;
    assert_ok(value_to_term(&value, &fixture->context.scratch, &term));
    return value_of_term(term);
}

static void test_spellings_read_back(void **state)
{
    uint64_t seed = 1;
    for (int i = 0; i < 5000; i++) {
        uint64_t bits = next_random(&seed);
        Value real = {.type = VALUE_DOUBLE};
        memcpy(&real.real, &bits, sizeof bits);
        assert_true(isnan(real.real) || reread(*state, real).real == real.real);

        Value moment = {.type = VALUE_DATE_TIME};
        moment.moment.clock.whole = (int64_t)(bits >> (10 + i % 30)) * (i % 2 ? 1 : -1);
        assert_int_equal(reread(*state, moment).moment.clock.whole, moment.moment.clock.whole);
    }
}

/* The sizes straddle the end of the machine word, so the two ways of computing check each other. */
static void test_arithmetic_undoes_itself(void **state)
{
    Fixture *fixture = *state;
    uint64_t seed = 2;
    for (int i = 0; i < 5000; i++) {
        Value operands[2];
        for (size_t k = 0; k < 2; k++) {
            int64_t units = (int64_t)next_random(&seed) >> next_random(&seed) % 63 | 1;
            Exact exact = {.units = units, .scale = (int)(seed % 19)};
            operands[k] = reread(fixture, (Value){.type = VALUE_DECIMAL, .exact = exact});
        }
        Arithmetic forth = i % 2 ? ARITHMETIC_ADD : ARITHMETIC_MULTIPLY;
        Arithmetic back = i % 2 ? ARITHMETIC_SUBTRACT : ARITHMETIC_DIVIDE;
        Value result;
        assert_ok(value_arithmetic(forth, &fixture->context, &operands[0], &operands[1], &result));
        assert_ok(value_arithmetic(back, &fixture->context, &result, &operands[1], &result));
        assert_true(term_equal(reread(fixture, result).term, operands[0].term));
    }
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(test_numbers),
        TEST(test_comparison),
        TEST(test_dates),
        TEST(test_casts),
        TEST(test_strings_and_terms),
        TEST(test_regular_expressions),
        TEST(test_a_long_subject_outgrows_the_jit_stack),
        TEST(test_backtracking_obeys_the_deadline),
        TEST(test_limits_stop_the_query),
        TEST(test_new_terms),
        TEST(test_the_order_is_total),
        TEST(test_a_kept_value_outlives_the_scratch),
        TEST(test_spellings_read_back),
        TEST(test_arithmetic_undoes_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
