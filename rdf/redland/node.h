/* Between Redland's nodes, which are Raptor's terms, and the store's terms. */
#pragma once

#include <redland.h>

#include "rdf/store/term.h"

/* The text is the node's own. NULL gives TERM_NONE. */
TermView node_term(librdf_node *node);

/* The term comes from a dictionary. The caller frees the node. Returns NULL if memory runs out, or
 * the term is TERM_NONE. */
librdf_node *node_of_term(librdf_world *world, TermView term);
