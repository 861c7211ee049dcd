/* The store as a Redland storage module. A librdf_model over it adds, removes and finds asserted
 * statements, and its contexts are the named graphs.
 *
 * Changes are gathered, and reach the store at the next read, at librdf_model_sync(), or when the
 * model is freed. Like all of Redland, a storage serves one thread at a time. */
#pragma once

#include <redland.h>

#include "rdf/store/store.h"

#define REDLAND_STORAGE_NAME "tertium"

/* After this, librdf_new_storage(world, "tertium", name, NULL) makes an empty store. */
Status redland_register(librdf_world *world);

/* A storage over an existing store, which must outlive it. Returns NULL on failure. */
librdf_storage *redland_storage_of(librdf_world *world, Store *store);
