/* Code points, their case, and the characters of XML names. This module owns utf8proc. */
#pragma once

#include <stdint.h>

#include "rdf/base/buffer.h"

#define BAD_CODE_POINT UINT32_MAX

/* Takes the first code point of a text that is not empty. Where the text is not UTF-8, it takes
 * one byte and returns BAD_CODE_POINT. */
uint32_t unicode_next(Text *rest);
void unicode_append(Buffer *out, uint32_t code_point);

/* Takes up to `count` code points. */
Text unicode_take(Text *rest, size_t count);

/* The columns that the text fills on a terminal. */
size_t unicode_width(Text text);

/* Take the first code point of `rest`, and append its full case mapping, as in ß to SS.
 * `whole` is the text that `rest` ends, since a final sigma depends on what is around it. */
void unicode_append_upper(Buffer *out, Text *rest);
void unicode_append_lower(Buffer *out, Text whole, Text *rest);

/* Appends the text with a percent escape for every byte that is not unreserved in a URI. */
void unicode_append_percent_encoded(Buffer *out, Text text);

typedef struct {
    uint32_t first;
    uint32_t last;
} CodeRange;

/* The characters that may start an XML name, or be in one. The ranges ascend, and end with an empty
 * one at zero. */
const CodeRange *unicode_name_ranges(bool at_start);
bool unicode_in_name(uint32_t code_point, bool at_start);

/* Whether XML 1.0 can hold the character, even as a reference. */
bool unicode_in_xml(uint32_t code_point);
