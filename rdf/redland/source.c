#include "rdf/redland/source.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

#include <redland.h>

#include <rdf_storage_module.h>

#include "rdf/io/path.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"
#include "rdf/redland/node.h"

typedef struct {
    Document *document;
    Place place;
    Status status; /* of Redland's complaints */
    Buffer kind;
    Buffer name;
    const char *options;
} StorageReader;

/* Freeing a world shuts libxml2 and libcurl down for the whole process, so the one that is made is
 * kept. A world serves one thread at a time. */
static pthread_mutex_t world_lock = PTHREAD_MUTEX_INITIALIZER;
static librdf_world *world;

bool redland_is_sqlite_file(FILE *file)
{
    static const char MAGIC[] = "SQLite format 3";
    char head[sizeof MAGIC];
    return pread(fileno(file), head, sizeof head, 0) == sizeof head &&
           memcmp(head, MAGIC, sizeof head) == 0;
}

Text redland_public_name(const char *location)
{
    Text name = text_of(location);
    name.length =
        text_starts_with(name, TEXT(REDLAND_SCHEME)) ? scan_until(name, "?") : name.length;
    return name;
}

static Status fail(StorageReader *reader, const char *cause)
{
    if (!reader->status) {
        reader->status = FAIL_AT(reader->document->error, STATUS_BAD_INPUT, reader->place,
                                 "cannot read this Redland storage: %s", cause);
    }
    return reader->status;
}

static int on_log(void *context, librdf_log_message *message)
{
    if (context && librdf_log_message_level(message) >= LIBRDF_LOG_ERROR) {
        /* SQLite's reason comes after the whole statement that failed. */
        const char *text = librdf_log_message_message(message);
        const char *reason = strstr(text, "failed - ");
        fail(context, reason ? reason + strlen("failed - ") : text);
    }
    return true;
}

static bool is_kind(const StorageReader *reader, Text kinds)
{
    return scan_is_listed(buffer_text(&reader->kind), kinds);
}

static Status parse_location(StorageReader *reader, const char *location)
{
    Text rest = redland_public_name(location);
    reader->options = location[rest.length] ? location + rest.length + 1 : "";
    if (scan_word(&rest, TEXT(REDLAND_SCHEME))) {
        buffer_append(&reader->kind, scan_take(&rest, scan_until(rest, ":")));
        scan_word(&rest, TEXT(":"));
    } else {
        buffer_append(&reader->kind, TEXT("sqlite"));
    }
    if (!rest.length || !reader->kind.length) {
        return fail(reader, "write it as " REDLAND_SCHEME "STORAGE:NAME");
    }
    if (is_kind(reader, TEXT("file uri"))) {
        return fail(reader, "this storage is only a document; give that as the source");
    }
    buffer_append(&reader->name, rest);
    TRY(buffer_status(&reader->kind));
    return buffer_status(&reader->name);
}

/* Redland always opens SQLite for writing, and creates a missing file. SQLite itself takes a name
 * in the form of a URI, which can forbid both. */
static Status protect_sqlite(StorageReader *reader)
{
    Error *error = reader->document->error;
    FILE *file = fopen(reader->name.bytes, "rbe");
    if (!file) {
        return path_fail(reader->name.bytes, error);
    }
    bool database = redland_is_sqlite_file(file);
    fclose(file);
    if (!database) {
        return fail(reader, "the file is no SQLite database");
    }
    Buffer uri = {0};
    Status status = path_write_iri(&uri, reader->name.bytes, error);
    buffer_append(&uri, TEXT("?mode=ro"));
    buffer_free(&reader->name);
    reader->name = uri;
    return status ? status : buffer_status(&uri);
}

static Status set_option(librdf_hash *options, const char *name, const char *value)
{
    for (char *old; (old = librdf_hash_get_del(options, name));) {
        librdf_free_memory(old);
    }
    return librdf_hash_put_strings(options, name, value) ? STATUS_NO_MEMORY : STATUS_OK;
}

/* Redland does not say that Berkeley DB's files are missing, and leaks memory over it. Nor does it
 * notice by itself that they have contexts. */
static Status look_at_hashes(StorageReader *reader, librdf_hash *options)
{
    char *directory = librdf_hash_get(options, "dir");
    Buffer path = {0};
    buffer_printf(&path, "%s%s%s", directory ? directory : "", directory ? "/" : "",
                  reader->name.bytes);
    if (directory) {
        librdf_free_memory(directory);
    }
    size_t stem = path.length;
    buffer_append(&path, TEXT("-contexts.db"));
    bool contexts = access(buffer_text(&path).bytes, F_OK) == 0;
    buffer_truncate(&path, stem);
    buffer_append(&path, TEXT("-sp2o.db"));
    Status status = buffer_status(&path);
    if (!status && access(path.bytes, R_OK) != 0) {
        status = path_fail(path.bytes, reader->document->error);
    }
    buffer_free(&path);
    TRY(status);
    TRY(set_option(options, "hash-type", "bdb"));
    return contexts ? set_option(options, "contexts", "yes") : STATUS_OK;
}

static bool is_registered(const char *kind)
{
    const char *name;
    for (unsigned i = 0; !librdf_storage_enumerate(world, i, &name, NULL); i++) {
        if (strcmp(name, kind) == 0) {
            return true;
        }
    }
    return false;
}

/* Redland gives a plug-in only to the first world that loads it, which may be the application's. */
static Status find_module(StorageReader *reader)
{
    const char *kind = reader->kind.bytes;
    char library[64];
    snprintf(library, sizeof library, "librdf_storage_%s.so", kind);
    void *loaded = is_registered(kind) ? NULL : dlopen(library, RTLD_NOW | RTLD_NOLOAD);
    void *entry = loaded ? dlsym(loaded, "librdf_storage_module_register_factory") : NULL;
    if (entry) {
        ((librdf_storage_module_register_function)entry)(world);
    }
    return is_registered(kind) ? STATUS_OK
                               : FAIL_AT(reader->document->error, STATUS_BAD_INPUT, reader->place,
                                         "Redland has no storage '%s'; Debian has its plug-ins in "
                                         "the packages librdf-storage-*",
                                         kind);
}

static Status open_storage(StorageReader *reader, librdf_storage **storage)
{
    TRY(find_module(reader));
    if (is_kind(reader, TEXT("sqlite"))) {
        TRY(protect_sqlite(reader));
    }
    librdf_hash *options = librdf_new_hash_from_string(world, NULL, reader->options);
    if (!options) {
        return STATUS_NO_MEMORY;
    }
    Status status = set_option(options, "new", "no");
    status = status ? status : set_option(options, "write", "no");
    if (!status && is_kind(reader, TEXT("hashes"))) {
        status = look_at_hashes(reader, options);
    }
    if (!status) {
        *storage =
            librdf_new_storage_with_options(world, reader->kind.bytes, reader->name.bytes, options);
    }
    librdf_free_hash(options);
    TRY(status);
    return *storage ? reader->status : fail(reader, "its options are wrong");
}

static Status intern(StorageReader *reader, librdf_node *node, TermId *id)
{
    TermView term = node_term(node);
    if (utf8_valid_length(term.text) < term.text.length ||
        utf8_valid_length(term.datatype) < term.datatype.length ||
        scan_language(term.language) < term.language.length) {
        return fail(reader, "it holds a term that is not UTF-8, or a language tag that is none");
    }
    *id = NO_TERM;
    return node ? document_term(reader->document, term, id) : STATUS_OK;
}

static Status add_statement(StorageReader *reader, librdf_statement *statement,
                            librdf_node *context)
{
    if (!statement || !librdf_statement_is_complete(statement)) {
        return fail(reader, "it holds a broken statement");
    }
    Quad quad;
    TRY(intern(reader, librdf_statement_get_subject(statement), &quad.subject));
    TRY(intern(reader, librdf_statement_get_predicate(statement), &quad.predicate));
    TRY(intern(reader, librdf_statement_get_object(statement), &quad.object));
    TRY(intern(reader, context, &quad.graph));
    if (term_id_kind(quad.graph) == TERM_LITERAL) {
        return fail(reader, "it has a literal as a context, which cannot name a graph");
    }
    return document_add(reader->document, quad);
}

static Status add_stream(StorageReader *reader, librdf_stream *stream, int expected)
{
    /* The SQLite module makes a new node for each statement's context, and for a statement without
     * one it leaves the last in place. */
    bool stale_contexts = is_kind(reader, TEXT("sqlite"));
    const librdf_node *last = NULL;
    long count = 0;
    for (; !librdf_stream_end(stream); librdf_stream_next(stream), count++) {
        librdf_node *context = librdf_stream_get_context2(stream);
        bool stale = stale_contexts && context == last;
        last = context;
        TRY(add_statement(reader, librdf_stream_get_object(stream), stale ? NULL : context));
    }
    /* A stream that meets damage just ends. */
    return count < expected ? fail(reader, "it is damaged: some statements cannot be read")
                            : reader->status;
}

static Status read_storage(StorageReader *reader)
{
    librdf_storage *storage = NULL;
    Status status = open_storage(reader, &storage);
    librdf_model *model = status ? NULL : librdf_new_model(world, storage, NULL);
    int expected = model ? librdf_model_size(model) : 0;
    librdf_stream *stream = model && !reader->status ? librdf_model_as_stream(model) : NULL;
    if (!status) {
        status = stream ? add_stream(reader, stream, expected)
                        : fail(reader, "it is missing or damaged, or its options are wrong");
    }
    librdf_free_stream(stream);
    librdf_free_model(model);
    librdf_free_storage(storage);
    return status;
}

static Status read_in_world(StorageReader *reader)
{
    world = world ? world : librdf_new_world();
    if (!world) {
        return STATUS_NO_MEMORY;
    }
    librdf_world_set_logger(world, NULL, on_log);
    librdf_world_open(world);
    librdf_world_set_logger(world, reader, on_log);
    Status status = read_storage(reader);
    librdf_world_set_logger(world, NULL, on_log);
    return status;
}

Status redland_read(Document *document, const char *location)
{
    StorageReader reader = {.document = document,
                            .place = {.source = ARRAY_LAST(&document->staging->sources).name}};
    Status status = parse_location(&reader, location);
    if (!status) {
        pthread_mutex_lock(&world_lock);
        status = read_in_world(&reader);
        pthread_mutex_unlock(&world_lock);
    }
    buffer_free(&reader.kind);
    buffer_free(&reader.name);
    return status;
}
