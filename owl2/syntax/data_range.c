#include "owl2/syntax/data_range.h"

#include "rdf/store/vocabulary.h"
#include "rdf/value/datatype_map.h"

static TermView view_of(const DataValues *values, TermId term)
{
    return dictionary_term(values->ontology->store->dictionary, term);
}

static Status find_key(const DataValues *values, TermId literal, Buffer *key, LiteralTyping *typing)
{
    buffer_truncate(key, 0);
    *typing = owl_literal_key(view_of(values, literal), key);
    return buffer_status(key);
}

/* Spellings. */

static Status group_literal(DataValues *values, HashTable *seen, TermId literal)
{
    LiteralTyping typing;
    TRY(find_key(values, literal, &values->key, &typing));
    uint32_t hash = hash_text(buffer_text(&values->key), 0);
    HashProbe probe = hash_probe(seen, hash);
    for (TermId earlier; hash_next(seen, &probe, &earlier);) {
        TRY(find_key(values, earlier, &values->other_key, &typing));
        if (text_equal(buffer_text(&values->key), buffer_text(&values->other_key))) {
            return partition_merge(&values->spellings, earlier, literal);
        }
    }
    return hash_add(seen, hash, literal);
}

/* Lists the typed literals, and the others, once each. */
static Status list_literals(const DataValues *values, IdArray *typed, IdArray *plain)
{
    const Store *store = values->ontology->store;
    bool *listed;
    TRY(ALLOCATE(&listed, dictionary_size(store->dictionary)));
    Status status = STATUS_OK;
    QuadCursor cursor;
    snapshot_find(store->snapshot, NO_TERM, NO_TERM, NO_TERM, ROW_ASSERTED, &cursor);
    for (Quad quad; !status && quad_cursor_next(&cursor, &quad);) {
        if (term_id_kind(quad.object) == TERM_LITERAL && !listed[term_id_index(quad.object)]) {
            IdArray *list = view_of(values, quad.object).datatype.length ? typed : plain;
            listed[term_id_index(quad.object)] = true;
            status = ARRAY_PUSH(list, quad.object);
        }
    }
    free(listed);
    return status;
}

/* Strings without a datatype are most literals, and only a typed string can share their value. */
Status data_values_group(DataValues *values)
{
    const OwlDatatype *strings = owl_datatype_named(TEXT(RDF_NAMESPACE "PlainLiteral"));
    HashTable seen = {0};
    IdArray typed = {0};
    IdArray plain = {0};
    bool typed_strings = false;
    Status status = list_literals(values, &typed, &plain);
    for (size_t i = 0; !status && i < typed.count; i++) {
        status = group_literal(values, &seen, typed.items[i]);
        typed_strings |= !status && owl_datatype_has(strings, buffer_text(&values->key));
    }
    for (size_t i = 0; !status && typed_strings && i < plain.count; i++) {
        status = group_literal(values, &seen, plain.items[i]);
    }
    hash_free(&seen);
    ARRAY_FREE(&typed);
    ARRAY_FREE(&plain);
    return status;
}

void data_values_free(DataValues *values)
{
    partition_free(&values->spellings);
    buffer_free(&values->key);
    buffer_free(&values->other_key);
    ARRAY_FREE(&values->answers);
}

/* Two literals outside the datatype map, such as dates, are compared as SPARQL would. */
Status data_values_differ(DataValues *values, TermId a, TermId b, bool *differ)
{
    *differ = term_id_kind(a) == TERM_LITERAL && term_id_kind(b) == TERM_LITERAL &&
              partition_find(&values->spellings, a) != partition_find(&values->spellings, b);
    if (!*differ) {
        return STATUS_OK;
    }
    LiteralTyping typings[2];
    TRY(find_key(values, a, &values->other_key, &typings[0]));
    TRY(find_key(values, b, &values->other_key, &typings[1]));
    if (typings[0] == LITERAL_OUTSIDE_MAP || typings[1] == LITERAL_OUTSIDE_MAP) {
        Value first = value_of_term(view_of(values, a));
        Value second = value_of_term(view_of(values, b));
        *differ = value_compare(COMPARE_NOT_EQUAL, &first, &second) == LOGIC_TRUE;
    }
    return STATUS_OK;
}

/* Facets. */

typedef struct {
    const char *iri;
    Comparison comparison;
    bool of_length;
} Facet;

static const Facet *find_facet(const Store *store, TermId term)
{
    static const Facet FACETS[] = {
        {XSD_NAMESPACE "minInclusive", COMPARE_GREATER_OR_EQUAL, false},
        {XSD_NAMESPACE "minExclusive", COMPARE_GREATER, false},
        {XSD_NAMESPACE "maxInclusive", COMPARE_LESS_OR_EQUAL, false},
        {XSD_NAMESPACE "maxExclusive", COMPARE_LESS, false},
        {XSD_NAMESPACE "length", COMPARE_EQUAL, true},
        {XSD_NAMESPACE "minLength", COMPARE_GREATER_OR_EQUAL, true},
        {XSD_NAMESPACE "maxLength", COMPARE_LESS_OR_EQUAL, true},
    };
    for (size_t i = 0; i < COUNT_OF(FACETS); i++) {
        if (text_equal(dictionary_term(store->dictionary, term).text, text_of(FACETS[i].iri))) {
            return &FACETS[i];
        }
    }
    return NULL;
}

bool data_facet_is_known(const Store *store, TermId facet)
{
    return find_facet(store, facet) != NULL;
}

static Logic meets_facet(const DataValues *values, TermId name, TermId bound, TermId literal)
{
    const Facet *facet = find_facet(values->ontology->store, name);
    Value value = value_of_term(view_of(values, literal));
    Value limit = value_of_term(view_of(values, bound));
    if (!facet ||
        (facet->of_length && value.type != VALUE_STRING && value.type != VALUE_TAGGED_STRING)) {
        return LOGIC_ERROR;
    }
    if (facet->of_length) {
        int64_t characters = 0;
        for (size_t i = 0; i < value.term.text.length; i++) {
            characters += (value.term.text.bytes[i] & 0xC0) != 0x80;
        }
        value = value_of_integer(characters);
    }
    return value_compare(facet->comparison, &value, &limit);
}

/* Ranges. */

static Logic logic_of(bool truth)
{
    return truth ? LOGIC_TRUE : LOGIC_FALSE;
}

static Logic logic_not(Logic a)
{
    return a == LOGIC_ERROR ? a : logic_of(a == LOGIC_FALSE);
}

static Logic logic_and(Logic a, Logic b)
{
    return a == LOGIC_FALSE || b == LOGIC_TRUE ? a : b;
}

static Logic logic_or(Logic a, Logic b)
{
    return logic_not(logic_and(logic_not(a), logic_not(b)));
}

typedef struct {
    DataValues *values;
    TermId literal;
    LiteralTyping typing;
    Status status;
} Question;

static Logic in_datatype(const Question *question, TermId datatype)
{
    Text iri = view_of(question->values, datatype).text;
    const OwlDatatype *known = owl_datatype_named(iri);
    Text own = view_of(question->values, question->literal).datatype;
    if (!known) {
        return text_equal(iri, own) ? LOGIC_TRUE : LOGIC_ERROR;
    }
    bool inside = owl_datatype_has(known, buffer_text(&question->values->key));
    bool unknown =
        question->typing == LITERAL_OUTSIDE_MAP && !text_starts_with(own, TEXT(XSD_NAMESPACE));
    return !inside && unknown ? LOGIC_ERROR : logic_of(inside);
}

static Logic is_value(Question *question, TermId member)
{
    const Partition *spellings = &question->values->spellings;
    bool differ = false;
    BUILD(question, data_values_differ(question->values, member, question->literal, &differ));
    if (differ) {
        return LOGIC_FALSE;
    }
    bool same = partition_find(spellings, member) == partition_find(spellings, question->literal);
    return same ? LOGIC_TRUE : LOGIC_ERROR;
}

static Logic decide(Question *question, NodeId range);

static Logic decide_parts(Question *question, const Node *node)
{
    const Ontology *ontology = question->values->ontology;
    Logic answer = logic_of(node->kind == NODE_AND);
    for (uint32_t i = 0; i < node->part_count; i++) {
        Logic part = node->kind == NODE_ONE_OF
                         ? is_value(question, node_part_term(ontology, node, i))
                         : decide(question, node_part(ontology, node, i));
        answer = node->kind == NODE_AND ? logic_and(answer, part) : logic_or(answer, part);
    }
    return node->kind == NODE_NOT ? logic_not(answer) : answer;
}

/* Answers are kept, since a range may share parts so that its tree is vast. */
static Logic decide(Question *question, NodeId range)
{
    DataValues *values = question->values;
    const Node *node = ontology_node(values->ontology, range);
    if (values->answers.items[range] >> 2 == values->call) {
        return (Logic)(values->answers.items[range] & 3);
    }
    Logic answer = LOGIC_ERROR;
    if (node->kind == NODE_DATATYPE) {
        answer = in_datatype(question, node->term);
    } else if (node->kind == NODE_RESTRICTED) {
        answer = decide(question, node_part(values->ontology, node, 0));
        for (uint32_t i = 1; i < node->part_count; i += 2) {
            answer =
                logic_and(answer, meets_facet(values, node_part_term(values->ontology, node, i),
                                              node_part_term(values->ontology, node, i + 1),
                                              question->literal));
        }
    } else if (node->kind == NODE_TERM) {
        answer = is_value(question, node->term);
    } else if (node_is_data_range(node)) {
        answer = decide_parts(question, node);
    }
    values->answers.items[range] = values->call << 2 | answer;
    return answer;
}

Status data_range_has(DataValues *values, NodeId range, TermId term, Logic *answer)
{
    *answer = LOGIC_ERROR;
    if (term_id_kind(term) != TERM_LITERAL) {
        return STATUS_OK;
    }
    if (++values->call >> 30) {
        values->call = 1;
        values->answers.count = 0;
    }
    Question question = {.values = values, .literal = term};
    TRY(ARRAY_EXTEND(&values->answers, values->ontology->nodes.count));
    TRY(find_key(values, term, &values->key, &question.typing));
    *answer = decide(&question, range);
    return question.status;
}
