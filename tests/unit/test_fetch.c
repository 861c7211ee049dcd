/* POST, and the allowed prefixes, against a server on loopback. */
#include "tests/unit/check.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdatomic.h>
#include <stdio.h>

#include "rdf/base/array.h"
#include "rdf/io/fetch.h"

typedef struct {
    struct MHD_Daemon *daemon;
    char url[32];
    atomic_int requests;
    char body[32];
} Server;

/* "?to=LOCATION" redirects. Anything else gets its method, Accept header and body back. */
static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, void **begun)
{
    (void)path;
    (void)version;
    Server *server = context;
    if (!*begun || *upload_size) {
        snprintf(server->body, sizeof server->body, "%.*s", (int)*upload_size,
                 upload ? upload : "");
        *upload_size = 0;
        *begun = server;
        return MHD_YES;
    }
    server->requests++;
    const char *accept = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Accept");
    const char *target = MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "to");
    char text[128];
    snprintf(text, sizeof text, "%s %s %s", method, accept, server->body);
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(text), text, MHD_RESPMEM_MUST_COPY);
    MHD_add_response_header(response, "Content-Type", "Text/Plain; Charset=\"latin1\"");
    if (target) {
        MHD_add_response_header(response, "Location", target);
    }
    enum MHD_Result result = MHD_queue_response(
        connection, target ? MHD_HTTP_TEMPORARY_REDIRECT : MHD_HTTP_OK, response);
    MHD_destroy_response(response);
    return result;
}

static int start(void **state)
{
    Server *server = *state = calloc(1, sizeof *server);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    server->daemon = MHD_start_daemon(MHD_USE_INTERNAL_POLLING_THREAD, 0, NULL, NULL, answer,
                                      server, MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_END);
    assert_non_null(server->daemon);
    snprintf(server->url, sizeof server->url, "http://127.0.0.1:%d",
             MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port);
    return setenv("no_proxy", "*", true);
}

static int stop(void **state)
{
    MHD_stop_daemon(((Server *)*state)->daemon);
    free(*state);
    return 0;
}

static void a_post_survives_a_redirect(void **state)
{
    Server *server = *state;
    char url[64];
    snprintf(url, sizeof url, "%s/a/b?to=c", server->url);
    FetchRequest request = {
        .url = url, .accept = "x/y\r\nInjected: 1", .content_type = "a/b", .body = TEXT("ASK {}")};
    FetchResponse response;
    assert_ok(fetch(&request, &(Budget){0}, &response, &(Error){0}));
    assert_string_equal(buffer_text(&response.body).bytes, "POST x/y ASK {}");
    assert_string_equal(buffer_text(&response.url).bytes + strlen(server->url), "/a/c");
    assert_string_equal(buffer_text(&response.media_type).bytes, "text/plain");
    assert_string_equal(buffer_text(&response.charset).bytes, "latin1");
    fetch_response_free(&response);
}

static void only_allowed_prefixes_are_reached(void **state)
{
    static const struct {
        const char *path;
        Status status;
        int requests;
    } CASES[] = {
        {"/open/a", STATUS_OK, 1},
        {"/open/a?to=b", STATUS_OK, 2},
        {"/closed", STATUS_FORBIDDEN, 0},
        {"/open/../closed", STATUS_FORBIDDEN, 0},
        {"/open/%2E%2e/closed", STATUS_FORBIDDEN, 0},
        {"/open/..%2Fclosed", STATUS_FORBIDDEN, 0},
        {"/open/a?to=/closed", STATUS_FORBIDDEN, 1},
        {"/open/a?to=file:///no/such/file", STATUS_FORBIDDEN, 1},
    };
    Server *server = *state;
    char open[64];
    char shorter_port[32];
    snprintf(open, sizeof open, "%s/open/", server->url);
    snprintf(shorter_port, sizeof shorter_port, "%.*s", (int)strlen(server->url) - 1, server->url);
    const char *const allowed[] = {shorter_port, open};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char url[128];
        snprintf(url, sizeof url, "%s%s", server->url, CASES[i].path);
        FetchRequest request = {
            .url = url, .restricted = true, .allowed = allowed, .allowed_count = COUNT_OF(allowed)};
        FetchResponse response;
        server->requests = 0;
        assert_int_equal(fetch(&request, &(Budget){0}, &response, &(Error){0}), CASES[i].status);
        assert_int_equal(server->requests, CASES[i].requests);
        fetch_response_free(&response);
    }
}

static void a_body_counts_against_the_budget(void **state)
{
    Budget budget = {.max_memory = 3};
    FetchResponse response;
    FetchRequest request = {.url = ((Server *)*state)->url};
    assert_int_equal(fetch(&request, &budget, &response, &(Error){0}), STATUS_MEMORY_LIMIT);
    assert_int_equal(budget.memory, 0);
    fetch_response_free(&response);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_post_survives_a_redirect),
        cmocka_unit_test(only_allowed_prefixes_are_reached),
        cmocka_unit_test(a_body_counts_against_the_budget),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
