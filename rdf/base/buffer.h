/* The string buffer. A zeroed one is empty.
 *
 * Appending returns nothing: a failed allocation is remembered, and buffer_status() reports it.
 * Check it before the text is used. */
#pragma once

#include "rdf/base/status.h"
#include "rdf/base/text.h"

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
    bool failed;
} Buffer;

void buffer_append(Buffer *buffer, Text text);
void buffer_append_string(Buffer *buffer, const char *string);
void buffer_append_char(Buffer *buffer, char c);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

static inline Status buffer_status(const Buffer *buffer)
{
    return buffer->failed ? STATUS_NO_MEMORY : STATUS_OK;
}

/* The content, with a NUL after it. It lives until the buffer next changes. */
static inline Text buffer_text(const Buffer *buffer)
{
    return (Text){buffer->bytes ? buffer->bytes : "", buffer->length};
}

/* Keeps the first `length` bytes, and the memory. */
void buffer_truncate(Buffer *buffer, size_t length);
void buffer_free(Buffer *buffer);
