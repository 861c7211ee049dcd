#include "owl2/read/mapping.h"

#include "owl2/read/triples.h"
#include "rdf/store/vocabulary.h"

Status mapping_run(Document *document, Status (*read)(Mapping *mapping))
{
    Mapping mapping = {0};
    Status status = builder_init(&mapping.builder, document);
    status = status ? status : read(&mapping);
    builder_free(&mapping.builder);
    ARRAY_FREE(&mapping.arguments);
    ARRAY_FREE(&mapping.declared);
    return status;
}

Status mapping_begin_ontology(Mapping *mapping, TermId iri, TermId version)
{
    Document *document = mapping->builder.document;
    mapping->ontology = iri;
    if (!iri) {
        TRY(dictionary_fresh_blank(document_dictionary(document), &mapping->ontology));
    }
    TRY(triples_add(document, mapping->ontology, RDF_TYPE, OWL_ONTOLOGY));
    return version ? triples_add(document, mapping->ontology, OWL_VERSION_IRI, version) : STATUS_OK;
}

/* Declarations. */

static uint8_t kind_of(TermId type)
{
    static const TermId TYPES[] = {OWL_CLASS, RDFS_DATATYPE, OWL_OBJECT_PROPERTY,
                                   OWL_DATATYPE_PROPERTY, OWL_ANNOTATION_PROPERTY};
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (TYPES[i] == type) {
            return (uint8_t)(1U << i);
        }
    }
    return 0;
}

/* An explicit declaration is only noted here, since its axiom makes the triple. */
static Status declare(Mapping *mapping, TermId name, TermId type, bool explicit)
{
    uint8_t kind = kind_of(type);
    if (!kind) {
        return STATUS_OK;
    }
    TRY(ARRAY_EXTEND(&mapping->declared, (size_t)term_id_index(name) + 1));
    uint8_t *declared = &mapping->declared.items[term_id_index(name)];
    /* To call a real property an annotation property would take its meaning away. */
    uint8_t enough = type != OWL_ANNOTATION_PROPERTY
                         ? kind
                         : kind | kind_of(OWL_OBJECT_PROPERTY) | kind_of(OWL_DATATYPE_PROPERTY);
    bool known = *declared & enough;
    *declared |= kind;
    Document *document = mapping->builder.document;
    if (known || explicit || store_is_reserved(document->staging->store, name)) {
        return STATUS_OK;
    }
    return triples_add(document, name, RDF_TYPE, type);
}

/* Checking. */

static Status check_sort(const Mapping *mapping, const Tree *tree, Sort wanted, const Tree *parent)
{
    if (sort_admits(wanted, tree->sort)) {
        return STATUS_OK;
    }
    return FAIL_AT(mapping->builder.document->error, STATUS_BAD_INPUT, tree->place,
                   "%s needs %s here, not %s", parent ? parent->construct->name : "Ontology",
                   sort_name(wanted),
                   tree->construct ? tree->construct->name : sort_name(tree->sort));
}

static Status check_shape(const Mapping *mapping, const Tree *tree)
{
    const Construct *construct = tree->construct;
    Error *error = mapping->builder.document->error;
    bool annotatable = sort_admits(SORT_ITEM, tree->sort) && construct->form != FORM_IMPORT;
    if (tree->annotations.count && !annotatable) {
        return FAIL_AT(error, STATUS_BAD_INPUT, tree->annotations.first->place,
                       "%s takes no annotation", construct->name);
    }
    if (construct_takes(construct, tree->arguments.count)) {
        return STATUS_OK;
    }
    Buffer wanted = {0};
    construct_describe(construct, &wanted);
    error_format(error, tree->place, "%s has %zu argument%s, but takes %s", construct->name,
                 tree->arguments.count, tree->arguments.count == 1 ? "" : "s",
                 buffer_text(&wanted).bytes);
    buffer_free(&wanted);
    return STATUS_BAD_INPUT;
}

/* Inverses, where RDF has no place for one. */

static bool is_inverse(const Tree *tree)
{
    return tree->sort == SORT_OBJECT_EXPRESSION && tree->arguments.count == 1 &&
           !tree->annotations.count &&
           sort_admits(SORT_OBJECT_PROPERTY, tree->arguments.first->sort);
}

static void set_arguments(Tree *tree, Tree *first, Tree *second, Tree *third)
{
    tree->arguments = (Trees){0};
    tree_add(tree, first);
    tree_add(tree, second);
    tree_add(tree, third);
}

/* A predicate cannot be a blank node, and a blank node with two owl:inverseOf would not say which
 * of them defines it. */
static void turn_inverses(Tree *tree)
{
    const Construct *construct = tree->construct;
    Tree *first = tree->arguments.first;
    if (!first || !first->next || !is_inverse(first) ||
        construct->signature[0] != SORT_OBJECT_EXPRESSION) {
        return;
    }
    Tree *second = first->next;
    if (construct->form == FORM_ASSERTION || construct->form == FORM_ATOM) {
        set_arguments(tree, first->arguments.first, second->next, second);
    } else if (construct->predicate == OWL_INVERSE_OF && is_inverse(second)) {
        set_arguments(tree, first->arguments.first, second->arguments.first, NULL);
    } else if (construct->predicate == OWL_INVERSE_OF) {
        set_arguments(tree, second, first, NULL);
    }
}

/* Walking. The readers have limited the depth. */

static Status map(Mapping *mapping, Tree *tree, Sort wanted, const Tree *parent, TermId *term);

/* Pushes the term of each argument. */
static Status map_arguments(Mapping *mapping, Tree *tree)
{
    TRY(check_shape(mapping, tree));
    turn_inverses(tree);
    size_t index = 0;
    for (Tree *argument = tree->arguments.first; argument; argument = argument->next) {
        TermId term = NO_TERM;
        Sort wanted = construct_argument(tree->construct, index++, tree->arguments.count);
        TRY(map(mapping, argument, wanted, tree, &term));
        TRY(ARRAY_PUSH(&mapping->arguments, term));
    }
    return STATUS_OK;
}

static IdSpan arguments_from(const Mapping *mapping, size_t start)
{
    size_t count = mapping->arguments.count - start;
    return (IdSpan){count ? mapping->arguments.items + start : NULL, count};
}

static Status annotate(Mapping *mapping, Tree *annotation, TermId subject);

static Status annotate_all(Mapping *mapping, const Tree *tree, TermId subject)
{
    for (Tree *annotation = tree->annotations.first; annotation; annotation = annotation->next) {
        TRY(annotate(mapping, annotation, subject));
    }
    return STATUS_OK;
}

/* Adds a triple, and if the tree has annotations, a node of `type` that stands for the triple. */
static Status add_annotated(Mapping *mapping, const Tree *tree, Quad triple, TermId type)
{
    Document *document = mapping->builder.document;
    TRY(document_add(document, triple));
    if (!tree->annotations.count) {
        return STATUS_OK;
    }
    TermId node;
    TRY(triples_new_node(document, type, &node));
    TRY(triples_add(document, node, OWL_ANNOTATED_SOURCE, triple.subject));
    TRY(triples_add(document, node, OWL_ANNOTATED_PROPERTY, triple.predicate));
    TRY(triples_add(document, node, OWL_ANNOTATED_TARGET, triple.object));
    return annotate_all(mapping, tree, node);
}

static Status annotate(Mapping *mapping, Tree *annotation, TermId subject)
{
    TRY(map_arguments(mapping, annotation));
    Quad triple = {.subject = subject, .object = ARRAY_POP(&mapping->arguments)};
    triple.predicate = ARRAY_POP(&mapping->arguments);
    return add_annotated(mapping, annotation, triple, OWL_ANNOTATION);
}

static Status map(Mapping *mapping, Tree *tree, Sort wanted, const Tree *parent, TermId *term)
{
    TRY(check_sort(mapping, tree, wanted, parent));
    if (!tree->construct) {
        *term = tree->term;
        return tree->sort == SORT_IRI ? declare(mapping, *term, sort_entity_type(wanted), false)
                                      : STATUS_OK;
    }
    size_t start = mapping->arguments.count;
    TRY(map_arguments(mapping, tree));
    TRY(triples_of_node(mapping->builder.document, tree->construct, arguments_from(mapping, start),
                        term));
    mapping->arguments.count = start;
    if (tree->construct->form == FORM_ENTITY) {
        TRY(declare(mapping, *term, tree->construct->type, wanted == SORT_ENTITY));
    }
    return annotate_all(mapping, tree, *term);
}

/* The triple of an axiom that has just one. */
static Status main_triple(Mapping *mapping, const Tree *axiom, Quad *triple)
{
    const Construct *construct = axiom->construct;
    const TermId *at = mapping->arguments.items;
    const Tree *first = axiom->arguments.first;
    switch (construct->form) {
    case FORM_IMPORT:
        *triple = (Quad){mapping->ontology, OWL_IMPORTS, at[0], NO_TERM};
        return STATUS_OK;
    case FORM_DECLARATION:
        *triple = (Quad){at[0], RDF_TYPE, first->construct->type, NO_TERM};
        return STATUS_OK;
    case FORM_TYPE:
        *triple = (Quad){at[0], RDF_TYPE, construct->type, NO_TERM};
        return STATUS_OK;
    case FORM_MEMBERSHIP:
        *triple = (Quad){at[1], RDF_TYPE, at[0], NO_TERM};
        return STATUS_OK;
    case FORM_ASSERTION:
        *triple = (Quad){at[1], at[0], at[2], NO_TERM};
        return STATUS_OK;
    case FORM_TRIPLE_OF_LIST:
        *triple = (Quad){at[0], construct->predicate, NO_TERM, NO_TERM};
        return triples_of_list(mapping->builder.document, arguments_from(mapping, 1), NO_TERM,
                               &triple->object);
    default:
        *triple = first->sort == SORT_SUBPROPERTY
                      ? (Quad){at[1], OWL_PROPERTY_CHAIN_AXIOM, at[0], NO_TERM}
                      : (Quad){at[0], construct->predicate, at[1], NO_TERM};
        return STATUS_OK;
    }
}

/* A series of one member says nothing, and says it as "a PREDICATE a". */
static Status map_series(Mapping *mapping, const Tree *axiom)
{
    size_t last = axiom->arguments.count - 1;
    for (size_t i = 0; i == 0 || i < last; i++) {
        const TermId *at = mapping->arguments.items;
        Quad triple = {at[i], axiom->construct->predicate, at[last ? i + 1 : i], NO_TERM};
        TRY(add_annotated(mapping, axiom, triple, OWL_AXIOM));
    }
    return STATUS_OK;
}

Status mapping_add(Mapping *mapping, Tree *item)
{
    TRY(mapping->builder.status);
    TRY(check_sort(mapping, item, SORT_ITEM, NULL));
    mapping->arguments.count = 0;
    Form form = item->construct->form;
    if (form == FORM_ANNOTATION) {
        return annotate(mapping, item, mapping->ontology);
    }
    if (form == FORM_NEGATION || form == FORM_RULE ||
        (form == FORM_PAIR_OR_SET && item->arguments.count != 2)) {
        TermId node;
        return map(mapping, item, SORT_ITEM, NULL, &node);
    }
    TRY(map_arguments(mapping, item));
    if (form == FORM_SERIES) {
        return map_series(mapping, item);
    }
    Quad triple;
    TRY(main_triple(mapping, item, &triple));
    return add_annotated(mapping, item, triple, OWL_AXIOM);
}
