/* Dates, times and durations of XML Schema 1.1, in the proleptic Gregorian calendar with a year 0.
 * Years have up to nine digits, and seconds up to 18 after the point. */
#pragma once

#include <stdint.h>

#include "rdf/base/buffer.h"

#define ATTOSECONDS INT64_C(1000000000000000000) /* in a second */

enum {
    SECONDS_IN_DAY = 86400,
    MAX_YEAR = 999999999,
    MAX_ZONE = 14 * 60,
};

typedef struct {
    int64_t whole;    /* rounded down */
    int64_t fraction; /* attoseconds, never negative */
} Seconds;

Seconds seconds_add(Seconds a, Seconds b);
Seconds seconds_negate(Seconds seconds);
int seconds_compare(Seconds a, Seconds b);

/* Appends the decimal number, whose whole part has at least `width` digits. */
void seconds_write(Buffer *out, Seconds seconds, int width);

/* Any of the date and time types. The fields that a type lacks hold those of 1972-01-01T00:00:00.
 */
typedef struct {
    Seconds clock; /* local time, since 1970 */
    int zone;      /* minutes east of UTC */
    bool zoned;
} Moment;

/* The two fields never have opposite signs. */
typedef struct {
    int64_t months;
    Seconds seconds;
} Duration;

/* The fields of a type, as a bit set. A duration has PART_MONTH, PART_TIME or both. */
enum {
    PART_YEAR = 1,
    PART_MONTH = 2,
    PART_DAY = 4,
    PART_TIME = 8,
    PART_DATE = PART_YEAR | PART_MONTH | PART_DAY,
};

typedef struct {
    int64_t year;
    int month;
    int day;
    Seconds time; /* since midnight */
} Civil;

int days_in_month(int64_t year, int month);
Seconds civil_clock(Civil civil);
Civil moment_civil(const Moment *moment);

/* Forgets the fields that are not among `parts`. */
Moment moment_keep(Moment moment, unsigned parts);

/* Seconds since 1970 in UTC. A moment without a zone is taken to be in UTC. */
Seconds moment_instant(const Moment *moment);

/* Months are added first, and a day past the month's end becomes its last. */
Moment moment_add(Moment moment, const Duration *duration);

bool moment_in_range(const Moment *moment);
bool duration_in_range(const Duration *duration);
Duration duration_negate(Duration duration);

enum {
    ORDER_UNKNOWN = 2
};

/* These give -1, 0 or 1, or ORDER_UNKNOWN if the answer depends on a missing time zone, or on the
 * length of a month. */
int moment_compare(const Moment *a, const Moment *b);
int duration_compare(const Duration *a, const Duration *b);

/* A total order that agrees with duration_compare(). */
int duration_order(const Duration *a, const Duration *b);

typedef enum {
    READING_VALID,
    READING_INVALID,
    READING_OUT_OF_RANGE, /* valid, but too large or too fine to hold */
} Reading;

Reading moment_read(Text text, unsigned parts, Moment *moment);
Reading duration_read(Text text, unsigned parts, Duration *duration);

/* These append canonical forms. */
void moment_write(Buffer *out, const Moment *moment, unsigned parts);
void moment_write_zone(Buffer *out, const Moment *moment);
void duration_write(Buffer *out, const Duration *duration, unsigned parts);
