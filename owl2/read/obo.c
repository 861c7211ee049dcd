/* The [Typedef] stanzas at the end of a file decide what the names in all stanzas mean, so the file
 * is held in memory and read twice. */
#include "owl2/read/obo.h"

#include "owl2/read/functional.h"
#include "owl2/read/obo_axiom.h"
#include "rdf/io/iri.h"
#include "rdf/io/scan.h"

typedef struct {
    Mapping *mapping;
    Builder *builder;
    OboNames names;
    OboStanza stanza;
    Buffer default_namespace;

    /* A term's intersection_of lines make one axiom, as do its union_of lines, even if they are
     * spread over several stanzas. So these axioms wait for the end of the file. */
    Tuples defined; /* the term, and whether it is a union */
    ARRAY(Tree *) definitions;
    Arena definition_nodes;
} Obo;

static void move_to(Obo *obo, Place place)
{
    obo->builder->place = place;
    obo->builder->document->line = place.line;
}

static Status add(Obo *obo, Tree *item)
{
    TRY(mapping_add(obo->mapping, item));
    arena_clear(&obo->builder->nodes);
    return STATUS_OK;
}

static Status annotate(Obo *obo, Text subject, Text tag, Tree *value)
{
    return add(obo, obo_annotation(&obo->names, subject, tag, value));
}

static Status declare(Obo *obo, Text id)
{
    Text entity = obo->stanza.kind == OBO_TERM ? TEXT("Class") : TEXT("NamedIndividual");
    if (obo->stanza.kind == OBO_TYPEDEF) {
        bool metadata = obo_relation(&obo->names, obo->stanza.id).metadata;
        entity = metadata ? TEXT("AnnotationProperty") : TEXT("ObjectProperty");
    }
    Tree *name = obo_identifier(&obo->names, id);
    Tree *declared = tree_of(obo->builder, entity, &name, 1);
    return add(obo, TREE(obo->builder, "Declaration", declared));
}

/* The header. */

static Status begin_ontology(Obo *obo)
{
    const OboClause *name = obo_stanza_find(&obo->stanza, TEXT("ontology"));
    const OboClause *version = obo_stanza_find(&obo->stanza, TEXT("data-version"));
    const Tree *iri = name ? obo_ontology(&obo->names, name->values[0], TEXT("")) : NULL;
    const Tree *version_iri =
        name && version ? obo_ontology(&obo->names, name->values[0], version->values[0]) : NULL;
    TRY(obo->builder->status);
    return mapping_begin_ontology(obo->mapping, iri ? iri->term : NO_TERM,
                                  version_iri ? version_iri->term : NO_TERM);
}

static Status add_import(Obo *obo, Text name)
{
    Tree *iri;
    if (syntax_extension(name).length || iri_is_absolute(name)) {
        TRY(document_resolve(obo->builder->document, name, &name));
        iri = tree_term(obo->builder, term_iri(name));
    } else {
        iri = obo_ontology(&obo->names, name, TEXT(""));
    }
    return add(obo, TREE(obo->builder, "Import", iri));
}

/* What OBO cannot say, its writers put into the header in functional syntax. */
static Status add_owl_axioms(Obo *obo, const OboClause *clause)
{
    Input *outer = &obo->builder->document->input;
    Input input;
    ByteSource source = {.name = "owl-axioms", .content = clause->values[0]};
    Status status = input_open(&input, source, NULL, outer->budget, outer->error);
    status = status ? status : functional_read_embedded(obo->mapping, &input);
    input_close(&input);
    if (status && outer->error->message[0]) {
        Error inner = *outer->error;
        error_format(outer->error, clause->place, "%s", inner.message);
    }
    return status;
}

/* A subset or a type of synonym is an annotation property. */
static Status add_definition(Obo *obo, const OboClause *clause)
{
    OboNames *names = &obo->names;
    Text id = clause->values[0];
    Tree *axiom = TREE(obo->builder, "SubAnnotationPropertyOf", obo_identifier(names, id),
                       obo_tag_property(names, clause->tag));
    TRY(add(obo, obo_annotated(names, clause, axiom)));
    if (clause->count > 1) {
        Text tag = text_equal(clause->tag, TEXT("subsetdef")) ? TEXT("comment") : TEXT("name");
        TRY(annotate(obo, id, tag, obo_string(names, clause->values[1])));
    }
    return clause->count > 2
               ? annotate(obo, id, TEXT("hasScope"), obo_tag_property(names, clause->values[2]))
               : STATUS_OK;
}

static Status add_header_clause(Obo *obo, const OboClause *clause)
{
    Text tag = clause->tag;
    bool named = term_id_kind(obo->mapping->ontology) == TERM_IRI;
    if (scan_is_listed(tag, named ? TEXT("ontology idspace data-version") : TEXT("idspace"))) {
        return STATUS_OK;
    }
    if (text_equal(tag, TEXT("import"))) {
        return add_import(obo, clause->values[0]);
    }
    if (text_equal(tag, TEXT("owl-axioms"))) {
        return add_owl_axioms(obo, clause);
    }
    if (scan_is_listed(tag, TEXT("subsetdef synonymtypedef"))) {
        return add_definition(obo, clause);
    }
    if (text_equal(tag, TEXT("default-namespace"))) {
        buffer_truncate(&obo->default_namespace, 0);
        buffer_append(&obo->default_namespace, clause->values[0]);
        TRY(buffer_status(&obo->default_namespace));
    }
    return add(obo, obo_axiom(&obo->names, &obo->stanza, clause));
}

/* Stanzas. */

static Status extend_definition(Obo *obo, const OboClause *clause)
{
    Builder *builder = obo->builder;
    bool is_union = text_equal(clause->tag, TEXT("union_of"));
    Tree *term = obo_identifier(&obo->names, obo->stanza.id);
    TRY(builder->status);
    uint32_t number;
    bool added;
    TRY(tuples_intern(&obo->defined, (uint32_t[]){term->term, is_union}, &number, &added));
    if (added) {
        Tree *operands = tree_of(
            builder, is_union ? TEXT("ObjectUnionOf") : TEXT("ObjectIntersectionOf"), NULL, 0);
        Tree *axiom = TREE(builder, "EquivalentClasses", term, operands);
        TRY(builder->status);
        TRY(ARRAY_PUSH(&obo->definitions, axiom));
    }
    Tree *axiom = obo_annotated(&obo->names, clause, obo->definitions.items[number]);
    tree_add(axiom->arguments.last, obo_operand(&obo->names, clause));
    return builder->status;
}

static Status add_to_definition(Obo *obo, const OboClause *clause)
{
    Arena passing = obo->builder->nodes;
    obo->builder->nodes = obo->definition_nodes;
    Status status = extend_definition(obo, clause);
    obo->definition_nodes = obo->builder->nodes;
    obo->builder->nodes = passing;
    return status;
}

/* An alternative id belongs to an entity that was merged into this one. */
static Status add_merged(Obo *obo, Text id)
{
    OboNames *names = &obo->names;
    TRY(declare(obo, id));
    TRY(annotate(obo, id, TEXT("is_obsolete"), obo_boolean(names, TEXT("true"))));
    TRY(annotate(obo, id, TEXT("replaced_by"), obo_identifier(names, obo->stanza.id)));
    return annotate(obo, id, TEXT("IAO:0000231"), obo_identifier(names, TEXT("IAO:0000227")));
}

static Status add_clause(Obo *obo, const OboClause *clause)
{
    if (obo->stanza.kind == OBO_HEADER) {
        return add_header_clause(obo, clause);
    }
    if (obo->stanza.kind == OBO_TERM &&
        scan_is_listed(clause->tag, TEXT("intersection_of union_of"))) {
        return add_to_definition(obo, clause);
    }
    if (text_equal(clause->tag, TEXT("alt_id"))) {
        TRY(add_merged(obo, clause->values[0]));
    }
    return add(obo, obo_axiom(&obo->names, &obo->stanza, clause));
}

static Status add_stanza(Obo *obo)
{
    const OboStanza *stanza = &obo->stanza;
    move_to(obo, stanza->place);
    if (stanza->kind == OBO_TERM || stanza->kind == OBO_INSTANCE) {
        TRY(declare(obo, stanza->id));
    }
    if (stanza->kind != OBO_HEADER && obo->default_namespace.length &&
        !obo_stanza_find(stanza, TEXT("namespace"))) {
        Tree *namespace = obo_string(&obo->names, buffer_text(&obo->default_namespace));
        TRY(annotate(obo, stanza->id, TEXT("namespace"), namespace));
    }
    for (size_t i = 0; i < stanza->clauses.count; i++) {
        move_to(obo, stanza->clauses.items[i].place);
        TRY(add_clause(obo, &stanza->clauses.items[i]));
    }
    return STATUS_OK;
}

/* The passes. */

static Status learn_names(Obo *obo)
{
    move_to(obo, obo->stanza.place);
    if (obo->stanza.kind == OBO_HEADER) {
        TRY(obo_names_learn_header(&obo->names, &obo->stanza));
        return begin_ontology(obo);
    }
    TRY(obo_names_learn_relation(&obo->names, &obo->stanza));
    return declare(obo, obo->stanza.id);
}

static Status run_pass(Obo *obo, bool first)
{
    Input *input = &obo->builder->document->input;
    obo_stanza_free(&obo->stanza);
    obo->stanza = (OboStanza){
        .rest = input_unread(input), .next_line = input_place(input), .error = input->error};
    for (;;) {
        TRY(obo_stanza_next(&obo->stanza, first));
        if (obo->stanza.kind == OBO_END) {
            return STATUS_OK;
        }
        TRY(first ? learn_names(obo) : add_stanza(obo));
    }
}

static Status read_all(Obo *obo)
{
    Input *input = &obo->builder->document->input;
    while (!input->ended) {
        TRY(input_more(input));
    }
    TRY(run_pass(obo, true));
    TRY(run_pass(obo, false));
    for (size_t i = 0; i < obo->definitions.count; i++) {
        move_to(obo, obo->definitions.items[i]->place);
        TRY(mapping_add(obo->mapping, obo->definitions.items[i]));
    }
    return STATUS_OK;
}

Status obo_read(Mapping *mapping)
{
    Obo obo = {.mapping = mapping,
               .builder = &mapping->builder,
               .names = {.builder = &mapping->builder},
               .defined = {.width = 2}};
    Status status = read_all(&obo);
    obo_names_free(&obo.names);
    obo_stanza_free(&obo.stanza);
    buffer_free(&obo.default_namespace);
    tuples_free(&obo.defined);
    ARRAY_FREE(&obo.definitions);
    arena_free(&obo.definition_nodes);
    return status;
}
