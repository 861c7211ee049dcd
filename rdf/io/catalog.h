/* The catalog-v001.xml that Protégé keeps beside an ontology, to say where its imports are. */
#pragma once

#include "rdf/base/arena.h"
#include "rdf/base/array.h"
#include "rdf/base/budget.h"
#include "rdf/base/buffer.h"

#define CATALOG_FILE "catalog-v001.xml"

typedef enum {
    ENTRY_URI,
    ENTRY_REWRITE,   /* its name is a prefix, which its target replaces */
    ENTRY_DUPLICATE, /* Protégé found several files with this ontology IRI */
} CatalogEntryKind;

typedef struct {
    CatalogEntryKind kind;
    Text name;
    Text target; /* an absolute IRI */
} CatalogEntry;

/* A zeroed catalog is empty. */
typedef struct {
    ARRAY(CatalogEntry) entries;
    Arena texts;
} Catalog;

/* Adds the entries of the catalog file at `path`, if there is such a file. */
Status catalog_read(Catalog *catalog, const char *path, Budget *budget, Error *error);

/* Appends the IRI of the document that stands for `iri`, or nothing. An exact entry goes before a
 * duplicate, and that before the longest rewrite; among equals, the first counts. */
void catalog_find(const Catalog *catalog, Text iri, Buffer *target);

void catalog_free(Catalog *catalog);
