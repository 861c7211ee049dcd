#include "owl2/syntax/profile.h"

#include "rdf/store/vocabulary.h"

/* A set of profiles. */
enum {
    EL = 1,
    QL = 2,
    RL = 4,
    EVERY = EL | QL | RL
};

/* The profiles that allow a node as a subclass, and as a superclass. For anything but a class
 * expression the two are the same. */
typedef struct {
    unsigned sub;
    unsigned super;
} Fit;

typedef struct {
    const Ontology *ontology;
    Fit *fits;
} Profiler;

static Fit anywhere(unsigned profiles)
{
    return (Fit){profiles, profiles};
}

static Fit part_fit(const Profiler *profiler, const Node *node, uint32_t position)
{
    return profiler->fits[node_part(profiler->ontology, node, position)];
}

static Fit common_fit(const Profiler *profiler, const Node *node)
{
    Fit fit = anywhere(EVERY);
    for (uint32_t i = 0; i < node->part_count; i++) {
        fit.sub &= part_fit(profiler, node, i).sub;
        fit.super &= part_fit(profiler, node, i).super;
    }
    return fit;
}

static unsigned datatype_profiles(const Store *store, TermId datatype)
{
    static const char *const ONLY_RL[] = {
        "double",
        "float",
        "nonPositiveInteger",
        "positiveInteger",
        "negativeInteger",
        "long",
        "int",
        "short",
        "byte",
        "unsignedLong",
        "unsignedInt",
        "unsignedShort",
        "unsignedByte",
        "language",
        "boolean",
    };
    Text iri = dictionary_term(store->dictionary, datatype).text;
    if (text_starts_with(iri, TEXT(OWL_NAMESPACE))) {
        return EL | QL;
    }
    for (size_t i = 0; text_starts_with(iri, TEXT(XSD_NAMESPACE)) && i < COUNT_OF(ONLY_RL); i++) {
        if (text_equal(text_after(iri, strlen(XSD_NAMESPACE)), text_of(ONLY_RL[i]))) {
            return RL;
        }
    }
    return EVERY;
}

static Fit existential_fit(const Profiler *profiler, const Node *node, Fit parts)
{
    NodeId filler = node_part(profiler->ontology, node, 1);
    bool atomic = ontology_node(profiler->ontology, filler)->kind == NODE_CLASS;
    unsigned property = part_fit(profiler, node, 0).sub;
    if (filler == THING_NODE) {
        return (Fit){property, property & (EL | QL)};
    }
    return (Fit){parts.sub & (node->data ? EVERY : EL | RL),
                 parts.super & (node->data || atomic ? EL | QL : EL)};
}

static Fit expression_fit(const Profiler *profiler, const Node *node, Fit parts)
{
    switch (node->kind) {
    case NODE_CLASS:
        return anywhere(node->term == OWL_THING ? EL | QL : EVERY);
    case NODE_DATATYPE:
        return anywhere(datatype_profiles(profiler->ontology->store, node->term));
    case NODE_INVERSE:
        return anywhere(QL | RL);
    case NODE_CHAIN:
    case NODE_VALUE:
        return anywhere(parts.sub & (EL | RL));
    case NODE_AND:
        return (Fit){parts.sub & (node->data ? EVERY : EL | RL), parts.super};
    case NODE_OR:
        return (Fit){node->data ? 0 : parts.sub & RL, 0};
    case NODE_NOT:
        return (Fit){0, node->data ? 0 : parts.sub & (QL | RL)};
    case NODE_ONE_OF:
        return (Fit){(node->part_count == 1 ? EL : 0U) | (node->data ? 0U : RL),
                     node->part_count == 1 ? EL : 0};
    case NODE_SOME:
        return existential_fit(profiler, node, parts);
    case NODE_ALL:
        return (Fit){0, parts.super & RL};
    case NODE_SELF:
        return anywhere(parts.sub & EL);
    case NODE_MAX: {
        bool counts_any = node_part(profiler->ontology, node, 2) == THING_NODE;
        bool small = node_part_term(profiler->ontology, node, 0) <= 1;
        return (Fit){0, small ? (counts_any ? EVERY : parts.sub) & RL : 0};
    }
    case NODE_PROPERTY:
    case NODE_TERM:
    case NODE_NUMBER:
        return parts;
    default:
        return anywhere(0);
    }
}

static unsigned axiom_profiles(const Profiler *profiler, const Node *node, Fit parts)
{
    switch (node->kind) {
    case AXIOM_SUB_CLASS:
        return part_fit(profiler, node, 0).sub & part_fit(profiler, node, 1).super;
    case AXIOM_EQUIVALENT_CLASSES:
        return parts.sub & parts.super;
    case AXIOM_DOMAIN:
    case AXIOM_RANGE:
        return parts.super;
    case AXIOM_CLASS_ASSERTION:
        return parts.super & (EL | RL);
    case AXIOM_DISJOINT_UNION:
        return 0;
    case AXIOM_FUNCTIONAL:
        return node->data ? EL | RL : RL;
    case AXIOM_INVERSE_FUNCTIONAL:
        return RL;
    case AXIOM_REFLEXIVE:
        return parts.sub & (EL | QL);
    case AXIOM_DISJOINT_PROPERTIES:
    case AXIOM_INVERSE_PROPERTIES:
    case AXIOM_IRREFLEXIVE:
    case AXIOM_SYMMETRIC:
    case AXIOM_ASYMMETRIC:
        return QL | RL;
    case AXIOM_TRANSITIVE:
    case AXIOM_HAS_KEY:
    case AXIOM_NEGATIVE_ASSERTION:
        return parts.sub & (EL | RL);
    default:
        return parts.sub;
    }
}

Status profile_name(const Ontology *ontology, const char **name)
{
    static const char *const NAMES[] = {
        "none of OWL 2 EL, QL and RL",
        "OWL 2 EL",
        "OWL 2 QL",
        "OWL 2 EL, QL",
        "OWL 2 RL",
        "OWL 2 EL, RL",
        "OWL 2 QL, RL",
        "OWL 2 EL, QL, RL",
    };
    Profiler profiler = {.ontology = ontology};
    TRY(ALLOCATE(&profiler.fits, ontology->nodes.count));
    unsigned profiles =
        snapshot_relation(ontology->store->snapshot, OWL_SAME_AS, 2) ? EL | RL : EVERY;
    for (NodeId id = 0; id < ontology->nodes.count; id++) {
        const Node *node = ontology_node(ontology, id);
        Fit parts = common_fit(&profiler, node);
        if (node->kind < AXIOM_SUB_CLASS) {
            profiler.fits[id] = expression_fit(&profiler, node, parts);
        } else {
            profiles &= axiom_profiles(&profiler, node, parts);
        }
    }
    free(profiler.fits);
    *name = NAMES[profiles];
    return STATUS_OK;
}
