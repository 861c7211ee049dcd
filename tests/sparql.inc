QUERY_FIXTURE = tests/unit/query_fixture.c tests/unit/query_fixture.h
QUERY_CHECKS = tests/unit/query_checks.c tests/unit/query_checks.h $(QUERY_FIXTURE)

check_PROGRAMS += tests/unit/ask_fixture
tests_unit_ask_fixture_SOURCES = tests/unit/ask_fixture.c $(QUERY_FIXTURE)

check_PROGRAMS += tests/unit/test_query_syntax
tests_unit_test_query_syntax_SOURCES = tests/unit/test_query_syntax.c $(QUERY_CHECKS)
tests_unit_test_query_syntax_LDADD = $(TEST_LIBS)

check_PROGRAMS += tests/unit/test_query_answers
tests_unit_test_query_answers_SOURCES = tests/unit/test_query_answers.c $(QUERY_CHECKS)
tests_unit_test_query_answers_LDADD = $(TEST_LIBS)

check_PROGRAMS += tests/unit/test_query_plans
tests_unit_test_query_plans_SOURCES = tests/unit/test_query_plans.c $(QUERY_CHECKS)
tests_unit_test_query_plans_LDADD = $(TEST_LIBS)

EXTRA_DIST += tests/fuzz
