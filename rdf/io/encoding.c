#include "rdf/io/encoding.h"

#include <stdio.h>

#include "rdf/base/array.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Signature;

#define SIGNATURE(bytes, meaning)                                                                  \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, meaning                                                          \
    }

static const Signature MARKS[] = {
    SIGNATURE("\xEF\xBB\xBF", ""),         SIGNATURE("\xFF\xFE\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xFE\xFF", "UTF-32BE"), SIGNATURE("\xFF\xFE", "UTF-16LE"),
    SIGNATURE("\xFE\xFF", "UTF-16BE"),
};

static const Signature BINARIES[] = {
    SIGNATURE("PK\3\4", "a zip archive; unpack it first"),
    SIGNATURE("BZh", "compressed with bzip2; unpack it first, or use gzip"),
    SIGNATURE("\xFD\x37zXZ\0", "compressed with xz; unpack it first, or use gzip"),
    SIGNATURE("\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first, or use gzip"),
    SIGNATURE("\x1F\x8B", "gzipped twice; unpack it once"),
    SIGNATURE("%PDF-", "a PDF document, not RDF"),
    SIGNATURE("$HDT", "an HDT file; convert it to N-Triples first"),
    SIGNATURE("SQLite format 3\0", "an SQLite database; name its file as the source"),
};

static const Signature *find_signature(const Signature *signatures, size_t count, Text head)
{
    for (size_t i = 0; i < count; i++) {
        if (text_starts_with(head, (Text){signatures[i].bytes, signatures[i].length})) {
            return &signatures[i];
        }
    }
    return NULL;
}

const char *encoding_binary_kind(Text head)
{
    enum {
        TAR_MAGIC_OFFSET = 257
    };
    if (head.length > TAR_MAGIC_OFFSET && !head.bytes[TAR_MAGIC_OFFSET - 1] &&
        text_starts_with(text_after(head, TAR_MAGIC_OFFSET), TEXT("ustar"))) {
        return "a tar archive; unpack it first";
    }
    const Signature *binary = find_signature(BINARIES, COUNT_OF(BINARIES), head);
    return binary ? binary->meaning : NULL;
}

/* Every syntax starts with an ASCII character, whose zero bytes show a wide encoding. */
static Text wide_encoding(Text head)
{
    if (head.length < 4) {
        return TEXT("");
    }
    const char *b = head.bytes;
    if (b[0] && !b[1]) {
        return b[2] || b[3] ? TEXT("UTF-16LE") : TEXT("UTF-32LE");
    }
    if (!b[0] && b[1]) {
        return TEXT("UTF-16BE");
    }
    return !b[0] && !b[2] && b[3] ? TEXT("UTF-32BE") : TEXT("");
}

static Text declared_encoding(Text head)
{
    head = scan_spaces(head);
    if (!scan_word(&head, TEXT("<?xml"))) {
        return TEXT("");
    }
    head.length = scan_until(head, ">");
    Text value = scan_past(head, TEXT("encoding"));
    value = text_after(value, scan_until(value, "\"'"));
    value = text_after(value, value.length > 0);
    return scan_take(&value, scan_until(value, "\"'"));
}

/* Makes the best of a name that was given for bytes which read as ASCII. */
static Text narrow_encoding(Text name)
{
    /* A file that was converted often keeps a declaration of UTF-16 that is no longer true. */
    if (name.length >= 3 && text_equal_folded((Text){name.bytes, 3}, TEXT("UTF"))) {
        return TEXT("");
    }
    return name;
}

Encoding encoding_detect(Text head, const char *charset)
{
    const Signature *mark = find_signature(MARKS, COUNT_OF(MARKS), head);
    Text name = mark ? text_of(mark->meaning) : wide_encoding(head);
    if (!mark && !name.length) {
        Text declared = declared_encoding(head);
        /* Servers add a charset to files that they never looked at: valid UTF-8 overrules it. */
        bool doubtful = utf8_valid_length(head) + UTF8_MAX_LENGTH <= head.length;
        name =
            narrow_encoding(!declared.length && charset && doubtful ? text_of(charset) : declared);
    }
    Encoding encoding = {.mark_length = mark ? mark->length : 0};
    snprintf(encoding.name, sizeof encoding.name, "%.*s", TEXT_ARGS(name));
    return encoding;
}
