#include "rdf/sparql/run/automaton.h"

static uint32_t path_size(const Path *path)
{
    uint32_t size = 1;
    for (const Path *part = path->parts; part; part = part->next) {
        size += path_size(part);
    }
    return size;
}

static Status push_move(Arena *arena, Move **list, Move move)
{
    move.next = *list;
    TRY(ARENA_NEW(arena, list, 1));
    **list = move;
    return STATUS_OK;
}

typedef struct {
    Arena *arena;
    Automaton *automaton;
} Compiler;

static Status add_jump(Compiler *compiler, uint32_t from, uint32_t to)
{
    return push_move(compiler->arena, &compiler->automaton->moves[from], (Move){.to = to});
}

static Status compile(Compiler *compiler, const Path *path, bool backward, uint32_t from,
                      uint32_t to);

static Status compile_sequence(Compiler *compiler, const Path *path, bool backward, uint32_t from,
                               uint32_t to)
{
    uint32_t near = backward ? to : from;
    for (const Path *part = path->parts; part; part = part->next) {
        uint32_t end = backward ? from : to;
        uint32_t far = part->next ? compiler->automaton->state_count++ : end;
        TRY(compile(compiler, part, backward, backward ? far : near, backward ? near : far));
        near = far;
    }
    return STATUS_OK;
}

static Status compile(Compiler *compiler, const Path *path, bool backward, uint32_t from,
                      uint32_t to)
{
    Automaton *automaton = compiler->automaton;
    switch (path->kind) {
    case PATH_LINK:
    case PATH_NEGATED:
        return push_move(compiler->arena, &automaton->moves[from],
                         (Move){to, path, backward, NULL});
    case PATH_INVERSE:
        return compile(compiler, path->parts, !backward, from, to);
    case PATH_SEQUENCE:
        return compile_sequence(compiler, path, backward, from, to);
    case PATH_ALTERNATIVE:
    case PATH_ZERO_OR_ONE:
        for (const Path *part = path->parts; part; part = part->next) {
            TRY(compile(compiler, part, backward, from, to));
        }
        return path->kind == PATH_ZERO_OR_ONE ? add_jump(compiler, from, to) : STATUS_OK;
    default: {
        uint32_t entry = automaton->state_count++;
        uint32_t exit = path->kind == PATH_ZERO_OR_MORE ? entry : automaton->state_count++;
        TRY(add_jump(compiler, from, entry));
        TRY(compile(compiler, path->parts, backward, entry, exit));
        TRY(add_jump(compiler, exit, entry));
        return add_jump(compiler, exit, to);
    }
    }
}

/* A repetition at the top needs no states of its own, so p* and p+ visit each node once. */
Status automaton_build(Arena *arena, const Path *path, bool backward, Automaton *automaton)
{
    Compiler compiler = {arena, automaton};
    TRY(ARENA_NEW(arena, &automaton->moves, 2 + 4 * (size_t)path_size(path)));
    automaton->state_count = 2;
    automaton->accepting = path->kind != PATH_ZERO_OR_MORE;
    if (path->kind != PATH_ZERO_OR_MORE && path->kind != PATH_ONE_OR_MORE) {
        return compile(&compiler, path, backward, 0, 1);
    }
    if (path->kind == PATH_ONE_OR_MORE) {
        TRY(compile(&compiler, path->parts, backward, 0, 1));
    }
    return compile(&compiler, path->parts, backward, automaton->accepting, automaton->accepting);
}

Status automaton_openings(const Automaton *automaton, bool may_be_empty, Arena *arena,
                          Move **openings)
{
    bool starts_with_triples = true;
    for (const Move *move = automaton->moves[0]; move; move = move->next) {
        starts_with_triples &= move->link != NULL;
    }
    for (uint32_t state = 0; state < (starts_with_triples ? 1 : automaton->state_count); state++) {
        for (const Move *move = automaton->moves[state]; move; move = move->next) {
            TRY(move->link ? push_move(arena, openings, *move) : STATUS_OK);
        }
    }
    for (int backward = 0; backward < 2 && may_be_empty; backward++) {
        TRY(push_move(arena, openings, (Move){.backward = backward}));
    }
    return STATUS_OK;
}
