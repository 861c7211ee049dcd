#include "owl2/syntax/ontology.h"

#include "rdf/store/vocabulary.h"

static bool has_content(const Ontology *ontology, NodeId id, const Node *node, const NodeId *parts)
{
    const Node *old = ontology_node(ontology, id);
    return old->kind == node->kind && old->data == node->data && old->term == node->term &&
           old->part_count == node->part_count &&
           (!node->part_count ||
            ids_equal(ontology->parts.items + old->first_part, parts, node->part_count));
}

Status ontology_intern(Ontology *ontology, Node node, const NodeId *parts, NodeId *id)
{
    uint32_t hash =
        hash_ids((uint32_t[]){node.kind, node.term, hash_ids(parts, node.part_count)}, 3);
    HashProbe probe = hash_probe(&ontology->by_content, hash);
    while (hash_next(&ontology->by_content, &probe, id)) {
        if (has_content(ontology, *id, &node, parts)) {
            return STATUS_OK;
        }
    }
    for (uint32_t i = 0; i < node.part_count; i++) {
        const Node *part = ontology_node(ontology, parts[i]);
        node.depth = part->depth < node.depth ? node.depth : part->depth + 1;
        node.fault = node.fault ? node.fault : part->fault;
    }
    if (node.depth > MAX_NODE_DEPTH) {
        return STATUS_LIMIT;
    }
    *id = (NodeId)ontology->nodes.count;
    node.first_part = (uint32_t)ontology->parts.count;
    TRY(ARRAY_APPEND(&ontology->parts, parts, node.part_count));
    TRY(ARRAY_PUSH(&ontology->nodes, node));
    return hash_add(&ontology->by_content, hash, *id);
}

void ontology_free(Ontology *ontology)
{
    ARRAY_FREE(&ontology->nodes);
    ARRAY_FREE(&ontology->parts);
    hash_free(&ontology->by_content);
    ARRAY_FREE(&ontology->axioms);
}

void ontology_note_gap(Ontology *ontology, uint32_t axiom, const char *gap)
{
    if (axiom != NOT_FOUND && !ontology->axioms.items[axiom].gap) {
        ontology->axioms.items[axiom].gap = gap;
    }
}

/* Writing. */

enum {
    LONGEST_TEXT = 1000
};

/* "Object" or "Data" goes between the two halves, if there is a second. */
static const struct {
    const char *before;
    const char *after;
} NAMES[] = {
    [NODE_INVERSE] = {"ObjectInverseOf", NULL},
    [NODE_CHAIN] = {"ObjectPropertyChain", NULL},
    [NODE_AND] = {"", "IntersectionOf"},
    [NODE_OR] = {"", "UnionOf"},
    [NODE_NOT] = {"", "ComplementOf"},
    [NODE_ONE_OF] = {"", "OneOf"},
    [NODE_RESTRICTED] = {"DatatypeRestriction", NULL},
    [NODE_SOME] = {"", "SomeValuesFrom"},
    [NODE_ALL] = {"", "AllValuesFrom"},
    [NODE_VALUE] = {"", "HasValue"},
    [NODE_SELF] = {"ObjectHasSelf", NULL},
    [NODE_MIN] = {"", "MinCardinality"},
    [NODE_MAX] = {"", "MaxCardinality"},
    [NODE_EXACT] = {"", "ExactCardinality"},
    [AXIOM_SUB_CLASS] = {"SubClassOf", NULL},
    [AXIOM_EQUIVALENT_CLASSES] = {"EquivalentClasses", NULL},
    [AXIOM_DISJOINT_CLASSES] = {"DisjointClasses", NULL},
    [AXIOM_DISJOINT_UNION] = {"DisjointUnion", NULL},
    [AXIOM_SUB_PROPERTY] = {"Sub", "PropertyOf"},
    [AXIOM_EQUIVALENT_PROPERTIES] = {"Equivalent", "Properties"},
    [AXIOM_DISJOINT_PROPERTIES] = {"Disjoint", "Properties"},
    [AXIOM_INVERSE_PROPERTIES] = {"InverseObjectProperties", NULL},
    [AXIOM_DOMAIN] = {"", "PropertyDomain"},
    [AXIOM_RANGE] = {"", "PropertyRange"},
    [AXIOM_FUNCTIONAL] = {"Functional", "Property"},
    [AXIOM_INVERSE_FUNCTIONAL] = {"InverseFunctional", "Property"},
    [AXIOM_REFLEXIVE] = {"Reflexive", "Property"},
    [AXIOM_IRREFLEXIVE] = {"Irreflexive", "Property"},
    [AXIOM_SYMMETRIC] = {"Symmetric", "Property"},
    [AXIOM_ASYMMETRIC] = {"Asymmetric", "Property"},
    [AXIOM_TRANSITIVE] = {"Transitive", "Property"},
    [AXIOM_HAS_KEY] = {"HasKey", NULL},
    [AXIOM_CLASS_ASSERTION] = {"ClassAssertion", NULL},
    [AXIOM_NEGATIVE_ASSERTION] = {"Negative", "PropertyAssertion"},
    [AXIOM_DIFFERENT] = {"DifferentIndividuals", NULL},
    [AXIOM_TRIPLE] = {"Triple", NULL},
};

static uint32_t written_part_count(const Ontology *ontology, const Node *node)
{
    if (node->kind == NODE_MIN || node->kind == NODE_MAX || node->kind == NODE_EXACT) {
        TermId filler = node_part_term(ontology, node, 2);
        return filler == OWL_THING || filler == RDFS_LITERAL ? 2 : 3;
    }
    return node->part_count;
}

static void write_node(const Ontology *ontology, Buffer *out, NodeId id, size_t end)
{
    const Node *node = ontology_node(ontology, id);
    if (node->kind == NODE_NUMBER) {
        buffer_printf(out, "%u", node->term);
        return;
    }
    if (node->kind < NODE_NUMBER) {
        store_write_term(ontology->store, out, node->term);
        return;
    }
    buffer_append_string(out, NAMES[node->kind].before);
    if (NAMES[node->kind].after) {
        buffer_printf(out, "%s%s", node->data ? "Data" : "Object", NAMES[node->kind].after);
    }
    buffer_append_char(out, '(');
    for (uint32_t i = 0; i < written_part_count(ontology, node); i++) {
        buffer_append_string(out, i ? " " : "");
        if (out->length > end || out->failed) {
            buffer_append_string(out, "...");
            break;
        }
        write_node(ontology, out, node_part(ontology, node, i), end);
    }
    buffer_append_char(out, ')');
}

void ontology_write(const Ontology *ontology, Buffer *out, NodeId id)
{
    write_node(ontology, out, id, out->length + LONGEST_TEXT);
}

Status ontology_report(const Ontology *ontology, uint32_t axiom, Text detail, Findings *findings)
{
    Buffer text = {0};
    ontology_write(ontology, &text, ontology->axioms.items[axiom].node);
    Place place = store_place(ontology->store, ontology->axioms.items[axiom].triple);
    Status status = buffer_status(&text);
    status = status ? status : findings_add(findings, place, buffer_text(&text), detail);
    buffer_free(&text);
    return status;
}
