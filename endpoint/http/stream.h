/* Carries the answers of one connection from the thread that computes them to the one that sends.
 *
 * A query pushes its answer, while the HTTP library pulls. So the query runs on a second thread,
 * and waits whenever STREAM_CAPACITY bytes are unsent: memory stays constant however slow the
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

Status stream_new(Stream **stream);

/* No producer may be running. */
void stream_free(Stream *stream);

/* Runs `produce` on the stream's thread, which keeps to `budget` also while it waits. */
void stream_start(Stream *stream, Producer *produce, void *context, Budget *budget);

/* Waits until the stream is full or the producer has ended, and returns true for the latter. */
bool stream_settle(Stream *stream);

/* Waits for more bytes, and puts them in place of those in `bytes`. There are none at the end. */
void stream_take(Stream *stream, Buffer *bytes);

/* Drops what is unsent, waits for the producer to end, and returns its status. Whatever it writes
 * meanwhile fails. After this the stream may be started again. */
Status stream_finish(Stream *stream);
