#include "owl2/read/obo_names.h"

#include "rdf/io/iri.h"
#include "rdf/io/scan.h"
#include "rdf/store/vocabulary.h"

/* What is not escaped in the local part of an IRI. */
#define KEPT "-._~!$&'()*+,;=:@/"

static const struct {
    const char *tag;
    const char *iri;
} PROPERTIES[] = {
    {"xref", OBO_IN_OWL_NAMESPACE "hasDbXref"},
    {"name", RDFS_NAMESPACE "label"},
    {"namespace", OBO_IN_OWL_NAMESPACE "hasOBONamespace"},
    {"def", OBO_NAMESPACE "IAO_0000115"},
    {"EXACT", OBO_IN_OWL_NAMESPACE "hasExactSynonym"},
    {"RELATED", OBO_IN_OWL_NAMESPACE "hasRelatedSynonym"},
    {"NARROW", OBO_IN_OWL_NAMESPACE "hasNarrowSynonym"},
    {"BROAD", OBO_IN_OWL_NAMESPACE "hasBroadSynonym"},
    {"exact_synonym", OBO_IN_OWL_NAMESPACE "hasExactSynonym"},
    {"related_synonym", OBO_IN_OWL_NAMESPACE "hasRelatedSynonym"},
    {"narrow_synonym", OBO_IN_OWL_NAMESPACE "hasNarrowSynonym"},
    {"broad_synonym", OBO_IN_OWL_NAMESPACE "hasBroadSynonym"},
    {"xref_analog", OBO_IN_OWL_NAMESPACE "hasDbXref"},
    {"xref_unk", OBO_IN_OWL_NAMESPACE "hasDbXref"},
    {"comment", RDFS_NAMESPACE "comment"},
    {"remark", RDFS_NAMESPACE "comment"},
    {"subset", OBO_IN_OWL_NAMESPACE "inSubset"},
    {"alt_id", OBO_IN_OWL_NAMESPACE "hasAlternativeId"},
    {"is_obsolete", OWL_NAMESPACE "deprecated"},
    {"replaced_by", OBO_NAMESPACE "IAO_0100001"},
    {"is_anti_symmetric", OBO_NAMESPACE "IAO_0000427"},
    {"expand_expression_to", OBO_NAMESPACE "IAO_0000424"},
    {"expand_assertion_to", OBO_NAMESPACE "IAO_0000425"},
    {"format-version", OBO_IN_OWL_NAMESPACE "hasOBOFormatVersion"},
    {"namespace-id-rule", OBO_IN_OWL_NAMESPACE "NamespaceIdRule"},
    {"subsetdef", OBO_IN_OWL_NAMESPACE "SubsetProperty"},
    {"synonymtypedef", OBO_IN_OWL_NAMESPACE "SynonymTypeProperty"},
};

static bool is_iri(Text id)
{
    return scan_is_listed(iri_scheme(id), TEXT("http https ftp urn file"));
}

static Tree *scratch_iri(OboNames *names)
{
    Builder *builder = names->builder;
    BUILD(builder, buffer_status(&names->scratch));
    Tree *leaf = tree_term(builder, term_iri(buffer_text(&names->scratch)));
    buffer_truncate(&names->scratch, 0);
    return leaf;
}

static OboRelation *find_relation(const OboNames *names, Text id)
{
    HashProbe probe = hash_probe(&names->relations_by_id, hash_text(id, 0));
    for (uint32_t i; hash_next(&names->relations_by_id, &probe, &i);) {
        if (text_equal(names->relations.items[i].id, id)) {
            return &names->relations.items[i];
        }
    }
    return NULL;
}

OboRelation obo_relation(const OboNames *names, Text id)
{
    const OboRelation *relation = find_relation(names, id);
    return relation ? *relation : (OboRelation){0};
}

static void write_prefixed(OboNames *names, Text prefix, Text local)
{
    Buffer *out = &names->scratch;
    const Prefix *idspace = prefixes_find(&names->idspaces.declared, prefix);
    if (idspace) {
        buffer_append(out, idspace->iri);
    } else {
        buffer_append(out, TEXT(OBO_NAMESPACE));
        iri_escape(out, prefix, KEPT);
        buffer_append(out, memchr(local.bytes, '_', local.length) ? TEXT("#_") : TEXT("_"));
    }
    iri_escape(out, local, KEPT);
}

Tree *obo_identifier(OboNames *names, Text id)
{
    TermId relation = obo_relation(names, id).iri;
    if (relation) {
        return tree_id(names->builder, relation);
    }
    size_t colon = scan_until(id, ":");
    if (is_iri(id)) {
        iri_escape(&names->scratch, id, KEPT "?#%[]");
    } else if (colon < id.length) {
        write_prefixed(names, (Text){id.bytes, colon}, text_after(id, colon + 1));
    } else {
        buffer_append(&names->scratch, buffer_text(&names->local_namespace));
        iri_escape(&names->scratch, id, KEPT);
    }
    return scratch_iri(names);
}

Tree *obo_tag_property(OboNames *names, Text tag)
{
    for (size_t i = 0; i < COUNT_OF(PROPERTIES); i++) {
        if (text_equal(tag, text_of(PROPERTIES[i].tag))) {
            return tree_term(names->builder, term_iri(text_of(PROPERTIES[i].iri)));
        }
    }
    if (memchr(tag.bytes, ':', tag.length)) {
        return obo_identifier(names, tag);
    }
    buffer_append(&names->scratch, TEXT(OBO_IN_OWL_NAMESPACE));
    iri_escape(&names->scratch, tag, KEPT);
    return scratch_iri(names);
}

Tree *obo_ontology(OboNames *names, Text name, Text version)
{
    Buffer *out = &names->scratch;
    if (is_iri(version) || (is_iri(name) && !version.length)) {
        return obo_identifier(names, version.length ? version : name);
    }
    if (version.length) {
        buffer_append(out, is_iri(name) ? TEXT("") : TEXT(OBO_NAMESPACE));
        iri_escape(out, name, KEPT);
        buffer_append_char(out, '/');
        iri_escape(out, version, KEPT);
        if (is_iri(name)) {
            return scratch_iri(names);
        }
    }
    buffer_append(out, version.length ? TEXT("/") : TEXT(OBO_NAMESPACE));
    iri_escape(out, name, KEPT);
    buffer_append(out, TEXT(".owl"));
    return scratch_iri(names);
}

Status obo_names_learn_header(OboNames *names, const OboStanza *header)
{
    Document *document = names->builder->document;
    TRY(namespaces_declare_standard(&names->idspaces));
    TRY(namespaces_declare(&names->idspaces, document, TEXT("obo"), TEXT(OBO_NAMESPACE)));
    TRY(namespaces_declare(&names->idspaces, document, TEXT("oboInOwl"),
                           TEXT(OBO_IN_OWL_NAMESPACE)));
    for (size_t i = 0; i < header->clauses.count; i++) {
        const OboClause *clause = &header->clauses.items[i];
        if (text_equal(clause->tag, TEXT("idspace"))) {
            Text iri;
            TRY(document_resolve(document, clause->values[1], &iri));
            TRY(namespaces_declare(&names->idspaces, document, clause->values[0], iri));
        }
    }
    const OboClause *ontology = obo_stanza_find(header, TEXT("ontology"));
    Text name = ontology ? ontology->values[0] : TEXT("TEMP");
    buffer_append(&names->local_namespace, is_iri(name) ? TEXT("") : TEXT(OBO_NAMESPACE));
    iri_escape(&names->local_namespace, name, KEPT);
    buffer_append_char(&names->local_namespace, '#');
    return buffer_status(&names->local_namespace);
}

/* A relation with a short id, such as part_of, has the IRI of its cross-reference. Those into RO
 * and BFO go before others. */
static Text full_id(const OboStanza *stanza)
{
    Text id = stanza->id;
    if (memchr(id.bytes, ':', id.length)) {
        return id;
    }
    bool found = false;
    for (size_t i = 0; i < stanza->clauses.count; i++) {
        const OboClause *clause = &stanza->clauses.items[i];
        Text xref = clause->values[0];
        if (text_equal(clause->tag, TEXT("xref")) && memchr(xref.bytes, ':', xref.length) &&
            (!found || scan_is_listed(iri_scheme(xref), TEXT("RO BFO")))) {
            id = xref;
            found = true;
        }
    }
    return id;
}

static bool says_true(const OboStanza *stanza, Text tag)
{
    const OboClause *clause = obo_stanza_find(stanza, tag);
    return clause && text_equal(clause->values[0], TEXT("true"));
}

static Status add_relation(OboNames *names, Text id, OboRelation relation)
{
    OboRelation *known = find_relation(names, id);
    if (known) {
        known->iri = relation.iri;
        known->metadata |= relation.metadata;
        known->class_level |= relation.class_level;
        return STATUS_OK;
    }
    TRY(arena_copy(&names->ids, id, &relation.id));
    TRY(ARRAY_PUSH(&names->relations, relation));
    return hash_add(&names->relations_by_id, hash_text(id, 0),
                    (uint32_t)names->relations.count - 1);
}

Status obo_names_learn_relation(OboNames *names, const OboStanza *stanza)
{
    Text id = full_id(stanza);
    const Tree *leaf = obo_identifier(names, id);
    TRY(names->builder->status);
    OboRelation relation = {.iri = leaf->term,
                            .metadata = says_true(stanza, TEXT("is_metadata_tag")),
                            .class_level = says_true(stanza, TEXT("is_class_level"))};
    TRY(add_relation(names, stanza->id, relation));
    return add_relation(names, id, relation);
}

void obo_names_free(OboNames *names)
{
    namespaces_free(&names->idspaces);
    buffer_free(&names->local_namespace);
    ARRAY_FREE(&names->relations);
    hash_free(&names->relations_by_id);
    arena_free(&names->ids);
    buffer_free(&names->scratch);
}
