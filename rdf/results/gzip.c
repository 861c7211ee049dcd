#include "rdf/results/outlet.h"

#define ZLIB_CONST
#include <zlib.h>

#include "rdf/base/array.h"
#include "rdf/value/lexical.h"

enum {
    CHUNK = 64 * 1024,
    GZIP_WINDOW = 16 + MAX_WBITS, /* the 16 asks for gzip's header */
    MEMORY_LEVEL = 8,
};

typedef struct {
    Outlet outlet;
    Outlet *target;
    z_stream stream;
    unsigned char chunk[CHUNK];
} Gzip;

static Status compress_slice(Gzip *gzip, Text slice, bool last)
{
    z_stream *stream = &gzip->stream;
    stream->next_in = (const unsigned char *)slice.bytes;
    stream->avail_in = (unsigned)slice.length;
    bool ended = false;
    while (stream->avail_in || (last && !ended)) {
        ended = deflate(stream, last ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_END;
        if (ended || !stream->avail_out) {
            Text full = {(const char *)gzip->chunk, CHUNK - stream->avail_out};
            stream->next_out = gzip->chunk;
            stream->avail_out = CHUNK;
            TRY(gzip->target->write(gzip->target, full, ended));
        }
    }
    return STATUS_OK;
}

static Status gzip_write(Outlet *outlet, Text bytes, bool last)
{
    while (bytes.length > CHUNK) {
        TRY(compress_slice((Gzip *)outlet, scan_take(&bytes, CHUNK), false));
    }
    return compress_slice((Gzip *)outlet, bytes, last);
}

Status gzip_outlet_new(Outlet *target, Outlet **outlet)
{
    Gzip *gzip = malloc(sizeof *gzip);
    if (!gzip) {
        return STATUS_NO_MEMORY;
    }
    gzip->outlet.write = gzip_write;
    gzip->target = target;
    gzip->stream = (z_stream){.next_out = gzip->chunk, .avail_out = CHUNK};
    if (deflateInit2(&gzip->stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        free(gzip);
        return STATUS_NO_MEMORY;
    }
    *outlet = &gzip->outlet;
    return STATUS_OK;
}

void gzip_outlet_free(Outlet *outlet)
{
    if (outlet) {
        deflateEnd(&((Gzip *)outlet)->stream);
        free(outlet);
    }
}
