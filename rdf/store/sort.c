#include "rdf/store/sort.h"

#include <stdbool.h>
#include <string.h>

enum {
    DIGIT_BITS = 11,
    DIGIT_COUNT = 1 << DIGIT_BITS,
    FEW_ROWS = 48
};

static void insertion_sort(uint32_t *rows, size_t count, size_t width, size_t key_width)
{
    for (size_t i = 1; i < count; i++) {
        uint32_t *row = rows + i * width;
        for (; row > rows && rows_compare(row - width, row, key_width) > 0; row -= width) {
            for (size_t column = 0; column < width; column++) {
                uint32_t id = row[column];
                row[column] = (row - width)[column];
                (row - width)[column] = id;
            }
        }
    }
}

/* One stable pass over the digit at `shift` in `column`. */
static inline void scatter(const uint32_t *from, uint32_t *to, size_t count, size_t width,
                           size_t column, unsigned shift)
{
    size_t starts[DIGIT_COUNT + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[(from[i * width + column] >> shift) % DIGIT_COUNT + 1]++;
    }
    for (size_t digit = 1; digit < DIGIT_COUNT; digit++) {
        starts[digit] += starts[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t *row = from + i * width;
        memcpy(to + starts[(row[column] >> shift) % DIGIT_COUNT]++ * width, row,
               width * sizeof *row);
    }
}

/* The bits in which the column's ids differ; 0 if it needs no sorting. */
static uint32_t varying_bits(const uint32_t *rows, size_t count, size_t width, size_t column)
{
    uint32_t bits = 0;
    bool sorted = true;
    for (size_t i = 1; i < count; i++) {
        bits |= rows[i * width + column] ^ rows[column];
        sorted &= rows[(i - 1) * width + column] <= rows[i * width + column];
    }
    return sorted ? 0 : bits;
}

Status rows_sort(IdArray *rows, size_t width, size_t key_width)
{
    size_t count = rows->count / width;
    if (count <= FEW_ROWS) {
        insertion_sort(rows->items, count, width, key_width);
        return STATUS_OK;
    }
    IdArray spare = {0};
    TRY(ARRAY_RESERVE(&spare, rows->count));
    spare.count = rows->count;
    for (size_t column = key_width; column-- > 0;) {
        uint32_t bits = varying_bits(rows->items, count, width, column);
        for (unsigned shift = 0; shift < 32 && bits >> shift; shift += DIGIT_BITS) {
            if (width == 3) { /* the common width, as a constant for the compiler */
                scatter(rows->items, spare.items, count, 3, column, shift);
            } else {
                scatter(rows->items, spare.items, count, width, column, shift);
            }
            IdArray sorted = spare;
            spare = *rows;
            *rows = sorted;
        }
    }
    ARRAY_FREE(&spare);
    return STATUS_OK;
}
