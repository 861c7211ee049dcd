/* The datatypes of XML Schema whose values SPARQL knows. */
#pragma once

#include "rdf/value/value.h"

typedef struct {
    Text iri;
    ValueType type;
    unsigned parts;    /* of a date, time or duration */
    const char *least; /* of an integer; NULL for no bound */
    const char *most;
    bool needs_zone;
} XsdType;

/* Returns NULL if the IRI is not one of them. */
const XsdType *xsd_type_named(Text iri);

/* The widest datatype of a number, boolean, string, date, time or duration. */
const XsdType *xsd_type_of(ValueType type);

/* Sets the type and the union of `value`, but not its term. */
Reading xsd_read(const XsdType *datatype, Text text, Value *value);

/* Appends the canonical form of a value that has an xsd_type_of() other than xsd:string. */
void xsd_write(Buffer *out, const Value *value);

/* Whether a whole number is within the datatype's bounds. */
bool xsd_admits(const XsdType *datatype, const Exact *integer);

static inline bool type_is_exact(ValueType type)
{
    return type == VALUE_INTEGER || type == VALUE_DECIMAL;
}

static inline bool type_is_moment(ValueType type)
{
    return type >= VALUE_DATE_TIME && type <= VALUE_DAY;
}

static inline bool type_is_duration(ValueType type)
{
    return type >= VALUE_DURATION && type <= VALUE_DAY_TIME_DURATION;
}

static inline bool type_is_string(ValueType type)
{
    return type == VALUE_STRING || type == VALUE_TAGGED_STRING;
}

/* Any number, as an xsd:float or an xsd:double. */
double value_real(const Value *number, ValueType type);
