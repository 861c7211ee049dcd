/* The bytes of a file or of memory, unpacked if they are gzipped. This module owns zlib. */
#pragma once

#include <stdio.h>

#include "rdf/base/status.h"
#include "rdf/base/text.h"

/* Everything is borrowed for as long as the bytes are read. */
typedef struct {
    const char *name; /* for messages */
    FILE *file;       /* NULL to read `content` */
    Text content;
    size_t max_size; /* after unpacking; 0 for no limit */
} ByteSource;

typedef struct Bytes Bytes;

Status bytes_open(ByteSource source, Bytes **bytes, Error *error);
void bytes_close(Bytes *bytes);

/* Gives the next block, which lives until the next call. It is empty at the end. */
Status bytes_next(Bytes *bytes, Text *block, Error *error);
