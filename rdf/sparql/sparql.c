#include "rdf/sparql/sparql.h"

#include "rdf/sparql/parse/parser.h"
#include "rdf/sparql/plan/planner.h"
#include "rdf/sparql/run/answer.h"

Status query_parse(Text text, const ParseOptions *options, Query **query, Error *error)
{
    TRY(ALLOCATE(query, 1));
    Parser parser;
    Status status = parser_start(&parser, text, options, *query, error);
    if (status == STATUS_OK) {
        status = parse_query(&parser);
    }
    parser_finish(&parser);
    if (status != STATUS_OK) {
        query_free(*query);
        *query = NULL;
    }
    return status;
}

void query_free(Query *query)
{
    if (query) {
        query_clear(query);
        free(query);
    }
}

QueryForm query_form(const Query *query)
{
    return query->form;
}

Status query_execute(const Query *query, const Dataset *dataset, const QueryOptions *options,
                     Budget *budget, ResultSink *sink, Error *error)
{
    Execution run;
    Step *solutions;
    Status status = run_start(&run, query, dataset, options, budget, error);
    if (status == STATUS_OK) {
        status = plan_query(&run, &solutions);
    }
    if (status == STATUS_OK) {
        status = answer_query(&run, solutions, sink);
    }
    run_finish(&run);
    return status;
}
