/* Numbers: exact integers and decimals, and the spelling of floating-point ones.
 *
 * An exact number of up to 18 digits is a machine word and a scale. A longer one stays the text
 * that spells it, so reading and comparing never allocate; only arithmetic on it goes through GMP.
 */
#pragma once

#include <stdint.h>

#include "rdf/base/arena.h"
#include "rdf/base/buffer.h"

enum {
    MAX_EXACT_DIGITS = 10000, /* of an operand or a result of arithmetic */
    QUOTIENT_DIGITS = 24      /* the least that a quotient keeps, after the point and significant */
};

typedef struct {
    int64_t units; /* the number is units / 10^scale, with the least scale that does */
    int scale;
    Text spelling; /* borrowed; if it is not empty, it is the number instead */
} Exact;

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE,
} Arithmetic;
