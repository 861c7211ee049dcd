/* The triples of the constructs that RDF writes as a node: expressions, lists, rules and atoms. */
#pragma once

#include "owl2/read/construct.h"
#include "rdf/base/graph.h"
#include "rdf/io/document.h"

Status triples_add(Document *document, TermId subject, TermId predicate, TermId object);

/* Makes a blank node, with a type unless that is NO_TERM. */
Status triples_new_node(Document *document, TermId type, TermId *node);

/* Makes an RDF list, whose cells have a type unless that is NO_TERM. */
Status triples_of_list(Document *document, IdSpan members, TermId type, TermId *list);

/* The arguments must fit the construct's signature. */
Status triples_of_node(Document *document, const Construct *construct, IdSpan arguments,
                       TermId *node);
