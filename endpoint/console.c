#include "endpoint/console.h"

#include <errno.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "rdf/base/budget.h"
#include "rdf/value/unicode.h"

static const double PROGRESS_DELAY = 0.3;
static const double PROGRESS_INTERVAL = 0.1;

static void clear_progress(Console *console)
{
    if (console->progress_shown) {
        fputs("\r\033[K", stderr);
        console->progress_shown = false;
    }
}

static Status write_output(Outlet *outlet, Text bytes, bool last)
{
    (void)last;
    Console *console = (Console *)outlet;
    clear_progress(console);
    console->shows_progress = false;
    if (fwrite(bytes.bytes, 1, bytes.length, stdout) != bytes.length || fflush(stdout) != 0) {
        return FAIL(console->error, STATUS_IO, "cannot write to standard output: %s",
                    strerror(errno));
    }
    return STATUS_OK;
}

Console console_start(bool stats, Error *error)
{
    double now = clock_seconds();
    return (Console){{write_output}, error,
                     stats,          .shows_progress = isatty(STDERR_FILENO),
                     .started = now, .phase_started = now};
}

void console_escape(Buffer *out, Text text)
{
    while (text.length) {
        unsigned char first = (unsigned char)text.bytes[0];
        uint32_t c = unicode_next(&text);
        if (c == BAD_CODE_POINT) {
            buffer_printf(out, "\\x%02X", first);
        } else if ((c < ' ' && c != '\n' && c != '\t') || (c >= 0x7F && c < 0xA0)) {
            buffer_printf(out, "\\u%04X", c);
        } else {
            unicode_append(out, c);
        }
    }
}

void console_say(Console *console, const char *format, ...)
{
    char line[2 * ERROR_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    Buffer escaped = {0};
    console_escape(&escaped, text_of(line));
    clear_progress(console);
    fprintf(stderr, "%s\n",
            escaped.failed ? "tertium: out of memory" : buffer_text(&escaped).bytes);
    buffer_free(&escaped);
}

Status console_print(Console *console, const Buffer *text)
{
    Buffer escaped = {0};
    console_escape(&escaped, buffer_text(text));
    Status status = text->failed || escaped.failed
                        ? STATUS_NO_MEMORY
                        : write_output(&console->outlet, buffer_text(&escaped), true);
    buffer_free(&escaped);
    return status;
}

void console_show_progress(Console *console)
{
    double now = clock_seconds();
    if (!console->shows_progress || now - console->started < PROGRESS_DELAY ||
        now - console->last_progress < PROGRESS_INTERVAL) {
        return;
    }
    clear_progress(console);
    fprintf(stderr, "%s, %.1f s", console->activity, now - console->started);
    if (console->triples) {
        fprintf(stderr, ", %zu triples", console->triples);
    }
    console->progress_shown = true;
    console->last_progress = now;
}

void console_phase_done(Console *console, const char *phase)
{
    double now = clock_seconds();
    struct rusage usage;
    if (console->stats && getrusage(RUSAGE_SELF, &usage) == 0) {
        console_say(console, "%-12s %9.3f s %9.1f MB peak", phase, now - console->phase_started,
                    (double)usage.ru_maxrss / 1024);
    }
    console->phase_started = now;
}
