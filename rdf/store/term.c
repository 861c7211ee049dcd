#include "rdf/store/term.h"

#include "rdf/store/vocabulary.h"

TermView term_literal(Text lexical_form, Text datatype, Text language)
{
    if (language.length || text_equal(datatype, TEXT(XSD_NAMESPACE "string"))) {
        datatype = (Text){0};
    }
    return (TermView){TERM_LITERAL, lexical_form, datatype, language};
}

bool term_equal(TermView a, TermView b)
{
    return a.kind == b.kind && text_equal(a.text, b.text) && text_equal(a.datatype, b.datatype) &&
           text_equal_folded(a.language, b.language);
}

static bool is_plain_in_iri(unsigned char c)
{
    return c > ' ' && c != '<' && c != '>' && c != '"' && c != '{' && c != '}' && c != '|' &&
           c != '^' && c != '`' && c != '\\';
}

static bool is_plain_in_string(unsigned char c)
{
    return c >= ' ' && c != '"' && c != '\\' && c != 0x7F;
}

static void write_escape(Buffer *out, unsigned char c, bool in_iri)
{
    static const char specials[] = "\t\n\r\"\\";
    const char *special = c && !in_iri ? strchr(specials, c) : NULL;
    if (special) {
        buffer_append_char(out, '\\');
        buffer_append_char(out, "tnr\"\\"[special - specials]);
    } else {
        buffer_printf(out, "\\u%04X", c);
    }
}

static inline void write_quoted(Buffer *out, Text text, bool in_iri)
{
    size_t written = 0;
    buffer_append_char(out, in_iri ? '<' : '"');
    for (size_t i = 0; i < text.length; i++) {
        unsigned char c = (unsigned char)text.bytes[i];
        if (!(in_iri ? is_plain_in_iri(c) : is_plain_in_string(c))) {
            buffer_append(out, (Text){text.bytes + written, i - written});
            write_escape(out, c, in_iri);
            written = i + 1;
        }
    }
    buffer_append(out, written ? text_after(text, written) : text);
    buffer_append_char(out, in_iri ? '>' : '"');
}

void term_write(Buffer *out, TermView term)
{
    if (term.kind == TERM_BLANK) {
        buffer_append(out, TEXT("_:"));
        buffer_append(out, term.text);
    } else if (term.kind != TERM_NONE) {
        write_quoted(out, term.text, term.kind == TERM_IRI);
    }
    if (term.language.length) {
        buffer_append_char(out, '@');
        buffer_append(out, term.language);
    } else if (term.datatype.length) {
        buffer_append(out, TEXT("^^"));
        write_quoted(out, term.datatype, true);
    }
}
