/* The two dialects look alike, but differ in what `.`, `^`, `$`, `\s`, `\w` and `\d` match, and
 * only XPath has class subtraction, `\i`, `\c` and Unicode blocks. Each of these is spelled out.
 *
 * Some things that XPath lacks are common in queries written for other engines, and mean the same
 * in all that have them: `\b`, `\x`, `\u`, `\Q…\E`, lookaround, and leading flags like `(?i)`. They
 * are let through. Any other extension is refused, not guessed at. */
#include "rdf/value/regex_syntax.h"

#include "rdf/base/array.h"
#include "rdf/value/lexical.h"
#include "rdf/value/unicode.h"

#define CALLOUT "(?C)"

enum {
    LAST_CODE_POINT = 0x10FFFF,
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LONG_CLASS = 200, /* bytes; testing one character against more is no longer a small step */
};

typedef struct {
    Text rest;
    RegexFlags flags;
    Buffer *out;
    Error *error;
    unsigned groups; /* that capture, so far */
} Translator;

static const struct {
    const char *name;
    CodeRange range;
} BLOCKS[] = {
    {"BasicLatin", {0x0, 0x7F}},
    {"Latin-1Supplement", {0x80, 0xFF}},
    {"LatinExtended-A", {0x100, 0x17F}},
    {"LatinExtended-B", {0x180, 0x24F}},
    {"IPAExtensions", {0x250, 0x2AF}},
    {"CombiningDiacriticalMarks", {0x300, 0x36F}},
    {"Greek", {0x370, 0x3FF}},
    {"GreekandCoptic", {0x370, 0x3FF}},
    {"Cyrillic", {0x400, 0x4FF}},
    {"Armenian", {0x530, 0x58F}},
    {"Hebrew", {0x590, 0x5FF}},
    {"Arabic", {0x600, 0x6FF}},
    {"Devanagari", {0x900, 0x97F}},
    {"Bengali", {0x980, 0x9FF}},
    {"Tamil", {0xB80, 0xBFF}},
    {"Thai", {0xE00, 0xE7F}},
    {"Georgian", {0x10A0, 0x10FF}},
    {"LatinExtendedAdditional", {0x1E00, 0x1EFF}},
    {"GreekExtended", {0x1F00, 0x1FFF}},
    {"GeneralPunctuation", {0x2000, 0x206F}},
    {"CurrencySymbols", {0x20A0, 0x20CF}},
    {"Arrows", {0x2190, 0x21FF}},
    {"MathematicalOperators", {0x2200, 0x22FF}},
    {"Hiragana", {0x3040, 0x309F}},
    {"Katakana", {0x30A0, 0x30FF}},
    {"CJKUnifiedIdeographs", {0x4E00, 0x9FFF}},
    {"HangulSyllables", {0xAC00, 0xD7AF}},
};

bool regex_read_flags(Text letters, RegexFlags *flags)
{
    static const char known[] = "smixq";
    bool *const fields[] = {&flags->dot_all, &flags->multiline, &flags->caseless, &flags->spaced,
                            &flags->literal};
    for (size_t i = 0; i < letters.length; i++) {
        if (!is_one_of(letters.bytes[i], known)) {
            return false;
        }
        *fields[strchr(known, letters.bytes[i]) - known] = true;
    }
    return true;
}

static Status unsupported(Translator *translator, const char *start, Text what)
{
    return FAIL(translator->error, STATUS_UNSUPPORTED,
                "regular expressions do not support \"%s%.*s\"", start, TEXT_ARGS(what));
}

static void write_code_point(Translator *translator, uint32_t code_point)
{
    if (code_point < 0x80 && is_letter((char)code_point)) {
        buffer_append_char(translator->out, (char)code_point);
    } else {
        buffer_printf(translator->out, "\\x{%X}", code_point);
    }
}

static void write_range(Translator *translator, uint32_t first, uint32_t last)
{
    first = first == FIRST_SURROGATE ? LAST_SURROGATE + 1 : first;
    buffer_printf(translator->out, "\\x{%X}-\\x{%X}", first, last);
}

/* Writes members of a class: the ranges, or all that they leave out. */
static void write_ranges(Translator *translator, const CodeRange *ranges, bool complement)
{
    uint32_t next = 0;
    for (; ranges->last; ranges++) {
        if (!complement) {
            write_range(translator, ranges->first, ranges->last);
        } else if (ranges->first > next) {
            write_range(translator, next, ranges->first - 1);
        }
        next = ranges->last + 1;
    }
    if (complement) {
        write_range(translator, next, LAST_CODE_POINT);
    }
}

static Status write_property(Translator *translator, bool complement)
{
    Text name = {0};
    if (scan_char(&translator->rest, '{')) {
        name = scan_up_to(&translator->rest, "}");
    }
    if (!name.length || !scan_char(&translator->rest, '}')) {
        return STATUS_BAD_INPUT;
    }
    if (name.length <= 2) {
        buffer_printf(translator->out, "\\%c{%.*s}", complement ? 'P' : 'p', TEXT_ARGS(name));
        return STATUS_OK;
    }
    for (size_t i = 0; i < COUNT_OF(BLOCKS); i++) {
        if (text_starts_with(name, TEXT("Is")) &&
            text_equal(text_after(name, 2), text_of(BLOCKS[i].name))) {
            write_ranges(translator, (CodeRange[]){BLOCKS[i].range, {0, 0}}, complement);
            return STATUS_OK;
        }
    }
    return unsupported(translator, "\\p{", (Text){name.bytes, name.length + 1});
}

/* Writes, as members of a class, the set that the letter after a backslash names. */
static Status write_set(Translator *translator, char letter)
{
    static const CodeRange spaces[] = {{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}, {0, 0}};
    int name = ascii_lower(letter);
    bool complement = name != letter;
    if (name == 'p') {
        return write_property(translator, complement);
    }
    if (name == 'd') {
        buffer_append_string(translator->out, complement ? "\\P{Nd}" : "\\p{Nd}");
    } else if (name == 'w') {
        buffer_append_string(translator->out,
                             complement ? "\\p{P}\\p{Z}\\p{C}" : "\\p{L}\\p{M}\\p{N}\\p{S}");
    } else {
        write_ranges(translator, name == 's' ? spaces : unicode_name_ranges(name == 'i'),
                     complement);
    }
    return STATUS_OK;
}

static Status write_hexadecimal(Translator *translator, size_t length)
{
    Text *rest = &translator->rest;
    bool braced = scan_char(rest, '{');
    Text digits = braced ? scan_up_to(rest, "}") : unicode_take(rest, length);
    if (braced ? !scan_char(rest, '}') : digits.length != length) {
        return STATUS_BAD_INPUT;
    }
    buffer_printf(translator->out, "\\x{%.*s}", TEXT_ARGS(digits));
    return STATUS_OK;
}

/* More digits belong to the number as long as there is such a group. One that took no part in the
 * match counts as empty. */
static void write_back_reference(Translator *translator, unsigned group)
{
    Text *rest = &translator->rest;
    while (rest->length && is_digit(rest->bytes[0]) &&
           group * 10 + (unsigned)(rest->bytes[0] - '0') <= translator->groups) {
        group = group * 10 + (unsigned)(scan_take(rest, 1).bytes[0] - '0');
    }
    buffer_printf(translator->out, CALLOUT "(?(%u)\\g{%u})", group, group);
}

static Status translate_escape(Translator *translator, bool in_class)
{
    Text *rest = &translator->rest;
    Buffer *out = translator->out;
    if (!rest->length) {
        return STATUS_BAD_INPUT;
    }
    char c = rest->bytes[0];
    if (!is_letter(c) && !is_digit(c)) {
        write_code_point(translator, unicode_next(rest));
        return STATUS_OK;
    }
    Text letter = scan_take(rest, 1);
    if (is_one_of(c, "dDwWsSiIcCpP")) {
        buffer_append_string(out, in_class ? "" : "[");
        TRY(write_set(translator, c));
        buffer_append_string(out, in_class ? "" : "]");
    } else if (c == 'x' || c == 'u') {
        return write_hexadecimal(translator, c == 'x' ? 2 : 4);
    } else if (is_one_of(c, "nrtf") || (!in_class && is_one_of(c, "bBAzZ"))) {
        buffer_printf(out, "\\%c", c);
    } else if (!in_class && is_one_of(c, "123456789")) {
        write_back_reference(translator, (unsigned)(c - '0'));
    } else {
        return unsupported(translator, "\\", letter);
    }
    return STATUS_OK;
}

/* Translates up to the "]" or "-[" that ends the members of a class. */
static Status translate_members(Translator *translator)
{
    Text *rest = &translator->rest;
    buffer_append_string(translator->out, scan_char(rest, '^') ? "[^" : "[");
    size_t empty = translator->out->length;
    bool can_start_range = false;
    while (rest->length && rest->bytes[0] != ']' && !text_starts_with(*rest, TEXT("-["))) {
        uint32_t code_point = unicode_next(rest);
        if (code_point == '[') {
            return unsupported(translator, "[", TEXT("...[...]...]"));
        }
        if (code_point == '\\') {
            can_start_range = rest->length && !is_one_of(rest->bytes[0], "dDwWsSiIcCpP");
            TRY(translate_escape(translator, true));
        } else if (code_point == '-' && can_start_range && !text_starts_with(*rest, TEXT("]"))) {
            buffer_append_char(translator->out, '-');
            can_start_range = false;
        } else {
            write_code_point(translator, code_point);
            can_start_range = true;
        }
    }
    bool has_members = translator->out->length > empty;
    buffer_append_char(translator->out, ']');
    return has_members ? STATUS_OK : STATUS_BAD_INPUT;
}

/* [a-[b]] becomes (?:[a](?<![b])). */
static Status translate_class(Translator *translator)
{
    Text *rest = &translator->rest;
    Text ahead = *rest;
    Text members = scan_up_to(&ahead, "]");
    bool simple = members.length < LONG_CLASS && !memchr(members.bytes, '[', members.length) &&
                  !text_ends_with(members, TEXT("\\"));
    buffer_append_string(translator->out, simple ? "" : "(?:" CALLOUT);
    TRY(translate_members(translator));
    size_t depth = 0;
    for (; scan_word(rest, TEXT("-[")); depth++) {
        buffer_append_string(translator->out, "(?<!");
        TRY(translate_members(translator));
    }
    for (; depth > 0 && scan_char(rest, ']'); depth--) {
        buffer_append_char(translator->out, ')');
    }
    buffer_append_string(translator->out, simple ? "" : ")");
    return scan_char(rest, ']') ? STATUS_OK : STATUS_BAD_INPUT;
}

static Status translate_group(Translator *translator)
{
    static const char *const kinds[] = {"?:", "?=", "?!", "?<=", "?<!", "?i:"};
    Text *rest = &translator->rest;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (scan_word(rest, text_of(kinds[i]))) {
            buffer_printf(translator->out, "(%s" CALLOUT, kinds[i]);
            return STATUS_OK;
        }
    }
    if (text_starts_with(*rest, TEXT("?"))) {
        return unsupported(translator, "(", unicode_take(rest, 3));
    }
    translator->groups++;
    buffer_append_string(translator->out, "(" CALLOUT);
    return STATUS_OK;
}

static Status translate_quantifier(Translator *translator, char first)
{
    Text *rest = &translator->rest;
    buffer_append_char(translator->out, first);
    if (first == '{') {
        Text least = scan_digits(rest);
        bool open = scan_char(rest, ',');
        Text most = scan_digits(rest);
        if (!least.length || !scan_char(rest, '}')) {
            return STATUS_BAD_INPUT;
        }
        buffer_printf(translator->out, "%.*s%s%.*s}", TEXT_ARGS(least), open ? "," : "",
                      TEXT_ARGS(most));
    }
    if (rest->length && is_one_of(rest->bytes[0], "?+")) {
        buffer_append(translator->out, scan_take(rest, 1));
    }
    buffer_append_string(translator->out, CALLOUT);
    return STATUS_OK;
}

static void translate_quoted(Translator *translator, bool to_the_end)
{
    while (translator->rest.length && (to_the_end || !scan_word(&translator->rest, TEXT("\\E")))) {
        write_code_point(translator, unicode_next(&translator->rest));
    }
}

/* Returns NULL for an ordinary character. */
static const char *fixed_translation(uint32_t code_point, RegexFlags flags)
{
    switch (code_point) {
    case '.':
        return flags.dot_all ? "." : "[^\\n\\r]";
    case '^':
        return flags.multiline ? "(?:\\A|(?<=\\n)(?!\\z))" : "\\A";
    case '$':
        return flags.multiline ? "(?:(?=\\n)|\\z(?<!\\n))" : "\\z";
    case '|':
        return "|";
    case ')':
        return ")";
    case ' ':
    case '\t':
    case '\n':
    case '\r':
        return flags.spaced ? "" : NULL;
    default:
        return NULL;
    }
}

static Status translate_piece(Translator *translator)
{
    if (scan_word(&translator->rest, TEXT("\\Q"))) {
        translate_quoted(translator, false);
        return STATUS_OK;
    }
    uint32_t code_point = unicode_next(&translator->rest);
    switch (code_point) {
    case '\\':
        return translate_escape(translator, false);
    case '[':
        return translate_class(translator);
    case '(':
        return translate_group(translator);
    case '*':
    case '+':
    case '?':
    case '{':
        return translate_quantifier(translator, (char)code_point);
    default:
        break;
    }
    const char *fixed = fixed_translation(code_point, translator->flags);
    if (fixed) {
        buffer_append_string(translator->out, fixed);
    } else {
        write_code_point(translator, code_point);
    }
    return STATUS_OK;
}

static void read_leading_flags(Translator *translator)
{
    Translator ahead = *translator;
    if (scan_word(&ahead.rest, TEXT("(?")) &&
        regex_read_flags(scan_up_to(&ahead.rest, ")"), &ahead.flags) &&
        scan_char(&ahead.rest, ')')) {
        *translator = ahead;
    }
}

Status regex_translate(Text pattern, RegexFlags flags, Buffer *out, Error *error)
{
    Translator translator = {pattern, flags, out, error, 0};
    if (!flags.literal) {
        read_leading_flags(&translator);
    }
    buffer_printf(out, "(?s%s)" CALLOUT, translator.flags.caseless ? "i" : "");
    if (translator.flags.literal) {
        translate_quoted(&translator, true);
    }
    while (translator.rest.length) {
        TRY(translate_piece(&translator));
    }
    return buffer_status(out);
}
