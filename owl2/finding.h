/* Things that the user must be told about a knowledge base, in readable syntax. */
#pragma once

#include "rdf/base/arena.h"
#include "rdf/base/array.h"
#include "rdf/base/buffer.h"

typedef struct {
    Place place;        /* of the axiom */
    const char *axiom;  /* in OWL's functional syntax */
    const char *detail; /* why it is not covered, or the atoms that clash */
} Finding;

/* A zeroed list is empty. It owns the texts of `axiom` and `detail`. */
typedef struct {
    ARRAY(Finding) all;
    Arena texts;
} Findings;

Status findings_add(Findings *findings, Place place, Text axiom, Text detail);
void findings_free(Findings *findings);

/* Appends "source:line: axiom: detail". */
void finding_write(Buffer *out, const Finding *finding);
