/* RDF terms: as text in a TermView, and as a 32-bit TermId once a dictionary has interned them. */
#pragma once

#include <stdint.h>

#include "rdf/base/buffer.h"

typedef enum {
    TERM_NONE, /* no term: unbound, a wildcard, or the default graph */
    TERM_IRI,
    TERM_BLANK,
    TERM_LITERAL,
} TermKind;

/* All text is borrowed. */
typedef struct {
    TermKind kind;
    Text text;     /* the IRI, the label without "_:", or the lexical form */
    Text datatype; /* empty for xsd:string and for rdf:langString */
    Text language; /* as it was spelled; tags that differ only in case are the same tag */
} TermView;

/* The kind is in the two low bits, so telling a literal from an IRI reads no memory. No dictionary
 * gives out an id with the top bit set: a query may use those for terms of its own. */
typedef uint32_t TermId;

#define NO_TERM ((TermId)0)
#define TERM_ID(index, kind) ((TermId)(index) << 2 | (kind))

static inline TermKind term_id_kind(TermId id)
{
    return (TermKind)(id & 3);
}

/* Indexes are dense, so they suit arrays. */
static inline uint32_t term_id_index(TermId id)
{
    return id >> 2;
}

typedef struct {
    TermId subject;
    TermId predicate;
    TermId object;
    TermId graph; /* NO_TERM for the default graph */
} Quad;

static inline TermView term_iri(Text iri)
{
    return (TermView){.kind = TERM_IRI, .text = iri};
}

static inline TermView term_blank(Text label)
{
    return (TermView){.kind = TERM_BLANK, .text = label};
}

/* Drops a datatype that goes without saying. Either `datatype` or `language` may be empty. */
TermView term_literal(Text lexical_form, Text datatype, Text language);

bool term_equal(TermView a, TermView b);

/* Appends the term as N-Triples spells it. Tabs and line breaks are escaped. */
void term_write(Buffer *out, TermView term);
