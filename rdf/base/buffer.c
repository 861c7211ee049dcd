#include "rdf/base/buffer.h"

#include <stdio.h>

#include "rdf/base/array.h"

/* Makes room for `extra` bytes and the final NUL. */
static bool reserve(Buffer *buffer, size_t extra)
{
    if (!buffer->failed && buffer->capacity - buffer->length <= extra) {
        buffer->failed =
            array_grow(&buffer->bytes, &buffer->capacity, buffer->length, extra + 32, 1);
    }
    return !buffer->failed;
}

void buffer_append(Buffer *buffer, Text text)
{
    if (text.length && reserve(buffer, text.length)) {
        memcpy(buffer->bytes + buffer->length, text.bytes, text.length);
        buffer->length += text.length;
        buffer->bytes[buffer->length] = '\0';
    }
}

void buffer_append_string(Buffer *buffer, const char *string)
{
    buffer_append(buffer, text_of(string));
}

void buffer_append_char(Buffer *buffer, char c)
{
    buffer_append(buffer, (Text){&c, 1});
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    buffer->failed |= length < 0;
    if (reserve(buffer, (size_t)length)) {
        va_start(arguments, format);
        vsnprintf(buffer->bytes + buffer->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
        buffer->length += (size_t)length;
    }
}

void buffer_truncate(Buffer *buffer, size_t length)
{
    if (length < buffer->length) {
        buffer->length = length;
        buffer->bytes[length] = '\0';
    }
}

void buffer_free(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
