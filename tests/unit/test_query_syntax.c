/* The parser: what Rasqal alone gets wrong, messages and their places, and limits. */
#include <pthread.h>

#include "rdf/sparql/formula.h"
#include "rdf/store/vocabulary.h"
#include "tests/unit/query_checks.h"

#define TRUE_TERM "\"true\"^^xsd:boolean"

static int start(void **state)
{
    return query_checks_start(state, "true :p :a :b; true :p :b :c; true :n :a 3; true :n :b 7;"
                                     ":g :q :a :c");
}

static void what_rasqal_rejects(void **state)
{
    assert_answer(state, "SELECT ?o { :a :p/:p ?o }", ":c|");
    assert_answer(state, "SELECT ?o { :c ^:p+ ?o }", ":a|:b|");
    assert_answer(state, "SELECT ?o { :a (:p|:n)? ?o }", ":a|:b|3|");
    assert_answer(state, "SELECT ?o { :b :p* ?o }", ":b|:c|");
    assert_answer(state, "SELECT ?o { :b !(:n|^:q) ?o }", ":c|:a|");
    assert_answer(state, "SELECT ?s { ?s :n ?n FILTER EXISTS { ?s :p :c } }", ":b|");
    assert_answer(state, "SELECT ?s { ?s :n ?n FILTER NOT EXISTS { ?s :p :c } }", ":a|");
    assert_answer(state, "SELECT (CONCAT() AS ?x) {}", "\"\"|");
    assert_answer(state, "SELECT ?a { ?s :n ?a FILTER(?a<5) FILTER(?a>1) }", "3|");
    assert_answer(state, "SELECT (1 AS\n?x) { BIND(2 AS\n\n?y) }", "1|");
    assert_answer(state, "SELECT ?n { :a :p :b ;; :n ?n ; }", "3|");
}

static void a_data_block_may_be_long(void **state)
{
    Buffer query = {0};
    buffer_append_string(&query, "SELECT (SUM(?n) AS ?sum) { VALUES (?s ?n) {");
    repeat(&query, "(:s# @)", 20000);
    buffer_append_string(&query, "} FILTER(?n NOT IN (0");
    repeat(&query, ", -#", 20);
    buffer_append_string(&query, ")) FILTER(?s IN (:s0");
    repeat(&query, ", :s#", 50000);
    buffer_append_string(&query, ")) }");
    assert_answer(state, query.bytes, "200010000|");

    Query *parsed;
    ParseOptions options = {.budget = &(Budget){.deadline = clock_seconds()}};
    assert_int_equal(query_parse(buffer_text(&query), &options, &parsed, &(Error){0}),
                     STATUS_TIMEOUT);
    buffer_free(&query);
}

static void what_crashes_rasqal(void **state)
{
    assert_answer(state, "SELECT * { VALUES () { () } }", "|");
    assert_answer(state, "SELECT * { VALUES () { () () } }", "||");
    assert_answer(state, "SELECT * { VALUES () { } }", "");
}

static void arithmetic_that_rasqal_misreads(void **state)
{
    assert_answer(state, "SELECT (?o-1 AS ?x) { :a :n ?o }", "2|");
    assert_answer(state, "SELECT (?o+1*2 AS ?x) (?o -1*2 -1 AS ?y) { :a :n ?o }", "5 0|");
    assert_answer(state, "SELECT (2147483647+1 AS ?x) {}", "2147483648|");
    assert_answer(state, "SELECT (2*-3 AS ?x) (- -1 AS ?y) (+(1+1)*2 AS ?z) {}", "-6 1 4|");
    assert_answer(state, "SELECT (+'text' AS ?x) {}", "-|");
}

static void calls_that_rasqal_folds(void **state)
{
    assert_answer(state,
                  "SELECT (COUNT(DISTINCT ?u) AS ?us) (COUNT(DISTINCT ?b) AS ?bs)"
                  "{ ?s :p ?o BIND(UUID() AS ?u) BIND(BNODE() AS ?b) }",
                  "2 2|");
    assert_answer(state, "SELECT (COUNT(DISTINCT ?u) AS ?n) { BIND(UUID() AS ?u) ?s :p ?o }", "1|");
    assert_answer(state, "SELECT (COUNT(DISTINCT ?u) AS ?n) { ?s :p ?o { BIND(UUID() AS ?u) } }",
                  "1|");
    assert_refused_with(state, NULL, "ASK { FILTER(:f(1)) }", STATUS_UNSUPPORTED,
                        "query:1:14: the function <" EXAMPLE "f> is not known");
}

static void groups_that_rasqal_merges(void **state)
{
    assert_answer(state, "SELECT ?s { ?s :n ?n { FILTER(BOUND(?n)) } }", "");
    assert_answer(state, "SELECT ?s { ?s :n ?n { ?s :p ?o FILTER(!BOUND(?n)) } }", ":a|:b|");
    assert_answer(state, "SELECT ?s { ?s :n ?n { OPTIONAL { ?s :q ?o } } }", ":a|");
    assert_answer(state, "SELECT ?s { ?s :n ?n { MINUS { ?s :q ?o } } }", ":a|:b|");
    assert_answer(state, "SELECT ?m { :a :n ?n { BIND(?n AS ?m) } }", "-|");
    assert_answer(state, "SELECT ?g ?s { GRAPH ?g { ?s ?p ?o } }", ":g :a|");
}

static void declarations_and_counts_that_rasqal_misreads(void **state)
{
    assert_answer(state, "PREFIX x: <urn:other:> PREFIX x: <" EXAMPLE "> ASK { x:a x:p x:b }",
                  "yes");
    assert_answer(state, "PREFIX x: <urn:x:> BASE <" EXAMPLE "d/> BASE <../> ASK { <a> <p> <b> }",
                  "yes");
    assert_answer(state, "SELECT ?s { ?s :p ?o } LIMIT 4294967297", ":a|:b|");
    assert_answer(state, "SELECT ?s { ?s :p ?o } ORDER BY ?s LIMIT 99999999999999999999999",
                  ":a|:b|");
    assert_answer(state, "SELECT ?s { ?s :p ?o } OFFSET 4294967296", "");
}

static void literals_stay_as_typed(void **state)
{
    assert_answer(state,
                  "SELECT ?x { VALUES ?x { 123456789012345678901234567890 +007 '1'^^xsd:boolean "
                  "'2020-01-01T24:00:00+00:00'^^xsd:dateTime 'a'@en-GB 'a\\u0000b' 1.50 TRUE } }",
                  "123456789012345678901234567890|+007|\"1\"^^xsd:boolean|"
                  "\"2020-01-01T24:00:00+00:00\"^^xsd:dateTime|\"a\"@en-GB|\"a\\u0000b\"|"
                  "\"1.50\"^^xsd:decimal|" TRUE_TERM "|");
    assert_answer(state, "SELECT (STRLEN('\\\\u0041\\U0001F46A') AS ?n) (:a\\-b AS ?i) {}",
                  "7 :a-b|");
}

static void what_rasqal_does_not_show(void **state)
{
    assert_answer(state, "SELECT * { { SELECT ?s { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }",
                  ":b|");
    assert_answer(state, "SELECT ?n { { SELECT * { ?s :n ?n } VALUES ?s { :b } } }", "7|");
    assert_answer(state, "SELECT ?n { VALUES ?s { :a } ?s :n ?n }", "3|");
    assert_answer(state, "SELECT ?s { ?s :n 3 SERVICE SILENT ?nowhere { ?s ?p ?o } }", ":a|");
}

static void what_rasqal_wrongly_accepts(void **state)
{
    assert_invalid(state, "SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }", "1:8: ?s has no single value");
    assert_invalid(state, "SELECT (?o+1 AS ?n) { ?s ?p ?o } GROUP BY ?s", "1:9: ?o has no single");
    assert_invalid(state, "SELECT * { ?s ?p ?o } GROUP BY ?s", "1:8: SELECT * cannot be grouped");
    assert_invalid(state, "ASK { ?s ?p ?o BIND(1 AS ?o) }", "1:26: ?o is already in use");
    assert_invalid(state, "SELECT (1 AS ?o) { ?s ?p ?o }", "1:14: ?o is already in use");
    assert_invalid(state, "ASK { VALUES (?a ?b) { (1) } }", "1:24: this row has 1 values");
    assert_invalid(state, "ASK { _:b :p 1 OPTIONAL { _:b :p 2 } }", "1:27: the blank node _:b");
    assert_invalid(state, "ASK { FILTER(COUNT(*) > 1) }", "1:14: an aggregate may stand only");
    assert_invalid(state, "SELECT (SUM(MAX(?x)) AS ?y) {}", "1:13: an aggregate may stand only");
    assert_invalid(state, "ASK { FILTER(COALESCE(,1)) }", "1:23: unexpected ','");
    assert_invalid(state, "ASK { FILTER(STR(1;)) }", "1:19: unexpected ';'");
    assert_invalid(state, "ASK { LET (?x := 1) }", "1:7: unexpected 'LET'");
    assert_invalid(state, "ASK { /* remark */ }", "1:7: unexpected '/'");
}

static void placeholders_hide_no_fault(void **state)
{
    assert_invalid(state, "ASK { ?s 1 ?o }", "1:10: unexpected '1'; expected a predicate");
    assert_invalid(state, "ASK { ?s [] ?o }", "1:10: unexpected '['; expected a predicate");
    assert_invalid(state, "ASK { ?s :p/ ?o }", "1:14: unexpected '?o'; expected a predicate");
    assert_invalid(state, "ASK { GRAPH 'g' {} }", "1:13: unexpected ''g''");
    assert_invalid(state, "ASK { GRAPH {} }", "1:13: unexpected '{'");
    assert_invalid(state, "ASK { FILTER(?f(1)) }", "1:16: unexpected '('");
    assert_invalid(state, "ASK { FILTER(_:b) }", "1:14: unexpected '_:b'");
    assert_invalid(state, "ASK { FILTER(STR(*)) }", "1:18: unexpected '*'");
    assert_invalid(state, "ASK { FILTER(STR(DISTINCT 1)) }", "1:18: only an aggregate");
    assert_invalid(state, "ASK { FILTER(BOUND(1)) }", "1:20: BOUND takes a variable");
    assert_invalid(state, "ASK { OPTIONAL VALUES ?x {} }", "1:16: unexpected 'VALUES'");
    assert_invalid(state, "ASK { [] . }", "1:10: unexpected '.'");
    assert_invalid(state, "CONSTRUCT { ?s :p+ ?o } {}", "1:16: a template takes no property paths");
    assert_invalid(state, "CONSTRUCT WHERE { FILTER(1) }", "1:17: a template takes only triples");
}

static void messages_name_the_place_in_the_users_text(void **state)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < COUNT_OF(line_ends); i++) {
        Buffer query = {0};
        const char *end = line_ends[i];
        buffer_printf(&query,
                      "\xEF\xBB\xBF"
                      "SELECT * # {%s{ ?s :p '''a%sb''' .%s  :é :p/:q 'ü' ?o }",
                      end, end, end);
        assert_invalid(state, query.bytes, "query:4:16: unexpected '?o'");
        buffer_free(&query);
    }
    assert_invalid(state, "ASK {\n FILTER EXISTS { { SELECT * { ?s ?p } } } }", "2:37: unexpected");
    assert_invalid(state, "ASK { FILTER(1 < 2 < 3) }", "1:20: unexpected '<'");
    assert_invalid(state, "ASK { FILTER(STRLEN(1, 2)) }", "1:14: STRLEN takes 1 argument, not 2");
    assert_invalid(state, "ASK { FILTER(LENGTH(1)) }", "1:14: SPARQL has no function LENGTH");
    assert_invalid(state, "SELECT COUNT(*) {}", "1:8: a computed column needs a name");
    assert_invalid(state, "ASK { ?s ?p 'open }", "1:13: this string has no closing '");
    assert_invalid(state, "ASK { ?s ?p '\\d' }", "1:14: this escape stands for no character");
    assert_invalid(state, "ASK { ?s ?p (?o }",
                   "1:17: unexpected '}'; the '(' at 1:13 is still open");
    assert_invalid(state, "ASK { ?s ?p '\xE9' }", "1:14: the query is not UTF-8");
    assert_invalid(state, "ASK { ?s\xC2\xA0?p ?o }", "1:9: unexpected character U+00A0");
    assert_invalid(state, "", "1:1: unexpected end of the text");
    assert_invalid(state, "DELETE {} INSERT {} USING :g WHERE {}", "a query, not an update");
    assert_invalid(state, "ASK { ?p mknf:holds ?list }", "1:21: unexpected '?list'");
}

static void prefixes_come_from_the_loaded_files(void **state)
{
    Fixture *fixture = *state;
    assert_ok(prefixes_declare(&fixture->prefixes, TEXT("two"), TEXT(EXAMPLE)));
    assert_ok(prefixes_declare(&fixture->prefixes, TEXT("two"), TEXT("urn:other:")));
    assert_invalid(state, "ASK { two:a :p :b }", "1:7: the prefix 'two:' has different IRIs");
    assert_invalid(state, "ASK { no:a :p :b }", "1:7: the prefix 'no:' is not declared");
    assert_answer(state, "PREFIX two: <" EXAMPLE "> ASK { two:a :p :b }", "yes");
    assert_answer(state, "PREFIX : <urn:other:> ASK { :a :p :b }", "no");
}

/* The query is `before`, then `open` and `close` repeated around `middle`, then `after`. */
typedef struct {
    const char *before;
    const char *open;
    const char *middle;
    const char *close;
    const char *after;
    int allowed;
    const char *limit;
} Growth;

static Buffer grown(const Growth *growth, int count)
{
    Buffer query = {0};
    buffer_append_string(&query, growth->before);
    repeat(&query, growth->open, count);
    buffer_append_string(&query, growth->middle);
    repeat(&query, growth->close, count);
    buffer_append_string(&query, growth->after);
    return query;
}

static void large_queries_run_or_are_refused(void **state)
{
    static const Growth growths[] = {
        {"ASK {", "{ ?s :p ?o FILTER(?s != ?v#) } UNION {", "", "}", "}", 63, "levels"},
        {"ASK {", "?s :p ?o OPTIONAL {", "", "}", "}", 63, "levels"},
        {"ASK {", "SELECT (COUNT(*) AS ?n#) {", "", "} HAVING(1)", "}", 63, "levels"},
        {"ASK {", "FILTER EXISTS {", "", "}", "}", 63, "levels"},
        {"ASK { FILTER", "(", "1", ")", "}", 250, "levels"},
        {"ASK { FILTER(1", "+1", ")", "", "}", 250, "levels"},
        {"ASK { ?s", "(", ":p", ")+", "?o }", 250, "levels"},
        {"ASK { FILTER(1", "||?x=#", ")", "", "}", 9000, "operators"},
        {"ASK {", "?s :p ?o .", "", "", "}", 2000, "patterns"},
        {"ASK { ?s :p ?o", "; :p ?o", "", "", "}", 2000, "patterns"},
        {"ASK { ?s :p ?o", ", ?o", "", "", "}", 2000, "patterns"},
        {"ASK { ?s :p", "|:q#", " ?o", "", "}", 600, "patterns"},
        {"ASK {", "OPTIONAL { ?s :p ?o# }", "", "", "}", 600, "patterns"},
        {"ASK { FILTER(1 IN (1", ",?v#", "))", "", "}", 2000, "variables"},
    };
    for (size_t i = 0; i < COUNT_OF(growths); i++) {
        Buffer query = grown(&growths[i], growths[i].allowed);
        assert_answer(state, query.bytes, "yes");
        buffer_free(&query);
        query = grown(&growths[i], growths[i].allowed < 100 ? 64 : 15000);
        assert_refused_with(state, NULL, query.bytes, STATUS_LIMIT, growths[i].limit);
        buffer_free(&query);
    }
}

static void huge_texts_are_refused(void **state)
{
    Buffer query = {0};
    repeat(&query, "a.", 600000);
    assert_refused_with(state, NULL, query.bytes, STATUS_LIMIT, "limit of 1000000 tokens");
    buffer_printf(&query, "%*s", 16 << 20, "");
    assert_refused_with(state, NULL, query.bytes, STATUS_LIMIT, "limit of 16 MiB");

    buffer_truncate(&query, 0);
    buffer_printf(&query, "PREFIX long: <urn:%0*d> ASK { VALUES ?x {", 1 << 20, 0);
    repeat(&query, " long:#", 100);
    buffer_append_string(&query, "} }");
    assert_refused_with(state, NULL, query.bytes, STATUS_LIMIT, "limit of 64 MiB");
    buffer_free(&query);
}

static void *parse_often(void *fixture)
{
    bool is_right = true;
    for (int i = 0; i < 200 && is_right; i++) {
        Buffer answer = {0};
        Error error = {0};
        Text text = i % 2 ? TEXT("SELECT (?n*2 AS ?m) { [ :p :b ] :n ?n }") : TEXT("ASK { ?s }");
        fixture_ask(fixture, text, &(QueryOptions){0}, &(Budget){0}, NULL, &answer, &error);
        is_right = i % 2 ? text_equal(buffer_text(&answer), TEXT("6|")) : error.column == 10;
        buffer_free(&answer);
    }
    return is_right ? fixture : NULL;
}

static void threads_parse_at_the_same_time(void **state)
{
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, parse_often, *state), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result;
        assert_int_equal(pthread_join(threads[i], &result), 0);
        assert_non_null(result);
    }
}

static void a_formula_stands_alone(void **state)
{
    Fixture *fixture = *state;
    ParseOptions options = {.prefixes = &fixture->prefixes};
    Error error = {0};
    Formula *formula;
    assert_ok(formula_parse(TEXT("?price-1 < 3 && ?who = :a"), &options, &formula, &error));
    assert_int_equal(formula_variable_count(formula), 2);
    assert_string_equal(formula_variable(formula, 1).bytes, "who");
    assert_false(formula_varies(formula));

    Budget budget = {0};
    FunctionContext context = function_context_start(&budget, &error);
    TermView three = term_literal(TEXT("3"), TEXT(XSD_NAMESPACE "integer"), (Text){0});
    TermId arguments[] = {dictionary_find(fixture->dictionary, three),
                          dictionary_find(fixture->dictionary, term_iri(TEXT(EXAMPLE "a")))};
    Value result;
    assert_ok(formula_evaluate(formula, fixture->dictionary, arguments, &context, &result));
    assert_int_equal(value_logic(&result), LOGIC_TRUE);
    arguments[0] = NO_TERM;
    assert_ok(formula_evaluate(formula, fixture->dictionary, arguments, &context, &result));
    assert_int_equal(value_logic(&result), LOGIC_ERROR);
    function_context_free(&context);
    formula_free(formula);

    static const char *const invalid[] = {"", "1 +", "1 AS ?x", "1, 2", "EXISTS {}", "COUNT(*)"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        assert_int_equal(formula_parse(text_of(invalid[i]), &options, &formula, &error),
                         STATUS_BAD_INPUT);
    }
    assert_int_equal(formula_parse(TEXT("1 + :f()"), &options, &formula, &error),
                     STATUS_UNSUPPORTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_rasqal_rejects),
        cmocka_unit_test(a_data_block_may_be_long),
        cmocka_unit_test(what_crashes_rasqal),
        cmocka_unit_test(arithmetic_that_rasqal_misreads),
        cmocka_unit_test(calls_that_rasqal_folds),
        cmocka_unit_test(groups_that_rasqal_merges),
        cmocka_unit_test(declarations_and_counts_that_rasqal_misreads),
        cmocka_unit_test(literals_stay_as_typed),
        cmocka_unit_test(what_rasqal_does_not_show),
        cmocka_unit_test(what_rasqal_wrongly_accepts),
        cmocka_unit_test(placeholders_hide_no_fault),
        cmocka_unit_test(messages_name_the_place_in_the_users_text),
        cmocka_unit_test(prefixes_come_from_the_loaded_files),
        cmocka_unit_test(large_queries_run_or_are_refused),
        cmocka_unit_test(huge_texts_are_refused),
        cmocka_unit_test(threads_parse_at_the_same_time),
        cmocka_unit_test(a_formula_stands_alone),
    };
    return cmocka_run_group_tests(tests, start, query_checks_finish);
}
