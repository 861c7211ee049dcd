/* The prefixes that are in force in one document. Unlike the store's, they can be redeclared.
 * A zeroed set is empty. */
#pragma once

#include "rdf/io/document.h"

typedef struct {
    Prefixes declared; /* each with its latest IRI */
    Buffer expanded;
} Namespaces;

/* Declares rdf:, rdfs:, xsd: and owl:, which OWL's syntaxes may use without a declaration. */
Status namespaces_declare_standard(Namespaces *namespaces);

/* Also tells the store, for use in queries. */
Status namespaces_declare(Namespaces *namespaces, Document *document, Text name, Text iri);

/* Expands "prefix:local". The IRI lives until the next call. Returns STATUS_BAD_INPUT if the prefix
 * is not declared; namespaces_fail() then has the words for it. */
Status namespaces_expand(Namespaces *namespaces, Text name, Text *iri);
Status namespaces_fail(Text name, Place place, Error *error);

void namespaces_free(Namespaces *namespaces);
