/* Canonical forms of binary data and of XML. Each function appends one, or returns false if `text`
 * is not a lexical form of the datatype. */
#pragma once

#include "rdf/base/buffer.h"

bool canonical_hex(Buffer *out, Text text);
bool canonical_base64(Buffer *out, Text text);

/* For well-formed XML content, a key that is the same where exclusive canonical XML is. */
bool canonical_xml(Buffer *out, Text text);
