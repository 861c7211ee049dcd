/* Small steps through text, for the readers. Nothing here depends on the locale. */
#pragma once

#include "rdf/base/text.h"

static inline bool is_ascii(char c)
{
    return (unsigned char)c < 0x80;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline bool is_space(char c)
{
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static inline bool is_control(char c)
{
    return (unsigned char)c < ' ' && !is_space(c);
}

static inline bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

/* Returns -1 for what is no hexadecimal digit. */
static inline int hex_value(char c)
{
    int lower = ascii_lower(c);
    if (lower >= 'a' && lower <= 'f') {
        return lower - 'a' + 10;
    }
    return is_digit(c) ? c - '0' : -1;
}

/* The byte at `offset`, or NUL past the end. */
static inline char scan_at(Text text, size_t offset)
{
    return (char)(offset < text.length ? text.bytes[offset] : 0);
}

/* The offset of the first byte that is in `set`, or the length. */
static inline size_t scan_until(Text text, const char *set)
{
    size_t length = 0;
    while (length < text.length && !is_one_of(text.bytes[length], set)) {
        length++;
    }
    return length;
}

/* The offset after the digits that start at `at`. */
static inline size_t scan_past_digits(Text text, size_t at)
{
    while (is_digit(scan_at(text, at))) {
        at++;
    }
    return at;
}

/* Removes the first `length` bytes from `text`, and returns them. */
static inline Text scan_take(Text *text, size_t length)
{
    Text taken = {text->bytes, length};
    *text = text_after(*text, length);
    return taken;
}

/* Removes `word` from the start of `text`, if it is there. */
static inline bool scan_word(Text *text, Text word)
{
    if (!text_starts_with(*text, word)) {
        return false;
    }
    *text = text_after(*text, word.length);
    return true;
}

/* Drops everything up to and including `end`, or all if `end` is not there. */
static inline Text scan_past(Text text, Text end)
{
    const char *found = memmem(text.bytes, text.length, end.bytes, end.length);
    return text_after(text, found ? (size_t)(found - text.bytes) + end.length : text.length);
}

static inline Text scan_spaces(Text text)
{
    while (text.length && is_space(text.bytes[0])) {
        text = text_after(text, 1);
    }
    return text;
}

/* Drops white space, and comments from `mark` to the end of the line. */
static inline Text scan_comments(Text text, char mark)
{
    for (text = scan_spaces(text); scan_at(text, 0) == mark; text = scan_spaces(text)) {
        text = text_after(text, scan_until(text, "\r\n"));
    }
    return text;
}

static inline Text scan_trim(Text text)
{
    text = scan_spaces(text);
    while (text.length && is_space(text.bytes[text.length - 1])) {
        text.length--;
    }
    return text;
}

/* Whether the word is in a list whose words are separated by spaces. */
static inline bool scan_is_listed(Text word, Text list)
{
    while (list.length) {
        if (text_equal(word, scan_take(&list, scan_until(list, " ")))) {
            return true;
        }
        list = scan_spaces(list);
    }
    return false;
}

/* The length of the language tag at the start of `text`; 0 if there is none. */
static inline size_t scan_language(Text text)
{
    size_t length = 0;
    while (is_letter(scan_at(text, length))) {
        length++;
    }
    while (length && scan_at(text, length) == '-') {
        size_t end = length + 1;
        while (is_letter(scan_at(text, end)) || is_digit(scan_at(text, end))) {
            end++;
        }
        if (end == length + 1) {
            break;
        }
        length = end;
    }
    return length;
}

/* Whether the byte may stand unescaped between the angle brackets of an IRI. */
static inline bool is_iri_byte(char c)
{
    /* Bitwise, so that loops over it have no branch and compile to vector instructions. */
    return ((unsigned char)c > ' ') & (c != '<') & (c != '>') & (c != '"') & (c != '{') &
           (c != '}') & (c != '|') & (c != '^') & (c != '`') & (c != '\\');
}
