/* SERVICE: asking other endpoints, within --allow-fetch. */
#pragma once

#include "endpoint/options.h"
#include "rdf/sparql/sparql.h"

/* The options of a query that may use SERVICE. They borrow `options`. */
QueryOptions federated_query_options(const Options *options);
