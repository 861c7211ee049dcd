#include "rdf/io/namespaces.h"

#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"
#include "rdf/store/vocabulary.h"

Status namespaces_declare_standard(Namespaces *namespaces)
{
    TRY(prefixes_declare(&namespaces->declared, TEXT("rdf"), TEXT(RDF_NAMESPACE)));
    TRY(prefixes_declare(&namespaces->declared, TEXT("rdfs"), TEXT(RDFS_NAMESPACE)));
    TRY(prefixes_declare(&namespaces->declared, TEXT("xsd"), TEXT(XSD_NAMESPACE)));
    return prefixes_declare(&namespaces->declared, TEXT("owl"), TEXT(OWL_NAMESPACE));
}

Status namespaces_declare(Namespaces *namespaces, Document *document, Text name, Text iri)
{
    Prefixes *declared = &namespaces->declared;
    TRY(prefixes_declare(declared, name, iri));
    Prefix *prefix = declared->all.items + (prefixes_find(declared, name) - declared->all.items);
    if (!text_equal(prefix->iri, iri)) {
        TRY(arena_copy(&declared->texts, iri, &prefix->iri));
    }
    return staging_add_prefix(document->staging, name, iri);
}

Status namespaces_expand(Namespaces *namespaces, Text name, Text *iri)
{
    const char *colon = memchr(name.bytes, ':', name.length);
    Text label = {name.bytes, colon ? (size_t)(colon - name.bytes) : 0};
    const Prefix *prefix = colon ? prefixes_find(&namespaces->declared, label) : NULL;
    if (!prefix) {
        return STATUS_BAD_INPUT;
    }
    buffer_truncate(&namespaces->expanded, 0);
    buffer_append(&namespaces->expanded, prefix->iri);
    buffer_append(&namespaces->expanded, text_after(name, label.length + 1));
    *iri = buffer_text(&namespaces->expanded);
    return buffer_status(&namespaces->expanded);
}

Status namespaces_fail(Text name, Place place, Error *error)
{
    Text prefix = {name.bytes, scan_until(name, ":")};
    bool prefixed = prefix.length < name.length;
    name = utf8_excerpt(name);
    prefix = utf8_excerpt(prefix);
    return prefixed
               ? FAIL_AT(error, STATUS_BAD_INPUT, place,
                         "the prefix '%.*s:' of '%.*s' is not declared; declare it at the top",
                         TEXT_ARGS(prefix), TEXT_ARGS(name))
               : FAIL_AT(error, STATUS_BAD_INPUT, place,
                         "'%.*s' is no IRI; write it as prefix:name or as <iri>", TEXT_ARGS(name));
}

void namespaces_free(Namespaces *namespaces)
{
    prefixes_free(&namespaces->declared);
    buffer_free(&namespaces->expanded);
}
