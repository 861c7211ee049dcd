#include "rdf/io/iri.h"

#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"

/* Each part keeps its delimiter, so an empty part is an absent one. */
typedef struct {
    Text scheme;
    Text authority;
    Text path;
    Text query;
    Text fragment;
} IriParts;

Text iri_scheme(Text iri)
{
    for (size_t i = 0; i < iri.length; i++) {
        char c = iri.bytes[i];
        if (c == ':') {
            return (Text){iri.bytes, i};
        }
        if (!is_letter(c) && !(i > 0 && (is_digit(c) || is_one_of(c, "+-.")))) {
            break;
        }
    }
    return TEXT("");
}

bool iri_is_web(Text iri)
{
    Text scheme = iri_scheme(iri);
    return text_equal_folded(scheme, TEXT("http")) || text_equal_folded(scheme, TEXT("https"));
}

static IriParts split(Text iri)
{
    IriParts parts = {0};
    size_t scheme = iri_scheme(iri).length;
    parts.scheme = scan_take(&iri, scheme ? scheme + 1 : 0);
    if (text_starts_with(iri, TEXT("//"))) {
        parts.authority = scan_take(&iri, 2 + scan_until(text_after(iri, 2), "/?#"));
    }
    parts.path = scan_take(&iri, scan_until(iri, "?#"));
    parts.query = scan_take(&iri, scan_until(iri, "#"));
    parts.fragment = iri;
    return parts;
}

/* Removes "." and ".." from the path that starts at `start` and ends the buffer. */
static void remove_dot_segments(Buffer *out, size_t start)
{
    if (out->failed || out->length == start) {
        return;
    }
    start += out->bytes[start] == '/';
    size_t end = start;
    Text rest = text_after(buffer_text(out), start);
    while (rest.length) {
        Text segment = scan_take(&rest, scan_until(rest, "/"));
        bool slash = scan_word(&rest, TEXT("/"));
        if (text_equal(segment, TEXT(".."))) {
            end -= end > start;
            while (end > start && out->bytes[end - 1] != '/') {
                end--;
            }
        } else if (!text_equal(segment, TEXT("."))) {
            memmove(out->bytes + end, segment.bytes, segment.length + slash);
            end += segment.length + slash;
        }
    }
    buffer_truncate(out, end);
}

static Text folder_of(IriParts base)
{
    if (base.authority.length && !base.path.length) {
        return TEXT("/");
    }
    while (base.path.length && base.path.bytes[base.path.length - 1] != '/') {
        base.path.length--;
    }
    return base.path;
}

void iri_resolve(Buffer *out, Text base, Text reference)
{
    if (iri_is_absolute(reference)) {
        buffer_append(out, reference);
        return;
    }
    IriParts from = split(base);
    IriParts to = split(reference);
    buffer_append(out, from.scheme);
    buffer_append(out, to.authority.length ? to.authority : from.authority);
    if (to.authority.length || to.path.length) {
        size_t start = out->length;
        if (!to.authority.length && to.path.bytes[0] != '/') {
            buffer_append(out, folder_of(from));
        }
        buffer_append(out, to.path);
        remove_dot_segments(out, start);
        buffer_append(out, to.query);
    } else {
        buffer_append(out, from.path);
        buffer_append(out, to.query.length ? to.query : from.query);
    }
    buffer_append(out, to.fragment);
}

void iri_drop_user(Buffer *out, Text iri)
{
    Text authority = split(iri).authority;
    const char *mark = authority.length ? memrchr(authority.bytes, '@', authority.length) : NULL;
    if (mark) {
        buffer_append(out, (Text){iri.bytes, (size_t)(authority.bytes - iri.bytes) + 2});
        iri = text_after(iri, (size_t)(mark - iri.bytes) + 1);
    }
    buffer_append(out, iri);
}

void iri_escape(Buffer *out, Text text, const char *kept)
{
    for (size_t i = 0; i < text.length; i++) {
        char c = text.bytes[i];
        if (is_letter(c) || is_digit(c) || !is_ascii(c) || is_one_of(c, kept)) {
            buffer_append_char(out, c);
        } else {
            buffer_printf(out, "%%%02X", (unsigned)c);
        }
    }
}

void iri_from_path(Buffer *out, Text path)
{
    buffer_append(out, TEXT("file://"));
    while (path.length) {
        iri_escape(out, scan_take(&path, utf8_valid_length(path)), "/-._~!$&'()*+,;=:@");
        if (path.length) {
            buffer_printf(out, "%%%02X", (unsigned char)scan_take(&path, 1).bytes[0]);
        }
    }
}

bool iri_to_path(Buffer *out, Text iri)
{
    IriParts parts = split(iri);
    bool here = parts.authority.length <= 2 || text_equal(parts.authority, TEXT("//localhost"));
    if (!text_equal_folded(parts.scheme, TEXT("file:")) || !here) {
        return false;
    }
    for (Text rest = parts.path; rest.length;) {
        bool escaped = rest.length >= 3 && rest.bytes[0] == '%' && hex_value(rest.bytes[1]) >= 0 &&
                       hex_value(rest.bytes[2]) >= 0;
        int c = escaped ? hex_value(rest.bytes[1]) * 16 + hex_value(rest.bytes[2]) : rest.bytes[0];
        if (!c) {
            return false;
        }
        buffer_append_char(out, (char)c);
        rest = text_after(rest, escaped ? 3 : 1);
    }
    return true;
}
