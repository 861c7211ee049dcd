/* The terminal's side of the program: answers on standard output, and on standard error messages,
 * progress and --stats. */
#pragma once

#include "rdf/base/buffer.h"
#include "rdf/results/outlet.h"

typedef struct {
    Outlet outlet; /* standard output */
    Error *error;  /* says why writing there failed */
    bool stats;
    const char *activity; /* such as "loading" */
    size_t triples;       /* read so far; 0 if the activity counts none */
    bool shows_progress;  /* standard error is a terminal, and no answer has begun */
    bool progress_shown;
    double started;
    double phase_started;
    double last_progress;
} Console;

Console console_start(bool stats, Error *error);

/* Prints a line on standard error. */
void console_say(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);

/* Prints text for people on standard output. */
Status console_print(Console *console, const Buffer *text);

/* On a terminal, and once the work has proved to be long, shows what is being done on a line that
 * the next output replaces. It is cheap to call often. */
void console_show_progress(Console *console);

/* With --stats, reports the time since the last phase, and the peak memory so far. */
void console_phase_done(Console *console, const char *phase);

/* Appends text with the characters that would command a terminal spelled out. */
void console_escape(Buffer *out, Text text);
