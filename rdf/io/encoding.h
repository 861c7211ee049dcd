/* What the first bytes of a file say about how it is encoded. */
#pragma once

#include "rdf/base/text.h"

typedef struct {
    char name[48];      /* as iconv knows it; empty for UTF-8 */
    size_t mark_length; /* of the byte-order mark */
} Encoding;

/* Goes by a byte-order mark, then the zero bytes of UTF-16 and UTF-32, then an XML declaration,
 * then `charset` (from a media type; may be NULL). */
Encoding encoding_detect(Text head, const char *charset);

/* If the bytes start a well-known file that is no text, says what it is and what to do. */
const char *encoding_binary_kind(Text head);
