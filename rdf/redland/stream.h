/* Redland's streams and iterators over a store. Each goes on showing the store as it was when it
 * was made, and keeps `storage` alive. They return NULL if memory runs out. */
#pragma once

#include <redland.h>

#include "rdf/store/store.h"

/* The asserted statements that match. Without a graph in the pattern, those of the default graph
 * come first, and then each once for every context that holds it. */
librdf_stream *stream_of_matches(librdf_storage *storage, const Store *store, Quad pattern);

librdf_iterator *stream_of_contexts(librdf_storage *storage, const Store *store);
