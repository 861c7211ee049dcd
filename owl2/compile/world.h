/* The predicates that stand for concepts and roles, and the atoms that rules are made of.
 *
 * There are two worlds. The named one has the knowledge base's own predicates. The one of
 * witnesses, which witnesses.c explains, has helpers only, and knows a role's inverse as just
 * another role. */
#pragma once

#include "owl2/compile/compile.h"

#define X VARIABLE(0)
#define Y VARIABLE(1)
#define Z VARIABLE(2)

typedef struct {
    const Saturation *saturation;
    const NormalForm *form;
    Program *program;
    bool of_witnesses;
    Predicate *concepts; /* CLASH where there is none yet */
    Predicate *roles;
    Predicate inside; /* tests: a data range's node as a private term, and a term */
    Predicate outside;
    Predicate differ; /* two literals with different values */
} World;

Status world_init(World *world, const Saturation *saturation, Program *program, bool of_witnesses);
void world_free(World *world);

/* Whether a named individual, or a witness, could belong to the concept. */
bool is_live(const World *world, Concept concept);

Predicate concept_predicate(World *world, Concept concept);
Predicate role_predicate(World *world, Role role);

/* Starts a rule that concludes this. Returns false, and starts none, if there is no point to it. */
bool conclude_concept(World *world, uint32_t axiom, Concept concept, Argument subject);
bool conclude_role(World *world, uint32_t axiom, Role role, Argument from, Argument to);
void conclude_clash(World *world, uint32_t axiom);

/* These add to the body. ANYTHING adds nothing. */
void require_concept(World *world, Concept concept, Argument subject);
void require_label(World *world, Label label, Argument subject);
void require_role(World *world, Role role, Argument from, Argument to);

/* shapes.c: the rules that both worlds have. */
void compile_shapes(World *world);

/* named.c: the rules that only the named world has. */
void compile_named(World *world);

/* witnesses.c */
Status compile_witnesses(World *named);
