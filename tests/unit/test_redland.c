/* The store through Redland's own API, and Redland's storages as sources. */
#include "tests/unit/check.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rdf/io/load.h"
#include "rdf/redland/storage.h"
#include "rdf/store/vocabulary.h"

#define EX "http://example.org/"

typedef struct {
    librdf_world *world;
    librdf_storage *storage;
    librdf_model *model;
    char folder[32];
    char path[64];
} Fixture;

static const unsigned char *bytes(const char *string)
{
    return (const unsigned char *)string;
}

static void open_model(Fixture *fixture, librdf_storage *storage)
{
    assert_non_null(storage);
    fixture->storage = storage;
    fixture->model = librdf_new_model(fixture->world, storage, NULL);
    assert_non_null(fixture->model);
}

static void close_model(Fixture *fixture)
{
    librdf_free_model(fixture->model);
    librdf_free_storage(fixture->storage);
    fixture->model = NULL;
    fixture->storage = NULL;
}

static int make_world(void **state)
{
    Fixture *fixture = *state = calloc(1, sizeof *fixture);
    fixture->world = librdf_new_world();
    strcpy(fixture->folder, "/tmp/tertium-XXXXXX"); /* NOLINT(clang-analyzer-security.*): it fits */
    assert_non_null(mkdtemp(fixture->folder));
    snprintf(fixture->path, sizeof fixture->path, "%s/a b.db", fixture->folder);
    return redland_register(fixture->world) != STATUS_OK;
}

static int free_world(void **state)
{
    Fixture *fixture = *state;
    librdf_free_world(fixture->world);
    int failed = rmdir(fixture->folder);
    free(fixture);
    return failed;
}

static int set_up(void **state)
{
    Fixture *fixture = *state;
    open_model(fixture, librdf_new_storage(fixture->world, "tertium", "test", NULL));
    return 0;
}

static int tear_down(void **state)
{
    close_model(*state);
    unlink(((Fixture *)*state)->path);
    return 0;
}

static librdf_node *node(Fixture *fixture, const char *name)
{
    char iri[64];
    snprintf(iri, sizeof iri, EX "%s", name ? name : "");
    return name ? librdf_new_node_from_uri_string(fixture->world, bytes(iri)) : NULL;
}

static librdf_statement *statement(Fixture *fixture, const char *s, const char *p, const char *o)
{
    return librdf_new_statement_from_nodes(fixture->world, node(fixture, s), node(fixture, p),
                                           node(fixture, o));
}

static void change(Fixture *fixture, ChangeKind kind, const char *s, const char *p, const char *o,
                   const char *graph)
{
    librdf_statement *triple = statement(fixture, s, p, o);
    librdf_node *context = node(fixture, graph);
    librdf_model *model = fixture->model;
    if (kind == CHANGE_SET) {
        assert_int_equal(graph ? librdf_model_context_add_statement(model, context, triple)
                               : librdf_model_add_statement(model, triple),
                         0);
    } else {
        assert_int_equal(graph ? librdf_model_context_remove_statement(model, context, triple)
                               : librdf_model_remove_statement(model, triple),
                         0);
    }
    librdf_free_statement(triple);
    librdf_free_node(context);
}

static void append_name(Buffer *out, librdf_node *resource)
{
    if (resource) {
        buffer_append_string(out, (char *)librdf_uri_as_string(librdf_node_get_uri(resource)) +
                                      strlen(EX));
    }
}

static int compare_words(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Each statement is a word of its names, as "apb" or with a context "apbg". They are sorted. */
static void assert_stream(librdf_stream *stream, const char *expected)
{
    char words[8][8];
    size_t count = 0;
    Buffer out = {0};
    assert_non_null(stream);
    for (; !librdf_stream_end(stream); librdf_stream_next(stream)) {
        librdf_statement *found = librdf_stream_get_object(stream);
        append_name(&out, librdf_statement_get_subject(found));
        append_name(&out, librdf_statement_get_predicate(found));
        append_name(&out, librdf_statement_get_object(found));
        append_name(&out, librdf_stream_get_context2(stream));
        assert_true(count < COUNT_OF(words));
        snprintf(words[count++], sizeof *words, "%s", buffer_text(&out).bytes);
        buffer_truncate(&out, 0);
    }
    librdf_free_stream(stream);
    qsort(words, count, sizeof *words, compare_words);
    for (size_t i = 0; i < count; i++) {
        buffer_printf(&out, "%s%s", i ? " " : "", words[i]);
    }
    assert_string_equal(buffer_text(&out).bytes, expected);
    buffer_free(&out);
}

static void assert_finds(Fixture *fixture, const char *s, const char *p, const char *o,
                         const char *expected)
{
    librdf_statement *pattern = statement(fixture, s, p, o);
    assert_stream(librdf_model_find_statements(fixture->model, pattern), expected);
    librdf_free_statement(pattern);
}

static void adds_finds_and_removes(void **state)
{
    Fixture *fixture = *state;
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "q", "c", NULL);
    change(fixture, CHANGE_SET, "b", "p", "c", NULL);
    assert_int_equal(librdf_model_size(fixture->model), 3);
    assert_finds(fixture, "a", NULL, NULL, "apb aqc");
    assert_finds(fixture, NULL, "p", NULL, "apb bpc");
    assert_finds(fixture, NULL, NULL, "c", "aqc bpc");
    assert_finds(fixture, "a", "p", "c", "");
    assert_finds(fixture, "unseen", NULL, NULL, "");

    librdf_statement *apb = statement(fixture, "a", "p", "b");
    assert_true(librdf_model_contains_statement(fixture->model, apb));
    librdf_node *target = librdf_model_get_target(fixture->model, apb->subject, apb->predicate);
    assert_true(librdf_node_equals(target, apb->object));
    change(fixture, CHANGE_CLEAR, "a", "p", "b", NULL);
    change(fixture, CHANGE_CLEAR, "unseen", "p", "b", NULL);
    assert_false(librdf_model_contains_statement(fixture->model, apb));
    assert_stream(librdf_model_as_stream(fixture->model), "aqc bpc");
    librdf_free_node(target);
    librdf_free_statement(apb);
}

static void changes_keep_their_order(void **state)
{
    Fixture *fixture = *state;
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "p", "c", NULL);
    change(fixture, CHANGE_CLEAR, "a", "p", "b", NULL);
    change(fixture, CHANGE_CLEAR, "a", "p", "c", NULL);
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    assert_stream(librdf_model_as_stream(fixture->model), "apb");
}

static void has_contexts(void **state)
{
    Fixture *fixture = *state;
    librdf_model *model = fixture->model;
    assert_true(librdf_model_supports_contexts(model));
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "p", "b", "g");
    change(fixture, CHANGE_SET, "a", "p", "c", "g");
    change(fixture, CHANGE_SET, "a", "p", "b", "h");
    assert_int_equal(librdf_model_size(model), 4);
    assert_finds(fixture, NULL, NULL, "b", "apb apbg apbh");

    librdf_node *g = node(fixture, "g");
    librdf_statement *pattern = statement(fixture, NULL, NULL, "b");
    assert_stream(librdf_model_context_as_stream(model, g), "apbg apcg");
    assert_stream(librdf_model_find_statements_in_context(model, pattern, g), "apbg");
    Buffer names = {0};
    librdf_iterator *contexts = librdf_model_get_contexts(model);
    for (; !librdf_iterator_end(contexts); librdf_iterator_next(contexts)) {
        append_name(&names, librdf_iterator_get_object(contexts));
    }
    assert_string_equal(buffer_text(&names).bytes, "gh");

    change(fixture, CHANGE_CLEAR, "a", "p", "b", "h");
    assert_int_equal(librdf_model_context_remove_statements(model, g), 0);
    assert_false(librdf_model_contains_context(model, g));
    assert_stream(librdf_model_as_stream(model), "apb");
    buffer_free(&names);
    librdf_free_iterator(contexts);
    librdf_free_statement(pattern);
    librdf_free_node(g);
}

static void a_stream_outlives_changes_and_its_model(void **state)
{
    Fixture *fixture = *state;
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    librdf_stream *stream = librdf_model_as_stream(fixture->model);
    change(fixture, CHANGE_CLEAR, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "p", "c", NULL);
    close_model(fixture);
    assert_stream(stream, "apb");
}

static void redland_parses_into_it_and_rasqal_queries_it(void **state)
{
    Fixture *fixture = *state;
    librdf_uri *base = librdf_new_uri(fixture->world, bytes(EX));
    librdf_parser *parser = librdf_new_parser(fixture->world, "turtle", NULL, NULL);
    const char *turtle =
        "<a> <knows> [ <name> 'Zoë'@en-GB; <in> <here> ], [ <name> 'Old'; <in> <there> ] .";
    assert_int_equal(
        librdf_parser_parse_string_into_model(parser, bytes(turtle), base, fixture->model), 0);
    const char *sparql = "SELECT ?n { ?x <in> <here> ; <name> ?n }";
    librdf_query *query = librdf_new_query(fixture->world, "sparql", NULL, bytes(sparql), base);
    librdf_query_results *results = librdf_model_query_execute(fixture->model, query);
    assert_false(librdf_query_results_finished(results));
    librdf_node *name = librdf_query_results_get_binding_value(results, 0);
    assert_string_equal((char *)librdf_node_get_literal_value(name), "Zoë");
    assert_true(
        text_equal_folded(text_of(librdf_node_get_literal_value_language(name)), TEXT("en-GB")));
    assert_true(librdf_query_results_next(results));
    librdf_free_node(name);
    librdf_free_query_results(results);
    librdf_free_query(query);
    librdf_free_parser(parser);
    librdf_free_uri(base);
}

/* Loads into a new store, and opens the fixture's model on that. */
static Store *load(Fixture *fixture, LoadSource source, Status expected, const char *complaint)
{
    Store *store;
    Error error = {0};
    assert_ok(store_new(&store));
    assert_int_equal(load_sources(store, &source, 1, &(LoadOptions){0}, &(Budget){0}, &error),
                     expected);
    assert_non_null(strstr(error.message, complaint));
    close_model(fixture);
    open_model(fixture, redland_storage_of(fixture->world, store));
    return store;
}

static void unload(Fixture *fixture, Store *store)
{
    close_model(fixture);
    store_free(store);
}

static void shows_and_changes_a_loaded_store(void **state)
{
    Fixture *fixture = *state;
    Text turtle = TEXT("<a> <flag> '1'^^<" XSD_NAMESPACE "boolean>; <text> '\\u0000x' .");
    Store *store = load(fixture, (LoadSource){EX, .content = turtle}, STATUS_OK, "");
    librdf_statement *names = statement(fixture, "a", "flag", "text");
    librdf_node *flag = librdf_model_get_target(fixture->model, names->subject, names->predicate);
    librdf_node *text = librdf_model_get_target(fixture->model, names->subject, names->object);
    size_t length;
    assert_string_equal((char *)librdf_node_get_literal_value(flag), "1");
    assert_memory_equal(librdf_node_get_literal_value_as_counted_string(text, &length), "\0x", 2);
    assert_int_equal(length, 2);

    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    assert_int_equal(librdf_model_sync(fixture->model), 0);
    assert_int_equal(snapshot_count(store->snapshot, ROW_ASSERTED), 3);
    librdf_free_node(flag);
    librdf_free_node(text);
    librdf_free_statement(names);
    unload(fixture, store);
}

static void write_sqlite(Fixture *fixture)
{
    close_model(fixture);
    open_model(fixture, librdf_new_storage(fixture->world, "sqlite", fixture->path,
                                           "new='yes',synchronous='off'"));
    change(fixture, CHANGE_SET, "a", "p", "b", "g");
    change(fixture, CHANGE_SET, "a", "p", "c", "g");
    change(fixture, CHANGE_SET, "a", "p", "d", NULL);
    change(fixture, CHANGE_SET, "a", "p", "e", "h");
    close_model(fixture);
}

static void reads_sqlite_without_changing_it(void **state)
{
    Fixture *fixture = *state;
    write_sqlite(fixture);
    struct stat before;
    struct stat after;
    assert_int_equal(stat(fixture->path, &before), 0);
    char location[128];
    snprintf(location, sizeof location, "redland:sqlite:%s?new='yes',password='secret'",
             fixture->path);
    const char *const locations[] = {fixture->path, location};
    for (size_t i = 0; i < COUNT_OF(locations); i++) {
        Store *store = load(fixture, (LoadSource){.location = locations[i]}, STATUS_OK, "");
        assert_stream(librdf_model_as_stream(fixture->model), "apbg apcg apd apeh");
        assert_null(strstr(store->sources.items[0].name, "secret"));
        unload(fixture, store);
    }
    assert_int_equal(stat(fixture->path, &after), 0);
    assert_memory_equal(&before.st_ctim, &after.st_ctim, sizeof before.st_ctim);
}

static void refuses_a_damaged_sqlite(void **state)
{
    Fixture *fixture = *state;
    write_sqlite(fixture);
    assert_int_equal(truncate(fixture->path, 10000), 0);
    unload(fixture,
           load(fixture, (LoadSource){.location = fixture->path}, STATUS_BAD_INPUT, "malformed"));
}

static void reads_berkeley_db(void **state)
{
    Fixture *fixture = *state;
    char options[128];
    snprintf(options, sizeof options, "new='yes',hash-type='bdb',contexts='yes',dir='%s'",
             fixture->folder);
    close_model(fixture);
    open_model(fixture, librdf_new_storage(fixture->world, "hashes", "kb", options));
    change(fixture, CHANGE_SET, "a", "p", "b", NULL);
    change(fixture, CHANGE_SET, "a", "p", "c", "g");
    close_model(fixture);

    char text[192];
    snprintf(text, sizeof text, "redland:hashes:%s/kb?new='yes'", fixture->folder);
    Store *store = load(fixture, (LoadSource){.location = text}, STATUS_OK, "");
    assert_stream(librdf_model_as_stream(fixture->model), "apb apcg");
    unload(fixture, store);
    const char *const indexes[] = {"sp2o", "po2s", "so2p", "contexts"};
    for (size_t i = 0; i < COUNT_OF(indexes); i++) {
        snprintf(text, sizeof text, "%s/kb-%s.db", fixture->folder, indexes[i]);
        assert_int_equal(unlink(text), 0);
    }
}

static void creates_no_missing_storage(void **state)
{
    Fixture *fixture = *state;
    char location[192];
    LoadSource source = {.location = location};
    snprintf(location, sizeof location, "redland:sqlite:%s?new='yes'", fixture->path);
    unload(fixture, load(fixture, source, STATUS_IO, "No such file"));
    snprintf(location, sizeof location,
             "redland:hashes:kb?new='yes',write='yes',hash-type='bdb',dir='%s'", fixture->folder);
    unload(fixture, load(fixture, source, STATUS_IO, "kb-sp2o.db: cannot open it"));
    unload(fixture, load(fixture, (LoadSource){.location = "redland:nothing:kb"}, STATUS_BAD_INPUT,
                         "no storage 'nothing'"));

    /* Only an empty directory can be removed. */
    assert_int_equal(rmdir(fixture->folder), 0);
    assert_int_equal(mkdir(fixture->folder, S_IRWXU), 0);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(adds_finds_and_removes),
        TEST(changes_keep_their_order),
        TEST(has_contexts),
        TEST(a_stream_outlives_changes_and_its_model),
        TEST(redland_parses_into_it_and_rasqal_queries_it),
        TEST(shows_and_changes_a_loaded_store),
        TEST(reads_sqlite_without_changing_it),
        TEST(refuses_a_damaged_sqlite),
        TEST(reads_berkeley_db),
        TEST(creates_no_missing_storage),
    };
    return cmocka_run_group_tests(tests, make_world, free_world);
}
