/* The triple store: a dictionary, the current snapshot, and where things were read from.
 * One thread writes. Readers retain a snapshot and never see a later change. */
#pragma once

#include "rdf/store/dictionary.h"
#include "rdf/store/prefixes.h"
#include "rdf/store/snapshot.h"

typedef struct {
    const char *name; /* the path or URL, as it was given */
    const char *syntax;
    size_t triples;
} Source;

typedef struct {
    uint32_t source;
    uint32_t line;
} Origin;

typedef struct {
    Dictionary *dictionary;
    Snapshot *snapshot;
    Prefixes prefixes; /* those that the sources declare */
    ARRAY(Source) sources;
    Arena names;
    Tuples located; /* the triples whose origin is kept */
    ARRAY(Origin) origins;
} Store;

Status store_new(Store **store);
void store_free(Store *store);

/* Applies and empties the batch. On failure the store is as it was. */
Status store_change(Store *store, ChangeKind kind, Batch *batch);

/* Remembers where a triple was first read. Only the triples of axioms and rules are worth it. */
Status store_set_origin(Store *store, Quad triple, Origin origin);

/* The place is unknown if nothing was remembered. Its name lives as long as the store. */
Place store_place(const Store *store, Quad triple);

/* Appends a term for people to read, with the store's prefixes and the standard ones. */
void store_write_term(const Store *store, Buffer *out, TermId term);

/* Whether the term is in one of the namespaces of RDF, RDFS, OWL, XSD or Tertium. */
bool store_is_reserved(const Store *store, TermId term);

/* The object of an asserted triple, or NO_TERM. `count`, unless NULL, gets how many there are. */
TermId store_object(const Store *store, TermId subject, TermId predicate, size_t *count);
bool store_asserts(const Store *store, TermId subject, TermId predicate, TermId object);

/* Appends the members of an RDF list. Returns STATUS_BAD_INPUT if the list breaks off, forks or
 * loops. */
Status store_read_list(const Store *store, TermId list, IdArray *members);
