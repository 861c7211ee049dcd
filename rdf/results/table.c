/* An aligned table for people. The first rows are held back, as tab-separated lines, to measure the
 * columns. A later cell that is wider pushes the rest of its own line along. */
#include "rdf/results/notation.h"

#include "rdf/value/lexical.h"
#include "rdf/value/unicode.h"

enum {
    MEASURED_BYTES = 256 * 1024,
    WIDEST_COLUMN = 80, /* that others are padded to */
};

/* C1 controls can command a terminal, and direction overrides can make a row lie. */
static bool is_unsafe(uint32_t c)
{
    return (c >= 0x80 && c < 0xA0) || (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

static void hold_cell(Writer *writer, size_t column, Text rest)
{
    Buffer *held = &writer->held;
    size_t start = held->length;
    while (rest.length) {
        uint32_t c = unicode_next(&rest);
        if (is_unsafe(c)) {
            buffer_printf(held, "\\u%04X", c);
        } else {
            unicode_append(held, c == BAD_CODE_POINT ? 0xFFFD : c);
        }
    }
    size_t width = unicode_width(text_after(buffer_text(held), start));
    if (!writer->aligned && width > writer->column_widths[column]) {
        writer->column_widths[column] = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
    }
    buffer_append_char(held, '\t');
}

static void repeat(Buffer *out, char c, size_t count)
{
    while (count-- > 0) {
        buffer_append_char(out, c);
    }
}

static void write_line(Writer *writer, Text *rest)
{
    size_t owed = 0; /* spaces are written only before more text */
    for (size_t i = 0; i < writer->width; i++) {
        Text cell = scan_up_to(rest, "\t");
        scan_char(rest, '\t');
        if (cell.length) {
            repeat(&writer->out, ' ', owed);
            buffer_append(&writer->out, cell);
            owed = 0;
        }
        size_t width = unicode_width(cell);
        owed += 2 + (width < writer->column_widths[i] ? writer->column_widths[i] - width : 0);
    }
    scan_char(rest, '\n');
    buffer_append_char(&writer->out, '\n');
}

static Status write_held(Writer *writer)
{
    TRY(buffer_status(&writer->held));
    Text rest = buffer_text(&writer->held);
    if (!writer->aligned) {
        write_line(writer, &rest);
        for (size_t i = 0; i < writer->width; i++) {
            buffer_append_string(&writer->out, i ? "  " : "");
            repeat(&writer->out, '-', writer->column_widths[i]);
        }
        buffer_append_char(&writer->out, '\n');
        writer->aligned = true;
    }
    while (rest.length) {
        write_line(writer, &rest);
    }
    buffer_truncate(&writer->held, 0);
    return STATUS_OK;
}

static Status begin_table(Writer *writer)
{
    TRY(ARENA_NEW(&writer->arena, &writer->column_widths, writer->width));
    for (size_t i = 0; i < writer->width; i++) {
        hold_cell(writer, i, writer->variables[i]);
    }
    buffer_append_char(&writer->held, '\n');
    return STATUS_OK;
}

static Status write_row(Writer *writer, const TermView *terms)
{
    for (size_t i = 0; i < writer->width; i++) {
        buffer_truncate(&writer->spelled, 0);
        turtle_write_term(&writer->spelled, writer->options.prefixes, terms[i]);
        hold_cell(writer, i, buffer_text(&writer->spelled));
    }
    buffer_append_char(&writer->held, '\n');
    return writer->aligned || writer->held.length > MEASURED_BYTES ? write_held(writer) : STATUS_OK;
}

static Status end_table(Writer *writer)
{
    TRY(write_held(writer));
    buffer_printf(&writer->out, "(%zu %s)\n", writer->rows, writer->rows == 1 ? "row" : "rows");
    return STATUS_OK;
}

const Notation TABLE_NOTATION = {begin_table, write_row, end_table, plain_write_boolean, false};
