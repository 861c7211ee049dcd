#include "endpoint/knowledge.h"

#include "owl2/read/read.h"

Budget job_budget(const Job *job)
{
    const Options *options = job->options;
    if (options->command == COMMAND_SERVE) {
        return (Budget){0};
    }
    return (Budget){.deadline = options->timeout > 0 ? job->console->started + options->timeout : 0,
                    .max_memory = options->max_memory};
}

static void on_progress(void *console, const char *source, size_t triples)
{
    console_progress(console, "%zu triples read, now from %s", triples, source);
}

Status knowledge_load(Job *job)
{
    const Options *options = job->options;
    Knowledge *knowledge = &job->knowledge;
    LoadOptions loading = {
        .syntax = options->syntax ? syntax_named(options->syntax) : SYNTAX_UNKNOWN,
        .imports = (ImportPolicy)options->imports,
        .max_download = options_max_download(options),
        .fetch_timeout = options_fetch_timeout(options),
        .progress = on_progress,
        .context = job->console,
    };
    Budget budget = job_budget(job);
    TRY(store_new(&knowledge->store));
    TRY(owl_load_sources(knowledge->store, options->sources.items, options->sources.count, &loading,
                         &budget, job->error));
    knowledge->assertions =
        dataset_of_assertions(knowledge->store->dictionary, knowledge->store->snapshot);
    console_clear_progress(job->console);
    console_phase_done(job->console, "load");
    return STATUS_OK;
}

void knowledge_free(Knowledge *knowledge)
{
    store_free(knowledge->store);
    *knowledge = (Knowledge){0};
}

const ModelReport *knowledge_report(const Knowledge *knowledge)
{
    (void)knowledge;
    return NULL;
}

const char *knowledge_verdict(const Knowledge *knowledge)
{
    (void)knowledge;
    return "unchecked";
}

const Dataset *knowledge_dataset(const Knowledge *knowledge, bool entailed)
{
    (void)entailed;
    return &knowledge->assertions;
}
