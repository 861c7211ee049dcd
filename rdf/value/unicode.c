#include "rdf/value/unicode.h"

#include <utf8proc.h>

#include "rdf/value/lexical.h"

enum {
    CAPITAL_I_WITH_DOT = 0x130,
    COMBINING_DOT = 0x307,
    CAPITAL_SIGMA = 0x3A3,
    FINAL_SIGMA = 0x3C2,
    MAX_FOLDED = 4, /* code points that one folds to */
};

uint32_t unicode_next(Text *rest)
{
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)rest->bytes;
    utf8proc_int32_t code_point = bytes[0];
    utf8proc_ssize_t length =
        code_point < 0x80 ? 1
                          : utf8proc_iterate(bytes, (utf8proc_ssize_t)rest->length, &code_point);
    *rest = text_after(*rest, length > 0 ? (size_t)length : 1);
    return length > 0 ? (uint32_t)code_point : BAD_CODE_POINT;
}

void unicode_append(Buffer *out, uint32_t code_point)
{
    utf8proc_uint8_t bytes[4];
    utf8proc_ssize_t length = utf8proc_encode_char((utf8proc_int32_t)code_point, bytes);
    buffer_append(out, (Text){(const char *)bytes, (size_t)length});
}

static bool continues(char byte)
{
    return (byte & 0xC0) == 0x80;
}

Text unicode_take(Text *rest, size_t count)
{
    size_t length = 0;
    while (length < rest->length && (continues(rest->bytes[length]) || count-- > 0)) {
        length++;
    }
    return scan_take(rest, length);
}

size_t unicode_width(Text text)
{
    size_t width = 0;
    while (text.length) {
        uint32_t code_point = unicode_next(&text);
        width += code_point == BAD_CODE_POINT
                     ? 1
                     : (size_t)utf8proc_charwidth((utf8proc_int32_t)code_point);
    }
    return width;
}

/* utf8proc maps one code point to one. Where upper case needs several, so does case folding, and
 * the capitals of the folded form are the answer. */
void unicode_append_upper(Buffer *out, Text *rest)
{
    utf8proc_int32_t code_point = (utf8proc_int32_t)unicode_next(rest);
    utf8proc_int32_t folded[MAX_FOLDED];
    utf8proc_ssize_t count = 0;
    if (code_point >= 0x80 && utf8proc_category(code_point) != UTF8PROC_CATEGORY_LU) {
        count = utf8proc_decompose_char(code_point, folded, MAX_FOLDED, UTF8PROC_CASEFOLD, NULL);
    }
    if (count < 2) {
        folded[0] = code_point;
        count = 1;
    }
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        unicode_append(out, (uint32_t)utf8proc_toupper(folded[i]));
    }
}

/* Whether the nearest letter on one side has case. Accents and apostrophes are looked past. */
static bool is_cased_nearby(Text side, bool backwards)
{
    while (side.length) {
        Text last = side;
        if (backwards) {
            do {
                side.length--;
            } while (side.length && continues(side.bytes[side.length]));
            last = text_after(last, side.length);
        }
        uint32_t code_point = unicode_next(backwards ? &last : &side);
        utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code_point);
        if (category != UTF8PROC_CATEGORY_MN && code_point != '\'' && code_point != '.') {
            return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT;
        }
    }
    return false;
}

void unicode_append_lower(Buffer *out, Text whole, Text *rest)
{
    Text before = {whole.bytes, whole.length - rest->length};
    uint32_t code_point = unicode_next(rest);
    if (code_point == CAPITAL_SIGMA && is_cased_nearby(before, true) &&
        !is_cased_nearby(*rest, false)) {
        code_point = FINAL_SIGMA;
    }
    unicode_append(out, (uint32_t)utf8proc_tolower((utf8proc_int32_t)code_point));
    if (code_point == CAPITAL_I_WITH_DOT) {
        unicode_append(out, COMBINING_DOT);
    }
}

void unicode_append_percent_encoded(Buffer *out, Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        char c = text.bytes[i];
        if (is_letter(c) || is_digit(c) || is_one_of(c, "-_.~")) {
            buffer_append_char(out, c);
        } else {
            buffer_printf(out, "%%%02X", (unsigned char)c);
        }
    }
}

const CodeRange *unicode_name_ranges(bool at_start)
{
    static const CodeRange starting[] = {{':', ':'},
                                         {'A', 'Z'},
                                         {'_', '_'},
                                         {'a', 'z'},
                                         {0xC0, 0xD6},
                                         {0xD8, 0xF6},
                                         {0xF8, 0x2FF},
                                         {0x370, 0x37D},
                                         {0x37F, 0x1FFF},
                                         {0x200C, 0x200D},
                                         {0x2070, 0x218F},
                                         {0x2C00, 0x2FEF},
                                         {0x3001, 0xD7FF},
                                         {0xF900, 0xFDCF},
                                         {0xFDF0, 0xFFFD},
                                         {0x10000, 0xEFFFF},
                                         {0, 0}};
    static const CodeRange inner[] = {{'-', '.'},
                                      {'0', ':'},
                                      {'A', 'Z'},
                                      {'_', '_'},
                                      {'a', 'z'},
                                      {0xB7, 0xB7},
                                      {0xC0, 0xD6},
                                      {0xD8, 0xF6},
                                      {0xF8, 0x37D},
                                      {0x37F, 0x1FFF},
                                      {0x200C, 0x200D},
                                      {0x203F, 0x2040},
                                      {0x2070, 0x218F},
                                      {0x2C00, 0x2FEF},
                                      {0x3001, 0xD7FF},
                                      {0xF900, 0xFDCF},
                                      {0xFDF0, 0xFFFD},
                                      {0x10000, 0xEFFFF},
                                      {0, 0}};
    return at_start ? starting : inner;
}

bool unicode_in_name(uint32_t code_point, bool at_start)
{
    for (const CodeRange *range = unicode_name_ranges(at_start); range->last; range++) {
        if (code_point <= range->last) {
            return code_point >= range->first;
        }
    }
    return false;
}

bool unicode_in_xml(uint32_t code_point)
{
    if (code_point < ' ') {
        return is_one_of((char)code_point, "\t\n\r");
    }
    return code_point != 0xFFFE && code_point != 0xFFFF && code_point != BAD_CODE_POINT;
}
