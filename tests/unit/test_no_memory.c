/* Fails each allocation of the reasoner in turn. It must then fail as a whole, and never give a
 * lesser model. The linker routes the library's calloc() and realloc() through this file. */
#include "tests/unit/check.h"

#include "mknf/classify.h"
#include "mknf/model.h"
#include "rdf/io/load.h"
#include "rdf/store/vocabulary.h"

/* The allocations until one fails; negative for never. */
static long countdown = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return countdown-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    return countdown-- == 0 ? NULL : __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static const char KNOWLEDGE[] =
    "@prefix : <http://example.org/> . @prefix owl: <" OWL_NAMESPACE "> ."
    "@prefix rdfs: <" RDFS_NAMESPACE "> . @prefix xsd: <" XSD_NAMESPACE "> ."
    "@prefix mknf: <" MKNF_NAMESPACE "> . @prefix v: <" VARIABLE_NAMESPACE "> ."
    ":A owl:equivalentClass [ owl:intersectionOf ( :B [ owl:onProperty :r ; owl:someValuesFrom"
    "    [ owl:onProperty :s ; owl:hasValue :k ] ] ) ] ."
    ":B rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :C ], [ owl:unionOf ( :D :E ) ],"
    "    [ owl:onProperty :r ; owl:maxQualifiedCardinality 1 ; owl:onClass :C ] ."
    "[ owl:onProperty :t ; owl:someValuesFrom :C ] rdfs:subClassOf :D ."
    ":t a owl:TransitiveProperty ; owl:propertyChainAxiom ( :r :s ) . :q a owl:ReflexiveProperty ."
    ":n a owl:FunctionalProperty ; rdfs:range xsd:integer . :B owl:hasKey ( :n ) ."
    "[] a owl:AllDifferent ; owl:members ( :a :k ) . :D owl:disjointWith :F ."
    ":a a :A ; :n 1 . :b a :B ; :n 1.0 . :k a :C . :c a :D, :F ."
    "[] mknf:if ( ( :B v:x ) [ mknf:not ( :G v:x ) ] ) ; mknf:then ( :F v:x ), ( :H v:x ) ."
    "[] mknf:if ( ( :n v:x 1 ) [ mknf:not ( :H v:x ) ] [ mknf:not ( :z v:x v:_ ) ] ) ;"
    "    mknf:then ( :G v:x ) .";

static int set_up(void **state)
{
    Error error = {0};
    LoadSource source = {.location = "doc", .content = text_of(KNOWLEDGE)};
    return store_new((Store **)state) ||
           load_sources(*state, &source, 1, &(LoadOptions){0}, &(Budget){0}, &error);
}

static int tear_down(void **state)
{
    store_free(*state);
    return 0;
}

static Status compute_model(const Store *store)
{
    Error error = {0};
    Model *model;
    TRY(model_compute(store, &(ModelOptions){0}, &(Budget){0}, &model, &error));
    Verdict verdict = model_report(model)->verdict;
    model_free(model);
    assert_int_equal(verdict, VERDICT_INCONSISTENT);
    return STATUS_OK;
}

static Status compute_taxonomy(const Store *store)
{
    Error error = {0};
    Taxonomy taxonomy = {0};
    Status status = taxonomy_compute(store, false, &(Budget){0}, &taxonomy, &error);
    taxonomy_free(&taxonomy);
    return status;
}

static void fail_each_allocation(const Store *store, Status (*compute)(const Store *))
{
    for (long spared = 0;; spared++) {
        countdown = spared;
        Status status = compute(store);
        bool failed = countdown < 0;
        countdown = -1;
        assert_int_equal(status, failed ? STATUS_NO_MEMORY : STATUS_OK);
        if (!failed) {
            assert_true(spared > 100);
            return;
        }
    }
}

static void the_model(void **state)
{
    fail_each_allocation(*state, compute_model);
}

static void the_taxonomy(void **state)
{
    fail_each_allocation(*state, compute_taxonomy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model),
        cmocka_unit_test(the_taxonomy),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
