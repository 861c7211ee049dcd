/* The hash functions. This file owns Nettle. */
#include "rdf/value/call.h"

#include <nettle/md5.h>
#include <nettle/nettle-meta.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>

#include "rdf/value/lexical.h"

enum {
    SLICE = 1024 /* bytes for each tick of the budget */
};

Status apply_digest(const Call *call)
{
    static const struct nettle_hash *const hashes[] = {
        [DIGEST_MD5] = &nettle_md5,       [DIGEST_SHA1] = &nettle_sha1,
        [DIGEST_SHA256] = &nettle_sha256, [DIGEST_SHA384] = &nettle_sha384,
        [DIGEST_SHA512] = &nettle_sha512,
    };
    if (call->arguments[0].type != VALUE_STRING) {
        return STATUS_OK;
    }
    const struct nettle_hash *hash = hashes[call->variant];
    union {
        struct md5_ctx md5;
        struct sha1_ctx sha1;
        struct sha256_ctx sha256;
        struct sha512_ctx sha512;
    } state;
    hash->init(&state);
    for (Text rest = call->arguments[0].term.text; rest.length;) {
        TRY(budget_tick(call->context->budget));
        Text slice = scan_take(&rest, rest.length < SLICE ? rest.length : SLICE);
        hash->update(&state, slice.length, (const uint8_t *)slice.bytes);
    }
    uint8_t digest[SHA512_DIGEST_SIZE];
    hash->digest(&state, hash->digest_size, digest);

    Buffer *draft = call_draft(call);
    for (size_t i = 0; i < hash->digest_size; i++) {
        buffer_append_char(draft, "0123456789abcdef"[digest[i] >> 4]);
        buffer_append_char(draft, "0123456789abcdef"[digest[i] & 15]);
    }
    return call_return_draft(call, NULL);
}
