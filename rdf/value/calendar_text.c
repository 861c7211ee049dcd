/* The lexical forms of dates, times and durations. */
#include "rdf/value/calendar.h"

#include <inttypes.h>
#include <stdlib.h>

#include "rdf/value/lexical.h"

typedef struct {
    Text rest;
    bool out_of_range;
} Reader;

/* A number past `limit` reads as 0, and marks the reader. */
static int64_t number_of(Reader *reader, Text digits, int64_t limit)
{
    int64_t number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        number = number * 10 + (digits.bytes[i] - '0');
        if (number > limit) {
            reader->out_of_range = true;
            return 0;
        }
    }
    return number;
}

static bool read_pair(Reader *reader, int least, int most, int *number)
{
    Text digits = scan_digits(&reader->rest);
    *number = (int)number_of(reader, digits, 99);
    return digits.length == 2 && *number >= least && *number <= most;
}

static bool read_fraction(Reader *reader, int64_t *fraction)
{
    *fraction = 0;
    if (!scan_char(&reader->rest, '.')) {
        return true;
    }
    Text digits = scan_digits(&reader->rest);
    int64_t place = ATTOSECONDS;
    for (size_t i = 0; i < digits.length; i++) {
        place /= 10;
        *fraction += place * (digits.bytes[i] - '0');
        reader->out_of_range |= !place && digits.bytes[i] != '0';
    }
    return digits.length;
}

static bool read_year(Reader *reader, int64_t *year)
{
    int sign = scan_char(&reader->rest, '-') ? -1 : 1;
    Text digits = scan_digits(&reader->rest);
    *year = sign * number_of(reader, digits, MAX_YEAR);
    return digits.length == 4 || (digits.length > 4 && digits.bytes[0] != '0');
}

static bool read_date(Reader *reader, unsigned parts, Civil *civil)
{
    Text *rest = &reader->rest;
    if (!(parts & PART_YEAR ? read_year(reader, &civil->year) : scan_char(rest, '-'))) {
        return false;
    }
    if (parts & (PART_MONTH | PART_DAY) && !scan_char(rest, '-')) {
        return false;
    }
    if (parts & PART_MONTH && !read_pair(reader, 1, 12, &civil->month)) {
        return false;
    }
    return !(parts & PART_DAY) ||
           (scan_char(rest, '-') &&
            read_pair(reader, 1, days_in_month(civil->year, civil->month), &civil->day));
}

static bool read_time(Reader *reader, Seconds *time)
{
    int hour;
    int minute;
    int second;
    if (!read_pair(reader, 0, 24, &hour) || !scan_char(&reader->rest, ':') ||
        !read_pair(reader, 0, 59, &minute) || !scan_char(&reader->rest, ':') ||
        !read_pair(reader, 0, 59, &second) || !read_fraction(reader, &time->fraction)) {
        return false;
    }
    time->whole = hour * 3600 + minute * 60 + second;
    return seconds_compare(*time, (Seconds){SECONDS_IN_DAY, 0}) <= 0;
}

static bool read_zone(Reader *reader, Moment *moment)
{
    moment->zoned = reader->rest.length;
    if (!moment->zoned || scan_char(&reader->rest, 'Z')) {
        return true;
    }
    bool west = scan_char(&reader->rest, '-');
    int hours;
    int minutes;
    if (!(west || scan_char(&reader->rest, '+')) || !read_pair(reader, 0, 14, &hours) ||
        !scan_char(&reader->rest, ':') || !read_pair(reader, 0, 59, &minutes)) {
        return false;
    }
    moment->zone = (west ? -1 : 1) * (hours * 60 + minutes);
    return abs(moment->zone) <= MAX_ZONE;
}

Reading moment_read(Text text, unsigned parts, Moment *moment)
{
    Reader reader = {text, false};
    Civil civil = {.year = 1972, .month = 1, .day = 1};
    *moment = (Moment){0};
    bool valid = !(parts & PART_DATE) || read_date(&reader, parts, &civil);
    if (valid && parts & PART_TIME) {
        valid =
            (parts == PART_TIME || scan_char(&reader.rest, 'T')) && read_time(&reader, &civil.time);
    }
    if (!valid || !read_zone(&reader, moment) || reader.rest.length) {
        return READING_INVALID;
    }
    if (parts == PART_TIME) {
        civil.time.whole %= SECONDS_IN_DAY;
    }
    moment->clock = civil_clock(civil);
    return reader.out_of_range ? READING_OUT_OF_RANGE : READING_VALID;
}

/* Reads a number with the given letter after it, if that is what comes next. */
static bool read_field(Reader *reader, char letter, int64_t unit, Seconds *total)
{
    Reader ahead = *reader;
    Text digits = scan_digits(&ahead.rest);
    Seconds field = {number_of(&ahead, digits, INT64_MAX / 16 / unit) * unit, 0};
    if (!digits.length || (letter == 'S' && !read_fraction(&ahead, &field.fraction)) ||
        !scan_char(&ahead.rest, letter)) {
        return false;
    }
    *reader = ahead;
    *total = seconds_add(*total, field);
    return true;
}

Reading duration_read(Text text, unsigned parts, Duration *duration)
{
    Reader reader = {text, false};
    bool negative = scan_char(&reader.rest, '-');
    if (!scan_char(&reader.rest, 'P')) {
        return READING_INVALID;
    }
    Seconds months = {0};
    Seconds seconds = {0};
    bool complete = false;
    if (parts & PART_MONTH) {
        complete |= read_field(&reader, 'Y', 12, &months);
        complete |= read_field(&reader, 'M', 1, &months);
    }
    if (parts & PART_TIME) {
        complete |= read_field(&reader, 'D', SECONDS_IN_DAY, &seconds);
        if (scan_char(&reader.rest, 'T')) {
            complete = read_field(&reader, 'H', 3600, &seconds);
            complete |= read_field(&reader, 'M', 60, &seconds);
            complete |= read_field(&reader, 'S', 1, &seconds);
        }
    }
    if (!complete || reader.rest.length) {
        return READING_INVALID;
    }
    *duration = (Duration){months.whole, seconds};
    if (negative) {
        *duration = duration_negate(*duration);
    }
    return reader.out_of_range || !duration_in_range(duration) ? READING_OUT_OF_RANGE
                                                               : READING_VALID;
}

void seconds_write(Buffer *out, Seconds seconds, int width)
{
    if (seconds.whole < 0) {
        buffer_append_char(out, '-');
        seconds = seconds_negate(seconds);
    }
    buffer_printf(out, "%0*" PRId64, width, seconds.whole);
    if (seconds.fraction) {
        int places = 18;
        for (; seconds.fraction % 10 == 0; places--) {
            seconds.fraction /= 10;
        }
        buffer_printf(out, ".%0*" PRId64, places, seconds.fraction);
    }
}

void moment_write_zone(Buffer *out, const Moment *moment)
{
    int minutes = abs(moment->zone);
    if (minutes) {
        buffer_printf(out, "%c%02d:%02d", moment->zone < 0 ? '-' : '+', minutes / 60, minutes % 60);
    } else if (moment->zoned) {
        buffer_append_char(out, 'Z');
    }
}

void moment_write(Buffer *out, const Moment *moment, unsigned parts)
{
    Civil civil = moment_civil(moment);
    if (parts & PART_YEAR) {
        buffer_printf(out, "%s%04lld", civil.year < 0 ? "-" : "", llabs(civil.year));
    } else if (parts & PART_DATE) {
        buffer_append_string(out, parts & PART_MONTH ? "-" : "--");
    }
    if (parts & PART_MONTH) {
        buffer_printf(out, "-%02d", civil.month);
    }
    if (parts & PART_DAY) {
        buffer_printf(out, "-%02d", civil.day);
    }
    if (parts & PART_TIME) {
        int time = (int)civil.time.whole;
        buffer_printf(out, "%s%02d:%02d:", parts & PART_DATE ? "T" : "", time / 3600,
                      time / 60 % 60);
        seconds_write(out, (Seconds){time % 60, civil.time.fraction}, 2);
    }
    moment_write_zone(out, moment);
}

static void write_field(Buffer *out, Seconds amount, char letter)
{
    if (amount.whole || amount.fraction) {
        seconds_write(out, amount, 1);
        buffer_append_char(out, letter);
    }
}

void duration_write(Buffer *out, const Duration *duration, unsigned parts)
{
    bool negative = duration->months < 0 || duration->seconds.whole < 0;
    Duration size = negative ? duration_negate(*duration) : *duration;
    int64_t time = size.seconds.whole % SECONDS_IN_DAY;
    buffer_append_string(out, negative ? "-P" : "P");
    write_field(out, (Seconds){size.months / 12, 0}, 'Y');
    write_field(out, (Seconds){size.months % 12, 0}, 'M');
    write_field(out, (Seconds){size.seconds.whole / SECONDS_IN_DAY, 0}, 'D');
    if (time || size.seconds.fraction) {
        buffer_append_char(out, 'T');
        write_field(out, (Seconds){time / 3600, 0}, 'H');
        write_field(out, (Seconds){time / 60 % 60, 0}, 'M');
        write_field(out, (Seconds){time % 60, size.seconds.fraction}, 'S');
    } else if (!size.months && !size.seconds.whole) {
        buffer_append_string(out, parts & PART_TIME ? "T0S" : "0M");
    }
}
