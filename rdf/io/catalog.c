#include "rdf/io/catalog.h"

#include <errno.h>

#include "rdf/io/iri.h"
#include "rdf/io/path.h"
#include "rdf/io/scan.h"
#include "rdf/io/xml.h"

static Status add_entry(Catalog *catalog, CatalogEntry entry, Text base)
{
    Buffer target = {0};
    iri_resolve(&target, base, entry.target);
    Status status = buffer_status(&target);
    status = status ? status : arena_copy(&catalog->texts, buffer_text(&target), &entry.target);
    buffer_free(&target);
    TRY(status);
    TRY(arena_copy(&catalog->texts, entry.name, &entry.name));
    return ARRAY_PUSH(&catalog->entries, entry);
}

/* Groups only set xml:base, which xml.c follows. */
static Status on_start(void *context, const XmlElement *element)
{
    CatalogEntry entry = {0};
    if (xml_attribute(element, "name", &entry.name) &&
        xml_attribute(element, "uri", &entry.target)) {
        entry.kind = scan_word(&entry.name, TEXT("duplicate:")) ? ENTRY_DUPLICATE : ENTRY_URI;
        return add_entry(context, entry, element->base);
    }
    if (xml_attribute(element, "uriStartString", &entry.name) &&
        xml_attribute(element, "rewritePrefix", &entry.target)) {
        entry.kind = ENTRY_REWRITE;
        return add_entry(context, entry, element->base);
    }
    return STATUS_OK;
}

Status catalog_read(Catalog *catalog, const char *path, Budget *budget, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return errno == ENOENT ? STATUS_OK : path_fail(path, error);
    }
    Input input;
    Buffer base = {0};
    Status status =
        input_open(&input, (ByteSource){.name = path, .file = file}, NULL, budget, error);
    status = status ? status : path_write_iri(&base, path, error);
    if (!status) {
        status = xml_read(&input, buffer_text(&base), &(XmlHandler){.start = on_start}, catalog);
    }
    input_close(&input);
    buffer_free(&base);
    fclose(file);
    return status;
}

void catalog_find(const Catalog *catalog, Text iri, Buffer *target)
{
    const CatalogEntry *duplicate = NULL;
    const CatalogEntry *rewrite = NULL;
    for (size_t i = 0; i < catalog->entries.count; i++) {
        const CatalogEntry *entry = &catalog->entries.items[i];
        if (entry->kind == ENTRY_URI && text_equal(entry->name, iri)) {
            buffer_append(target, entry->target);
            return;
        }
        if (entry->kind == ENTRY_DUPLICATE && !duplicate && text_equal(entry->name, iri)) {
            duplicate = entry;
        }
        if (entry->kind == ENTRY_REWRITE && text_starts_with(iri, entry->name) &&
            (!rewrite || entry->name.length > rewrite->name.length)) {
            rewrite = entry;
        }
    }
    const CatalogEntry *best = duplicate ? duplicate : rewrite;
    if (best) {
        buffer_append(target, best->target);
        buffer_append(target, text_after(iri, best->name.length));
    }
}

void catalog_free(Catalog *catalog)
{
    ARRAY_FREE(&catalog->entries);
    arena_free(&catalog->texts);
}
