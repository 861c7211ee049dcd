/* IRI references (RFC 3986), and the file: IRIs of local paths. */
#pragma once

#include "rdf/base/buffer.h"

/* The scheme without its colon; empty for a relative reference. */
Text iri_scheme(Text iri);

static inline bool iri_is_absolute(Text iri)
{
    return iri_scheme(iri).length > 0;
}

/* Whether the scheme is http or https. */
bool iri_is_web(Text iri);

/* Appends `reference` resolved against `base`; neither may point into `out`. An absolute reference
 * stays as it was written. */
void iri_resolve(Buffer *out, Text base, Text reference);

/* Appends the IRI without any "user:password@". */
void iri_drop_user(Buffer *out, Text iri);

/* Appends the file: IRI of an absolute path. */
void iri_from_path(Buffer *out, Text path);

/* Appends the path that a file: IRI names. Returns false if it names no file of this machine. */
bool iri_to_path(Buffer *out, Text iri);

/* Appends `text` with a percent escape for each ASCII character that is neither a letter, a digit,
 * nor in `kept`. */
void iri_escape(Buffer *out, Text text, const char *kept);
