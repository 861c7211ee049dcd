#include "rdf/io/xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include "rdf/io/document.h"
#include "rdf/io/iri.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"

/* Entities may expand to this many bytes, and this many more for each byte of the document. */
enum {
    FREE_EXPANSION = 1 << 20,
    EXPANSION_FACTOR = 20,
    COST_OF_REFERENCE = 16
};

typedef struct {
    size_t start;
    size_t length;
} Span;

/* What an element passes on to its content. The spans are of `inherited`. */
typedef struct {
    Span base;
    Span language;
    size_t inherited_before;
} Scope;

typedef struct {
    Input *input;
    const XmlHandler *handler;
    void *context;
    xmlParserCtxt *parser;
    /* libxml2 cannot be stopped safely from all of its callbacks. After a failure it runs to the
     * end of its block, with no events and no entities. */
    Status status;
    bool finishing;
    size_t fed;
    size_t expanded;

    ARRAY(Scope) scopes; /* one for the document, and one for each open element */
    Buffer inherited;
    Buffer resolved;
    ARRAY(XmlAttribute) attributes;
    ARRAY(XmlName) declarations;
} Xml;

/* libxml2 hands its callbacks a parser, which inside an entity is not the document's own. */
static Xml *xml_of(void *parser)
{
    return ((xmlParserCtxt *)parser)->_private;
}

static Text text_in(const xmlChar *string)
{
    return text_of(string ? (const char *)string : "");
}

static XmlName name_of(const xmlChar *local, const xmlChar *prefix, const xmlChar *namespace)
{
    return (XmlName){text_in(prefix), text_in(local), text_in(namespace)};
}

static Place here(const Xml *xml)
{
    const xmlParserInput *document = xml->parser->inputTab[0];
    return (Place){xml->input->place.source, (size_t)document->line, (size_t)document->col};
}

bool xml_attribute(const XmlElement *element, const char *name, Text *value)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const XmlAttribute *attribute = &element->attributes[i];
        if (!attribute->name.namespace.length && text_equal(attribute->name.local, text_of(name))) {
            *value = attribute->value;
            return true;
        }
    }
    return false;
}

Status xml_language(const XmlElement *element, Buffer *tag, Error *error)
{
    buffer_truncate(tag, 0);
    for (size_t i = 0; i < element->language.length; i++) {
        char c = element->language.bytes[i];
        buffer_append_char(tag, (char)(c == '_' ? '-' : c));
    }
    TRY(buffer_status(tag));
    if (scan_language(buffer_text(tag)) < tag->length) {
        Text shown = utf8_excerpt(element->language);
        return FAIL_AT(error, STATUS_BAD_INPUT, element->place,
                       "xml:lang=\"%.*s\" is no language tag, such as \"en\" or \"pt-BR\"",
                       TEXT_ARGS(shown));
    }
    return STATUS_OK;
}

static Text text_of_span(const Xml *xml, Span span)
{
    return (Text){buffer_text(&xml->inherited).bytes + span.start, span.length};
}

static Span inherit(Xml *xml, Text text)
{
    Span span = {xml->inherited.length, text.length};
    buffer_append(&xml->inherited, text);
    return span;
}

static Status open_scope(Xml *xml)
{
    if (xml->scopes.count > MAX_NESTING) {
        return document_fail_too_deep(here(xml), xml->input->error);
    }
    Scope scope = ARRAY_LAST(&xml->scopes);
    scope.inherited_before = xml->inherited.length;
    for (size_t i = 0; i < xml->attributes.count; i++) {
        XmlAttribute attribute = xml->attributes.items[i];
        bool reserved = text_equal(attribute.name.prefix, TEXT("xml"));
        if (reserved && text_equal(attribute.name.local, TEXT("lang"))) {
            scope.language = inherit(xml, scan_trim(attribute.value));
        } else if (reserved && text_equal(attribute.name.local, TEXT("base"))) {
            buffer_truncate(&xml->resolved, 0);
            iri_resolve(&xml->resolved, text_of_span(xml, scope.base), scan_trim(attribute.value));
            TRY(buffer_status(&xml->resolved));
            scope.base = inherit(xml, buffer_text(&xml->resolved));
        }
        TRY(buffer_status(&xml->inherited));
    }
    return ARRAY_PUSH(&xml->scopes, scope);
}

static XmlElement element_named(const Xml *xml, XmlName name)
{
    Scope scope = ARRAY_LAST(&xml->scopes);
    return (XmlElement){.name = name,
                        .place = here(xml),
                        .base = text_of_span(xml, scope.base),
                        .language = text_of_span(xml, scope.language)};
}

static Status start_element(Xml *xml, XmlName name, int namespace_count, const xmlChar **namespaces,
                            int attribute_count, const xmlChar **attributes)
{
    xml->declarations.count = 0;
    for (int i = 0; i < namespace_count; i++, namespaces += 2) {
        TRY(ARRAY_PUSH(&xml->declarations, name_of(NULL, namespaces[0], namespaces[1])));
    }
    xml->attributes.count = 0;
    for (int i = 0; i < attribute_count; i++, attributes += 5) {
        Text value = {(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])};
        XmlAttribute attribute = {name_of(attributes[0], attributes[1], attributes[2]), value};
        TRY(ARRAY_PUSH(&xml->attributes, attribute));
    }
    TRY(open_scope(xml));
    XmlElement element = element_named(xml, name);
    element.attributes = xml->attributes.items;
    element.attribute_count = xml->attributes.count;
    element.declarations = xml->declarations.items;
    element.declaration_count = xml->declarations.count;
    return xml->handler->start(xml->context, &element);
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix,
                     const xmlChar *namespace, int namespace_count, const xmlChar **namespaces,
                     int attribute_count, int defaulted, const xmlChar **attributes)
{
    (void)defaulted;
    Xml *xml = xml_of(parser);
    if (!xml->status) {
        xml->status = start_element(xml, name_of(local, prefix, namespace), namespace_count,
                                    namespaces, attribute_count, attributes);
    }
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix,
                   const xmlChar *namespace)
{
    Xml *xml = xml_of(parser);
    if (xml->status) {
        return;
    }
    if (xml->handler->end) {
        XmlElement element = element_named(xml, name_of(local, prefix, namespace));
        xml->status = xml->handler->end(xml->context, &element);
    }
    buffer_truncate(&xml->inherited, ARRAY_POP(&xml->scopes).inherited_before);
}

static void on_text(void *parser, const xmlChar *bytes, int length)
{
    Xml *xml = xml_of(parser);
    if (!xml->status && xml->handler->text) {
        Text text = {(const char *)bytes, (size_t)length};
        xml->status = xml->handler->text(xml->context, text, here(xml));
    }
}

static void on_comment(void *parser, const xmlChar *text)
{
    Xml *xml = xml_of(parser);
    if (!xml->status && xml->handler->comment) {
        xml->status = xml->handler->comment(xml->context, text_in(text));
    }
}

/* An external entity is never declared, so nothing can load it. */
static void on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content)
{
    Xml *xml = xml_of(parser);
    if (type == XML_INTERNAL_GENERAL_ENTITY || type == XML_INTERNAL_PARAMETER_ENTITY) {
        xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
    } else if (!xml->status) {
        xml->status = FAIL_AT(xml->input->error, STATUS_BAD_INPUT, here(xml),
                              "'%s' is an external entity, and those are never loaded; put its "
                              "text into the document",
                              (const char *)name);
    }
}

static xmlEntity *charge_expansion(Xml *xml, xmlEntity *entity)
{
    if (!entity || xml->status) {
        return NULL;
    }
    xml->expanded += (size_t)entity->length + COST_OF_REFERENCE;
    if (xml->expanded > FREE_EXPANSION + EXPANSION_FACTOR * xml->fed) {
        xml->status = FAIL_AT(xml->input->error, STATUS_LIMIT, here(xml),
                              "entities expand to more than the limit of %d times the document",
                              EXPANSION_FACTOR);
    }
    return xml->status ? NULL : entity;
}

static xmlEntity *get_entity(void *parser, const xmlChar *name)
{
    return charge_expansion(xml_of(parser), xmlSAX2GetEntity(parser, name));
}

static xmlEntity *get_parameter_entity(void *parser, const xmlChar *name)
{
    return charge_expansion(xml_of(parser), xmlSAX2GetParameterEntity(parser, name));
}

static Status describe(Xml *xml, const xmlError *complaint)
{
    Error *error = xml->input->error;
    if (complaint->code == XML_ERR_NO_MEMORY) {
        return STATUS_NO_MEMORY;
    }
    if (complaint->code == XML_ERR_ENTITY_LOOP) {
        return FAIL_AT(error, STATUS_LIMIT, here(xml),
                       "entities refer to themselves, or expand beyond the limit");
    }
    if (xml->finishing && (xml->scopes.count > 1 || xml->parser->instate != XML_PARSER_EPILOG)) {
        return FAIL_AT(error, STATUS_BAD_INPUT, input_place(xml->input), "the file is %s",
                       xml->fed ? "cut off: it ends before its root element is closed" : "empty");
    }
    if (complaint->code == XML_ERR_DOCUMENT_EMPTY) {
        return FAIL_AT(error, STATUS_BAD_INPUT, here(xml),
                       "this is not well-formed XML: text stands before the root element");
    }
    Text cause = text_of(complaint->message ? complaint->message : "");
    cause.length = scan_until(cause, "\n");
    return FAIL_AT(error, STATUS_BAD_INPUT, here(xml), "this is not well-formed XML: %.*s",
                   TEXT_ARGS(cause));
}

static void on_error(void *parser, xmlError *complaint)
{
    Xml *xml = xml_of(parser);
    /* libxml2 objects to a namespace that is an IRI and no URI. */
    bool harmless = complaint->level < XML_ERR_ERROR || complaint->code == XML_WAR_NS_URI;
    if (!harmless && !xml->status) {
        xml->status = describe(xml, complaint);
    }
}

static Status feed(Xml *xml)
{
    Input *input = xml->input;
    /* A declaration must come first, but a blank line before it does no harm. */
    Text text = input_unread(input);
    input_skip(input, text.length - scan_spaces(text).length);
    xml->parser->inputTab[0]->line = (int)input_place(input).line;
    for (;;) {
        text = input_unread(input);
        xml->fed += text.length;
        xmlParseChunk(xml->parser, text.bytes, (int)text.length, false);
        TRY(xml->status);
        input_skip(input, text.length);
        if (input->ended) {
            break;
        }
        TRY(input_more(input));
    }
    xml->finishing = true;
    xmlParseChunk(xml->parser, "", 0, true);
    TRY(xml->status);
    return xml->parser->wellFormed
               ? STATUS_OK
               : FAIL_AT(input->error, STATUS_BAD_INPUT, here(xml), "this is not well-formed XML");
}

Status xml_read(Input *input, Text base, const XmlHandler *handler, void *context)
{
    xmlSAXHandler callbacks = {.initialized = XML_SAX2_MAGIC,
                               .startDocument = xmlSAX2StartDocument,
                               .internalSubset = xmlSAX2InternalSubset,
                               .entityDecl = on_entity,
                               .getEntity = get_entity,
                               .getParameterEntity = get_parameter_entity,
                               .startElementNs = on_start,
                               .endElementNs = on_end,
                               .characters = on_text,
                               .ignorableWhitespace = on_text,
                               .cdataBlock = on_text,
                               .comment = on_comment,
                               .serror = on_error};
    Xml xml = {.input = input, .handler = handler, .context = context};
    xmlInitParser();
    Scope outermost = {.base = inherit(&xml, base)};
    if (!xml.inherited.failed && ARRAY_PUSH(&xml.scopes, outermost) == STATUS_OK) {
        xml.parser = xmlCreatePushParserCtxt(&callbacks, NULL, NULL, 0, NULL);
    }
    Status status = STATUS_NO_MEMORY;
    if (xml.parser) {
        xml.parser->_private = &xml;
        xmlCtxtUseOptions(xml.parser, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
        status = feed(&xml);
        xmlFreeDoc(xml.parser->myDoc);
        xmlFreeParserCtxt(xml.parser);
    }
    ARRAY_FREE(&xml.scopes);
    buffer_free(&xml.inherited);
    buffer_free(&xml.resolved);
    ARRAY_FREE(&xml.attributes);
    ARRAY_FREE(&xml.declarations);
    return status;
}
