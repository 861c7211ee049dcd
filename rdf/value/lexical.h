/* Steps that take the parts of a lexical form from its front. */
#pragma once

#include "rdf/io/scan.h"

static inline bool scan_char(Text *rest, char c)
{
    return scan_word(rest, (Text){&c, 1});
}

static inline Text scan_digits(Text *rest)
{
    size_t length = 0;
    while (is_digit(scan_at(*rest, length))) {
        length++;
    }
    return scan_take(rest, length);
}

/* Takes everything before the first of the `stops`. */
static inline Text scan_up_to(Text *rest, const char *stops)
{
    return scan_take(rest, scan_until(*rest, stops));
}

/* Takes an optional sign, and tells whether it was a minus. */
static inline bool scan_sign(Text *rest)
{
    return !scan_char(rest, '+') && scan_char(rest, '-');
}

/* Whether the text is a language tag as Turtle and SPARQL spell them. */
static inline bool is_language_tag(Text text)
{
    return text.length && scan_language(text) == text.length;
}

/* The order of the bytes, which in UTF-8 is that of the code points: -1, 0 or 1. */
static inline int text_order(Text a, Text b)
{
    size_t shared = a.length < b.length ? a.length : b.length;
    int order = shared ? memcmp(a.bytes, b.bytes, shared) : 0;
    return order ? (order > 0) - (order < 0) : (a.length > b.length) - (a.length < b.length);
}
