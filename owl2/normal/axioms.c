/* The structural transformation. An expression on the left of an axiom gets a concept that it
 * implies; one on the right gets a concept that implies it. Recursion is bounded by MAX_NODE_DEPTH.
 */
#include "owl2/normal/normalise.h"

#include "owl2/program.h"
#include "rdf/store/vocabulary.h"

#define BY_CASES "needs reasoning by cases"

typedef enum {
    LEFT,
    RIGHT
} Side;

typedef struct {
    Concept concept; /* ANYTHING if there is none yet */
    const char *gap;
} Meaning;

typedef struct {
    NormalForm *form;
    const Ontology *ontology;
    Meaning (*meanings)[2]; /* for each node and side */
    const char *gap;        /* met in the expression at hand */
} Normaliser;

static Concept concept_on(Normaliser *normaliser, Side side, NodeId id);

static void note_gap(Normaliser *normaliser, const char *gap)
{
    normaliser->gap = normaliser->gap ? normaliser->gap : gap;
}

static Concept part_on(Normaliser *normaliser, Side side, const Node *node, uint32_t position)
{
    return concept_on(normaliser, side, node_part(normaliser->ontology, node, position));
}

/* The same for a filler on the left, where the top of either kind says nothing. */
static Concept condition(Normaliser *normaliser, const Node *node, uint32_t position)
{
    NodeId filler = node_part(normaliser->ontology, node, position);
    return filler == THING_NODE || filler == LITERAL_NODE ? ANYTHING
                                                          : concept_on(normaliser, LEFT, filler);
}

static Role role_or_top(Normaliser *normaliser, const Node *node, uint32_t position)
{
    if (node_part_term(normaliser->ontology, node, position) == OWL_TOP_DATA_PROPERTY) {
        note_gap(normaliser, "owl:topDataProperty may only be a superproperty");
    }
    return normal_role(normaliser->form, node_part(normaliser->ontology, node, position));
}

static Role role_at(Normaliser *normaliser, const Node *node, uint32_t position)
{
    Role role = role_or_top(normaliser, node, position);
    if (role / 2 != TOP_ROLE / 2) {
        return role;
    }
    note_gap(normaliser, "owl:topObjectProperty is covered only as a superproperty, and in "
                         "someValuesFrom and allValuesFrom");
    return normal_role(normaliser->form, NOT_FOUND);
}

/* A value is known by one of its spellings. */
static Concept single(Normaliser *normaliser, Side side, TermId term)
{
    NormalForm *form = normaliser->form;
    return normal_concept(form, side == LEFT ? CONCEPT_NOMINAL : CONCEPT_IS,
                          partition_find(&form->values->spellings, term), ANYTHING);
}

static uint32_t count_of(const Normaliser *normaliser, const Node *node)
{
    return node_part_term(normaliser->ontology, node, 0);
}

/* The left. */

static void conjunction_implies(Normaliser *normaliser, const Node *node, Concept then)
{
    Concept so_far = THING;
    for (uint32_t i = 0; i + 1 < node->part_count; i++) {
        Concept part = part_on(normaliser, LEFT, node, i);
        Concept both = i ? normal_helper(normaliser->form, node->data) : part;
        normal_include(normaliser->form, i ? so_far : part, part, both);
        so_far = both;
    }
    Concept last = node->part_count ? part_on(normaliser, LEFT, node, node->part_count - 1) : THING;
    normal_include(normaliser->form, node->part_count > 1 ? so_far : last, last, then);
}

static void implies(Normaliser *normaliser, const Node *node, Concept then)
{
    NormalForm *form = normaliser->form;
    switch (node->kind) {
    case NODE_AND:
        conjunction_implies(normaliser, node, then);
        break;
    case NODE_OR:
    case NODE_ONE_OF:
        for (uint32_t i = 0; i < node->part_count; i++) {
            normal_include(form, part_on(normaliser, LEFT, node, i), ANYTHING, then);
        }
        break;
    case NODE_SOME:
    case NODE_VALUE: {
        Role role = role_or_top(normaliser, node, 0);
        normal_pull(form, role, condition(normaliser, node, 1), then);
        break;
    }
    case NODE_MIN:
        if (count_of(normaliser, node) == 0) {
            normal_include(form, THING, ANYTHING, then);
        } else if (count_of(normaliser, node) == 1) {
            Role role = role_or_top(normaliser, node, 1);
            normal_pull(form, role, condition(normaliser, node, 2), then);
        } else {
            note_gap(normaliser, "a cardinality as a condition " BY_CASES);
        }
        break;
    case NODE_MAX:
    case NODE_EXACT:
        note_gap(normaliser, "a cardinality as a condition " BY_CASES);
        break;
    case NODE_ALL:
        note_gap(normaliser, "allValuesFrom as a condition " BY_CASES);
        break;
    case NODE_NOT:
        note_gap(normaliser, "a complement as a condition " BY_CASES);
        break;
    default:
        break;
    }
}

/* The right. */

static Concept promise(Normaliser *normaliser, Role role, Concept filler)
{
    NormalForm *form = normaliser->form;
    if (!form->status && filler == THING && form->properties.items[role / 2].data) {
        filler = concept_on(normaliser, RIGHT, LITERAL_NODE);
    }
    return normal_concept(form, CONCEPT_SOME, role, filler);
}

/* Only a limit of one can notice more than one successor, so two that differ stand for any more. */
static void promise_several(Normaliser *normaliser, Concept subject, const Node *node)
{
    NormalForm *form = normaliser->form;
    Role role = role_or_top(normaliser, node, 1);
    Concept filler = part_on(normaliser, RIGHT, node, 2);
    if (count_of(normaliser, node) == 1 || node->data) {
        normal_include(form, subject, ANYTHING, promise(normaliser, role, filler));
        note_gap(normaliser, count_of(normaliser, node) > 1 ? "data values are not counted" : NULL);
        return;
    }
    Concept sorts[2];
    for (size_t i = 0; i < 2; i++) {
        sorts[i] = normal_helper(form, false);
        normal_include(form, sorts[i], ANYTHING, filler);
        normal_include(form, subject, ANYTHING, promise(normaliser, role, sorts[i]));
    }
    normal_separate(form, sorts, 2, false);
}

static void allow_one(NormalForm *form, Concept subject, Role role, Concept filler)
{
    Role counted = role;
    subject = subject == THING ? ANYTHING : subject;
    if (subject != ANYTHING || filler != ANYTHING) {
        counted = normal_role(form, NOT_FOUND);
        normal_upgrade(form, subject, role, filler, counted);
    }
    BUILD(form, ARRAY_PUSH(&form->limits, (AtMostOne){counted, role, filler, form->axiom}));
}

static void allow_few(Normaliser *normaliser, Concept subject, const Node *node)
{
    NormalForm *form = normaliser->form;
    if (count_of(normaliser, node) > 1) {
        note_gap(normaliser, "a maximum above 1 " BY_CASES);
        return;
    }
    Role role = role_at(normaliser, node, 1);
    Concept filler = condition(normaliser, node, 2);
    if (count_of(normaliser, node) == 1) {
        allow_one(form, subject, role, filler);
        return;
    }
    Concept has_one = normal_helper(form, false);
    normal_pull(form, role, filler, has_one);
    normal_include(form, subject, has_one, NOTHING);
}

static void entails(Normaliser *normaliser, Concept subject, const Node *node)
{
    NormalForm *form = normaliser->form;
    bool choice = node->kind == NODE_OR || node->kind == NODE_ONE_OF;
    if (choice && node->part_count == 0) {
        normal_include(form, subject, ANYTHING, NOTHING);
    } else if (choice && node->part_count > 1) {
        note_gap(normaliser, "a union or enumeration as a conclusion " BY_CASES);
    } else if (choice || node->kind == NODE_AND) {
        for (uint32_t i = 0; i < node->part_count; i++) {
            normal_include(form, subject, ANYTHING, part_on(normaliser, RIGHT, node, i));
        }
    } else if (node->kind == NODE_NOT) {
        normal_include(form, subject, part_on(normaliser, LEFT, node, 0), NOTHING);
    } else if (node->kind == NODE_ALL) {
        Role role = role_or_top(normaliser, node, 0);
        normal_pull(form, inverse(role), subject, part_on(normaliser, RIGHT, node, 1));
    }
    if ((node->kind == NODE_MIN || node->kind == NODE_EXACT) && count_of(normaliser, node) > 0) {
        promise_several(normaliser, subject, node);
    }
    if (node->kind == NODE_MAX || node->kind == NODE_EXACT) {
        allow_few(normaliser, subject, node);
    }
}

/* Both sides. */

static Concept data_concept(Normaliser *normaliser, Side side, NodeId id)
{
    const Node *node = ontology_node(normaliser->ontology, id);
    if (node->kind == NODE_ONE_OF && node->part_count == 1) {
        return part_on(normaliser, side, node, 0);
    }
    NormalForm *form = normaliser->form;
    Concept concept =
        normal_concept(form, side == LEFT ? CONCEPT_FROM_RANGE : CONCEPT_IN_RANGE, id, ANYTHING);
    if (side == LEFT && (node->kind == NODE_AND || node->kind == NODE_OR)) {
        implies(normaliser, node, concept);
    } else if (side == RIGHT && node->kind == NODE_AND) {
        entails(normaliser, concept, node);
    } else if (side == RIGHT && node->kind == NODE_RESTRICTED) {
        normal_include(form, concept, ANYTHING, part_on(normaliser, RIGHT, node, 0));
    }
    return concept;
}

static Concept new_concept(Normaliser *normaliser, Side side, NodeId id)
{
    NormalForm *form = normaliser->form;
    const Node *node = ontology_node(normaliser->ontology, id);
    if (node->kind == NODE_CLASS) {
        return normal_concept(form, CONCEPT_CLASS, node->term, ANYTHING);
    }
    if (node->kind == NODE_TERM) {
        return single(normaliser, side, node->term);
    }
    if (node_is_data_range(node)) {
        return data_concept(normaliser, side, id);
    }
    if (node->kind == NODE_SELF) {
        Role role = role_at(normaliser, node, 0) & ~1U;
        return normal_concept(form, side == LEFT ? CONCEPT_HAS_LOOP : CONCEPT_LOOP, role, ANYTHING);
    }
    if (side == RIGHT && (node->kind == NODE_SOME || node->kind == NODE_VALUE)) {
        Role role = role_or_top(normaliser, node, 0);
        return promise(normaliser, role, part_on(normaliser, RIGHT, node, 1));
    }
    if (node->kind == NODE_ONE_OF && node->part_count == 1) {
        return part_on(normaliser, side, node, 0);
    }
    Concept helper = normal_helper(form, false);
    if (side == LEFT) {
        implies(normaliser, node, helper);
    } else {
        entails(normaliser, helper, node);
    }
    return helper;
}

static Concept concept_on(Normaliser *normaliser, Side side, NodeId id)
{
    Meaning *meaning = &normaliser->meanings[id][side];
    if (meaning->concept == ANYTHING && !normaliser->form->status) {
        const char *outer = normaliser->gap;
        normaliser->gap = NULL;
        meaning->concept = new_concept(normaliser, side, id);
        meaning->gap = normaliser->gap;
        normaliser->gap = outer;
    }
    note_gap(normaliser, meaning->gap);
    return meaning->concept;
}

/* Axioms. */

static bool has_no_datatype(Normaliser *normaliser, const Node *axiom)
{
    for (uint32_t i = 0; i < axiom->part_count; i++) {
        NodeId part = node_part(normaliser->ontology, axiom, i);
        if (node_is_data_range(ontology_node(normaliser->ontology, part))) {
            note_gap(normaliser, "a datatype stands where a class should");
            return false;
        }
    }
    return true;
}

/* The commonest forms go without a helper. */
static void sub_class(Normaliser *normaliser, const Node *axiom, uint32_t sub, uint32_t super)
{
    const Ontology *ontology = normaliser->ontology;
    const Node *left = ontology_node(ontology, node_part(ontology, axiom, sub));
    const Node *right = ontology_node(ontology, node_part(ontology, axiom, super));
    if (left->kind == NODE_AND) {
        implies(normaliser, left, part_on(normaliser, RIGHT, axiom, super));
        return;
    }
    Concept subject = part_on(normaliser, LEFT, axiom, sub);
    if (right->kind == NODE_AND) {
        entails(normaliser, subject, right);
    } else {
        normal_include(normaliser->form, subject, ANYTHING,
                       part_on(normaliser, RIGHT, axiom, super));
    }
}

static void disjoint_classes(Normaliser *normaliser, const Node *axiom, uint32_t first)
{
    IdArray concepts = {0};
    for (uint32_t i = first; i < axiom->part_count; i++) {
        Concept concept = part_on(normaliser, LEFT, axiom, i);
        BUILD(normaliser->form, ARRAY_PUSH(&concepts, concept));
    }
    normal_separate(normaliser->form, concepts.items, concepts.count, false);
    ARRAY_FREE(&concepts);
}

static void disjoint_union(Normaliser *normaliser, const Node *axiom)
{
    for (uint32_t i = 1; i < axiom->part_count; i++) {
        sub_class(normaliser, axiom, i, 0);
    }
    disjoint_classes(normaliser, axiom, 1);
    note_gap(normaliser, "a union as a conclusion " BY_CASES);
}

static void add_key(Normaliser *normaliser, const Node *axiom)
{
    NormalForm *form = normaliser->form;
    if (axiom->part_count > MAX_ARITY) {
        note_gap(normaliser, "a key may have at most 63 properties");
        return;
    }
    Key key = {.class = part_on(normaliser, LEFT, axiom, 0), .axiom = form->axiom};
    key.first_role = (uint32_t)form->role_lists.count;
    for (; key.length + 1 < axiom->part_count; key.length++) {
        Role role = role_at(normaliser, axiom, key.length + 1);
        BUILD(form, ARRAY_PUSH(&form->role_lists, role));
    }
    BUILD(form, ARRAY_PUSH(&form->keys, key));
}

/* The assertion stays a fact, whose class is the expression's blank node. */
static void class_assertion(Normaliser *normaliser, const Node *axiom)
{
    NormalForm *form = normaliser->form;
    TermId blank = normaliser->ontology->axioms.items[form->axiom].triple.object;
    Concept asserted = normal_concept(form, CONCEPT_CLASS, blank, ANYTHING);
    normal_include(form, asserted, ANYTHING, part_on(normaliser, RIGHT, axiom, 0));
}

static void sub_property(Normaliser *normaliser, const Node *axiom, uint32_t sub, uint32_t super)
{
    const Ontology *ontology = normaliser->ontology;
    TermId name = node_part_term(ontology, axiom, super);
    const Node *chain = ontology_node(ontology, node_part(ontology, axiom, sub));
    Role roles[MAX_BODY];
    uint32_t length = chain->kind == NODE_CHAIN ? chain->part_count : 1;
    if (length == 0 || length >= MAX_BODY) {
        note_gap(normaliser, "a chain must have from 1 to 254 properties");
        return;
    }
    if (name == OWL_TOP_OBJECT_PROPERTY || name == OWL_TOP_DATA_PROPERTY) {
        return;
    }
    for (uint32_t i = 0; i < length; i++) {
        roles[i] = chain->kind == NODE_CHAIN ? role_at(normaliser, chain, i)
                                             : role_at(normaliser, axiom, sub);
    }
    normal_chain(normaliser->form, roles, length, role_at(normaliser, axiom, super));
}

static void disjoint_properties(Normaliser *normaliser, const Node *axiom)
{
    for (uint32_t i = 0; i < axiom->part_count; i++) {
        Role role = role_at(normaliser, axiom, i);
        for (uint32_t k = 0; k < i; k++) {
            normal_overlap(normaliser->form, role_at(normaliser, axiom, k), role, NOTHING);
        }
    }
}

static void about_one_property(Normaliser *normaliser, const Node *axiom)
{
    NormalForm *form = normaliser->form;
    Role role = role_at(normaliser, axiom, 0);
    switch (axiom->kind) {
    case AXIOM_INVERSE_PROPERTIES: {
        Role other = inverse(role_at(normaliser, axiom, 1));
        normal_chain(form, &role, 1, other);
        normal_chain(form, &other, 1, role);
        break;
    }
    case AXIOM_FUNCTIONAL:
    case AXIOM_INVERSE_FUNCTIONAL:
        allow_one(form, THING, axiom->kind == AXIOM_FUNCTIONAL ? role : inverse(role), ANYTHING);
        break;
    case AXIOM_REFLEXIVE:
        normal_include(form, THING, ANYTHING,
                       normal_concept(form, CONCEPT_LOOP, role & ~1U, ANYTHING));
        break;
    case AXIOM_IRREFLEXIVE:
        normal_include(form, normal_concept(form, CONCEPT_HAS_LOOP, role & ~1U, ANYTHING), ANYTHING,
                       NOTHING);
        break;
    case AXIOM_SYMMETRIC:
        normal_chain(form, &role, 1, inverse(role));
        break;
    case AXIOM_ASYMMETRIC:
        normal_overlap(form, role, inverse(role), NOTHING);
        break;
    default:
        normal_chain(form, (Role[]){role, role}, 2, role);
        break;
    }
}

static void about_classes(Normaliser *normaliser, const Node *axiom)
{
    if (axiom->kind == AXIOM_DISJOINT_CLASSES) {
        disjoint_classes(normaliser, axiom, 0);
    } else if (axiom->kind == AXIOM_DISJOINT_UNION) {
        disjoint_union(normaliser, axiom);
    } else if (axiom->kind == AXIOM_HAS_KEY) {
        add_key(normaliser, axiom);
    } else if (axiom->kind == AXIOM_CLASS_ASSERTION) {
        class_assertion(normaliser, axiom);
    } else if (axiom->kind == AXIOM_DOMAIN) {
        Role role = role_or_top(normaliser, axiom, 0);
        normal_pull(normaliser->form, role, ANYTHING, part_on(normaliser, RIGHT, axiom, 1));
    } else {
        sub_class(normaliser, axiom, 0, 1);
    }
    if (axiom->kind == AXIOM_EQUIVALENT_CLASSES) {
        sub_class(normaliser, axiom, 1, 0);
    }
}

/* Assertions that are no facts need no shape: they are compiled as they stand. */
static void add_axiom(Normaliser *normaliser, const Node *axiom)
{
    switch (axiom->kind) {
    case AXIOM_EQUIVALENT_PROPERTIES:
        sub_property(normaliser, axiom, 1, 0);
        sub_property(normaliser, axiom, 0, 1);
        break;
    case AXIOM_SUB_PROPERTY:
        sub_property(normaliser, axiom, 0, 1);
        break;
    case AXIOM_DISJOINT_PROPERTIES:
        disjoint_properties(normaliser, axiom);
        break;
    case AXIOM_RANGE: {
        Role role = inverse(role_or_top(normaliser, axiom, 0));
        normal_pull(normaliser->form, role, ANYTHING, part_on(normaliser, RIGHT, axiom, 1));
        break;
    }
    case AXIOM_INVERSE_PROPERTIES:
    case AXIOM_FUNCTIONAL:
    case AXIOM_INVERSE_FUNCTIONAL:
    case AXIOM_REFLEXIVE:
    case AXIOM_IRREFLEXIVE:
    case AXIOM_SYMMETRIC:
    case AXIOM_ASYMMETRIC:
    case AXIOM_TRANSITIVE:
        about_one_property(normaliser, axiom);
        break;
    case AXIOM_NEGATIVE_ASSERTION:
        role_at(normaliser, axiom, 0);
        break;
    case AXIOM_DIFFERENT:
    case AXIOM_TRIPLE:
        break;
    default:
        if (has_no_datatype(normaliser, axiom)) {
            about_classes(normaliser, axiom);
        }
        break;
    }
}

/* Gives every entity its number. An expression that is not covered still implies itself. */
static void finish_node(Normaliser *normaliser, NodeId id)
{
    NormalForm *form = normaliser->form;
    const Node *node = ontology_node(normaliser->ontology, id);
    const Meaning *meanings = normaliser->meanings[id];
    if (node->kind == NODE_CLASS) {
        concept_on(normaliser, LEFT, id);
    } else if (node->kind == NODE_PROPERTY) {
        Role role = normal_role(form, id);
        if (node->term == OWL_BOTTOM_OBJECT_PROPERTY || node->term == OWL_BOTTOM_DATA_PROPERTY) {
            normal_pull(form, role, ANYTHING, NOTHING);
        }
    } else if (meanings[LEFT].concept && meanings[RIGHT].concept &&
               (meanings[LEFT].gap || meanings[RIGHT].gap || node_is_data_range(node))) {
        normal_include(form, meanings[RIGHT].concept, ANYTHING, meanings[LEFT].concept);
    }
}

void normalise_axioms(NormalForm *form)
{
    Ontology *ontology = form->ontology;
    Normaliser normaliser = {.form = form, .ontology = ontology};
    BUILD(form, ALLOCATE(&normaliser.meanings, ontology->nodes.count));
    for (form->axiom = 0; !form->status && form->axiom < ontology->axioms.count; form->axiom++) {
        normaliser.gap = NULL;
        add_axiom(&normaliser, ontology_node(ontology, ontology->axioms.items[form->axiom].node));
        ontology_note_gap(ontology, form->axiom, normaliser.gap);
    }
    form->axiom = NOT_FOUND;
    for (NodeId id = 0; !form->status && id < ontology->nodes.count; id++) {
        finish_node(&normaliser, id);
    }
    free(normaliser.meanings);
}
