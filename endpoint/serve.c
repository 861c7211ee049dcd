/* `tertium serve`. */
#include "endpoint/commands.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "endpoint/http/server.h"

static Status open_access_log(Site *site, Error *error)
{
    const char *path = site->options->access_log;
    if (!path) {
        return STATUS_OK;
    }
    site->access_log = strcmp(path, "-") == 0 ? stderr : fopen(path, "ae");
    if (!site->access_log) {
        return FAIL(error, STATUS_IO, "cannot write the access log %s: %s", path, strerror(errno));
    }
    return STATUS_OK;
}

/* Until the server runs there is nothing to save, so being told to stop is done at once. */
static void stop_at_once(int signal_number)
{
    (void)signal_number;
    _exit(EXIT_SUCCESS);
}

static Status serve(Job *job, Site *site)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTERM, stop_at_once);

    /* What can fail quickly comes before the loading, which may be long. */
    TRY(listener_bind(&site->listener, job->options->listen, job->error));
    TRY(open_access_log(site, job->error));
    TRY(knowledge_load(job));
    TRY(knowledge_entail(job));
    site->triples = snapshot_count(job->knowledge.store->snapshot, ROW_ASSERTED);
    site->started = clock_seconds();

    /* The server's threads inherit the mask, so only this one takes the signals. */
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    Server *server;
    TRY(server_start(site, &server, job->error));
    console_say(job->console, "listening on %s", site->listener.url.bytes);
    int received;
    sigwait(&stops, &received);
    server_stop(server, site);
    return STATUS_OK;
}

Status command_serve(Job *job)
{
    Site site = {.options = job->options, .knowledge = &job->knowledge};
    Status status = serve(job, &site);
    listener_close(&site.listener);
    if (site.access_log && site.access_log != stderr) {
        fclose(site.access_log);
    }
    return status;
}
