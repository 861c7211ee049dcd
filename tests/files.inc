check_PROGRAMS += tests/unit/test_fetch tests/unit/test_load tests/unit/test_redland
tests_unit_test_fetch_LDADD = $(TEST_LIBS)
tests_unit_test_load_LDADD = $(TEST_LIBS)
tests_unit_test_redland_LDADD = $(TEST_LIBS)
