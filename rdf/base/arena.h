/* Memory that is freed in one step. A zeroed arena is empty. Allocations never move. */
#pragma once

#include "rdf/base/status.h"
#include "rdf/base/text.h"

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    ArenaBlock *block;
    size_t used;  /* of the newest block */
    size_t total; /* bytes held */
} Arena;

/* Returns `size` zeroed bytes, aligned for pointers and doubles, or NULL. */
void *arena_allocate(Arena *arena, size_t size);

/* Points `*pointer` at `count` zeroed items. */
#define ARENA_NEW(arena, pointer, count)                                                           \
    ((*(pointer) = arena_allocate(arena, (size_t)(count) * sizeof **(pointer)))                    \
         ? STATUS_OK                                                                               \
         : STATUS_NO_MEMORY)

/* Copies `text`, and puts a NUL after the copy. */
Status arena_copy(Arena *arena, Text text, Text *copy);

/* Forgets every allocation, but keeps a block for reuse. */
void arena_clear(Arena *arena);
void arena_free(Arena *arena);
