#include "owl2/read/obo_axiom.h"

#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"
#include "rdf/store/vocabulary.h"

typedef enum {
    RELATES,  /* CONSTRUCT(id value) */
    REVERSED, /* CONSTRUCT(value id) */
    FLAG,     /* CONSTRUCT(id), if the value is true */
} Pattern;

typedef struct {
    OboKind kind;
    Pattern pattern;
    const char *tag;
    const char *construct;
} Translation;

/* OWL has no intersection or union of properties, only the half of each that is given here. */
static const Translation TRANSLATIONS[] = {
    {OBO_TERM, RELATES, "is_a", "SubClassOf"},
    {OBO_TERM, RELATES, "equivalent_to", "EquivalentClasses"},
    {OBO_TERM, RELATES, "disjoint_from", "DisjointClasses"},
    {OBO_INSTANCE, REVERSED, "instance_of", "ClassAssertion"},
    {OBO_TYPEDEF, RELATES, "is_a", "SubObjectPropertyOf"},
    {OBO_TYPEDEF, RELATES, "intersection_of", "SubObjectPropertyOf"},
    {OBO_TYPEDEF, REVERSED, "union_of", "SubObjectPropertyOf"},
    {OBO_TYPEDEF, RELATES, "equivalent_to", "EquivalentObjectProperties"},
    {OBO_TYPEDEF, RELATES, "disjoint_from", "DisjointObjectProperties"},
    {OBO_TYPEDEF, RELATES, "inverse_of", "InverseObjectProperties"},
    {OBO_TYPEDEF, RELATES, "domain", "ObjectPropertyDomain"},
    {OBO_TYPEDEF, RELATES, "range", "ObjectPropertyRange"},
    {OBO_TYPEDEF, FLAG, "is_transitive", "TransitiveObjectProperty"},
    {OBO_TYPEDEF, FLAG, "is_reflexive", "ReflexiveObjectProperty"},
    {OBO_TYPEDEF, FLAG, "is_symmetric", "SymmetricObjectProperty"},
    {OBO_TYPEDEF, FLAG, "is_asymmetric", "AsymmetricObjectProperty"},
    {OBO_TYPEDEF, FLAG, "is_functional", "FunctionalObjectProperty"},
    {OBO_TYPEDEF, FLAG, "is_inverse_functional", "InverseFunctionalObjectProperty"},
};

/* For a [Typedef] with is_metadata_tag. */
static const Translation METADATA_TRANSLATIONS[] = {
    {OBO_TYPEDEF, RELATES, "is_a", "SubAnnotationPropertyOf"},
    {OBO_TYPEDEF, RELATES, "domain", "AnnotationPropertyDomain"},
    {OBO_TYPEDEF, RELATES, "range", "AnnotationPropertyRange"},
};

static Tree *fail(OboNames *names, const OboClause *clause, Text value, const char *cause)
{
    Builder *builder = names->builder;
    if (!builder->status) {
        value = utf8_excerpt(value);
        builder->status = FAIL_AT(builder->document->error, STATUS_BAD_INPUT, clause->place,
                                  "'%.*s' %s", TEXT_ARGS(value), cause);
    }
    return NULL;
}

static bool has_tag(const OboClause *clause, Text tags)
{
    return scan_is_listed(clause->tag, tags);
}

static Tree *value_of(OboNames *names, const OboClause *clause, size_t index)
{
    return obo_identifier(names, clause->values[index]);
}

Tree *obo_string(OboNames *names, Text text)
{
    return tree_term(names->builder, term_literal(text, TEXT(""), TEXT("")));
}

Tree *obo_boolean(OboNames *names, Text text)
{
    return tree_term(names->builder, term_literal(text, TEXT(XSD_NAMESPACE "boolean"), TEXT("")));
}

static bool is_boolean(Text text)
{
    return scan_is_listed(text, TEXT("true false"));
}

/* Annotations. */

static Tree *annotation_with(OboNames *names, Text subject, Tree *property, Tree *value)
{
    return subject.length ? TREE(names->builder, "AnnotationAssertion", property,
                                 obo_identifier(names, subject), value)
                          : TREE(names->builder, "Annotation", property, value);
}

Tree *obo_annotation(OboNames *names, Text subject, Text tag, Tree *value)
{
    return annotation_with(names, subject, obo_tag_property(names, tag), value);
}

static Tree *remark(OboNames *names, Text tag, Text text)
{
    return obo_annotation(names, TEXT(""), tag, obo_string(names, text));
}

Tree *obo_annotated(OboNames *names, const OboClause *clause, Tree *axiom)
{
    for (const OboPair *xref = clause->xrefs; xref; xref = xref->next) {
        Tree *annotation = remark(names, TEXT("xref"), xref->name);
        if (xref->value.length) {
            tree_add(annotation, remark(names, TEXT("name"), xref->value));
        }
        tree_add(axiom, annotation);
    }
    for (const OboPair *pair = clause->qualifiers; pair; pair = pair->next) {
        if (!scan_is_listed(pair->name, TEXT("gci_relation gci_filler cardinality minCardinality "
                                             "maxCardinality all_some all_only"))) {
            tree_add(axiom, remark(names, pair->name, pair->value));
        }
    }
    return axiom;
}

static Tree *synonym(OboNames *names, Text subject, const OboClause *clause)
{
    Text scope = clause->count > 1 ? clause->values[1] : TEXT("RELATED");
    if (!scan_is_listed(scope, TEXT("EXACT RELATED NARROW BROAD"))) {
        return fail(names, clause, scope,
                    "is no scope of a synonym: EXACT, RELATED, NARROW or BROAD");
    }
    Tree *axiom = obo_annotation(names, subject, scope, obo_string(names, clause->values[0]));
    if (clause->count > 2) {
        tree_add(axiom, obo_annotation(names, TEXT(""), TEXT("hasSynonymType"),
                                       value_of(names, clause, 2)));
    }
    return axiom;
}

/* The value of a property_value: an identifier, or a literal with or without its datatype. */
static Tree *property_value(OboNames *names, const OboClause *clause)
{
    if (clause->count == 2) {
        return clause->quoted[1] ? obo_string(names, clause->values[1])
                                 : value_of(names, clause, 1);
    }
    const Tree *datatype = value_of(names, clause, 2);
    if (!datatype) {
        return NULL;
    }
    Text iri = dictionary_term(document_dictionary(names->builder->document), datatype->term).text;
    return tree_term(names->builder, term_literal(clause->values[1], iri, TEXT("")));
}

static Tree *annotation_of(OboNames *names, Text subject, const OboClause *clause)
{
    Text text = clause->values[0];
    if (has_tag(clause, TEXT("synonym"))) {
        return synonym(names, subject, clause);
    }
    if (has_tag(clause, TEXT("property_value"))) {
        return annotation_with(names, subject, value_of(names, clause, 0),
                               property_value(names, clause));
    }
    Tree *value;
    if (has_tag(clause, TEXT("subset"))) {
        value = value_of(names, clause, 0);
    } else if (text_starts_with(clause->tag, TEXT("is_")) && is_boolean(text)) {
        value = obo_boolean(names, text);
    } else {
        value = obo_string(names, text);
    }
    Tree *axiom = obo_annotation(names, subject, clause->tag, value);
    for (size_t i = 1; i < clause->count; i++) {
        tree_add(axiom, remark(names, TEXT("name"), clause->values[i]));
    }
    return axiom;
}

/* Class expressions. */

static Tree *restriction(OboNames *names, Text construct, const OboClause *clause, Text number)
{
    Tree *tree = tree_of(names->builder, construct, NULL, 0);
    if (number.length) {
        tree_add(tree, tree_number(names->builder, number));
    }
    tree_add(tree, value_of(names, clause, 0));
    tree_add(tree, value_of(names, clause, 1));
    return tree;
}

static Tree *both(OboNames *names, Tree *first, Tree *second)
{
    if (first && second) {
        return TREE(names->builder, "ObjectIntersectionOf", first, second);
    }
    return first ? first : second;
}

static Tree *cardinality(OboNames *names, const OboClause *clause, Text qualifier, Text construct)
{
    Text number = obo_qualifier(clause, qualifier);
    return number.length ? restriction(names, construct, clause, number) : NULL;
}

/* "RELATION FILLER", which means "some" unless qualifiers say otherwise. */
static Tree *related(OboNames *names, const OboClause *clause)
{
    Builder *builder = names->builder;
    if (text_equal(obo_qualifier(clause, TEXT("cardinality")), TEXT("0")) ||
        text_equal(obo_qualifier(clause, TEXT("maxCardinality")), TEXT("0"))) {
        Tree *outside = TREE(builder, "ObjectComplementOf", value_of(names, clause, 1));
        return TREE(builder, "ObjectAllValuesFrom", value_of(names, clause, 0), outside);
    }
    Tree *exact = cardinality(names, clause, TEXT("cardinality"), TEXT("ObjectExactCardinality"));
    Tree *least = cardinality(names, clause, TEXT("minCardinality"), TEXT("ObjectMinCardinality"));
    Tree *most = cardinality(names, clause, TEXT("maxCardinality"), TEXT("ObjectMaxCardinality"));
    if (exact || least || most) {
        return exact ? exact : both(names, least, most);
    }
    if (text_equal(obo_qualifier(clause, TEXT("all_only")), TEXT("true"))) {
        bool some = text_equal(obo_qualifier(clause, TEXT("all_some")), TEXT("true"));
        return both(
            names, some ? restriction(names, TEXT("ObjectSomeValuesFrom"), clause, TEXT("")) : NULL,
            restriction(names, TEXT("ObjectAllValuesFrom"), clause, TEXT("")));
    }
    bool class_level = obo_relation(names, clause->values[0]).class_level;
    return restriction(names, class_level ? TEXT("ObjectHasValue") : TEXT("ObjectSomeValuesFrom"),
                       clause, TEXT(""));
}

Tree *obo_operand(OboNames *names, const OboClause *clause)
{
    return clause->count == 1 ? value_of(names, clause, 0) : related(names, clause);
}

/* The stanza's entity; gci_ qualifiers narrow a class to those of its members with some relation.
 */
static Tree *subject_of(OboNames *names, const OboStanza *stanza, const OboClause *clause)
{
    Tree *subject = obo_identifier(names, stanza->id);
    Text relation = obo_qualifier(clause, TEXT("gci_relation"));
    Text filler = obo_qualifier(clause, TEXT("gci_filler"));
    if (stanza->kind != OBO_TERM || (!relation.length && !filler.length)) {
        return subject;
    }
    if (!relation.length || !filler.length) {
        return fail(names, clause, relation.length ? relation : filler,
                    "needs both gci_relation and gci_filler");
    }
    return both(names, subject,
                TREE(names->builder, "ObjectSomeValuesFrom", obo_identifier(names, relation),
                     obo_identifier(names, filler)));
}

/* Axioms. */

static const Translation *find_translation(const Translation *table, size_t count, OboKind kind,
                                           Text tag)
{
    for (size_t i = 0; i < count; i++) {
        if (table[i].kind == kind && text_equal(tag, text_of(table[i].tag))) {
            return &table[i];
        }
    }
    return NULL;
}

static Tree *translate(OboNames *names, const OboStanza *stanza, const OboClause *clause,
                       const Translation *translation)
{
    Text construct = text_of(translation->construct);
    Text value = clause->values[0];
    Tree *subject = subject_of(names, stanza, clause);
    if (translation->pattern == FLAG) {
        if (!is_boolean(value)) {
            return fail(names, clause, value, "is neither true nor false");
        }
        return text_equal(value, TEXT("true")) ? tree_of(names->builder, construct, &subject, 1)
                                               : annotation_of(names, stanza->id, clause);
    }
    if (clause->count > 1) {
        return fail(names, clause, clause->values[1], "is one identifier too many");
    }
    Tree *object = value_of(names, clause, 0);
    bool reversed = translation->pattern == REVERSED;
    return tree_of(names->builder, construct,
                   (Tree *[]){reversed ? object : subject, reversed ? subject : object}, 2);
}

static Tree *chain(OboNames *names, const OboStanza *stanza, const OboClause *clause)
{
    Tree *links = tree_of(names->builder, TEXT("ObjectPropertyChain"), NULL, 0);
    if (has_tag(clause, TEXT("transitive_over"))) {
        tree_add(links, obo_identifier(names, stanza->id));
    }
    for (size_t i = 0; i < clause->count; i++) {
        tree_add(links, value_of(names, clause, i));
    }
    return TREE(names->builder, "SubObjectPropertyOf", links, obo_identifier(names, stanza->id));
}

static Tree *relationship(OboNames *names, const OboStanza *stanza, const OboClause *clause)
{
    bool metadata = obo_relation(names, clause->values[0]).metadata;
    if (metadata || stanza->kind == OBO_TYPEDEF || stanza->kind == OBO_HEADER) {
        return annotation_with(names, stanza->id, value_of(names, clause, 0),
                               value_of(names, clause, 1));
    }
    Tree *subject = subject_of(names, stanza, clause);
    if (stanza->kind == OBO_TERM) {
        return TREE(names->builder, "SubClassOf", subject, related(names, clause));
    }
    return TREE(names->builder, "ObjectPropertyAssertion", value_of(names, clause, 0), subject,
                value_of(names, clause, 1));
}

static Tree *bare_axiom(OboNames *names, const OboStanza *stanza, const OboClause *clause)
{
    bool metadata = stanza->kind == OBO_TYPEDEF && obo_relation(names, stanza->id).metadata;
    const Translation *translation =
        metadata
            ? find_translation(METADATA_TRANSLATIONS, COUNT_OF(METADATA_TRANSLATIONS), stanza->kind,
                               clause->tag)
            : find_translation(TRANSLATIONS, COUNT_OF(TRANSLATIONS), stanza->kind, clause->tag);
    if (translation) {
        return translate(names, stanza, clause, translation);
    }
    if (has_tag(clause, TEXT("relationship"))) {
        return relationship(names, stanza, clause);
    }
    if (stanza->kind == OBO_TYPEDEF && !metadata &&
        has_tag(clause, TEXT("transitive_over holds_over_chain equivalent_to_chain"))) {
        return chain(names, stanza, clause);
    }
    if (!metadata && has_tag(clause, TEXT("id is_a intersection_of instance_of")) &&
        (stanza->kind == OBO_HEADER || !has_tag(clause, TEXT("id")))) {
        return fail(names, clause, clause->tag,
                    "has no meaning here; a line such as [Term] may be missing above");
    }
    return annotation_of(names, stanza->id, clause);
}

Tree *obo_axiom(OboNames *names, const OboStanza *stanza, const OboClause *clause)
{
    return obo_annotated(names, clause, bare_axiom(names, stanza, clause));
}
