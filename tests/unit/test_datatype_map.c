#include "rdf/base/array.h"
#include "rdf/value/datatype_map.h"
#include "tests/unit/terms.h"

#define RATIONAL "^<" OWL_NAMESPACE "rational>"
#define PLAIN "^<" RDF_NAMESPACE "PlainLiteral>"
#define XML "^<" RDF_NAMESPACE "XMLLiteral>"

/* Each row spells one value, and no two rows the same. */
static const char *const VALUES[][5] = {
    {"01^int", "1.0^decimal", "+1^positiveInteger", "3/3" RATIONAL},
    {"0^integer", "-0.0^decimal", "0/7" RATIONAL},
    {"-1^byte"},
    {"200^unsignedByte"},
    {"-200^short"},
    {"40000^int"},
    {"-40000^int"},
    {"3000000000^long"},
    {"-3000000000^long"},
    {"5000000000^long"},
    {"70000^int"},
    {"300^int"},
    {"10000000000000000000^unsignedLong"},
    {"100000000000000000000^integer", "100000000000000000000.0^decimal"},
    {"-100000000000000000000^integer"},
    {"0.5^decimal", "2/4" RATIONAL},
    {"1/3" RATIONAL, "2/6" RATIONAL},
    {"0.333333333333333333333333^decimal"},
    {"1.0e0^double", "1^double"},
    {"1^float", "1.00000001^float"},
    {"0^double"},
    {"-0^double"},
    {"NaN^double"},
    {"true^boolean", "1^boolean"},
    {"en", "en^language", "en^token", "en@" PLAIN},
    {"a_b^NCName"},
    {"a:b^Name"},
    {"1", "1^NMTOKEN"},
    {"a b^token"},
    {" a^normalizedString"},
    {"a\n"},
    {"en@en", "en@EN", "en@En" PLAIN},
    {"en^anyURI"},
    {"0aFF^hexBinary", "0AfF^hexBinary"},
    {"Cv8=^base64Binary", "C v 8 =^base64Binary"},
    {"2020-01-01T00:00:00Z^dateTimeStamp", "2019-12-31T24:00:00.0+00:00^dateTime"},
    {"2020-01-01T01:00:00+01:00^dateTime"},
    {"2020-01-01T00:00:00^dateTime"},
    {"<a x='1' y='2'/>" XML, "<a y=\"2\" x=\"1\"></a>" XML},
};

static const char *const XSD_NAMES[] = {"decimal",
                                        "integer",
                                        "long",
                                        "int",
                                        "short",
                                        "byte",
                                        "unsignedLong",
                                        "unsignedInt",
                                        "unsignedShort",
                                        "unsignedByte",
                                        "nonNegativeInteger",
                                        "positiveInteger",
                                        "nonPositiveInteger",
                                        "negativeInteger",
                                        "double",
                                        "float",
                                        "boolean",
                                        "string",
                                        "normalizedString",
                                        "token",
                                        "NMTOKEN",
                                        "Name",
                                        "NCName",
                                        "language",
                                        "anyURI",
                                        "hexBinary",
                                        "base64Binary",
                                        "dateTime",
                                        "dateTimeStamp"};

static LiteralTyping key_of(const char *spelling, Buffer *key)
{
    Arena arena = {0};
    buffer_truncate(key, 0);
    LiteralTyping typing = owl_literal_key(term_spelled(&arena, spelling), key);
    arena_free(&arena);
    return typing;
}

static const OwlDatatype *datatype_at(size_t index)
{
    static const char *const others[] = {OWL_NAMESPACE "rational", RDF_NAMESPACE "PlainLiteral",
                                         RDF_NAMESPACE "XMLLiteral", RDFS_NAMESPACE "Literal", ""};
    Buffer iri = {0};
    if (index < COUNT_OF(XSD_NAMES)) {
        buffer_printf(&iri, XSD_NAMESPACE "%s", XSD_NAMES[index]);
    } else {
        buffer_append_string(&iri, others[index - COUNT_OF(XSD_NAMES)]);
    }
    const OwlDatatype *datatype = owl_datatype_named(buffer_text(&iri));
    assert_true(datatype || !iri.length);
    buffer_free(&iri);
    return datatype;
}

static void test_keys_are_equal_exactly_for_one_value(void **state)
{
    (void)state;
    Buffer first = {0};
    Buffer other = {0};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
        key_of(VALUES[i][0], &first);
        for (size_t j = 0; j < COUNT_OF(VALUES); j++) {
            for (const char *const *spelling = VALUES[j]; *spelling; spelling++) {
                assert_int_equal(key_of(*spelling, &other), LITERAL_WELL_TYPED);
                assert_int_equal(text_equal(buffer_text(&first), buffer_text(&other)), i == j);
            }
        }
    }
    buffer_free(&first);
    buffer_free(&other);
}

static void test_literals_without_a_value(void **state)
{
    (void)state;
    static const char *const ill_typed[] = {"128^byte",
                                            "1.5^integer",
                                            "1/0" RATIONAL,
                                            "1/-2" RATIONAL,
                                            "1^<" OWL_NAMESPACE "real>",
                                            "yes^boolean",
                                            "a  b^token",
                                            "1a^Name",
                                            "a:b^NCName",
                                            "abcdefghi^language",
                                            "abc^hexBinary",
                                            "Cv9=^base64Binary",
                                            "2020-01-01T00:00:00^dateTimeStamp",
                                            "a" PLAIN,
                                            "<a>" XML,
                                            "<p:a/>" XML};
    Buffer key = {0};
    for (size_t i = 0; i < COUNT_OF(ill_typed); i++) {
        assert_int_equal(key_of(ill_typed[i], &key), LITERAL_ILL_TYPED);
    }
    assert_int_equal(key_of("2020-01-01^date", &key), LITERAL_OUTSIDE_MAP);
    assert_false(
        owl_datatype_has(owl_datatype_named(TEXT(XSD_NAMESPACE "string")), buffer_text(&key)));
    assert_true(
        owl_datatype_has(owl_datatype_named(TEXT(RDFS_NAMESPACE "Literal")), buffer_text(&key)));
    buffer_free(&key);
}

/* The values above tell every two datatypes apart, so they decide both relations. */
static void test_containment_and_disjointness_agree_with_membership(void **state)
{
    (void)state;
    Buffer keys[COUNT_OF(VALUES)] = {0};
    for (size_t k = 0; k < COUNT_OF(VALUES); k++) {
        key_of(VALUES[k][0], &keys[k]);
    }
    for (size_t i = 0; datatype_at(i); i++) {
        for (size_t j = 0; datatype_at(j); j++) {
            const OwlDatatype *a = datatype_at(i);
            const OwlDatatype *b = datatype_at(j);
            bool shared = false;
            bool only_in_b = false;
            for (size_t k = 0; k < COUNT_OF(VALUES); k++) {
                bool in_a = owl_datatype_has(a, buffer_text(&keys[k]));
                bool in_b = owl_datatype_has(b, buffer_text(&keys[k]));
                shared |= in_a && in_b;
                only_in_b |= in_b && !in_a;
            }
            assert_int_equal(owl_datatype_contains(a, b), !only_in_b);
            assert_int_equal(owl_datatypes_disjoint(a, b), !shared);
        }
    }
    for (size_t k = 0; k < COUNT_OF(VALUES); k++) {
        buffer_free(&keys[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_keys_are_equal_exactly_for_one_value),
        cmocka_unit_test(test_literals_without_a_value),
        cmocka_unit_test(test_containment_and_disjointness_agree_with_membership),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
