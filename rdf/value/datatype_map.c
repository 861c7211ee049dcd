/* Values fall into families that share none. Within a family the datatypes form a chain, from wide
 * to narrow, except that the integer types are intervals. So a datatype is a set of families, a
 * place in the chain, and perhaps an interval. A key is the value's family, the narrowest place in
 * the chain that holds it, and a canonical form. */
#include "rdf/value/datatype_map.h"

#include "rdf/base/array.h"
#include "rdf/store/vocabulary.h"
#include "rdf/value/canonical.h"
#include "rdf/value/lexical.h"
#include "rdf/value/unicode.h"
#include "rdf/value/xsd.h"

typedef enum {
    FAMILY_NUMBER,
    FAMILY_FLOAT,
    FAMILY_DOUBLE,
    FAMILY_BOOLEAN,
    FAMILY_STRING,
    FAMILY_TAGGED,
    FAMILY_HEX,
    FAMILY_BASE64,
    FAMILY_URI,
    FAMILY_TIME,
    FAMILY_XML,
    FAMILY_UNKNOWN,
} Family;

/* The chains. The widest datatype of each family is at 0. */
enum {
    RATIONAL = 1,
    DECIMAL,
    INTEGER,

    NORMALIZED = 1,
    TOKEN,
    NAME_TOKEN,
    NAME,
    NAME_WITHOUT_COLON,
    LANGUAGE,

    ZONED = 1,
};

enum {
    KEY_HEAD = 2
};

struct OwlDatatype {
    const char *iri;
    unsigned families;
    int narrowness;
};

#define ONLY(family) (1U << FAMILY_##family)
#define XSD(name, family, narrowness)                                                              \
    {                                                                                              \
        XSD_NAMESPACE name, ONLY(family), narrowness                                               \
    }

static const OwlDatatype DATATYPES[] = {
    XSD("string", STRING, 0),
    XSD("integer", NUMBER, INTEGER),
    XSD("decimal", NUMBER, DECIMAL),
    XSD("double", DOUBLE, 0),
    XSD("float", FLOAT, 0),
    XSD("boolean", BOOLEAN, 0),
    XSD("dateTime", TIME, 0),
    XSD("dateTimeStamp", TIME, ZONED),
    XSD("long", NUMBER, INTEGER),
    XSD("int", NUMBER, INTEGER),
    XSD("short", NUMBER, INTEGER),
    XSD("byte", NUMBER, INTEGER),
    XSD("unsignedLong", NUMBER, INTEGER),
    XSD("unsignedInt", NUMBER, INTEGER),
    XSD("unsignedShort", NUMBER, INTEGER),
    XSD("unsignedByte", NUMBER, INTEGER),
    XSD("nonNegativeInteger", NUMBER, INTEGER),
    XSD("positiveInteger", NUMBER, INTEGER),
    XSD("nonPositiveInteger", NUMBER, INTEGER),
    XSD("negativeInteger", NUMBER, INTEGER),
    XSD("normalizedString", STRING, NORMALIZED),
    XSD("token", STRING, TOKEN),
    XSD("NMTOKEN", STRING, NAME_TOKEN),
    XSD("Name", STRING, NAME),
    XSD("NCName", STRING, NAME_WITHOUT_COLON),
    XSD("language", STRING, LANGUAGE),
    XSD("hexBinary", HEX, 0),
    XSD("base64Binary", BASE64, 0),
    XSD("anyURI", URI, 0),
    {OWL_NAMESPACE "real", ONLY(NUMBER), 0},
    {OWL_NAMESPACE "rational", ONLY(NUMBER), RATIONAL},
    {RDF_NAMESPACE "langString", ONLY(TAGGED), 0},
    {RDF_NAMESPACE "PlainLiteral", ONLY(STRING) | ONLY(TAGGED), 0},
    {RDF_NAMESPACE "XMLLiteral", ONLY(XML), 0},
    {RDFS_NAMESPACE "Literal", ~0U, 0},
};

const OwlDatatype *owl_datatype_named(Text iri)
{
    for (size_t i = 0; i < COUNT_OF(DATATYPES); i++) {
        if (text_equal(text_of(DATATYPES[i].iri), iri)) {
            return &DATATYPES[i];
        }
    }
    return NULL;
}

/* Returns NULL unless the datatype is one of the integer types. */
static const XsdType *interval_of(const OwlDatatype *datatype)
{
    bool is_integer = datatype->families == ONLY(NUMBER) && datatype->narrowness == INTEGER;
    return is_integer ? xsd_type_named(text_of(datatype->iri)) : NULL;
}

static bool admits(const XsdType *interval, Text integer)
{
    Exact exact;
    return exact_read(integer, &exact) && xsd_admits(interval, &exact);
}

static bool admits_bound(const XsdType *interval, const char *bound)
{
    return bound && admits(interval, text_of(bound));
}

bool owl_datatype_contains(const OwlDatatype *outer, const OwlDatatype *inner)
{
    if (inner->families & ~outer->families || inner->narrowness < outer->narrowness) {
        return false;
    }
    const XsdType *wide = interval_of(outer);
    const XsdType *narrow = interval_of(inner);
    return !wide || ((!wide->least || admits_bound(wide, narrow->least)) &&
                     (!wide->most || admits_bound(wide, narrow->most)));
}

static bool holds_an_end(const XsdType *interval, const XsdType *other)
{
    return admits_bound(interval, other->least) || admits_bound(interval, other->most);
}

bool owl_datatypes_disjoint(const OwlDatatype *a, const OwlDatatype *b)
{
    const XsdType *x = interval_of(a);
    const XsdType *y = interval_of(b);
    if (x && y && x != y) {
        return !holds_an_end(x, y) && !holds_an_end(y, x);
    }
    return !(a->families & b->families);
}

bool owl_datatype_has(const OwlDatatype *datatype, Text key)
{
    const XsdType *interval = interval_of(datatype);
    return key.length >= KEY_HEAD && datatype->families & 1U << (key.bytes[0] - 'a') &&
           key.bytes[1] - '0' >= datatype->narrowness &&
           (!interval || admits(interval, text_after(key, KEY_HEAD)));
}

static void write_head(Buffer *key, Family family, int narrowness)
{
    buffer_append_char(key, (char)('a' + family));
    buffer_append_char(key, (char)('0' + narrowness));
}

static bool is_language(Text text)
{
    bool valid = is_language_tag(text);
    do {
        valid &= scan_up_to(&text, "-").length <= 8;
    } while (scan_char(&text, '-'));
    return valid;
}

/* Returns -1 if the text holds something that is no character of XML Schema. */
static int narrowness_of_string(Text text)
{
    int narrowness = text.length ? NAME_WITHOUT_COLON : TOKEN;
    uint32_t previous = ' ';
    for (Text rest = text; rest.length && narrowness >= 0;) {
        bool first = rest.length == text.length;
        uint32_t c = unicode_next(&rest);
        int most = NAME_WITHOUT_COLON;
        if (c == 0 || (c > ' ' && !unicode_in_xml(c))) {
            most = -1;
        } else if (c == '\t' || c == '\n' || c == '\r') {
            most = 0;
        } else if (c == ' ' && (previous == ' ' || !rest.length)) {
            most = NORMALIZED;
        } else if (!unicode_in_name(c, first)) {
            most = unicode_in_name(c, false) ? NAME_TOKEN : TOKEN;
        } else if (c == ':') {
            most = NAME;
        }
        narrowness = most < narrowness ? most : narrowness;
        previous = c;
    }
    return narrowness == NAME_WITHOUT_COLON && is_language(text) ? LANGUAGE : narrowness;
}

static Reading write_string(Buffer *key, Text text, Text tag)
{
    int narrowness = narrowness_of_string(text);
    write_head(key, tag.length ? FAMILY_TAGGED : FAMILY_STRING, tag.length ? 0 : narrowness);
    for (size_t i = 0; i < tag.length; i++) {
        buffer_append_char(key, (char)ascii_lower(tag.bytes[i]));
    }
    buffer_append_char(key, '@');
    buffer_append(key, text);
    return narrowness < 0 ? READING_INVALID : READING_VALID;
}

/* "text@tag", where the tag may be empty. */
static Reading write_plain_literal(Buffer *key, Text form)
{
    const char *at = form.length ? memrchr(form.bytes, '@', form.length) : NULL;
    if (!at) {
        return READING_INVALID;
    }
    Text text = scan_take(&form, (size_t)(at - form.bytes));
    Text tag = text_after(form, 1);
    return !tag.length || is_language(tag) ? write_string(key, text, tag) : READING_INVALID;
}

static void write_exact(Buffer *key, const Exact *exact)
{
    DigitRoom room;
    write_head(key, FAMILY_NUMBER, exact_digits(exact, &room).fraction.length ? DECIMAL : INTEGER);
    exact_write(key, exact);
}

static Reading write_rational(Buffer *key, Text form)
{
    Value top;
    Value bottom;
    const XsdType *integer = xsd_type_of(VALUE_INTEGER);
    if (xsd_read(integer, scan_up_to(&form, "/"), &top) != READING_VALID ||
        !scan_char(&form, '/') || scan_char(&form, '+') ||
        xsd_read(integer, form, &bottom) != READING_VALID || exact_sign(&bottom.exact) <= 0) {
        return READING_INVALID;
    }
    Arena arena = {0};
    Status status = exact_reduce(&top.exact, &bottom.exact, &arena);
    if (status == STATUS_OK && exact_compare(&bottom.exact, &(Exact){.units = 1}) == 0) {
        write_exact(key, &top.exact);
    } else if (status == STATUS_OK) {
        write_head(key, FAMILY_NUMBER, RATIONAL);
        exact_write(key, &top.exact);
        buffer_append_char(key, '/');
        exact_write(key, &bottom.exact);
    }
    arena_free(&arena);
    key->failed |= status == STATUS_NO_MEMORY;
    return status == STATUS_OK ? READING_VALID : READING_OUT_OF_RANGE;
}

static Reading write_xsd_value(Buffer *key, const XsdType *datatype, Text form)
{
    Value value = {0};
    Reading reading = xsd_read(datatype, form, &value);
    if (reading != READING_VALID) {
        return reading;
    }
    if (type_is_exact(value.type)) {
        write_exact(key, &value.exact);
        return reading;
    }
    static const Family families[] = {[VALUE_FLOAT] = FAMILY_FLOAT,
                                      [VALUE_DOUBLE] = FAMILY_DOUBLE,
                                      [VALUE_BOOLEAN] = FAMILY_BOOLEAN,
                                      [VALUE_DATE_TIME] = FAMILY_TIME};
    write_head(key, families[value.type], value.type == VALUE_DATE_TIME && value.moment.zoned);
    xsd_write(key, &value);
    return reading;
}

static Reading write_canonical(Buffer *key, Family family, bool (*write)(Buffer *, Text), Text form)
{
    write_head(key, family, 0);
    return write(key, form) ? READING_VALID : READING_INVALID;
}

static Reading write_typed(Buffer *key, const OwlDatatype *datatype, Text form)
{
    const XsdType *xsd = xsd_type_named(text_of(datatype->iri));
    switch (datatype->families) {
    case ONLY(STRING):
        return narrowness_of_string(form) >= datatype->narrowness
                   ? write_string(key, form, TEXT(""))
                   : READING_INVALID;
    case ONLY(STRING) | ONLY(TAGGED):
        return write_plain_literal(key, form);
    case ONLY(HEX):
        return write_canonical(key, FAMILY_HEX, canonical_hex, form);
    case ONLY(BASE64):
        return write_canonical(key, FAMILY_BASE64, canonical_base64, form);
    case ONLY(XML):
        return write_canonical(key, FAMILY_XML, canonical_xml, form);
    case ONLY(URI):
        write_head(key, FAMILY_URI, 0);
        buffer_append(key, form);
        return narrowness_of_string(form) < 0 ? READING_INVALID : READING_VALID;
    default:
        if (xsd) {
            return write_xsd_value(key, xsd, form);
        }
        /* Of the rest, only owl:rational has lexical forms. */
        return datatype->narrowness == RATIONAL ? write_rational(key, form) : READING_INVALID;
    }
}

LiteralTyping owl_literal_key(TermView literal, Buffer *key)
{
    size_t start = key->length;
    const OwlDatatype *datatype = owl_datatype_named(literal.datatype);
    Reading reading = READING_OUT_OF_RANGE;
    if (!literal.datatype.length) {
        reading = write_string(key, literal.text, literal.language);
    } else if (datatype && datatype->families != ~0U) {
        reading = write_typed(key, datatype, literal.text);
    }
    if (reading == READING_VALID) {
        return LITERAL_WELL_TYPED;
    }
    buffer_truncate(key, start);
    write_head(key, FAMILY_UNKNOWN, 0);
    term_write(key, literal);
    return reading == READING_INVALID ? LITERAL_ILL_TYPED : LITERAL_OUTSIDE_MAP;
}
