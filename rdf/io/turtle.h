/* Reads Turtle, TriG, N-Triples and N-Quads. This module owns serd. */
#pragma once

#include "rdf/io/document.h"

/* With SYNTAX_UNKNOWN it reads any of the four, and sets the document's syntax to the one found. */
Reader turtle_read;
