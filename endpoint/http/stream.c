#include "endpoint/http/stream.h"

#include <pthread.h>
#include <time.h>

#include "rdf/base/array.h"

enum {
    NAP_NANOSECONDS = 10 * 1000 * 1000, /* between looks at the budget */
    NANOSECONDS = 1000 * 1000 * 1000,
};

struct Stream {
    Outlet outlet;
    Producer *produce;
    void *context;
    Budget *budget;
    pthread_t thread;
    bool joined;

    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t changed;
    Buffer unsent;
    bool flowing; /* the sender wants bytes as they come */
    bool abandoned;
    bool ended;
    Status status;
};

static void nap(Stream *stream)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += NAP_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_cond_clockwait(&stream->changed, &stream->lock, CLOCK_MONOTONIC, &until);
}

static Status write_bytes(Outlet *outlet, Text bytes, bool last)
{
    (void)last;
    Stream *stream = (Stream *)outlet;
    Status status = STATUS_OK;
    pthread_mutex_lock(&stream->lock);
    while (stream->unsent.length >= STREAM_CAPACITY && !stream->abandoned && status == STATUS_OK) {
        nap(stream);
        status = budget_check(stream->budget);
    }
    if (status == STATUS_OK) {
        buffer_append(&stream->unsent, bytes);
        status = stream->abandoned ? STATUS_CANCELLED : buffer_status(&stream->unsent);
    }
    if (stream->flowing || stream->unsent.length >= STREAM_CAPACITY) {
        pthread_cond_broadcast(&stream->changed);
    }
    pthread_mutex_unlock(&stream->lock);
    return status;
}

static void *run_producer(void *context)
{
    Stream *stream = context;
    Status status = stream->produce(stream->context, &stream->outlet);
    pthread_mutex_lock(&stream->lock);
    stream->status = status;
    stream->ended = true;
    pthread_mutex_unlock(&stream->lock);
    pthread_cond_broadcast(&stream->changed);
    return NULL;
}

Status stream_start(Producer *produce, void *context, Budget *budget, Stream **stream)
{
    Stream *made;
    TRY(ALLOCATE(&made, 1));
    *made = (Stream){{write_bytes},
                     produce,
                     context,
                     budget,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    int fault = pthread_create(&made->thread, &attributes, run_producer, made);
    pthread_attr_destroy(&attributes);
    if (fault) {
        free(made);
        return STATUS_NO_MEMORY;
    }
    *stream = made;
    return STATUS_OK;
}

/* Returns with the lock held. */
static void await(Stream *stream, size_t length)
{
    pthread_mutex_lock(&stream->lock);
    while (!stream->ended && stream->unsent.length < length) {
        pthread_cond_wait(&stream->changed, &stream->lock);
    }
}

bool stream_settle(Stream *stream)
{
    await(stream, STREAM_CAPACITY);
    bool ended = stream->ended;
    stream->flowing = true;
    pthread_mutex_unlock(&stream->lock);
    return ended;
}

void stream_take(Stream *stream, Buffer *bytes)
{
    Buffer spare = *bytes;
    buffer_truncate(&spare, 0);
    await(stream, 1);
    *bytes = stream->unsent;
    stream->unsent = spare;
    pthread_cond_broadcast(&stream->changed);
    pthread_mutex_unlock(&stream->lock);
}

Status stream_finish(Stream *stream)
{
    if (!stream->joined) {
        pthread_mutex_lock(&stream->lock);
        stream->abandoned = true;
        pthread_cond_broadcast(&stream->changed);
        pthread_mutex_unlock(&stream->lock);
        pthread_join(stream->thread, NULL);
        stream->joined = true;
    }
    return stream->status;
}

void stream_free(Stream *stream)
{
    if (stream) {
        stream_finish(stream);
        pthread_cond_destroy(&stream->changed);
        pthread_mutex_destroy(&stream->lock);
        buffer_free(&stream->unsent);
        free(stream);
    }
}
