/* Reckoning with dates. Days are counted in eras of 400 years, each year starting on 1 March, so
 * that a leap day is the last of its year. */
#include "rdf/value/calendar.h"

#include <stdlib.h>

enum {
    DAYS_IN_ERA = 146097,
    DAYS_BEFORE_1970 = 719468, /* since 0000-03-01 */
};

Seconds seconds_add(Seconds a, Seconds b)
{
    int64_t fraction = a.fraction + b.fraction;
    return (Seconds){a.whole + b.whole + fraction / ATTOSECONDS, fraction % ATTOSECONDS};
}

Seconds seconds_negate(Seconds seconds)
{
    return seconds.fraction ? (Seconds){-seconds.whole - 1, ATTOSECONDS - seconds.fraction}
                            : (Seconds){-seconds.whole, 0};
}

static int compare_words(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

int seconds_compare(Seconds a, Seconds b)
{
    return a.whole != b.whole ? compare_words(a.whole, b.whole)
                              : compare_words(a.fraction, b.fraction);
}

static int64_t divide_down(int64_t a, int64_t b)
{
    return a / b - (a % b < 0);
}

int days_in_month(int64_t year, int month)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return lengths[month - 1] + (month == 2 && leap);
}

static int64_t days_before_year(int64_t year)
{
    return year * 365 + divide_down(year, 4) - divide_down(year, 100) + divide_down(year, 400);
}

/* March is month 0. Every five months hold 153 days. */
static int days_before_month(int month)
{
    return (153 * month + 2) / 5;
}

Seconds civil_clock(Civil civil)
{
    int64_t days = days_before_year(civil.year - (civil.month <= 2)) +
                   days_before_month((civil.month + 9) % 12) + civil.day - 1 - DAYS_BEFORE_1970;
    return seconds_add((Seconds){days * SECONDS_IN_DAY, 0}, civil.time);
}

Civil moment_civil(const Moment *moment)
{
    int64_t days = divide_down(moment->clock.whole, SECONDS_IN_DAY);
    Civil civil = {.time = {moment->clock.whole - days * SECONDS_IN_DAY, moment->clock.fraction}};
    days += DAYS_BEFORE_1970;
    int64_t year = divide_down(days * 400, DAYS_IN_ERA) + 1;
    while (days_before_year(year) > days) {
        year--;
    }
    int day_of_year = (int)(days - days_before_year(year));
    int month = (5 * day_of_year + 2) / 153;
    civil.day = day_of_year - days_before_month(month) + 1;
    civil.month = (month + 2) % 12 + 1;
    civil.year = year + (civil.month <= 2);
    return civil;
}

Moment moment_keep(Moment moment, unsigned parts)
{
    Civil civil = moment_civil(&moment);
    moment.clock = civil_clock((Civil){
        .year = parts & PART_YEAR ? civil.year : 1972,
        .month = parts & PART_MONTH ? civil.month : 1,
        .day = parts & PART_DAY ? civil.day : 1,
        .time = parts & PART_TIME ? civil.time : (Seconds){0},
    });
    return moment;
}

Seconds moment_instant(const Moment *moment)
{
    return (Seconds){moment->clock.whole - (int64_t)moment->zone * 60, moment->clock.fraction};
}

Moment moment_add(Moment moment, const Duration *duration)
{
    Civil civil = moment_civil(&moment);
    int64_t months = civil.year * 12 + civil.month - 1 + duration->months;
    civil.year = divide_down(months, 12);
    civil.month = (int)(months - civil.year * 12) + 1;
    int last_day = days_in_month(civil.year, civil.month);
    civil.day = civil.day < last_day ? civil.day : last_day;
    moment.clock = seconds_add(civil_clock(civil), duration->seconds);
    return moment;
}

bool moment_in_range(const Moment *moment)
{
    return llabs(moment_civil(moment).year) <= MAX_YEAR;
}

bool duration_in_range(const Duration *duration)
{
    int64_t years = (int64_t)MAX_YEAR * 2 + 2;
    return llabs(duration->months) <= years * 12 &&
           llabs(duration->seconds.whole) <= years * 366 * SECONDS_IN_DAY;
}

Duration duration_negate(Duration duration)
{
    return (Duration){-duration.months, seconds_negate(duration.seconds)};
}

int moment_compare(const Moment *a, const Moment *b)
{
    Seconds gap = seconds_add(moment_instant(a), seconds_negate(moment_instant(b)));
    Seconds distance = gap.whole < 0 ? seconds_negate(gap) : gap;
    if (a->zoned != b->zoned && seconds_compare(distance, (Seconds){MAX_ZONE * 60L, 0}) <= 0) {
        return ORDER_UNKNOWN;
    }
    return seconds_compare(gap, (Seconds){0});
}

/* XML Schema orders durations by adding them to these four dates. */
static const Civil TELLING_DATES[] = {
    {1696, 9, 1, {0}}, {1697, 2, 1, {0}}, {1903, 3, 1, {0}}, {1903, 7, 1, {0}}};

static int compare_from(Civil date, const Duration *a, const Duration *b)
{
    Moment start = {.clock = civil_clock(date)};
    return seconds_compare(moment_add(start, a).clock, moment_add(start, b).clock);
}

int duration_compare(const Duration *a, const Duration *b)
{
    if (a->months == b->months) {
        return seconds_compare(a->seconds, b->seconds);
    }
    int order = compare_from(TELLING_DATES[0], a, b);
    for (size_t i = 1; i < sizeof TELLING_DATES / sizeof *TELLING_DATES; i++) {
        if (compare_from(TELLING_DATES[i], a, b) != order) {
            return ORDER_UNKNOWN;
        }
    }
    return order ? order : ORDER_UNKNOWN;
}

int duration_order(const Duration *a, const Duration *b)
{
    int order = compare_from(TELLING_DATES[0], a, b);
    return order ? order : compare_words(a->months, b->months);
}
