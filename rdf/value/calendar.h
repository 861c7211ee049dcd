/* Dates, times and durations of XML Schema 1.1, to the nanosecond. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Any of the date and time types. The fields that a type lacks hold those of 1972-12-31T00:00:00.
 */
typedef struct {
    int64_t seconds; /* of the local clock, since 1970 */
    int32_t nanoseconds;
    int16_t zone; /* minutes east of UTC */
    bool zoned;
} Moment;

/* No two fields have opposite signs. */
typedef struct {
    int64_t months;
    int64_t seconds;
    int32_t nanoseconds;
} Duration;
