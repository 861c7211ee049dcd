QUERY_FIXTURE = tests/unit/query_fixture.c tests/unit/query_fixture.h

check_PROGRAMS += tests/unit/ask_fixture
tests_unit_ask_fixture_SOURCES = tests/unit/ask_fixture.c $(QUERY_FIXTURE)

EXTRA_DIST += tests/fuzz
