/* Answers: the three-valued reading, mknf:holds, datasets, graphs as answers, and SERVICE. */
#include "tests/unit/query_checks.h"

static const QueryOptions ALL = {.all_truths = true};

#define SURE "\"true\"|"
#define UNDEFINED "\"undefined\"|"
#define INCONSISTENT "\"inconsistent\"|"

static int start(void **state)
{
    return query_checks_start(
        state, "true a :t :Player; true a :u :Player; true a :f :Player; true a :i :Player;"
               "true a :c :Player;"
               "true a :t :Winner; undefined a :u :Winner; inconsistent a :i :Winner;"
               "clashing a :c :Winner;"
               "true :to :t :u; undefined :to :t :f; true :to :u :f; undefined :to :f :i;"
               "true :gives :t :u 1; undefined :gives :u :f 2; true :gives 3 :t :t; true :raining;"
               "true :owns :o _:x; true :part _:x _:y; true :part _:y _:x; true :near _:y :t;"
               ":g :in :a 1; :g :in :b 2; :h :in :b 2; :h :in :c 3; :k :in :d 4");
}

static void patterns_match_what_is_sure(void **state)
{
    const char *query = "SELECT ?x { ?x a :Winner }";
    assert_answer(state, query, ":t|:c|");
    assert_answer_with(state, &ALL, query,
                       ":t " SURE ":u " UNDEFINED ":i " INCONSISTENT ":c " INCONSISTENT);
    assert_answer(state, "ASK { :u a :Winner }", "no");
    assert_answer_with(state, &ALL, "ASK { :u a :Winner }", "yes");
}

static void a_negation_succeeds_where_its_pattern_is_false(void **state)
{
    static const char *const queries[] = {
        "SELECT ?x { ?x a :Player FILTER NOT EXISTS { ?x a :Winner } }",
        "SELECT ?x { ?x a :Player FILTER(!(EXISTS { ?x a :Winner } || false)) }",
        "SELECT ?x { ?x a :Player MINUS { ?x a :Winner } }",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_answer(state, queries[i], ":f|");
        assert_answer_with(state, &ALL, queries[i], ":f " SURE ":u " UNDEFINED ":i " UNDEFINED);
    }
}

static void the_views_swap_at_each_negation(void **state)
{
    const char *query = "SELECT ?x { ?x a :Player MINUS { ?x a :Player MINUS { ?x a :Winner } } }";
    assert_answer(state, query, ":t|:c|");
    assert_answer_with(state, &ALL, query, ":t " SURE ":c " SURE ":u " UNDEFINED ":i " UNDEFINED);
}

static void optional_and_aggregates(void **state)
{
    const char *optional = "SELECT ?c { :u a :Player OPTIONAL { :u a ?c FILTER(?c = :Winner) } }";
    assert_answer(state, optional, "-|");
    assert_answer_with(state, &ALL, optional, ":Winner " UNDEFINED);
    assert_answer_with(state, &ALL, "SELECT (COUNT(*) AS ?n) { ?x :to ?y }", "2 " SURE);
    assert_answer_with(state, &ALL, "SELECT (COUNT(*) AS ?n) { ?x a :Winner }", "2 " INCONSISTENT);
}

static void a_row_has_its_best_truth(void **state)
{
    assert_answer_with(state, &ALL, "SELECT DISTINCT ?y { ?x :to ?y }",
                       ":u " SURE ":f " SURE ":i " UNDEFINED);
    assert_answer_with(state, &ALL, "SELECT ?y { :t :to+ ?y }",
                       ":u " SURE ":f " SURE ":i " UNDEFINED);
}

static void the_truth_column(void **state)
{
    assert_answer_with(state, &ALL, "SELECT ?_truth ?y { :t :to ?y } ORDER BY DESC(?_truth)",
                       "\"undefined\" :f|\"true\" :u|");
    assert_refused_with(state, &ALL, "SELECT * { ?x :to ?y FILTER(?_truth = 'true') }",
                        STATUS_BAD_INPUT, "1:29: with truth=all, ?_truth is known only");
    assert_answer(state, "SELECT * { BIND(1 AS ?_truth) }", "1|");

    Buffer header = {0};
    Text query = TEXT("SELECT * { ?b :to [ :to ?a ] }");
    assert_ok(fixture_ask(*state, query, &ALL, &(Budget){0}, &header, NULL, &(Error){0}));
    assert_string_equal(header.bytes, "b a _truth");
    buffer_free(&header);
}

static void atoms_of_any_arity(void **state)
{
    assert_answer(state, "SELECT * { ?p mknf:holds ( ?x ?y ?z ) }",
                  ":gives :t :u 1|:gives 3 :t :t|");
    assert_answer(state, "SELECT ?x { :gives mknf:holds ( ?x ?y ?y ) }", "3|");
    assert_answer_with(state, &ALL, "SELECT ?n { :gives mknf:holds ( :u [] ?n ) }", "2 " UNDEFINED);
    assert_answer(state, "SELECT ?x { :Winner mknf:holds ( ?x ) }", ":t|:c|");
    assert_answer(state, "SELECT ?p { ?p mknf:holds ( :u :f ) }", ":to|");
    assert_answer(state, "SELECT ?p { ?p mknf:holds () }", ":raining|");
    assert_answer(state, "SELECT ?g { GRAPH ?g { :in mknf:holds ( :b ?n ) } }", ":g|:h|");
    assert_answer(state, "ASK FROM :g { :gives mknf:holds ( ?x ?y ?z ) }", "no");
}

static void datasets(void **state)
{
    assert_answer(state, "SELECT ?s FROM :g FROM :h { ?s :in ?n }", ":a|:b|:c|");
    assert_answer(state, "SELECT ?s FROM :h FROM :missing { ?s ?p ?n }", ":b|:c|");
    assert_answer(state, "ASK FROM :g { GRAPH ?g {} }", "no");
    assert_answer(state, "ASK FROM NAMED :g { ?s ?p ?o }", "no");
    assert_answer(state, "ASK FROM NAMED :g { GRAPH :h { ?s ?p ?o } }", "no");
    assert_answer(state, "SELECT ?g ?n FROM NAMED :h FROM NAMED :k { GRAPH ?g { ?s :in ?n } }",
                  ":h 2|:h 3|:k 4|");

    Text graph = TEXT(EXAMPLE "k");
    QueryOptions protocol = {.default_graphs = &graph, .default_graph_count = 1};
    assert_answer_with(state, &protocol, "SELECT ?s FROM :g { ?s :in ?n }", ":d|");
    assert_answer_with(state, &protocol, "ASK FROM NAMED :g { GRAPH ?g {} }", "no");
}

static void graphs_as_answers(void **state)
{
    assert_answer(state, "CONSTRUCT { :x :has ?c . 1 :p ?c . :x :p ?unbound } { ?s a ?c }",
                  ":x :has :Player|:x :has :Winner|");
    assert_answer(state, "DESCRIBE :o", ":o :owns _:x|_:x :part _:y|_:y :part _:x|_:y :near :t|");
    assert_answer(state, "DESCRIBE ?x :a :unknown { ?x :to :f }",
                  ":u :to :f|:u rdf:type :Player|:a :in 1|");
    assert_answer(state, "DESCRIBE :a ?x { ?x :to :nowhere }", ":a :in 1|");
}

static void equal_computed_terms_join(void **state)
{
    assert_answer(
        state,
        "SELECT ?x ?y { { ?x :in ?m BIND(?m + 101 AS ?k) } { ?y :in ?n BIND(?n + 100 AS ?k) } }",
        ":a :b|:b :c|:c :d|");
    assert_answer(state, "SELECT DISTINCT (CONCAT('n', STR(?n > 2)) AS ?k) { ?s :in ?n }",
                  "\"nfalse\"|\"ntrue\"|");
    assert_answer(state,
                  "SELECT (CONCAT(UCASE('a'), IF(EXISTS { ?s :in ?n FILTER(CONCAT('x', STR(?n)) = "
                  "'x4') }, 'b', 'c')) AS ?text) {}",
                  "\"Ab\"|");
}

static void a_sorted_sub_select_keeps_its_order(void **state)
{
    assert_answer(state,
                  "SELECT (GROUP_CONCAT(?n) AS ?all) { VALUES ?k { 1 2 } OPTIONAL { SELECT ?n "
                  "(1 AS ?k) { ?s :in ?n } ORDER BY DESC(?n) } } GROUP BY ?k HAVING(?k = 1)",
                  "\"4 3 2 1\"|");
}

static void having_sees_keys_aggregates_and_columns(void **state)
{
    assert_answer(state, "SELECT ?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c HAVING(?n < 5)",
                  ":Winner 2|");
    assert_answer(state, "SELECT ?s { ?s :in ?n } GROUP BY ?s HAVING(?n > 2) ORDER BY DESC(?n)",
                  ":d|:c|");
    assert_answer(state, "SELECT ?s { ?s :in 1 } HAVING(!BOUND(?late)) VALUES ?late { 1 }", ":a|");
}

static void a_filter_on_equality_compares_values(void **state)
{
    assert_answer(state, "SELECT ?s { ?s :in ?n FILTER(?n = 2.0 || ?n IN (03)) }", ":b|:c|");
    assert_answer(state, "SELECT ?n { ?s :in ?n FILTER(?s IN (:a, :a, :absent)) }", "1|");
}

static void exists_puts_the_row_into_its_pattern(void **state)
{
    assert_answer(state, "SELECT ?s { ?s :in ?n FILTER EXISTS { { FILTER(?n = 3) } } }", ":c|");
    assert_answer(
        state, "SELECT ?s { ?s :in ?n FILTER EXISTS { SELECT ?n { { FILTER(?n = 3) } } } }", ":c|");
    assert_answer(state, "SELECT ?s { ?s :in ?n FILTER EXISTS { SELECT ?s { FILTER(?n = 3) } } }",
                  "");
    assert_answer(state, "SELECT ?s { ?s :in ?n FILTER EXISTS { ?s :in ?m MINUS { ?s :in 1 } } }",
                  ":b|:c|:d|");
    assert_answer(state, "ASK { VALUES ?x { :absent } FILTER EXISTS { ?x :in* ?y } }", "yes");
    assert_answer(state, "ASK { VALUES ?x { :absent } ?x :in* ?y }", "no");
}

typedef struct {
    int calls;
    Status status;
    Buffer query;
} Remote;

/* Answers ?x with :t, then with a blank node, unless it is to fail in between. */
static Status answer_remotely(void *context, Text endpoint, Text text, Budget *budget,
                              ResultSink *sink, Error *error)
{
    (void)budget;
    Remote *remote = context;
    remote->calls++;
    buffer_printf(&remote->query, "%.*s %.*s;", TEXT_ARGS(endpoint), TEXT_ARGS(text));
    TRY(sink->begin_rows(sink, (Text[]){TEXT("unasked"), TEXT("x")}, 2));
    TRY(sink->row(sink, (TermView[]){{0}, term_iri(TEXT(EXAMPLE "t"))}));
    if (remote->status != STATUS_OK) {
        return FAIL(error, remote->status, "it broke off");
    }
    TRY(sink->row(sink, (TermView[]){{0}, term_blank(TEXT("x"))}));
    return sink->end(sink);
}

static void services(void **state)
{
    Remote remote = {0};
    QueryOptions options = {.service = answer_remotely, .service_context = &remote};
    assert_answer_with(state, &options,
                       "SELECT ?x { ?x ?p ?o OPTIONAL { SERVICE :s { ?x :p 'a'@en, \"\"^^:t # c\n"
                       "FILTER(:unknown(?x-1)) } } FILTER(?o = :u) }",
                       ":t|");
    assert_string_equal(remote.query.bytes,
                        EXAMPLE "s SELECT * WHERE { ?x <" EXAMPLE "p> 'a'@en, \"\"^^<" EXAMPLE
                                "t> FILTER(<" EXAMPLE "unknown>(?x-1)) };");
    assert_answer_with(state, &options, "ASK { SERVICE :s { ?x ?p ?o } :o :owns ?x }", "no");

    remote.calls = 0;
    assert_answer_with(state, &options,
                       "SELECT (COUNT(DISTINCT ?x) AS ?n) { SERVICE ?c { ?x ?p ?o } ?s a ?c }",
                       "3|");
    assert_int_equal(remote.calls, 2);
    assert_refused_with(state, &options, "ASK { SERVICE ?e {} }", STATUS_BAD_INPUT,
                        "1:7: SERVICE: its variable is not bound");
    assert_refused_with(state, NULL, "ASK { SERVICE SILENT :s {} }", STATUS_FORBIDDEN, "SERVICE");

    remote.status = STATUS_IO;
    assert_refused_with(state, &options, "ASK { SERVICE :s { ?x ?p ?o } }", STATUS_IO,
                        "1:7: SERVICE: it broke off");
    assert_answer_with(state, &options, "SELECT ?x { SERVICE SILENT :s { ?x ?p ?o } }", "-|");
    buffer_free(&remote.query);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_match_what_is_sure),
        cmocka_unit_test(a_negation_succeeds_where_its_pattern_is_false),
        cmocka_unit_test(the_views_swap_at_each_negation),
        cmocka_unit_test(optional_and_aggregates),
        cmocka_unit_test(a_row_has_its_best_truth),
        cmocka_unit_test(the_truth_column),
        cmocka_unit_test(atoms_of_any_arity),
        cmocka_unit_test(datasets),
        cmocka_unit_test(graphs_as_answers),
        cmocka_unit_test(equal_computed_terms_join),
        cmocka_unit_test(a_sorted_sub_select_keeps_its_order),
        cmocka_unit_test(having_sees_keys_aggregates_and_columns),
        cmocka_unit_test(a_filter_on_equality_compares_values),
        cmocka_unit_test(exists_puts_the_row_into_its_pattern),
        cmocka_unit_test(services),
    };
    return cmocka_run_group_tests(tests, start, query_checks_finish);
}
