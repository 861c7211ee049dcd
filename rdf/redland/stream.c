#include "rdf/redland/stream.h"

#include "rdf/redland/node.h"

typedef struct {
    librdf_storage *storage;
    const Dictionary *dictionary;
    Snapshot *snapshot;
    bool ended;
    Quad current;

    Quad pattern;
    QuadCursor cursor;
    bool in_contexts;
    size_t next_graph;

    /* Made when they are asked for. */
    librdf_statement *statement;
    librdf_node *context;
} Walk;

static Walk *walk_new(librdf_storage *storage, const Store *store)
{
    Walk *walk = calloc(1, sizeof *walk);
    if (walk) {
        librdf_storage_add_reference(storage);
        walk->storage = storage;
        walk->dictionary = store->dictionary;
        walk->snapshot = snapshot_retain(store->snapshot);
    }
    return walk;
}

static void forget_nodes(Walk *walk)
{
    librdf_free_statement(walk->statement);
    librdf_free_node(walk->context);
    walk->statement = NULL;
    walk->context = NULL;
}

static void walk_free(void *context)
{
    Walk *walk = context;
    forget_nodes(walk);
    snapshot_release(walk->snapshot);
    librdf_storage_remove_reference(walk->storage);
    free(walk);
}

static int has_ended(void *walk)
{
    return ((Walk *)walk)->ended;
}

static librdf_node *node_of(const Walk *walk, TermId id)
{
    return node_of_term(librdf_storage_get_world(walk->storage),
                        dictionary_term(walk->dictionary, id));
}

static void *get_context(void *context, int what)
{
    (void)what;
    Walk *walk = context;
    walk->context = walk->context ? walk->context : node_of(walk, walk->current.graph);
    return walk->context;
}

static void *get_statement(void *context, int what)
{
    Walk *walk = context;
    if (what != LIBRDF_STREAM_GET_METHOD_GET_OBJECT) {
        return get_context(walk, what);
    }
    if (!walk->statement) {
        Quad quad = walk->current;
        walk->statement = librdf_new_statement_from_nodes(
            librdf_storage_get_world(walk->storage), node_of(walk, quad.subject),
            node_of(walk, quad.predicate), node_of(walk, quad.object));
    }
    return walk->statement && librdf_statement_is_complete(walk->statement) ? walk->statement
                                                                            : NULL;
}

static int next_statement(void *context)
{
    Walk *walk = context;
    forget_nodes(walk);
    walk->ended = !quad_cursor_next(&walk->cursor, &walk->current);
    if (walk->ended && !walk->in_contexts) {
        walk->in_contexts = true;
        snapshot_find_named(walk->snapshot, walk->pattern, &walk->cursor);
        walk->ended = !quad_cursor_next(&walk->cursor, &walk->current);
    }
    return walk->ended;
}

librdf_stream *stream_of_matches(librdf_storage *storage, const Store *store, Quad pattern)
{
    Walk *walk = walk_new(storage, store);
    if (!walk) {
        return NULL;
    }
    walk->pattern = pattern;
    walk->in_contexts = pattern.graph != NO_TERM;
    if (walk->in_contexts) {
        snapshot_find_named(walk->snapshot, pattern, &walk->cursor);
    } else {
        snapshot_find(walk->snapshot, pattern.subject, pattern.predicate, pattern.object,
                      ROW_IN_DEFAULT_GRAPH, &walk->cursor);
    }
    next_statement(walk);
    librdf_stream *stream = librdf_new_stream(librdf_storage_get_world(storage), walk, has_ended,
                                              next_statement, get_statement, walk_free);
    if (!stream) {
        walk_free(walk);
    }
    return stream;
}

static int next_context(void *context)
{
    Walk *walk = context;
    size_t count;
    const TermId *graphs = snapshot_graphs(walk->snapshot, &count);
    forget_nodes(walk);
    walk->ended = walk->next_graph == count;
    walk->current.graph = walk->ended ? NO_TERM : graphs[walk->next_graph++];
    return walk->ended;
}

librdf_iterator *stream_of_contexts(librdf_storage *storage, const Store *store)
{
    Walk *walk = walk_new(storage, store);
    if (!walk) {
        return NULL;
    }
    next_context(walk);
    librdf_iterator *iterator = librdf_new_iterator(
        librdf_storage_get_world(storage), walk, has_ended, next_context, get_context, walk_free);
    if (!iterator) {
        walk_free(walk);
    }
    return iterator;
}
