/* The fast path for the lines that make up nearly all of any N-Triples or N-Quads file. */
#pragma once

#include "rdf/store/term.h"

/* Splits a line that holds one statement and no escape or comment into subject, predicate, object
 * and graph (TERM_NONE if there is none). Returns false for any other line, valid or not. */
bool plain_line_split(Text line, TermView terms[4]);
