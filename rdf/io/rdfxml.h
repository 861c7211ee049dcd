/* Reads RDF/XML. This module owns Raptor's parser. */
#pragma once

#include "rdf/io/document.h"

/* Threads take turns in it. */
Reader rdfxml_read;
