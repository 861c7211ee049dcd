#include "rdf/base/status.h"

#include <stdio.h>
#include <string.h>

void error_vformat(Error *error, Place place, const char *format, va_list arguments)
{
    char *message = error->message;
    size_t room = ERROR_CAPACITY / 2;
    const char *source = place.source ? place.source : "";
    const char *colon = place.source ? ":" : "";
    if (place.line && place.column) {
        snprintf(message, room, "%s%s%zu:%zu: ", source, colon, place.line, place.column);
    } else if (place.line) {
        snprintf(message, room, "%s%s%zu: ", source, colon, place.line);
    } else {
        snprintf(message, room, "%s%s", source, place.source ? ": " : "");
    }
    size_t used = strlen(message);
    vsnprintf(message + used, ERROR_CAPACITY - used, format, arguments);
    error->line = place.line;
    error->column = place.column;
}

void error_format(Error *error, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_vformat(error, place, format, arguments);
    va_end(arguments);
}

const char *error_message(const Error *error, Status status)
{
    static const char *const general[] = {
        [STATUS_OK] = "no error",
        [STATUS_NO_MEMORY] = "out of memory",
        [STATUS_BAD_INPUT] = "bad input",
        [STATUS_UNSUPPORTED] = "not supported",
        [STATUS_FORBIDDEN] = "not allowed",
        [STATUS_IO] = "reading or writing failed",
        [STATUS_LIMIT] = "the input is too large",
        [STATUS_MEMORY_LIMIT] = "the memory limit was reached; raise it with --max-memory",
        [STATUS_TIMEOUT] = "the time limit was reached; raise it with --timeout",
        [STATUS_CANCELLED] = "cancelled",
    };
    return error->message[0] ? error->message : general[status];
}
