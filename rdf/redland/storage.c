#include "rdf/redland/storage.h"

#include <limits.h>

#include <rdf_storage_module.h>

#include "rdf/redland/node.h"
#include "rdf/redland/stream.h"

/* Redland takes a positive result for a statement that is not valid, and skips it. */
enum {
    DONE = 0,
    FAILED = -1,
    INVALID = 1
};

typedef struct {
    Store *store;
    Store *owned;
    Batch pending; /* additions or removals, never both */
    ChangeKind pending_kind;
} Instance;

static Instance *instance_of(librdf_storage *storage)
{
    return librdf_storage_get_instance(storage);
}

static int initialise(librdf_storage *storage, const char *name, librdf_hash *options)
{
    (void)name;
    if (options) {
        librdf_free_hash(options);
    }
    Instance *instance;
    if (ALLOCATE(&instance, 1)) {
        return FAILED;
    }
    librdf_storage_set_instance(storage, instance);
    Status status = store_new(&instance->owned);
    instance->store = instance->owned;
    return status ? FAILED : DONE;
}

static void terminate(librdf_storage *storage)
{
    Instance *instance = instance_of(storage);
    if (instance) {
        batch_free(&instance->pending);
        store_free(instance->owned);
        free(instance);
    }
}

static int open_model(librdf_storage *storage, librdf_model *model)
{
    (void)storage;
    (void)model;
    return DONE;
}

static int apply_pending(librdf_storage *storage)
{
    Instance *instance = instance_of(storage);
    bool failed = instance->pending.count &&
                  store_change(instance->store, instance->pending_kind, &instance->pending);
    return failed ? FAILED : DONE;
}

/* Changing. */

static int gather(librdf_storage *storage, ChangeKind kind, Quad quad)
{
    Instance *instance = instance_of(storage);
    if (kind != instance->pending_kind && apply_pending(storage)) {
        return FAILED;
    }
    instance->pending_kind = kind;
    return batch_add_quad(&instance->pending, quad) ? FAILED : DONE;
}

static void terms_of(librdf_statement *statement, librdf_node *context, TermView terms[4])
{
    terms[0] = node_term(statement ? librdf_statement_get_subject(statement) : NULL);
    terms[1] = node_term(statement ? librdf_statement_get_predicate(statement) : NULL);
    terms[2] = node_term(statement ? librdf_statement_get_object(statement) : NULL);
    terms[3] = node_term(context);
}

/* Returns false if the store has never seen one of the nodes, so that nothing can match. */
static bool find_pattern(librdf_storage *storage, librdf_statement *statement, librdf_node *context,
                         Quad *pattern)
{
    TermView terms[4];
    TermId ids[4];
    terms_of(statement, context, terms);
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        ids[i] = dictionary_find(instance_of(storage)->store->dictionary, terms[i]);
        if (!ids[i] && terms[i].kind != TERM_NONE) {
            return false;
        }
    }
    *pattern = (Quad){ids[0], ids[1], ids[2], ids[3]};
    return true;
}

static int add_in_context(librdf_storage *storage, librdf_node *context,
                          librdf_statement *statement)
{
    TermView terms[4];
    TermId ids[4] = {NO_TERM};
    terms_of(statement, context, terms);
    if (!librdf_statement_is_complete(statement) || terms[3].kind == TERM_LITERAL) {
        return INVALID;
    }
    for (size_t i = 0; i < COUNT_OF(ids) && terms[i].kind != TERM_NONE; i++) {
        if (dictionary_intern(instance_of(storage)->store->dictionary, terms[i], &ids[i])) {
            return FAILED;
        }
    }
    return gather(storage, CHANGE_SET, (Quad){ids[0], ids[1], ids[2], ids[3]});
}

static int add(librdf_storage *storage, librdf_statement *statement)
{
    return add_in_context(storage, NULL, statement);
}

static int remove_in_context(librdf_storage *storage, librdf_node *context,
                             librdf_statement *statement)
{
    Quad quad;
    if (!librdf_statement_is_complete(statement)) {
        return INVALID;
    }
    return find_pattern(storage, statement, context, &quad) ? gather(storage, CHANGE_CLEAR, quad)
                                                            : DONE;
}

static int remove_statement(librdf_storage *storage, librdf_statement *statement)
{
    return remove_in_context(storage, NULL, statement);
}

/* Reading. */

static int size(librdf_storage *storage)
{
    if (apply_pending(storage)) {
        return FAILED;
    }
    const Snapshot *snapshot = instance_of(storage)->store->snapshot;
    size_t count = snapshot_count(snapshot, ROW_IN_DEFAULT_GRAPH);
    QuadCursor cursor;
    Quad quad = {0};
    snapshot_find_named(snapshot, quad, &cursor);
    while (quad_cursor_next(&cursor, &quad)) {
        count++;
    }
    return count <= INT_MAX ? (int)count : FAILED;
}

static int contains(librdf_storage *storage, librdf_statement *statement)
{
    Quad quad;
    return apply_pending(storage) == DONE && find_pattern(storage, statement, NULL, &quad) &&
           store_asserts(instance_of(storage)->store, quad.subject, quad.predicate, quad.object);
}

static librdf_stream *find_in_context(librdf_storage *storage, librdf_statement *statement,
                                      librdf_node *context)
{
    Quad pattern;
    if (apply_pending(storage)) {
        return NULL;
    }
    return find_pattern(storage, statement, context, &pattern)
               ? stream_of_matches(storage, instance_of(storage)->store, pattern)
               : librdf_new_empty_stream(librdf_storage_get_world(storage));
}

static librdf_stream *find(librdf_storage *storage, librdf_statement *statement)
{
    return find_in_context(storage, statement, NULL);
}

static librdf_stream *list_context(librdf_storage *storage, librdf_node *context)
{
    return find_in_context(storage, NULL, context);
}

static librdf_stream *list_all(librdf_storage *storage)
{
    return find_in_context(storage, NULL, NULL);
}

static librdf_iterator *get_contexts(librdf_storage *storage)
{
    return apply_pending(storage) ? NULL : stream_of_contexts(storage, instance_of(storage)->store);
}

static librdf_node *get_feature(librdf_storage *storage, librdf_uri *feature)
{
    bool contexts = feature && strcmp((const char *)librdf_uri_as_string(feature),
                                      LIBRDF_MODEL_FEATURE_CONTEXTS) == 0;
    return contexts ? librdf_new_node_from_literal(librdf_storage_get_world(storage),
                                                   (const unsigned char *)"1", NULL, 0)
                    : NULL;
}

static void fill_factory(librdf_storage_factory *factory)
{
    factory->version = LIBRDF_STORAGE_INTERFACE_VERSION;
    factory->init = initialise;
    factory->terminate = terminate;
    factory->open = open_model;
    factory->close = apply_pending;
    factory->sync = apply_pending;
    factory->add_statement = add;
    factory->context_add_statement = add_in_context;
    factory->remove_statement = remove_statement;
    factory->context_remove_statement = remove_in_context;
    factory->size = size;
    factory->contains_statement = contains;
    factory->find_statements = find;
    factory->find_statements_in_context = find_in_context;
    factory->serialise = list_all;
    factory->context_serialise = list_context;
    factory->get_contexts = get_contexts;
    factory->get_feature = get_feature;
}

Status redland_register(librdf_world *world)
{
    int failed = librdf_storage_register_factory(world, REDLAND_STORAGE_NAME,
                                                 "Tertium's store in memory", fill_factory);
    return failed ? STATUS_NO_MEMORY : STATUS_OK;
}

librdf_storage *redland_storage_of(librdf_world *world, Store *store)
{
    librdf_storage *storage = redland_register(world)
                                  ? NULL
                                  : librdf_new_storage(world, REDLAND_STORAGE_NAME, NULL, NULL);
    if (storage) {
        Instance *instance = instance_of(storage);
        store_free(instance->owned);
        *instance = (Instance){.store = store};
    }
    return storage;
}
