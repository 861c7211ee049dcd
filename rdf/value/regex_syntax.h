/* Translates XPath's regular expressions into PCRE2's. */
#pragma once

#include "rdf/base/buffer.h"

typedef struct {
    bool dot_all;
    bool multiline;
    bool caseless;
    bool spaced;
    bool literal;
} RegexFlags;

/* Adds the flags that the letters name. Returns false if one names none. */
bool regex_read_flags(Text letters, RegexFlags *flags);

/* Appends a pattern for PCRE2's UTF mode that needs no other option. It calls out often enough that
 * the work between two callouts is linear in the pattern and the subject.
 * Returns STATUS_BAD_INPUT if the pattern is invalid, though PCRE2 is left to find most faults, and
 * STATUS_UNSUPPORTED, with the cause in `error`, if it may be valid but has no translation. */
Status regex_translate(Text pattern, RegexFlags flags, Buffer *out, Error *error);
