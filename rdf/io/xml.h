/* XML as a stream of events. This module owns libxml2, and is the only one that sees the XML that
 * users give. It expands internal entities, within a limit, and refuses external ones. */
#pragma once

#include "rdf/io/input.h"

/* A part that is absent is empty. */
typedef struct {
    Text prefix;
    Text local;
    Text namespace;
} XmlName;

typedef struct {
    XmlName name;
    Text value;
} XmlAttribute;

/* It lives until its handler returns. */
typedef struct {
    XmlName name;
    Place place; /* of the end of the tag */
    Text base;   /* the xml:base that is in force, resolved */
    Text language;

    /* These two are empty at the element's end. */
    const XmlAttribute *attributes;
    size_t attribute_count;
    const XmlName *declarations; /* of namespaces; they have no local part */
    size_t declaration_count;
} XmlElement;

/* Any but `start` may be NULL. Text may come in any number of pieces. */
typedef struct {
    Status (*start)(void *context, const XmlElement *element);
    Status (*end)(void *context, const XmlElement *element);
    Status (*text)(void *context, Text text, Place place);
    Status (*comment)(void *context, Text text);
} XmlHandler;

/* Reads all of the input. Elements nest at most MAX_NESTING deep. */
Status xml_read(Input *input, Text base, const XmlHandler *handler, void *context);

/* Finds an attribute that has no namespace. */
bool xml_attribute(const XmlElement *element, const char *name, Text *value);

/* Puts the element's language into `tag`, with '-' for the '_' of a locale's name. Fails if it is
 * neither empty nor a language tag. */
Status xml_language(const XmlElement *element, Buffer *tag, Error *error);
