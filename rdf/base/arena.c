#include "rdf/base/arena.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    ALIGNMENT = 8,
    SMALLEST_BLOCK = 1024,
    LARGEST_BLOCK = 1024 * 1024
};

struct ArenaBlock {
    ArenaBlock *older;
    size_t size;
    char bytes[];
};

static bool add_block(Arena *arena, size_t needed)
{
    size_t size = arena->total + SMALLEST_BLOCK;
    size = size > LARGEST_BLOCK ? LARGEST_BLOCK : size;
    size = size < needed ? needed : size;
    ArenaBlock *block = malloc(sizeof *block + size);
    if (!block) {
        return false;
    }
    block->older = arena->block;
    block->size = size;
    arena->block = block;
    arena->used = 0;
    arena->total += size;
    return true;
}

void *arena_allocate(Arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2) {
        return NULL;
    }
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if ((!arena->block || arena->block->size - arena->used < size) && !add_block(arena, size)) {
        return NULL;
    }
    char *bytes = arena->block->bytes + arena->used;
    arena->used += size;
    return memset(bytes, 0, size);
}

Status arena_copy(Arena *arena, Text text, Text *copy)
{
    char *bytes;
    TRY(ARENA_NEW(arena, &bytes, text.length + 1));
    if (text.length) {
        memcpy(bytes, text.bytes, text.length);
    }
    *copy = (Text){bytes, text.length};
    return STATUS_OK;
}

static void free_blocks(ArenaBlock *block)
{
    while (block) {
        ArenaBlock *older = block->older;
        free(block);
        block = older;
    }
}

void arena_clear(Arena *arena)
{
    if (arena->block) {
        free_blocks(arena->block->older);
        arena->block->older = NULL;
        arena->used = 0;
        arena->total = arena->block->size;
    }
}

void arena_free(Arena *arena)
{
    free_blocks(arena->block);
    *arena = (Arena){0};
}
