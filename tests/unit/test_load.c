/* What loading leaves in a store besides triples, and what a failure leaves. */
#include "tests/unit/check.h"

#include "owl2/read/read.h"
#include "rdf/io/iri.h"
#include "rdf/store/vocabulary.h"

#define EX "http://example.org/"
#define PREFIX(name, iri) "@prefix " name ": <" iri "> . "
#define TURTLE PREFIX("", EX) PREFIX("rdfs", RDFS_NAMESPACE) PREFIX("owl", OWL_NAMESPACE) "\n"

static int set_up(void **state)
{
    return store_new((Store **)state) != STATUS_OK;
}

static int tear_down(void **state)
{
    store_free(*state);
    return 0;
}

static Status load_within(Store *store, Text content, Budget *budget)
{
    Error error = {0};
    LoadSource source = {.location = "doc", .content = content};
    LoadOptions options = {.imports = IMPORTS_LOCAL};
    return owl_load_sources(store, &source, 1, &options, budget, &error);
}

static Status load(Store *store, const char *content)
{
    return load_within(store, text_of(content), &(Budget){0});
}

static TermId id_of(const Store *store, const char *iri)
{
    TermId id = dictionary_find(store->dictionary, term_iri(text_of(iri)));
    assert_int_not_equal(id, NO_TERM);
    return id;
}

/* The line that is kept for the subject's one triple with this predicate; 0 for none. */
static size_t line_of(const Store *store, const char *subject, TermId predicate)
{
    size_t count;
    Quad triple = {.subject = id_of(store, subject), .predicate = predicate};
    triple.object = store_object(store, triple.subject, predicate, &count);
    assert_int_equal(count, 1);
    return store_place(store, triple).line;
}

static void axioms_and_rules_have_origins_and_data_has_none(void **state)
{
    Store *store = *state;
    assert_ok(load(store,
                   TURTLE ":A a owl:Class; rdfs:comment '''two\n"
                          "lines'''; rdfs:subClassOf [\n"
                          "\n"
                          "  owl:onProperty :p ] . # a comment\n"
                          ":p a owl:TransitiveProperty\n"
                          ". :x a :A; :p :y .\n"
                          ":y a [ owl:complementOf :A ] .\n"
                          ":rule <" MKNF_NAMESPACE "future> 1; <" SWRL_NAMESPACE "body> () ."));
    assert_int_equal(line_of(store, EX "A", RDFS_SUB_CLASS_OF), 3);
    assert_int_equal(line_of(store, EX "p", RDF_TYPE), 6);
    assert_int_equal(line_of(store, EX "y", RDF_TYPE), 8);
    assert_int_equal(line_of(store, EX "rule", id_of(store, MKNF_NAMESPACE "future")), 9);
    assert_int_equal(line_of(store, EX "rule", id_of(store, SWRL_NAMESPACE "body")), 9);
    assert_int_equal(line_of(store, EX "A", RDF_TYPE), 0);
    assert_int_equal(line_of(store, EX "A", RDFS_COMMENT), 0);
    assert_int_equal(line_of(store, EX "x", RDF_TYPE), 0);
    assert_int_equal(line_of(store, EX "x", id_of(store, EX "p")), 0);
}

static void every_syntax_gives_origins(void **state)
{
    static const char *const DOCUMENTS[][3] = {
        {"ntriples", EX "1", "# one\n\n<" EX "1> <" RDFS_NAMESPACE "subClassOf> <" EX "B> .\n"},
        {"nquads", EX "2",
         "\n\n<" EX "\\u0032> <" RDFS_NAMESPACE "subClassOf> <" EX "B> <" EX "g> ."},
        {"trig", EX "3", "<" EX "a> <" EX "p> _:b .\n" TURTLE ":g { :3 rdfs:subClassOf :B }"},
        {"rdfxml", EX "4",
         "<r:RDF xmlns:r='" RDF_NAMESPACE "' xmlns='" RDFS_NAMESPACE "'>\n<Class r:about='" EX
         "4'>\n<subClassOf r:resource='" EX "B'/>\n</Class></r:RDF>"},
        {"functional", EX "5", "Prefix(:=<" EX ">)\nOntology(\nSubClassOf(:5\n:B))"},
        {"owlxml", EX "6",
         "<Ontology xmlns='" OWL_NAMESPACE "'>\n\n<SubClassOf>\n<Class IRI='" EX
         "6'/><Class IRI='" EX "B'/></SubClassOf></Ontology>"},
        {"obo", EX "7", "[Term]\nid: " EX "7\nis_a: " EX "B\n"},
    };
    Store *store = *state;
    for (size_t i = 0; i < COUNT_OF(DOCUMENTS); i++) {
        assert_ok(load(store, DOCUMENTS[i][2]));
        assert_int_equal(store->sources.count, i + 1);
        assert_string_equal(store->sources.items[i].name, "doc");
        assert_string_equal(store->sources.items[i].syntax, DOCUMENTS[i][0]);
        assert_int_equal(line_of(store, DOCUMENTS[i][1], RDFS_SUB_CLASS_OF), 3);
    }
    assert_int_equal(store->sources.items[2].triples, 2);
}

static void prefixes_reach_the_store(void **state)
{
    Store *store = *state;
    assert_ok(load(store, "PREFIX x: <" EX "1#> PREFIX twice: <a:> PREFIX twice: <b:>"));
    assert_ok(load(store, "<r:RDF xmlns:r='" RDF_NAMESPACE "' xmlns:x='" EX "1#'/>"));
    assert_ok(load(store, "Prefix(f:=<" EX "2#>) Ontology()"));
    assert_string_equal(prefixes_find(&store->prefixes, TEXT("x"))->iri.bytes, EX "1#");
    assert_string_equal(prefixes_find(&store->prefixes, TEXT("r"))->iri.bytes, RDF_NAMESPACE);
    assert_string_equal(prefixes_find(&store->prefixes, TEXT("f"))->iri.bytes, EX "2#");
    assert_false(prefixes_find(&store->prefixes, TEXT("x"))->ambiguous);
    assert_true(prefixes_find(&store->prefixes, TEXT("twice"))->ambiguous);
}

static void assert_untouched(const Store *store)
{
    assert_int_equal(snapshot_count(store->snapshot, ROW_ANY), 0);
    assert_int_equal(store->sources.count + store->prefixes.all.count + store->origins.count, 0);
}

static void a_failure_leaves_nothing(void **state)
{
    assert_int_equal(load(*state, TURTLE ":A rdfs:subClassOf :B . :broken"), STATUS_BAD_INPUT);
    assert_int_equal(load(*state, TURTLE ":o owl:imports :missing ."), STATUS_BAD_INPUT);
    assert_int_equal(load(*state, TURTLE ":o owl:imports <file:///a.ttl> ."), STATUS_FORBIDDEN);
    assert_untouched(*state);
}

static void an_earlier_load_meets_an_import(void **state)
{
    assert_ok(load(*state, TURTLE ":base a owl:Ontology; owl:versionIRI :v2 ."));
    assert_ok(load(*state, TURTLE ":o owl:imports :base, :v2 ."));
}

static void the_budget_stops_a_load(void **state)
{
    Buffer text = {0};
    for (int i = 0; i < 50000; i++) {
        buffer_printf(&text, "<" EX "%d> <" EX "p> \"%d\" .\n", i, i);
    }
    Budget small = {.max_memory = 1 << 20};
    assert_int_equal(load_within(*state, buffer_text(&text), &small), STATUS_MEMORY_LIMIT);
    assert_int_equal(small.memory, 0);
    Budget late = {.deadline = clock_seconds() - 1};
    assert_int_equal(load_within(*state, buffer_text(&text), &late), STATUS_TIMEOUT);
    assert_untouched(*state);
    buffer_free(&text);
}

static void references_resolve(void **state)
{
    (void)state;
    static const char *const CASES[][3] = {
        {"http://h/a/b?q#f", "", "http://h/a/b?q"},
        {"http://h/a/b?q", "#g", "http://h/a/b?q#g"},
        {"http://h/a/b?q", "c/./d/../e?../x", "http://h/a/c/e?../x"},
        {"http://h/a/b", "../../../c/..", "http://h/"},
        {"http://h/a//b", "../c", "http://h/a/c"},
        {"http://h", "c", "http://h/c"},
        {"http://h/a", "//i/./c", "http://i/c"},
        {"urn:a:b", "#c", "urn:a:b#c"},
        {"http://h/a", "x:/kept/../as/written", "x:/kept/../as/written"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Buffer out = {0};
        iri_resolve(&out, text_of(CASES[i][0]), text_of(CASES[i][1]));
        assert_string_equal(buffer_text(&out).bytes, CASES[i][2]);
        buffer_free(&out);
    }
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(axioms_and_rules_have_origins_and_data_has_none),
        TEST(every_syntax_gives_origins),
        TEST(prefixes_reach_the_store),
        TEST(a_failure_leaves_nothing),
        TEST(an_earlier_load_meets_an_import),
        TEST(the_budget_stops_a_load),
        cmocka_unit_test(references_resolve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
