check_PROGRAMS += tests/unit/test_value tests/unit/test_datatype_map tests/unit/test_results
tests_unit_test_value_LDADD = $(TEST_LIBS)
tests_unit_test_datatype_map_LDADD = $(TEST_LIBS)
tests_unit_test_results_LDADD = $(TEST_LIBS)
EXTRA_DIST += tests/unit/terms.h
