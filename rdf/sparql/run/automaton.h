/* A property path as a finite automaton whose moves follow triples. */
#pragma once

#include "rdf/sparql/algebra.h"

typedef struct Move Move;
struct Move {
    uint32_t to;
    const Path *link; /* a link or a negated set; NULL to move without a triple */
    bool backward;
    Move *next;
};

/* It starts in state 0. */
typedef struct {
    Move **moves; /* by state */
    uint32_t state_count;
    uint32_t accepting;
} Automaton;

/* A backward automaton reads the path from its end. */
Status automaton_build(Arena *arena, const Path *path, bool backward, Automaton *automaton);

/* Lists moves that between them leave every node where a match can start. Here, a move without a
 * link follows any triple. */
Status automaton_openings(const Automaton *automaton, bool may_be_empty, Arena *arena,
                          Move **openings);
