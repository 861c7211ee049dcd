#include "rdf/io/shield.h"

#include "rdf/io/document.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"

enum {
    LOOKAHEAD = 4 /* bytes after a token that may decide where it ends */
};

void shield_start(Shield *shield, size_t line_length)
{
    size_t line = input_place(shield->input).line;
    buffer_truncate(&shield->spelling, 0);
    *shield = (Shield){.input = shield->input,
                       .line_length = line_length,
                       .line = line,
                       .end_line = line,
                       .spelling = shield->spelling};
}

void shield_free(Shield *shield)
{
    buffer_free(&shield->spelling);
}

static Text rest_of(const Shield *shield)
{
    Text unread = input_unread(shield->input);
    unread.length = shield->line_length ? shield->line_length : unread.length;
    return text_after(unread, shield->at);
}

Text shield_token(const Shield *shield)
{
    return (Text){rest_of(shield).bytes, shield->length};
}

Place shield_place(Shield *shield)
{
    Text before = {input_unread(shield->input).bytes, shield->at};
    return place_after(input_place(shield->input), before);
}

size_t shield_line(const Shield *shield)
{
    return shield->given == shield->spelling.length ? shield->line : shield->previous_line;
}

/* Where tokens end. What is inside them is for serd to judge. */

static bool is_long_string(Text text)
{
    return text_starts_with(text, TEXT("\"\"\"")) || text_starts_with(text, TEXT("'''"));
}

/* One more than the length of the text if the string does not end in it. */
static size_t string_length(Text text)
{
    Text quotes = {text.bytes, is_long_string(text) ? 3 : 1};
    for (size_t i = quotes.length; i < text.length; i++) {
        char c = text.bytes[i];
        if (c == quotes.bytes[0] && text_starts_with(text_after(text, i), quotes)) {
            return i + quotes.length;
        }
        if (c == '\n' && quotes.length == 1) {
            return i + 1;
        }
        i += c == '\\';
    }
    return text.length + 1;
}

static size_t iri_length(Text text)
{
    for (size_t i = 1; i < text.length; i++) {
        if (text.bytes[i] == '>' || text.bytes[i] == '\n') {
            return i + 1;
        }
    }
    return text.length + 1;
}

static size_t skip_exponent(Text text, size_t at)
{
    size_t digits = at + 1 + is_one_of(scan_at(text, at + 1), "+-");
    bool present = ascii_lower(scan_at(text, at)) == 'e' && is_digit(scan_at(text, digits));
    return present ? scan_past_digits(text, digits) : at;
}

static size_t number_length(Text text)
{
    size_t length = scan_past_digits(text, is_one_of(text.bytes[0], "+-"));
    if (scan_at(text, length) == '.' &&
        (is_digit(scan_at(text, length + 1)) || skip_exponent(text, length + 1) > length + 1)) {
        length = scan_past_digits(text, length + 1);
    }
    return skip_exponent(text, length);
}

static bool is_name_byte(char c)
{
    return is_letter(c) || is_digit(c) || !is_ascii(c) || c == '_' || c == '-' || c == ':' ||
           c == '%' || c == '\\';
}

/* A name has dots only inside, and a label no second colon. */
static size_t name_length(Text text, size_t *seen)
{
    bool label = text_starts_with(text, TEXT("_:"));
    size_t length = 0;
    size_t at = 0;
    for (; at < text.length && (is_name_byte(text.bytes[at]) || text.bytes[at] == '.'); at++) {
        char c = text.bytes[at];
        if (label && at > 1 && c == ':') {
            break;
        }
        at += c == '\\' && at + 1 < text.length;
        length = c == '.' ? length : at + 1;
    }
    *seen = at;
    return length;
}

/* `seen` gets how far the text was looked at. */
static size_t token_length(Text text, size_t *seen)
{
    char first = scan_at(text, 0);
    if (first == '<') {
        *seen = iri_length(text);
    } else if (first == '"' || first == '\'') {
        *seen = string_length(text);
    } else if (first == '@') {
        *seen = 1 + scan_language(text_after(text, 1));
    } else if (is_digit(first) || first == '+' || first == '-' ||
               (first == '.' && is_digit(scan_at(text, 1)))) {
        *seen = number_length(text);
    } else if (is_name_byte(first)) {
        return name_length(text, seen);
    } else {
        *seen = text_starts_with(text, TEXT("^^")) ? 2 : text.length > 0;
    }
    return *seen;
}

static size_t count_lines(Text text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        count += text.bytes[i] == '\n';
    }
    return count;
}

static Status find_token(Shield *shield)
{
    Input *input = shield->input;
    shield->at += shield->length;
    shield->length = 0;
    for (;;) {
        if (!shield->line_length) {
            input_skip(input, shield->at);
            shield->at = 0;
        }
        Text rest = rest_of(shield);
        Text text = scan_comments(rest, '#');
        size_t seen;
        size_t length = token_length(text, &seen);
        if (seen + LOOKAHEAD <= text.length || shield->line_length || input->ended) {
            Text gap = {rest.bytes, rest.length - text.length};
            shield->previous_line = shield->line;
            shield->line = shield->end_line + count_lines(gap);
            shield->at += gap.length;
            shield->ended = !text.length || length > text.length;
            shield->length = length > text.length ? text.length : length;
            return STATUS_OK;
        }
        TRY(input_more(input));
    }
}

/* How serd gets them. */

static void spell_long_string(Buffer *out, Text token)
{
    buffer_append(out, (Text){token.bytes, 3});
    for (size_t i = 3; i + 3 < token.length; i++) {
        if (token.bytes[i] == '\\') {
            buffer_append_char(out, token.bytes[i++]);
        } else if (token.bytes[i] == token.bytes[0]) {
            buffer_append_char(out, '\\');
        }
        buffer_append_char(out, token.bytes[i]);
    }
    buffer_append(out, (Text){token.bytes, 3});
}

static void spell(Buffer *out, Text token)
{
    if (is_long_string(token)) {
        spell_long_string(out, token);
        return;
    }
    char label_start = scan_at(token, 2);
    if (text_starts_with(token, TEXT("_:")) && label_start && !is_one_of(label_start, "-.")) {
        buffer_append(out, scan_take(&token, 2));
        buffer_append(out, TEXT(SHIELD_MARK));
    } else if (is_letter(token.bytes[0]) && memchr(token.bytes, ':', token.length)) {
        buffer_append(out, TEXT(SHIELD_MARK));
    }
    buffer_append(out, token);
}

/* serd would turn one into bytes that are not UTF-8. */
static bool has_surrogate_escape(Text token)
{
    while (token.length) {
        token = scan_past(token, TEXT("\\"));
        if (scan_word(&token, TEXT("u")) || scan_word(&token, TEXT("U0000"))) {
            if (hex_value(scan_at(token, 0)) == 0xD && hex_value(scan_at(token, 1)) >= 8) {
                return true;
            }
        } else {
            scan_word(&token, TEXT("\\"));
        }
    }
    return false;
}

static Status check_token(Shield *shield, Text token)
{
    char first = token.bytes[0];
    if (has_surrogate_escape(token)) {
        return FAIL_AT(shield->input->error, STATUS_BAD_INPUT, shield_place(shield),
                       "an escape from \\uD800 to \\uDFFF is no character; write a character past "
                       "\\uFFFF as \\U and eight digits");
    }
    if (shield->line_length && (!is_one_of(first, "<\"_@^.") || is_long_string(token))) {
        token = utf8_excerpt(token);
        return FAIL_AT(shield->input->error, STATUS_BAD_INPUT, shield_place(shield),
                       "'%.*s' has no place in N-Triples or N-Quads", TEXT_ARGS(token));
    }
    /* serd takes a NUL for white space, and "[ == <iri> ; ]" for a way to name a node. */
    if (is_control(first)) {
        return input_fail_control(first, shield_place(shield), shield->input->error);
    }
    if (text_starts_with(token, TEXT("<<"))) {
        return FAIL_AT(shield->input->error, STATUS_BAD_INPUT, shield_place(shield),
                       "'<<' starts a quoted triple of RDF-star or RDF 1.2; Tertium reads RDF 1.1");
    }
    if (first == '=') {
        return FAIL_AT(shield->input->error, STATUS_BAD_INPUT, shield_place(shield),
                       "'=' has no meaning in Turtle");
    }
    if (first == '[' || first == '(') {
        shield->depth++;
        return shield->depth <= MAX_NESTING
                   ? STATUS_OK
                   : document_fail_too_deep(shield_place(shield), shield->input->error);
    }
    shield->depth -= shield->depth && (first == ']' || first == ')');
    return STATUS_OK;
}

static Status advance(Shield *shield)
{
    Buffer *out = &shield->spelling;
    bool after_string = shield->previous == '"' || shield->previous == '\'';
    buffer_truncate(out, 0);
    shield->given = 0;
    TRY(find_token(shield));
    if (shield->ended) {
        return STATUS_OK;
    }
    Text token = shield_token(shield);
    char first = shield->previous = token.bytes[0];
    bool string = first == '"' || first == '\'';
    TRY(check_token(shield, token));
    shield->end_line = shield->line + (is_long_string(token) ? count_lines(token) : 0);
    if (after_string && first != '@' && first != '^') {
        buffer_append_char(out, ' ');
    }
    spell(out, token);
    if (!string && first != '^') {
        buffer_append_char(out, ' ');
    }
    return buffer_status(out);
}

size_t shield_read(void *byte, size_t size, size_t count, void *context)
{
    (void)size;
    (void)count;
    Shield *shield = context;
    if (shield->given == shield->spelling.length && !shield->ended && !shield->status) {
        shield->status = advance(shield);
    }
    if (shield->ended || shield->status) {
        return 0;
    }
    *(char *)byte = shield->spelling.bytes[shield->given++];
    return 1;
}
