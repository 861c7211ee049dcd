#include "endpoint/federation.h"

#include "rdf/results/reader.h"
#include "rdf/value/unicode.h"

static Status call_service(void *context, Text endpoint, Text text, Budget *budget,
                           ResultSink *sink, Error *error)
{
    const Options *options = context;
    Buffer url = {0};
    Buffer form = {0};
    buffer_append(&url, endpoint);
    buffer_append_string(&form, "query=");
    unicode_append_percent_encoded(&form, text);
    FetchRequest request = {
        .url = buffer_text(&url).bytes,
        .accept = READABLE_RESULTS,
        .content_type = "application/x-www-form-urlencoded",
        .body = buffer_text(&form),
        .restricted = true,
        .allowed = options->allowed_fetches.items,
        .allowed_count = options->allowed_fetches.count,
        .max_size = options_max_download(options),
        .timeout = options_fetch_timeout(options),
    };
    FetchResponse response = {0};
    Status status =
        url.failed || form.failed ? STATUS_NO_MEMORY : fetch(&request, budget, &response, error);
    if (status == STATUS_OK) {
        status = budget_charge(budget, response.body.length);
        status = status
                     ? status
                     : results_read(buffer_text(&response.body), request.url, budget, sink, error);
        budget_release(budget, response.body.length);
    }
    fetch_response_free(&response);
    buffer_free(&url);
    buffer_free(&form);
    return status;
}

QueryOptions federated_query_options(const Options *options)
{
    return (QueryOptions){.all_truths = options->truth == TRUTH_OPTION_ALL,
                          .service = call_service,
                          .service_context = (void *)options};
}
