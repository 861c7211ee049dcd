/* A query that runs for a client. */
#pragma once

#include "endpoint/http/exchange.h"
#include "rdf/sparql/sparql.h"

typedef struct {
    Query *query;
    const Dataset *dataset;
    QueryOptions options;
    Format format;
    double timeout; /* seconds from the request's arrival; 0 for none */
} Question;

/* Parses the question's query within its limits. Returns false if it has refused the request. */
bool question_parse(Exchange *exchange, Question *question, Text text, ParseOptions options);

/* Takes the query over, runs it, and fills in the reply: with the whole answer or a refusal if the
 * query ends soon enough, and otherwise as one to be streamed. */
void answer_start(Exchange *exchange, const Question *question);

/* Puts the next piece of a streamed answer in place of `bytes`. At the end there is none, and the
 * status says whether the answer was whole. */
Status answer_next(Answer *answer, Buffer *bytes);

/* Stops the query if it still runs, frees the answer, and returns how the query ended. */
Status answer_close(Answer *answer);
