/* Stands between a document and serd, which gets its text from here, one token at a time.
 *
 * serd 0.30 misreads some valid Turtle, recurses without a limit, and tells no position to those
 * who take its triples. So the shield counts brackets and lines, and respells tokens:
 *
 *     1.              loses its datatype     a space follows each token
 *     """a"\n"""      keeps the backslash    quotes in long strings are escaped
 *     "a" @en         is refused             no space is kept inside a literal
 *     _:B1, _:b1      become one node        SHIELD_MARK comes before each label
 *     true:a          is refused             SHIELD_MARK comes before each prefix
 */
#pragma once

#include "rdf/io/input.h"

/* Drop it from a label or a prefixed name that starts with it. Labels that serd makes do not. */
#define SHIELD_MARK "x"

/* Start it zeroed but for `input`, and begin each pass with shield_start(). */
typedef struct {
    Input *input;
    size_t line_length; /* not 0: only this much of the unread text is given, and stays unread */
    size_t at;          /* in the unread text: the start of the current token, */
    size_t length;      /* and its length */
    bool ended;
    Status status; /* after a failure, the text seems to end */

    size_t depth;
    size_t line;          /* of the current token */
    size_t previous_line; /* of the one before */
    size_t end_line;
    char previous; /* the first byte of the token before */

    Buffer spelling;
    size_t given;
} Shield;

/* With a `line_length`, the shield lets only the tokens of N-Quads pass. */
void shield_start(Shield *shield, size_t line_length);

/* A SerdSource for pages of one byte. The context is the shield. */
size_t shield_read(void *byte, size_t size, size_t count, void *context);

/* The line of the last token that serd has taken in full. */
size_t shield_line(const Shield *shield);

/* The current token, and its place. */
Text shield_token(const Shield *shield);
Place shield_place(Shield *shield);

void shield_free(Shield *shield);
