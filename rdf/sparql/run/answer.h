/* Turns the solutions of a plan into the answer of each form of query. */
#pragma once

#include "rdf/sparql/run/run.h"

Status answer_query(Execution *run, Step *solutions, ResultSink *sink);
