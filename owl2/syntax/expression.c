#include "owl2/syntax/expression.h"

#include "owl2/syntax/mapping.h"
#include "rdf/store/vocabulary.h"
#include "rdf/value/datatype_map.h"

#define BEING_READ UINT32_MAX
#define OWN_VOCABULARY "it is about the vocabulary of RDFS or OWL, whose meaning is fixed"

static const TermId CONSTRUCTORS[] = {
    OWL_SOME_VALUES_FROM,
    OWL_INTERSECTION_OF,
    OWL_UNION_OF,
    OWL_COMPLEMENT_OF,
    OWL_DATATYPE_COMPLEMENT_OF,
    OWL_ONE_OF,
    OWL_WITH_RESTRICTIONS,
    OWL_ALL_VALUES_FROM,
    OWL_HAS_VALUE,
    OWL_HAS_SELF,
    OWL_MIN_CARDINALITY,
    OWL_MAX_CARDINALITY,
    OWL_CARDINALITY,
    OWL_MIN_QUALIFIED_CARDINALITY,
    OWL_MAX_QUALIFIED_CARDINALITY,
    OWL_QUALIFIED_CARDINALITY,
};

IdSpan constructor_predicates(void)
{
    return (IdSpan){CONSTRUCTORS, COUNT_OF(CONSTRUCTORS)};
}

static NodeId intern(ExpressionReader *reader, Node node, const NodeId *parts)
{
    NodeId id = 0;
    BUILD(reader, ontology_intern(reader->ontology, node, parts, &id));
    return reader->status ? 0 : id;
}

void expression_reader_init(ExpressionReader *reader, Ontology *ontology)
{
    *reader = (ExpressionReader){.ontology = ontology, .store = ontology->store};
    BUILD(reader, ARRAY_EXTEND(&reader->read, dictionary_size(reader->store->dictionary)));
    BUILD(reader, ARRAY_RESERVE(&reader->stack, 1));
    intern(reader, (Node){.kind = NODE_CLASS, .term = OWL_THING}, NULL);
    intern(reader, (Node){.kind = NODE_DATATYPE, .data = true, .term = RDFS_LITERAL}, NULL);
}

void expression_reader_free(ExpressionReader *reader)
{
    ARRAY_FREE(&reader->read);
    ARRAY_FREE(&reader->stack);
}

NodeId malformed(ExpressionReader *reader, TermId term, const char *fault)
{
    return intern(reader, (Node){.kind = NODE_MALFORMED, .term = term, .fault = fault}, NULL);
}

/* The object of the one triple that has this subject and predicate, or else NO_TERM. */
static TermId only_object(const ExpressionReader *reader, TermId subject, TermId predicate)
{
    size_t count;
    TermId object = store_object(reader->store, subject, predicate, &count);
    return count == 1 ? object : NO_TERM;
}

/* Building. */

void push_part(ExpressionReader *reader, NodeId part)
{
    BUILD(reader, ARRAY_PUSH(&reader->stack, part));
}

void push_list(ExpressionReader *reader, TermId list, ReadPart *read)
{
    IdArray members = {0};
    Status status = store_read_list(reader->store, list, &members);
    if (status == STATUS_BAD_INPUT) {
        push_part(reader, malformed(reader, list, "a list in it breaks off, forks or loops"));
    } else {
        BUILD(reader, status);
    }
    for (size_t i = 0; !status && i < members.count; i++) {
        push_part(reader, read(reader, members.items[i]));
    }
    ARRAY_FREE(&members);
}

static bool is_data_part(const Node *part)
{
    return part->data && (part->kind < NODE_SOME || part->kind > NODE_EXACT);
}

NodeId close_node(ExpressionReader *reader, NodeKind kind, size_t height)
{
    if (reader->status) {
        return 0;
    }
    Node node = {.kind = kind, .part_count = (uint32_t)(reader->stack.count - height)};
    const NodeId *parts = reader->stack.items + height;
    for (uint32_t i = 0; i < node.part_count; i++) {
        node.data |= is_data_part(ontology_node(reader->ontology, parts[i]));
    }
    reader->stack.count = height;
    return intern(reader, node, parts);
}

/* Entities. */

NodeId read_term(ExpressionReader *reader, TermId term)
{
    bool data = term_id_kind(term) == TERM_LITERAL;
    return intern(reader, (Node){.kind = NODE_TERM, .data = data, .term = term}, NULL);
}

static NodeId read_named_property(ExpressionReader *reader, TermId term)
{
    if (term_id_kind(term) != TERM_IRI) {
        return malformed(reader, term, "a property in it is neither an IRI nor the inverse of one");
    }
    Node node = {.kind = NODE_PROPERTY, .term = term};
    node.data = store_asserts(reader->store, term, RDF_TYPE, OWL_DATATYPE_PROPERTY) ||
                term == OWL_TOP_DATA_PROPERTY || term == OWL_BOTTOM_DATA_PROPERTY;
    node.fault = term == RDF_TYPE || mapping_is_axiom_predicate(term) ? OWN_VOCABULARY : NULL;
    return intern(reader, node, NULL);
}

NodeId read_property(ExpressionReader *reader, TermId term)
{
    TermId inverted =
        term_id_kind(term) == TERM_BLANK ? only_object(reader, term, OWL_INVERSE_OF) : NO_TERM;
    if (term_id_kind(inverted) != TERM_IRI) {
        return read_named_property(reader, term);
    }
    size_t height = reader->stack.count;
    push_part(reader, read_named_property(reader, inverted));
    return close_node(reader, NODE_INVERSE, height);
}

bool is_datatype(const Store *store, TermId term)
{
    TermView view = dictionary_term(store->dictionary, term);
    if (view.kind != TERM_IRI) {
        return false;
    }
    if (text_starts_with(view.text, TEXT("http://www.w3.org/")) &&
        (text_starts_with(view.text, TEXT(XSD_NAMESPACE)) || owl_datatype_named(view.text) ||
         text_equal(view.text, TEXT(RDF_NAMESPACE "HTML")))) {
        return true;
    }
    return store_asserts(store, term, RDF_TYPE, RDFS_DATATYPE) ||
           store_asserts(store, term, RDF_TYPE, OWL_DATA_RANGE);
}

/* Constructions. */

static NodeId read_facets(ExpressionReader *reader, TermId term, TermId list)
{
    TermId base = only_object(reader, term, OWL_ON_DATATYPE);
    IdArray facets = {0};
    Status status = store_read_list(reader->store, list, &facets);
    BUILD(reader, status == STATUS_BAD_INPUT ? STATUS_OK : status);
    bool whole = !status && base && is_datatype(reader->store, base);
    size_t height = reader->stack.count;
    push_part(reader, whole ? read_class(reader, base) : 0);
    for (size_t i = 0; whole && i < facets.count; i++) {
        QuadCursor cursor;
        Quad quad;
        snapshot_find(reader->store->snapshot, facets.items[i], NO_TERM, NO_TERM, ROW_ASSERTED,
                      &cursor);
        for (whole = false; quad_cursor_next(&cursor, &quad); whole = true) {
            push_part(reader, read_term(reader, quad.predicate));
            push_part(reader, read_term(reader, quad.object));
        }
    }
    ARRAY_FREE(&facets);
    NodeId node = close_node(reader, NODE_RESTRICTED, height);
    return whole ? node : malformed(reader, term, "a datatype restriction in it is incomplete");
}

/* Returns NOT_FOUND if the term is no such number. Huge numbers are all alike to the reasoner. */
static uint32_t natural_number(const Store *store, TermId term)
{
    TermView view = dictionary_term(store->dictionary, term);
    Text digits = text_starts_with(view.text, TEXT("+")) ? text_after(view.text, 1) : view.text;
    uint64_t number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (digits.bytes[i] < '0' || digits.bytes[i] > '9') {
            return NOT_FOUND;
        }
        number = number * 10 + (uint64_t)(digits.bytes[i] - '0');
        number = number > INT32_MAX ? INT32_MAX : number;
    }
    return view.kind == TERM_LITERAL && digits.length ? (uint32_t)number : NOT_FOUND;
}

static NodeId read_cardinality(ExpressionReader *reader, TermId term, Quad triple, NodeId property)
{
    TermId predicate = triple.predicate;
    bool min = predicate == OWL_MIN_CARDINALITY || predicate == OWL_MIN_QUALIFIED_CARDINALITY;
    bool max = predicate == OWL_MAX_CARDINALITY || predicate == OWL_MAX_QUALIFIED_CARDINALITY;
    bool qualified = predicate != OWL_MIN_CARDINALITY && predicate != OWL_MAX_CARDINALITY &&
                     predicate != OWL_CARDINALITY;
    uint32_t number = natural_number(reader->store, triple.object);
    TermId filler = only_object(reader, term, OWL_ON_CLASS);
    filler = filler ? filler : only_object(reader, term, OWL_ON_DATA_RANGE);
    if (number == NOT_FOUND) {
        return malformed(reader, term, "a cardinality in it is not a natural number");
    }
    if (qualified != (filler != NO_TERM)) {
        return malformed(reader, term,
                         "owl:onClass or owl:onDataRange must go with a qualified "
                         "cardinality, and with no other");
    }
    if (!filler) {
        filler = ontology_node(reader->ontology, property)->data ? RDFS_LITERAL : OWL_THING;
    }
    size_t height = reader->stack.count;
    push_part(reader, intern(reader, (Node){.kind = NODE_NUMBER, .term = number}, NULL));
    push_part(reader, property);
    push_part(reader, read_class(reader, filler));
    return close_node(reader, min ? NODE_MIN : max ? NODE_MAX : NODE_EXACT, height);
}

static bool is_true(const Store *store, TermId term)
{
    Text text = dictionary_term(store->dictionary, term).text;
    return text_equal(text, TEXT("true")) || text_equal(text, TEXT("1"));
}

static NodeId read_restriction(ExpressionReader *reader, TermId term, Quad triple)
{
    TermId on = only_object(reader, term, OWL_ON_PROPERTY);
    if (!on) {
        return malformed(reader, term, "a restriction in it has no owl:onProperty, or several");
    }
    NodeId property = read_property(reader, on);
    if (reader->status || ontology_node(reader->ontology, property)->kind == NODE_MALFORMED) {
        return property;
    }
    size_t height = reader->stack.count;
    switch (triple.predicate) {
    case OWL_SOME_VALUES_FROM:
    case OWL_ALL_VALUES_FROM:
        push_part(reader, property);
        push_part(reader, read_class(reader, triple.object));
        return close_node(reader, triple.predicate == OWL_ALL_VALUES_FROM ? NODE_ALL : NODE_SOME,
                          height);
    case OWL_HAS_VALUE:
        push_part(reader, property);
        push_part(reader, read_term(reader, triple.object));
        return close_node(reader, NODE_VALUE, height);
    case OWL_HAS_SELF:
        if (!is_true(reader->store, triple.object)) {
            return malformed(reader, term, "an owl:hasSelf in it is not true");
        }
        push_part(reader, property);
        return close_node(reader, NODE_SELF, height);
    default:
        return read_cardinality(reader, term, triple, property);
    }
}

/* A Boolean combination is malformed if a part is, or if it mixes individuals and data. */
static NodeId close_combination(ExpressionReader *reader, TermId term, NodeKind kind, size_t height)
{
    NodeId id = close_node(reader, kind, height);
    if (reader->status) {
        return id;
    }
    const Node *node = ontology_node(reader->ontology, id);
    for (uint32_t i = 0; i < node->part_count; i++) {
        const Node *part = ontology_node(reader->ontology, node_part(reader->ontology, node, i));
        if (part->kind == NODE_MALFORMED && (node->data || kind == NODE_ONE_OF)) {
            return malformed(reader, term, part->fault);
        }
        if (node->data && !(kind == NODE_ONE_OF ? part->data : node_is_data_range(part))) {
            return malformed(reader, term, "an expression in it mixes individuals and data values");
        }
    }
    return id;
}

NodeId read_constructor(ExpressionReader *reader, Quad triple)
{
    TermId term = triple.subject;
    size_t height = reader->stack.count;
    switch (triple.predicate) {
    case OWL_INTERSECTION_OF:
    case OWL_UNION_OF:
        push_list(reader, triple.object, read_class);
        return close_combination(reader, term,
                                 triple.predicate == OWL_UNION_OF ? NODE_OR : NODE_AND, height);
    case OWL_ONE_OF:
        push_list(reader, triple.object, read_term);
        return close_combination(reader, term, NODE_ONE_OF, height);
    case OWL_COMPLEMENT_OF:
    case OWL_DATATYPE_COMPLEMENT_OF:
        push_part(reader, read_class(reader, triple.object));
        return close_combination(reader, term, NODE_NOT, height);
    case OWL_WITH_RESTRICTIONS:
        return read_facets(reader, term, triple.object);
    default:
        return read_restriction(reader, term, triple);
    }
}

static size_t find_constructors(const Store *store, TermId term, Quad *triple)
{
    size_t total = 0;
    for (size_t i = 0; i < COUNT_OF(CONSTRUCTORS); i++) {
        size_t count;
        TermId object = store_object(store, term, CONSTRUCTORS[i], &count);
        *triple = count ? (Quad){term, CONSTRUCTORS[i], object, NO_TERM} : *triple;
        total += count;
    }
    return total;
}

static NodeId read_named_class(ExpressionReader *reader, TermId term)
{
    Node node = {.kind = NODE_CLASS, .term = term == RDFS_RESOURCE ? OWL_THING : term};
    node.fault = mapping_is_axiom_class(term) ? OWN_VOCABULARY : NULL;
    return intern(reader, node, NULL);
}

NodeId read_construction(ExpressionReader *reader, TermId term)
{
    Quad triple = {0};
    size_t count = find_constructors(reader->store, term, &triple);
    if (count > 1) {
        return malformed(reader, term, "one node in it is several class expressions at once");
    }
    if (count == 1) {
        return read_constructor(reader, triple);
    }
    if (store_object(reader->store, term, OWL_ON_PROPERTY, NULL) ||
        store_object(reader->store, term, OWL_ON_DATATYPE, NULL) ||
        store_asserts(reader->store, term, RDF_TYPE, OWL_RESTRICTION)) {
        return malformed(reader, term, "a restriction in it does not say what it restricts to");
    }
    if (store_object(reader->store, term, RDF_FIRST, NULL)) {
        return malformed(reader, term, "a list in it stands where a class should");
    }
    return read_named_class(reader, term);
}

/* A datatype with a definition is read as that. */
static NodeId read_datatype(ExpressionReader *reader, TermId term)
{
    Quad triple = {0};
    if (!store_is_reserved(reader->store, term)) {
        TermId definition = only_object(reader, term, OWL_EQUIVALENT_CLASS);
        if (definition) {
            return read_class(reader, definition);
        }
        if (find_constructors(reader->store, term, &triple)) {
            return read_construction(reader, term);
        }
    }
    Node node = {.kind = NODE_DATATYPE, .data = true, .term = term};
    if (!owl_datatype_named(dictionary_term(reader->store->dictionary, term).text)) {
        node.fault = "a datatype in it is none of OWL 2's, so its values are not checked";
    }
    return intern(reader, node, NULL);
}

NodeId read_class(ExpressionReader *reader, TermId term)
{
    BUILD(reader, reader->depth > MAX_NODE_DEPTH ? STATUS_LIMIT : STATUS_OK);
    if (reader->status) {
        return 0;
    }
    uint32_t *read = &reader->read.items[term_id_index(term)];
    if (*read == BEING_READ) {
        return malformed(reader, term, "an expression in it contains itself");
    }
    if (*read) {
        return *read - 1;
    }
    *read = BEING_READ;
    reader->depth++;
    NodeId node;
    if (term_id_kind(term) == TERM_LITERAL) {
        node = malformed(reader, term, "a literal in it stands where a class should");
    } else if (term_id_kind(term) == TERM_BLANK) {
        node = read_construction(reader, term);
    } else {
        node = is_datatype(reader->store, term) ? read_datatype(reader, term)
                                                : read_named_class(reader, term);
    }
    reader->depth--;
    *read = node + 1;
    return node;
}
