#include "rdf/io/bytes.h"

#include <errno.h>

#define ZLIB_CONST
#include <zlib.h>

#include "rdf/base/array.h"
#include "rdf/io/scan.h"

enum {
    BLOCK_SIZE = 1 << 16,
    GZIP_ONLY = 16 + MAX_WBITS
};

struct Bytes {
    ByteSource source;
    Text pending; /* read, and not yet given out or unpacked */
    size_t total;
    bool gzipped;
    bool between_members; /* a gzip file is a series of members */
    z_stream zlib;
    char stored[BLOCK_SIZE];
    char unpacked[BLOCK_SIZE];
};

static Place place_of(const Bytes *bytes)
{
    return (Place){.source = bytes->source.name};
}

/* Leaves `pending` empty only at the end. */
static Status refill(Bytes *bytes, Error *error)
{
    ByteSource *source = &bytes->source;
    if (bytes->pending.length) {
        return STATUS_OK;
    }
    if (!source->file) {
        size_t left = source->content.length;
        if (left) {
            bytes->pending = scan_take(&source->content, left < BLOCK_SIZE ? left : BLOCK_SIZE);
        }
        return STATUS_OK;
    }
    bytes->pending = (Text){bytes->stored, fread(bytes->stored, 1, BLOCK_SIZE, source->file)};
    if (ferror(source->file)) {
        return FAIL_AT(error, STATUS_IO, place_of(bytes), "cannot read it: %s", strerror(errno));
    }
    return STATUS_OK;
}

Status bytes_open(ByteSource source, Bytes **bytes, Error *error)
{
    TRY(ALLOCATE(bytes, 1));
    (*bytes)->source = source;
    (*bytes)->pending = TEXT("");
    Status status = refill(*bytes, error);
    if (!status && text_starts_with((*bytes)->pending, TEXT("\x1F\x8B"))) {
        (*bytes)->gzipped = inflateInit2(&(*bytes)->zlib, GZIP_ONLY) == Z_OK;
        status = (*bytes)->gzipped ? STATUS_OK : STATUS_NO_MEMORY;
    }
    if (status) {
        bytes_close(*bytes);
        *bytes = NULL;
    }
    return status;
}

void bytes_close(Bytes *bytes)
{
    if (bytes && bytes->gzipped) {
        inflateEnd(&bytes->zlib);
    }
    free(bytes);
}

static Status inflate_pending(Bytes *bytes, Error *error)
{
    z_stream *zlib = &bytes->zlib;
    if (bytes->between_members) {
        inflateReset(zlib);
    }
    zlib->next_in = (const Bytef *)bytes->pending.bytes;
    zlib->avail_in = (uInt)bytes->pending.length;
    int result = inflate(zlib, Z_NO_FLUSH);
    bytes->pending = (Text){(const char *)zlib->next_in, zlib->avail_in};
    bytes->between_members = result == Z_STREAM_END;
    switch (result) {
    case Z_OK:
    case Z_STREAM_END:
        return STATUS_OK;
    case Z_MEM_ERROR:
        return STATUS_NO_MEMORY;
    case Z_BUF_ERROR:
        return FAIL_AT(error, STATUS_BAD_INPUT, place_of(bytes),
                       "the gzip data ends early: the file is cut off; get it again");
    default:
        return FAIL_AT(error, STATUS_BAD_INPUT, place_of(bytes),
                       "the gzip data is damaged (%s); get the file again",
                       zlib->msg ? zlib->msg : "no reason given");
    }
}

static Status unpack(Bytes *bytes, Text *block, Error *error)
{
    bytes->zlib.next_out = (Bytef *)bytes->unpacked;
    bytes->zlib.avail_out = BLOCK_SIZE;
    while (bytes->zlib.avail_out) {
        TRY(refill(bytes, error));
        if (bytes->between_members && !bytes->pending.length) {
            break;
        }
        if (bytes->between_members && scan_word(&bytes->pending, TEXT("\0"))) {
            continue; /* padding, which gzip ignores too */
        }
        TRY(inflate_pending(bytes, error));
    }
    *block = (Text){bytes->unpacked, BLOCK_SIZE - bytes->zlib.avail_out};
    return STATUS_OK;
}

Status bytes_next(Bytes *bytes, Text *block, Error *error)
{
    if (bytes->gzipped) {
        TRY(unpack(bytes, block, error));
    } else {
        TRY(refill(bytes, error));
        *block = scan_take(&bytes->pending, bytes->pending.length);
    }
    bytes->total += block->length;
    if (bytes->source.max_size && bytes->total > bytes->source.max_size) {
        return FAIL_AT(error, STATUS_LIMIT, place_of(bytes),
                       "it unpacks to more than the limit of %zu bytes (--max-download)",
                       bytes->source.max_size);
    }
    return STATUS_OK;
}
