/* UTF-8 as bytes. */
#pragma once

#include "rdf/base/text.h"

enum {
    UTF8_MAX_LENGTH = 4
};

/* The length of the longest prefix that is whole, valid UTF-8. */
size_t utf8_valid_length(Text text);

/* The number of characters in valid UTF-8. */
size_t utf8_count(Text text);

/* As much of the first line as suits a quotation in a message. */
Text utf8_excerpt(Text text);
