/* How failure travels. A function that can fail returns a Status. One that can fail for a reason
 * that the user must hear also takes an Error, and fills it in. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef enum {
    STATUS_OK = 0,
    STATUS_NO_MEMORY,
    STATUS_BAD_INPUT,   /* a syntax error, a malformed rule, an invalid query */
    STATUS_UNSUPPORTED, /* valid input that Tertium cannot answer rightly */
    STATUS_FORBIDDEN,   /* the operator has not allowed it */
    STATUS_IO,          /* a file or the network failed */
    STATUS_LIMIT,       /* input past a stated limit */
    STATUS_MEMORY_LIMIT,
    STATUS_TIMEOUT,
    STATUS_CANCELLED,
} Status;

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status try_status = (call);                                                                \
        if (try_status != STATUS_OK) {                                                             \
            return try_status;                                                                     \
        }                                                                                          \
    } while (0)

/* For builders whose calls return no status: makes the call unless `(builder)->status` holds an
 * earlier failure, and keeps its status there. */
#define BUILD(builder, call)                                                                       \
    do {                                                                                           \
        if ((builder)->status == STATUS_OK) {                                                      \
            (builder)->status = (call);                                                            \
        }                                                                                          \
    } while (0)

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* A position in some input. Lines and columns count from 1; 0 is unknown. */
typedef struct {
    const char *source; /* borrowed; NULL if unknown */
    size_t line;
    size_t column;
} Place;

enum {
    ERROR_CAPACITY = 2048
};

/* Start it zeroed. It owns no memory, so filling it in cannot fail. */
typedef struct {
    size_t line;
    size_t column;
    char message[ERROR_CAPACITY]; /* "source:line:column: cause", as far as the place is known */
} Error;

void error_format(Error *error, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void error_vformat(Error *error, Place place, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* These fill in `error` and have the value `status`: `return FAIL(error, STATUS_IO, "...")`. */
#define FAIL_AT(error, status, place, ...) (error_format(error, place, __VA_ARGS__), status)
#define FAIL(error, status, ...) FAIL_AT(error, status, ((Place){NULL, 0, 0}), __VA_ARGS__)

/* The message of `error`, or a general one for `status` if nothing filled it in. */
const char *error_message(const Error *error, Status status);
