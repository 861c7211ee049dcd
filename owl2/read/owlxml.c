#include "owl2/read/owlxml.h"

#include "rdf/io/iri.h"
#include "rdf/io/namespaces.h"
#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"
#include "rdf/io/xml.h"
#include "rdf/store/vocabulary.h"

typedef struct {
    Mapping *mapping;
    Builder *builder;
    Error *error;
    Namespaces namespaces;
    ARRAY(Tree *) open; /* the root, and an element that is no construct, have NULL */
    bool wants_text;
    Buffer text;
    Buffer datatype; /* of the open literal */
    Buffer scratch;
} OwlXml;

static Status fail(const OwlXml *reader, const XmlElement *element, const char *cause)
{
    Text name = utf8_excerpt(element->name.local);
    return FAIL_AT(reader->error, STATUS_BAD_INPUT, element->place, "<%.*s> %s", TEXT_ARGS(name),
                   cause);
}

static bool is_named(const XmlElement *element, Text name)
{
    return text_equal(element->name.local, name);
}

/* Protégé makes the ontology's IRI the base, and shortens an IRI by cutting that off. Where this
 * gives a reference that would resolve to something else, it is put back together. */
static bool is_cut_from_base(const OwlXml *reader, Text base, Text reference)
{
    const Dictionary *dictionary = document_dictionary(reader->builder->document);
    Text ontology = dictionary_term(dictionary, reader->mapping->ontology).text;
    if (iri_is_absolute(reference) || !text_equal(base, ontology)) {
        return false;
    }
    if (text_ends_with(base, TEXT("#"))) {
        return scan_at(reference, 0) != '#';
    }
    return scan_at(reference, 0) == '/' && scan_at(reference, 1) != '/' &&
           !text_ends_with(base, TEXT("/"));
}

/* The IRI lives until the next call. */
static Status resolve(OwlXml *reader, const XmlElement *element, Text reference, Text *iri)
{
    Buffer *out = &reader->scratch;
    reference = scan_trim(reference);
    buffer_truncate(out, 0);
    if (is_cut_from_base(reader, element->base, reference)) {
        buffer_append(out, element->base);
        buffer_append(out, reference);
    } else {
        iri_resolve(out, element->base, reference);
    }
    *iri = buffer_text(out);
    return buffer_status(out);
}

static Status add_iri(OwlXml *reader, const XmlElement *element, Text reference, Tree *parent)
{
    Text iri;
    TRY(resolve(reader, element, reference, &iri));
    tree_add(parent, tree_term(reader->builder, term_iri(iri)));
    return reader->builder->status;
}

static Status add_abbreviated(OwlXml *reader, const XmlElement *element, Text name, Tree *parent)
{
    name = scan_trim(name);
    buffer_truncate(&reader->scratch, 0);
    buffer_append(&reader->scratch, memchr(name.bytes, ':', name.length) ? TEXT("") : TEXT(":"));
    buffer_append(&reader->scratch, name);
    TRY(buffer_status(&reader->scratch));
    name = buffer_text(&reader->scratch);
    Text iri;
    Status status = namespaces_expand(&reader->namespaces, name, &iri);
    TRY(status == STATUS_BAD_INPUT ? namespaces_fail(name, element->place, reader->error) : status);
    tree_add(parent, tree_term(reader->builder, term_iri(iri)));
    return reader->builder->status;
}

static Status add_literal(OwlXml *reader, const XmlElement *element, Tree *parent)
{
    Text datatype = buffer_text(&reader->datatype);
    Text language = TEXT("");
    if (!datatype.length || text_equal(datatype, TEXT(RDF_NAMESPACE "PlainLiteral")) ||
        text_equal(datatype, TEXT(RDF_NAMESPACE "langString"))) {
        TRY(xml_language(element, &reader->scratch, reader->error));
        language = buffer_text(&reader->scratch);
        datatype = TEXT("");
    }
    tree_add(parent, tree_term(reader->builder,
                               term_literal(buffer_text(&reader->text), datatype, language)));
    return reader->builder->status;
}

static Status start_ontology(OwlXml *reader, const XmlElement *element)
{
    static const char *const ATTRIBUTES[] = {"ontologyIRI", "versionIRI"};
    if (!is_named(element, TEXT("Ontology"))) {
        return fail(reader, element, "cannot be the root of OWL/XML, which is <Ontology>");
    }
    TermId iris[COUNT_OF(ATTRIBUTES)] = {NO_TERM};
    for (size_t i = 0; i < COUNT_OF(ATTRIBUTES); i++) {
        Text iri;
        if (xml_attribute(element, ATTRIBUTES[i], &iri)) {
            TRY(resolve(reader, element, iri, &iri));
            TRY(document_term(reader->builder->document, term_iri(iri), &iris[i]));
        }
    }
    return mapping_begin_ontology(reader->mapping, iris[0], iris[1]);
}

static Status start_prefix(OwlXml *reader, const XmlElement *element)
{
    Text name;
    Text iri;
    if (!xml_attribute(element, "name", &name) || !xml_attribute(element, "IRI", &iri)) {
        return fail(reader, element, "needs the attributes name and IRI");
    }
    name.length -= text_ends_with(name, TEXT(":"));
    TRY(resolve(reader, element, iri, &iri));
    return namespaces_declare(&reader->namespaces, reader->builder->document, name, iri);
}

/* What functional syntax has as the first argument, some elements have as an attribute. */
static Status add_attributes(OwlXml *reader, const XmlElement *element, Tree *tree)
{
    const Construct *construct = tree->construct;
    Text value;
    if (construct->form == FORM_CARDINALITY) {
        if (!xml_attribute(element, "cardinality", &value)) {
            return fail(reader, element, "needs the attribute cardinality");
        }
        tree_add(tree, tree_number(reader->builder, scan_trim(value)));
        return reader->builder->status;
    }
    if (construct->signature[0] != SORT_IRI || construct->form == FORM_IMPORT) {
        return STATUS_OK;
    }
    bool facet = construct->form == FORM_FACET;
    if (xml_attribute(element, facet ? "facet" : "IRI", &value)) {
        return add_iri(reader, element, value, tree);
    }
    if (xml_attribute(element, "abbreviatedIRI", &value)) {
        return add_abbreviated(reader, element, value, tree);
    }
    return fail(reader, element,
                facet ? "needs the attribute facet" : "needs the attribute IRI or abbreviatedIRI");
}

static Status start_leaf(OwlXml *reader, const XmlElement *element, Tree *parent)
{
    Text value;
    if (is_named(element, TEXT("AnonymousIndividual"))) {
        if (!xml_attribute(element, "nodeID", &value)) {
            return fail(reader, element, "needs the attribute nodeID");
        }
        scan_word(&value, TEXT("_:"));
        tree_add(parent, tree_term(reader->builder, term_blank(value)));
        return reader->builder->status;
    }
    reader->wants_text = true;
    buffer_truncate(&reader->datatype, 0);
    if (xml_attribute(element, "datatypeIRI", &value)) {
        TRY(resolve(reader, element, value, &value));
        buffer_append(&reader->datatype, value);
    }
    return buffer_status(&reader->datatype);
}

static Status start_element(OwlXml *reader, const XmlElement *element, Tree **tree)
{
    size_t depth = reader->open.count;
    Tree *parent = depth ? ARRAY_LAST(&reader->open) : NULL;
    if (depth <= 1) {
        reader->builder->document->line = element->place.line;
    }
    if (!text_equal(element->name.namespace, TEXT(OWL_NAMESPACE))) {
        return fail(reader, element, "is not in OWL 2's namespace, " OWL_NAMESPACE);
    }
    if (depth == 0) {
        return start_ontology(reader, element);
    }
    if (depth == 1 && is_named(element, TEXT("Prefix"))) {
        return start_prefix(reader, element);
    }
    if (reader->wants_text || (depth > 1 && !parent)) {
        return fail(reader, element, "is inside an element that holds no others");
    }
    const Construct *construct = builder_find(reader->builder, element->name.local);
    if (construct) {
        *tree = tree_new(reader->builder, construct);
        TRY(reader->builder->status);
        reader->wants_text = construct->form == FORM_IMPORT;
        return add_attributes(reader, element, *tree);
    }
    if (parent && scan_is_listed(element->name.local,
                                 TEXT("IRI AbbreviatedIRI Literal AnonymousIndividual"))) {
        return start_leaf(reader, element, parent);
    }
    return fail(reader, element, parent ? "is no element of OWL/XML" : "is no axiom of OWL/XML");
}

static Status on_start(void *context, const XmlElement *element)
{
    OwlXml *reader = context;
    Tree *tree = NULL;
    reader->builder->place = element->place;
    buffer_truncate(&reader->text, 0);
    TRY(start_element(reader, element, &tree));
    return ARRAY_PUSH(&reader->open, tree);
}

static Status on_text(void *context, Text text, Place place)
{
    OwlXml *reader = context;
    if (reader->wants_text) {
        buffer_append(&reader->text, text);
        return buffer_status(&reader->text);
    }
    text = scan_trim(text);
    if (text.length) {
        text = utf8_excerpt(text);
        return FAIL_AT(reader->error, STATUS_BAD_INPUT, place,
                       "the text '%.*s' is outside a <Literal> or <IRI>", TEXT_ARGS(text));
    }
    return STATUS_OK;
}

static Status add_text(OwlXml *reader, const XmlElement *element, Tree *parent)
{
    Text text = buffer_text(&reader->text);
    if (is_named(element, TEXT("Literal"))) {
        return add_literal(reader, element, parent);
    }
    return is_named(element, TEXT("AbbreviatedIRI"))
               ? add_abbreviated(reader, element, text, parent)
               : add_iri(reader, element, text, parent);
}

static Status on_end(void *context, const XmlElement *element)
{
    OwlXml *reader = context;
    Tree *tree = ARRAY_POP(&reader->open);
    Tree *parent = reader->open.count ? ARRAY_LAST(&reader->open) : NULL;
    if (reader->wants_text) {
        reader->wants_text = false;
        TRY(add_text(reader, element, tree ? tree : parent));
    }
    tree_add(parent, tree);
    if (tree && !parent) {
        TRY(mapping_add(reader->mapping, tree));
        arena_clear(&reader->builder->nodes);
    }
    return STATUS_OK;
}

Status owlxml_read(Mapping *mapping)
{
    static const XmlHandler HANDLER = {.start = on_start, .end = on_end, .text = on_text};
    Document *document = mapping->builder.document;
    OwlXml reader = {.mapping = mapping, .builder = &mapping->builder, .error = document->error};
    Status status = namespaces_declare_standard(&reader.namespaces);
    if (!status) {
        status = xml_read(&document->input, buffer_text(&document->base), &HANDLER, &reader);
    }
    namespaces_free(&reader.namespaces);
    ARRAY_FREE(&reader.open);
    buffer_free(&reader.text);
    buffer_free(&reader.datatype);
    buffer_free(&reader.scratch);
    return status;
}
