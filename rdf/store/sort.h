/* Sorting rows of ids. */
#pragma once

#include "rdf/base/array.h"

/* Sorts rows of `width` ids by their first `key_width`, in linear time. */
Status rows_sort(IdArray *rows, size_t width, size_t key_width);

static inline int rows_compare(const uint32_t *a, const uint32_t *b, size_t key_width)
{
    for (size_t i = 0; i < key_width; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}
