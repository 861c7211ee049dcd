/* Paths of local files. */
#pragma once

#include <stdio.h>

#include "rdf/base/arena.h"
#include "rdf/base/array.h"
#include "rdf/base/buffer.h"

typedef ARRAY(const char *) Paths;

/* Says, from errno, why `path` could not be opened. */
Status path_fail(const char *path, Error *error);

/* Appends the file: IRI of a path, which may be relative. Links are not followed. */
Status path_write_iri(Buffer *out, const char *path, Error *error);

/* Opens a file without a name, in $TMPDIR or /tmp. Returns NULL, with errno set, on failure. */
FILE *path_open_temporary(void);

/* The part up to and including the last slash; empty if there is none. */
Text path_folder(const char *path);

/* The rest. */
Text path_file(const char *path);

/* Appends the regular files below a directory, sorted by name, with their text in `arena`. It skips
 * hidden names, and links to directories. */
Status path_list(const char *directory, Arena *arena, Paths *files, Error *error);
