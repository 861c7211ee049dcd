/* Carries an answer from the thread that computes it to the one that sends it.
 *
 * A query pushes its answer, while the HTTP library pulls. So the query runs on a thread of its
 * own, and waits whenever STREAM_CAPACITY bytes are unsent: memory stays constant however slow the
 * client is. The sender first waits for the query to end or to fill the stream, so that a small
 * answer goes out whole, and an early failure with its proper status. */
#pragma once

#include "rdf/base/budget.h"
#include "rdf/base/buffer.h"
#include "rdf/results/outlet.h"

enum {
    STREAM_CAPACITY = 256 * 1024,
    THREAD_STACK = 8 << 20,
};

typedef struct Stream Stream;

typedef Status Producer(void *context, Outlet *outlet);

/* Runs `produce` on a new thread, which keeps to `budget` also while it waits. */
Status stream_start(Producer *produce, void *context, Budget *budget, Stream **stream);

/* Waits until the stream is full or the producer has ended, and returns true for the latter. */
bool stream_settle(Stream *stream);

/* Waits for more bytes, and puts them in place of those in `bytes`. There are none at the end. */
void stream_take(Stream *stream, Buffer *bytes);

/* Waits for the producer to end, and returns its status. Whatever it writes from now on fails. */
Status stream_finish(Stream *stream);

/* Finishes the stream if that has not been done. */
void stream_free(Stream *stream);
