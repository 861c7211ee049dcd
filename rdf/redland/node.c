#include "rdf/redland/node.h"

#include <limits.h>

static Text text_of_uri(raptor_uri *uri)
{
    Text text = TEXT("");
    if (uri) {
        text.bytes = (const char *)raptor_uri_as_counted_string(uri, &text.length);
    }
    return text;
}

TermView node_term(librdf_node *node)
{
    switch (node ? node->type : RAPTOR_TERM_TYPE_UNKNOWN) {
    case RAPTOR_TERM_TYPE_URI:
        return term_iri(text_of_uri(node->value.uri));
    case RAPTOR_TERM_TYPE_BLANK:
        return term_blank(text_of((const char *)node->value.blank.string));
    case RAPTOR_TERM_TYPE_LITERAL: {
        const raptor_term_literal_value *literal = &node->value.literal;
        return term_literal((Text){(const char *)literal->string, literal->string_len},
                            text_of_uri(literal->datatype),
                            text_of(literal->language ? (const char *)literal->language : ""));
    }
    default:
        return (TermView){.kind = TERM_NONE};
    }
}

static const unsigned char *bytes_of(Text text)
{
    return text.length ? (const unsigned char *)text.bytes : NULL;
}

/* Redland's own constructors rewrite booleans, and Raptor's takes a literal that starts with NUL
 * for an empty one. So the text is put in afterwards. */
static librdf_node *new_literal(raptor_world *world, TermView term)
{
    raptor_uri *datatype = NULL;
    if (term.datatype.length) {
        datatype = raptor_new_uri_from_counted_string(world, bytes_of(term.datatype),
                                                      term.datatype.length);
    }
    if ((term.datatype.length && !datatype) || term.language.length > UCHAR_MAX) {
        return NULL;
    }
    librdf_node *node = raptor_new_term_from_counted_literal(
        world, bytes_of(term.text), term.text.length, datatype, bytes_of(term.language),
        (unsigned char)term.language.length);
    raptor_free_uri(datatype);
    if (node && node->value.literal.string_len < term.text.length) {
        unsigned char *text = raptor_calloc_memory(term.text.length + 1, 1);
        if (!text) {
            raptor_free_term(node);
            return NULL;
        }
        raptor_free_memory(node->value.literal.string);
        node->value.literal.string = memcpy(text, term.text.bytes, term.text.length);
        node->value.literal.string_len = (unsigned)term.text.length;
    }
    return node;
}

librdf_node *node_of_term(librdf_world *world, TermView term)
{
    raptor_world *raptor = librdf_world_get_raptor(world);
    switch (term.kind) {
    case TERM_IRI:
        return raptor_new_term_from_counted_uri_string(raptor, bytes_of(term.text),
                                                       term.text.length);
    case TERM_BLANK:
        return raptor_new_term_from_counted_blank(raptor, bytes_of(term.text), term.text.length);
    case TERM_LITERAL:
        return new_literal(raptor, term);
    default:
        return NULL;
    }
}
