/* Coherence: P refutes an atom if assuming it lets the ontology derive a clash with its help.
 *
 * A probe assumes one atom, runs the ontology rules on P's own counters, and undoes that. Only
 * atoms from which a clash can be reached are probed, and again only when P has grown near them. */
#include "mknf/solver/state.h"

typedef struct {
    IdArray suspects;
    IdArray assumed;
    IdArray trail; /* the rules whose counters the probe has lowered */
} Probes;

Status coherence_start(Solver *solver)
{
    for (uint32_t rule = 0; rule < solver->ground->rules.count; rule++) {
        if (solver->ground->rules.items[rule].head == NO_HEAD) {
            solver->rules[rule].leads_to_clash = true;
            TRY(ARRAY_PUSH(&solver->closer, rule));
        }
    }
    return STATUS_OK;
}

Status refute(Solver *solver, uint32_t atom)
{
    if (solver->atoms[atom].refuted) {
        return STATUS_OK;
    }
    solver->atoms[atom].refuted = true;
    return ARRAY_PUSH(&solver->refuted, atom);
}

static Status suspect_body(Solver *solver, uint32_t rule, IdArray *suspects)
{
    IdSpan body = positive_body(solver->ground, rule);
    solver->rules[rule].leads_to_clash = true;
    for (size_t i = 0; i < body.count; i++) {
        AtomState *atom = &solver->atoms[body.items[i]];
        if (!atom->proved && !atom->refuted && !atom->suspect) {
            atom->suspect = true;
            TRY(ARRAY_PUSH(suspects, body.items[i]));
        }
    }
    return STATUS_OK;
}

/* The suspects are the atoms from which the ontology can reach a rule that has come closer. */
static Status gather_suspects(Solver *solver, IdArray *suspects)
{
    while (solver->closer.count) {
        TRY(suspect_body(solver, ARRAY_POP(&solver->closer), suspects));
    }
    for (size_t next = 0; next < suspects->count; next++) {
        IdSpan rules = graph_targets(&solver->deriving, suspects->items[next]);
        for (size_t i = 0; i < rules.count; i++) {
            if (solver->ground->rules.items[rules.items[i]].ontology) {
                TRY(suspect_body(solver, rules.items[i], suspects));
            }
        }
    }
    return STATUS_OK;
}

static Status assume(Solver *solver, uint32_t atom, Probes *probes)
{
    if (solver->atoms[atom].proved || solver->atoms[atom].assumed) {
        return STATUS_OK;
    }
    solver->atoms[atom].assumed = true;
    return ARRAY_PUSH(&probes->assumed, atom);
}

static Status follow(Solver *solver, uint32_t atom, Probes *probes, bool *clash)
{
    IdSpan rules = graph_targets(&solver->positive, atom);
    for (size_t i = 0; i < rules.count && !*clash; i++) {
        RuleState *rule = &solver->rules[rules.items[i]];
        if (!rule->leads_to_clash) {
            continue;
        }
        TRY(ARRAY_PUSH(&probes->trail, rules.items[i]));
        if (--rule->waiting == 0) {
            uint32_t head = solver->ground->rules.items[rules.items[i]].head;
            *clash = head == NO_HEAD || solver->atoms[head].refuted;
            TRY(*clash ? STATUS_OK : assume(solver, head, probes));
        }
    }
    return budget_tick(solver->budget);
}

static Status probe(Solver *solver, uint32_t atom, Probes *probes)
{
    bool clash = false;
    TRY(assume(solver, atom, probes));
    for (size_t i = 0; i < probes->assumed.count && !clash; i++) {
        TRY(follow(solver, probes->assumed.items[i], probes, &clash));
    }
    while (probes->trail.count) {
        solver->rules[ARRAY_POP(&probes->trail)].waiting++;
    }
    while (probes->assumed.count) {
        AtomState *assumed = &solver->atoms[ARRAY_POP(&probes->assumed)];
        assumed->assumed = false;
        assumed->suspect &= clash; /* what a harmless atom entails is harmless */
    }
    return clash ? refute(solver, atom) : STATUS_OK;
}

/* Probes from both ends in turn. One harmless atom far from the clash clears all that it entails,
 * and one refuted atom near the clash cuts short the probes that reach it. */
static Status probe_all(Solver *solver, Probes *probes)
{
    size_t count = probes->suspects.count;
    for (size_t i = 0; i < count; i++) {
        uint32_t atom = probes->suspects.items[i % 2 ? count - 1 - i / 2 : i / 2];
        AtomState *state = &solver->atoms[atom];
        if (state->suspect && !state->unsupported) {
            TRY(probe(solver, atom, probes));
        }
        state->suspect = false;
    }
    return STATUS_OK;
}

Status probe_suspects(Solver *solver)
{
    Probes probes = {0};
    Status status = gather_suspects(solver, &probes.suspects);
    status = status ? status : probe_all(solver, &probes);
    ARRAY_FREE(&probes.suspects);
    ARRAY_FREE(&probes.assumed);
    ARRAY_FREE(&probes.trail);
    return status;
}
