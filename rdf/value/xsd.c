#include "rdf/value/xsd.h"

#include "rdf/base/array.h"
#include "rdf/store/vocabulary.h"

#define XSD(name) .iri = {XSD_NAMESPACE name, sizeof(XSD_NAMESPACE name) - 1}
#define INTEGER(name, from, to)                                                                    \
    {                                                                                              \
        XSD(name), VALUE_INTEGER, .least = (from), .most = (to)                                    \
    }

/* The first datatype of each ValueType is its widest. */
static const XsdType TYPES[] = {
    {XSD("integer"), VALUE_INTEGER},
    {XSD("decimal"), VALUE_DECIMAL},
    {XSD("double"), VALUE_DOUBLE},
    {XSD("float"), VALUE_FLOAT},
    {XSD("boolean"), VALUE_BOOLEAN},
    {XSD("string"), VALUE_STRING},
    {XSD("dateTime"), VALUE_DATE_TIME, PART_DATE | PART_TIME},
    {XSD("date"), VALUE_DATE, PART_DATE},
    INTEGER("int", "-2147483648", "2147483647"),
    INTEGER("long", "-9223372036854775808", "9223372036854775807"),
    INTEGER("short", "-32768", "32767"),
    INTEGER("byte", "-128", "127"),
    INTEGER("nonNegativeInteger", "0", NULL),
    INTEGER("positiveInteger", "1", NULL),
    INTEGER("nonPositiveInteger", NULL, "0"),
    INTEGER("negativeInteger", NULL, "-1"),
    INTEGER("unsignedLong", "0", "18446744073709551615"),
    INTEGER("unsignedInt", "0", "4294967295"),
    INTEGER("unsignedShort", "0", "65535"),
    INTEGER("unsignedByte", "0", "255"),
    {XSD("dateTimeStamp"), VALUE_DATE_TIME, PART_DATE | PART_TIME, .needs_zone = true},
    {XSD("time"), VALUE_TIME, PART_TIME},
    {XSD("gYearMonth"), VALUE_YEAR_MONTH, PART_YEAR | PART_MONTH},
    {XSD("gYear"), VALUE_YEAR, PART_YEAR},
    {XSD("gMonthDay"), VALUE_MONTH_DAY, PART_MONTH | PART_DAY},
    {XSD("gMonth"), VALUE_MONTH, PART_MONTH},
    {XSD("gDay"), VALUE_DAY, PART_DAY},
    {XSD("duration"), VALUE_DURATION, PART_MONTH | PART_TIME},
    {XSD("yearMonthDuration"), VALUE_YEAR_MONTH_DURATION, PART_MONTH},
    {XSD("dayTimeDuration"), VALUE_DAY_TIME_DURATION, PART_TIME},
};

const XsdType *xsd_type_named(Text iri)
{
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (text_equal(TYPES[i].iri, iri)) {
            return &TYPES[i];
        }
    }
    return NULL;
}

const XsdType *xsd_type_of(ValueType type)
{
    const XsdType *datatype = TYPES;
    while (datatype->type != type) {
        datatype++;
    }
    return datatype;
}

static int compare_with_bound(const Exact *integer, const char *bound)
{
    Exact exact = {0};
    exact_read(text_of(bound), &exact);
    return exact_compare(integer, &exact);
}

bool xsd_admits(const XsdType *datatype, const Exact *integer)
{
    return (!datatype->least || compare_with_bound(integer, datatype->least) >= 0) &&
           (!datatype->most || compare_with_bound(integer, datatype->most) <= 0);
}

static bool read_scalar(const XsdType *datatype, Text text, Value *value)
{
    switch (datatype->type) {
    case VALUE_INTEGER:
        return exact_read(text, &value->exact) && !memchr(text.bytes, '.', text.length) &&
               xsd_admits(datatype, &value->exact);
    case VALUE_DECIMAL:
        return exact_read(text, &value->exact);
    case VALUE_FLOAT:
    case VALUE_DOUBLE:
        return real_read(text, datatype->type == VALUE_FLOAT, &value->real);
    case VALUE_BOOLEAN:
        value->boolean = text_equal(text, TEXT("true")) || text_equal(text, TEXT("1"));
        return value->boolean || text_equal(text, TEXT("false")) || text_equal(text, TEXT("0"));
    default:
        return true;
    }
}

Reading xsd_read(const XsdType *datatype, Text text, Value *value)
{
    value->type = datatype->type;
    if (type_is_duration(datatype->type)) {
        return duration_read(text, datatype->parts, &value->duration);
    }
    if (type_is_moment(datatype->type)) {
        Reading reading = moment_read(text, datatype->parts, &value->moment);
        return datatype->needs_zone && !value->moment.zoned ? READING_INVALID : reading;
    }
    return read_scalar(datatype, text, value) ? READING_VALID : READING_INVALID;
}

void xsd_write(Buffer *out, const Value *value)
{
    if (type_is_exact(value->type)) {
        exact_write(out, &value->exact);
    } else if (value_is_number(value)) {
        real_write(out, value->real, value->type == VALUE_FLOAT);
    } else if (type_is_moment(value->type)) {
        moment_write(out, &value->moment, xsd_type_of(value->type)->parts);
    } else if (type_is_duration(value->type)) {
        duration_write(out, &value->duration, xsd_type_of(value->type)->parts);
    } else {
        buffer_append_string(out, value->boolean ? "true" : "false");
    }
}

double value_real(const Value *number, ValueType type)
{
    if (type_is_exact(number->type)) {
        return real_of_exact(&number->exact, type == VALUE_FLOAT);
    }
    return type == VALUE_FLOAT ? (float)number->real : number->real;
}
