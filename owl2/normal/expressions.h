/* The structural transformation. An expression on the left of an axiom gets a concept that it
 * implies; one on the right gets a concept that implies it. MAX_NODE_DEPTH bounds the recursion. */
#pragma once

#include "owl2/normal/form.h"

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

/* The first reason stays. `gap` may be NULL. */
void normaliser_note_gap(Normaliser *normaliser, const char *gap);

Concept concept_on(Normaliser *normaliser, Side side, NodeId id);
Concept part_on(Normaliser *normaliser, Side side, const Node *node, uint32_t position);

/* The role of a node's part. Only the first allows the top role. */
Role role_or_top(Normaliser *normaliser, const Node *node, uint32_t position);
Role role_at(Normaliser *normaliser, const Node *node, uint32_t position);

/* node ⊑ then, and subject ⊑ node, without a concept for the node itself. */
void expression_implies(Normaliser *normaliser, const Node *node, Concept then);
void expression_follows(Normaliser *normaliser, Concept subject, const Node *node);

/* subject ⊑ ≤1 role.filler */
void allow_one(NormalForm *form, Concept subject, Role role, Concept filler);
