/* Plans and budgets. Work is measured in the budget's ticks, never in time. */
#include "tests/unit/query_checks.h"

enum {
    NODES = 3000,
    SMALL_MEMORY = 64 << 10
};

/* A chain of numbered nodes, all in one club, of which one is special. */
static int start(void **state)
{
    Buffer atoms = {0};
    repeat(&atoms, "true :next :n# :n@; true :number :n# #; true :in :n# :club;", NODES);
    buffer_append_string(&atoms, "true a :n7 :Special; true :name :club \"chess\";");
    int failed = query_checks_start(state, atoms.bytes);
    buffer_free(&atoms);
    return failed;
}

static Status run_within(void **state, const char *query, Budget *budget, Buffer *plan)
{
    Status status = fixture_ask(*state, text_of(query), &(QueryOptions){.plan = plan}, budget, NULL,
                                NULL, &(Error){0});
    assert_int_equal(budget->memory, 0);
    return status;
}

static uint32_t work_of(void **state, const char *query)
{
    Budget budget = {0};
    assert_ok(run_within(state, query, &budget, NULL));
    return budget.ticks;
}

static Buffer plan_of(void **state, const char *query)
{
    Buffer plan = {0};
    assert_ok(run_within(state, query, &(Budget){0}, &plan));
    return plan;
}

static void the_plan_reads_as_text(void **state)
{
    Buffer plan = plan_of(state, "SELECT DISTINCT ?n { ?y :number ?n . ?x :next ?y ; a :Special "
                                 "FILTER NOT EXISTS { ?y :next+ ?x } } ORDER BY DESC(?n) LIMIT 3");
    assert_string_equal(plan.bytes, "select distinct ?n, top rows by descending ?n, limit 3\n"
                                    "  join\n"
                                    "    match ?x a :Special  ~1\n"
                                    "    match ?x :next ?y  ~1\n"
                                    "    match ?y :number ?n  ~1\n"
                                    "    filter !(EXISTS())  ~1\n"
                                    "      path ?y :next+ ?x  ~1\n");
    buffer_free(&plan);
}

static void the_typed_order_does_not_change_the_plan(void **state)
{
    static const char *const patterns[] = {"?a :next ?b .", "?b :next ?c .", "?a :in ?club .",
                                           "?c :in ?club .", "?c :number ?n FILTER(?n < 5)"};
    enum {
        COUNT = COUNT_OF(patterns)
    };
    Buffer first = {0};
    for (size_t stride = 1; stride < COUNT; stride++) {
        for (size_t shift = 0; shift < COUNT; shift++) {
            Buffer query = {0};
            buffer_append_string(&query, "SELECT ?a ?b ?c ?club ?n {");
            for (size_t i = 0; i < COUNT; i++) {
                buffer_printf(&query, " %s", patterns[(shift + i * stride) % COUNT]);
            }
            buffer_append_char(&query, '}');
            Buffer plan = plan_of(state, query.bytes);
            buffer_append(&first, first.length ? TEXT("") : buffer_text(&plan));
            assert_string_equal(plan.bytes, first.bytes);
            assert_in_range(work_of(state, query.bytes), NODES, 5 * NODES);
            buffer_free(&plan);
            buffer_free(&query);
        }
    }
    buffer_free(&first);
}

static void selective_parts_come_first(void **state)
{
    static const char *const queries[] = {
        "SELECT * { ?x :in ?c . ?x :next ?y . ?x a :Special }",
        "SELECT * { ?x :in ?c OPTIONAL { ?x :number ?n } BIND(?n + 1 AS ?m) ?x a :Special }",
        "SELECT * { { ?x :next ?y } UNION { ?y :next ?x } { ?x a :Special } }",
        "SELECT * { ?x :next ?y MINUS { ?y :number 3 } } VALUES ?x { :n1 :n2 }",
        "SELECT * { ?x :next ?y . ?y :number ?n FILTER(?x = :n5 || ?x IN (:n6, :n7)) }",
        "SELECT * { ?x :in ?c . ?y :in ?c . ?z :in ?c } LIMIT 10",
        "ASK { ?x :next+ ?y }",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_in_range(work_of(state, queries[i]), 1, 200);
    }
}

static void joins_are_not_quadratic(void **state)
{
    static const char *const queries[] = {
        "SELECT * { ?x :next ?y { SELECT ?y (MAX(?n) AS ?m) { ?y :number ?n } GROUP BY ?y } }",
        "SELECT * { ?x :in ?c OPTIONAL { SELECT * { ?x :number ?n } ORDER BY ?n LIMIT 2000 } }",
        "SELECT * { ?x :in ?c OPTIONAL { ?x :next ?y } OPTIONAL { ?y :number ?n } }",
        "SELECT * { ?x :in ?c OPTIONAL { ?x :next ?y } MINUS { ?y :number ?n } }",
        "SELECT * { ?x :in ?c FILTER NOT EXISTS { ?y :number ?n FILTER(?n < 0) } }",
        "SELECT * { ?x :number ?n BIND(?n + 1 AS ?m) ?y :number ?m }",
        "SELECT * { :n0 :next* ?y . ?y :number ?n }",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_in_range(work_of(state, queries[i]), NODES, 40 * NODES);
    }
}

static void a_pattern_that_is_often_looked_up_is_hashed(void **state)
{
    const char *query = "SELECT ?name (COUNT(*) AS ?n) { ?x :in ?c OPTIONAL { ?c :name ?name } } "
                        "GROUP BY ?name";
    Buffer plan = plan_of(state, query);
    assert_non_null(strstr(plan.bytes, "hash on ?c"));
    assert_answer(state, query, "\"chess\" 3000|");
    buffer_free(&plan);
}

static void fifty_patterns_take_bounded_work_to_plan(void **state)
{
    Buffer query = {0};
    buffer_append_string(&query, "SELECT ?v50 { ?v20 a :Special .");
    repeat(&query, "?v# :next ?v@ .", 50);
    buffer_append_char(&query, '}');
    assert_in_range(work_of(state, query.bytes), 50, 50000);
    assert_answer(state, query.bytes, "");
    buffer_free(&query);
}

static void the_top_rows_are_those_of_a_full_sort(void **state)
{
    assert_answer(state, "SELECT ?n { ?x :number ?n } ORDER BY DESC(?n) LIMIT 3",
                  "2999|2998|2997|");
    assert_answer(state, "SELECT ?n { ?x :number ?n } ORDER BY ?n LIMIT 2 OFFSET 700", "700|701|");
    assert_answer(state, "SELECT ?n { ?x :number ?n } ORDER BY (FLOOR(?n / 1000)) DESC(?n) LIMIT 2",
                  "999|998|");
    assert_answer(state,
                  "SELECT DISTINCT (?n > 5 AS ?b) { ?x :number ?n } ORDER BY DESC(?n) LIMIT 2",
                  "\"true\"^^xsd:boolean|\"false\"^^xsd:boolean|");
}

#define PAIRS "?x :number ?m . ?y :number ?n FILTER(?n < 20)"

static void streaming_needs_no_memory(void **state)
{
    static const char *const queries[] = {
        "SELECT * { " PAIRS " BIND(CONCAT(STR(?x), STR(?y)) AS ?text) }",
        "SELECT (SUM(?m * ?n) AS ?sum) (MAX(CONCAT(STR(?m), STR(?n))) AS ?max) { " PAIRS " }",
        "SELECT ?x ?y { " PAIRS " } ORDER BY DESC(?m) ?n LIMIT 5",
        "SELECT (?m * 100 + ?n AS ?k) { " PAIRS " } ORDER BY DESC(?k) LIMIT 5",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_ok(
            run_within(state, queries[i], &(Budget){.max_memory = (size_t)4 * SMALL_MEMORY}, NULL));
    }
}

#define TRIPLES "?a :in ?k . ?b :in ?k . ?c :in ?k"

static void what_is_stored_is_charged(void **state)
{
    static const char *const queries[] = {
        "SELECT DISTINCT * { " TRIPLES " }",
        "SELECT * { " TRIPLES " } ORDER BY ?a",
        "SELECT ?a { " TRIPLES " } GROUP BY ?a ?b ?c",
        "SELECT (COUNT(DISTINCT *) AS ?n) { " TRIPLES " }",
        "SELECT (GROUP_CONCAT(?a) AS ?all) { " TRIPLES " }",
        "SELECT * { ?x :next ?y OPTIONAL { SELECT * { " TRIPLES " } } }",
        "SELECT * { ?x (:in/^:in)+ ?y }",
        "CONSTRUCT { ?a ?b ?c } { " TRIPLES " }",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_int_equal(run_within(state, queries[i], &(Budget){.max_memory = SMALL_MEMORY}, NULL),
                         STATUS_MEMORY_LIMIT);
    }
}

static bool leaves_at_second_question(void *questions)
{
    return ++*(int *)questions > 1;
}

/* Each of these has billions of rows, or many millions, to go through. */
static void every_operator_stops_when_cancelled(void **state)
{
    static const char *const queries[] = {
        "SELECT * { " TRIPLES " }",
        "SELECT * { " TRIPLES " } OFFSET 99999999999",
        "SELECT DISTINCT ?k { " TRIPLES " }",
        "SELECT * { " TRIPLES " } ORDER BY ?a LIMIT 1",
        "SELECT (COUNT(*) AS ?n) { " TRIPLES " }",
        "ASK { FILTER EXISTS { " TRIPLES " FILTER(COALESCE(?a, ?b, ?c) = 1) } }",
        "ASK { ?x :in ?k MINUS { " TRIPLES " FILTER(COALESCE(?a, ?b, ?c) = 1) } }",
        "ASK { ?x (:in/^:in)+/:next ?y FILTER(COALESCE(?x, ?y) = 1) }",
        "CONSTRUCT {} { " TRIPLES " }",
        "DESCRIBE ?k { " TRIPLES " }",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        int questions = 0;
        Budget budget = {.cancelled = leaves_at_second_question, .context = &questions};
        assert_int_equal(run_within(state, queries[i], &budget, NULL), STATUS_CANCELLED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_reads_as_text),
        cmocka_unit_test(the_typed_order_does_not_change_the_plan),
        cmocka_unit_test(selective_parts_come_first),
        cmocka_unit_test(joins_are_not_quadratic),
        cmocka_unit_test(a_pattern_that_is_often_looked_up_is_hashed),
        cmocka_unit_test(fifty_patterns_take_bounded_work_to_plan),
        cmocka_unit_test(the_top_rows_are_those_of_a_full_sort),
        cmocka_unit_test(streaming_needs_no_memory),
        cmocka_unit_test(what_is_stored_is_charged),
        cmocka_unit_test(every_operator_stops_when_cancelled),
    };
    return cmocka_run_group_tests(tests, start, query_checks_finish);
}
