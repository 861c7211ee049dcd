/* The datatype map of OWL 2 (Structural Specification, section 4), with rdfs:Literal on top and
 * rdf:langString beside xsd:string.
 *
 * Identity here is not SPARQL's `=`. Integers, decimals and rationals share their values, but
 * floats and doubles have their own, in which +0 is not -0 and NaN is NaN. One instant in two time
 * zones is two values. */
#pragma once

#include "rdf/store/term.h"

typedef struct OwlDatatype OwlDatatype;

/* Returns NULL if the IRI names no datatype of the map. */
const OwlDatatype *owl_datatype_named(Text iri);

/* Whether every value of `inner` is one of `outer`. */
bool owl_datatype_contains(const OwlDatatype *outer, const OwlDatatype *inner);

/* Whether no value is in both. */
bool owl_datatypes_disjoint(const OwlDatatype *a, const OwlDatatype *b);

typedef enum {
    LITERAL_WELL_TYPED,
    LITERAL_ILL_TYPED,   /* its datatype is in the map, but its text is no value of it */
    LITERAL_OUTSIDE_MAP, /* nothing is known of its value */
} LiteralTyping;

/* Appends a key to `key`. Two well-typed literals have the same key exactly when they are the same
 * data value. Any other literal has a key that only the same term has. */
LiteralTyping owl_literal_key(TermView literal, Buffer *key);

/* Whether the value with this key lies in the datatype. A literal that is not well typed lies in
 * rdfs:Literal only. */
bool owl_datatype_has(const OwlDatatype *datatype, Text key);
