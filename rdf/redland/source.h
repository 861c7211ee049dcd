/* Any Redland storage as a source. It is never changed, and never created. */
#pragma once

#include "rdf/io/document.h"

#define REDLAND_SCHEME "redland:"

/* Whether the file, which is left unread, is an SQLite database. */
bool redland_is_sqlite_file(FILE *file);

/* Adds the statements of the storage at `location`, with contexts as named graphs. That is
 * "redland:STORAGE:NAME", perhaps with "?" and Redland's options after it, or the path of an SQLite
 * database. Threads take turns in it. */
Status redland_read(Document *document, const char *location);

/* The location without its options, which may hold a password. */
Text redland_public_name(const char *location);
