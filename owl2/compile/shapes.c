#include "owl2/compile/world.h"

static bool is_data(const World *world, Concept concept)
{
    return concept_info(world->form, concept)->data;
}

static void compile_inclusion(World *world, const Inclusion *inclusion)
{
    if (is_live(world, inclusion->first) && is_live(world, inclusion->second) &&
        !is_data(world, inclusion->first) &&
        conclude_concept(world, inclusion->axiom, inclusion->then, X)) {
        require_concept(world, inclusion->first, X);
        require_concept(world, inclusion->second, X);
    }
}

static void compile_top_pull(World *world, const Pull *pull)
{
    Predicate somewhere = program_helper(world->program, 0);
    program_add_rule(world->program, RULE_ONTOLOGY, pull->axiom);
    program_add_atom(world->program, somewhere, false, NULL);
    require_concept(world, pull->filler, X);
    if (conclude_concept(world, pull->axiom, pull->then, X)) {
        program_add_atom(world->program, somewhere, false, NULL);
        require_concept(world, THING, X);
    }
}

static void compile_pull(World *world, const Pull *pull)
{
    if (!is_live(world, pull->filler) || (world->of_witnesses && is_data(world, pull->filler))) {
        return;
    }
    if (pull->role / 2 == TOP_ROLE / 2) {
        compile_top_pull(world, pull);
    } else if (conclude_concept(world, pull->axiom, pull->then, X)) {
        require_role(world, pull->role, X, Y);
        require_concept(world, pull->filler, Y);
    }
}

static void compile_chain(World *world, const Chain *chain, bool mirrored)
{
    Role flip = mirrored;
    Argument first = VARIABLE(0);
    Argument last = VARIABLE(chain->length);
    conclude_role(world, chain->axiom, chain->then ^ flip, mirrored ? last : first,
                  mirrored ? first : last);
    for (uint32_t i = 0; i < chain->length; i++) {
        require_role(world, chain_roles(world->form, chain)[i] ^ flip, VARIABLE(i + flip),
                     VARIABLE(i + 1 - flip));
    }
}

/* The successor turns out to be an individual or a value that has a name. */
static void compile_naming(World *world, Concept concept, Conditional fact)
{
    const ConceptInfo *promise = concept_info(world->form, concept);
    const Context *successor = world->saturation->promises[concept]->successor;
    TermId name = concept_info(world->form, fact.concept)->subject;
    bool data = is_data(world, fact.concept);
    if (data && world->of_witnesses) {
        return;
    }
    for (size_t i = 0; i < successor->links.count; i++) {
        Link link = successor->links.items[i];
        for (Role flip = 0; link.promise == concept && flip <= world->of_witnesses; flip++) {
            if (conclude_role(world, promise->axiom, link.role ^ flip, flip ? name : X,
                              flip ? X : name)) {
                require_concept(world, concept, X);
                require_label(world, link.label, X);
                require_label(world, fact.label, X);
            }
        }
    }
    if (!data && promise->filler != fact.concept && promise->filler != THING &&
        conclude_concept(world, promise->axiom, promise->filler, name)) {
        require_concept(world, concept, X);
        require_label(world, fact.label, X);
    }
}

static void compile_promise(World *world, Concept concept)
{
    const Promise *promise = world->saturation->promises[concept];
    const Facts *lemmas = &promise->lemmas->facts;
    for (size_t i = 0; i < facts_count(lemmas); i++) {
        Conditional lemma = facts_at(lemmas, i);
        if (is_live(world, lemma.concept) &&
            conclude_concept(world, concept_info(world->form, concept)->axiom, lemma.concept, X)) {
            require_concept(world, concept, X);
            require_label(world, lemma.label, X);
        }
    }
    const Facts *facts = &promise->successor->facts;
    for (size_t i = 0; i < facts_count(facts); i++) {
        if (concept_info(world->form, facts_at(facts, i).concept)->kind == CONCEPT_IS) {
            compile_naming(world, concept, facts_at(facts, i));
        }
    }
}

static void compile_loop(World *world, Concept concept)
{
    const ConceptInfo *info = concept_info(world->form, concept);
    for (Role flip = 0; flip <= world->of_witnesses; flip++) {
        conclude_role(world, info->axiom, info->subject ^ flip, X, X);
        require_concept(world, concept, X);
    }
}

void compile_shapes(World *world)
{
    const NormalForm *form = world->form;
    for (size_t i = 0; i < form->inclusions.count; i++) {
        compile_inclusion(world, &form->inclusions.items[i]);
    }
    for (size_t i = 0; i < form->pulls.count; i++) {
        compile_pull(world, &form->pulls.items[i]);
    }
    for (size_t i = 0; i < form->chains.count; i++) {
        compile_chain(world, &form->chains.items[i], false);
        if (world->of_witnesses) {
            compile_chain(world, &form->chains.items[i], true);
        }
    }
    const IdArray *live = &world->saturation->named->facts.sure;
    for (size_t i = 0; i < live->count; i++) {
        ConceptKind kind = concept_info(form, live->items[i])->kind;
        if (kind == CONCEPT_SOME) {
            compile_promise(world, live->items[i]);
        } else if (kind == CONCEPT_LOOP) {
            compile_loop(world, live->items[i]);
        }
    }
}
