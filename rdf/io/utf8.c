#include "rdf/io/utf8.h"

#include <stdint.h>

enum {
    MAX_EXCERPT = 60
};

static bool is_continuation(char c)
{
    return ((unsigned char)c & 0xC0) == 0x80;
}

/* The length of the first character, which is not ASCII; 0 if it is invalid or cut off. */
static size_t character_length(Text text)
{
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)text.bytes[0];
    size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > text.length) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(text.bytes[i])) {
            return 0;
        }
        code = code << 6 | ((uint32_t)text.bytes[i] & 0x3F);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < SMALLEST[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

static bool starts_with_ascii_block(Text text)
{
    uint64_t words[4];
    if (text.length < sizeof words) {
        return false;
    }
    memcpy(words, text.bytes, sizeof words);
    return !((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U);
}

size_t utf8_valid_length(Text text)
{
    Text rest = text;
    for (size_t step = 1; rest.length && step; rest = text_after(rest, step)) {
        if ((unsigned char)rest.bytes[0] >= 0x80) {
            step = character_length(rest);
        } else {
            step = starts_with_ascii_block(rest) ? 32 : 1;
        }
    }
    return text.length - rest.length;
}

size_t utf8_count(Text text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        count += !is_continuation(text.bytes[i]);
    }
    return count;
}

Text utf8_excerpt(Text text)
{
    size_t length = 0;
    while (length < text.length && length < MAX_EXCERPT &&
           (unsigned char)text.bytes[length] >= ' ') {
        length++;
    }
    text.length = length;
    text.length = utf8_valid_length(text);
    return text;
}
