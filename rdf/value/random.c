/* RAND, UUID and STRUUID. */
#include "rdf/value/call.h"

#include <errno.h>
#include <sys/random.h>

static Status draw(const Call *call, void *bytes, size_t count)
{
    if (getentropy(bytes, count) != 0) {
        return FAIL(call->context->error, STATUS_IO, "the system gives no random numbers: %s",
                    strerror(errno));
    }
    return STATUS_OK;
}

/* SplitMix64, seeded by the system when it is first needed. */
Status apply_rand(const Call *call)
{
    uint64_t *state = &call->context->random;
    if (!*state) {
        TRY(draw(call, state, sizeof *state));
    }
    *state += 0x9E3779B97F4A7C15U;
    uint64_t bits = (*state ^ *state >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    bits ^= bits >> 31;
    *call->result = (Value){.type = VALUE_DOUBLE, .real = (double)(bits >> 11) * 0x1p-53};
    return STATUS_OK;
}

Status apply_uuid(const Call *call)
{
    uint16_t words[8];
    TRY(draw(call, words, sizeof words));
    unsigned version = (words[3] & 0x0FFFU) | 0x4000U;
    unsigned variant = (words[4] & 0x3FFFU) | 0x8000U;
    bool as_iri = call->variant == VALUE_IRI;
    buffer_printf(call_draft(call), "%s%04x%04x-%04x-%04x-%04x-%04x%04x%04x",
                  as_iri ? "urn:uuid:" : "", words[0], words[1], words[2], version, variant,
                  words[5], words[6], words[7]);
    Text text;
    TRY(call_keep_draft(call, &text));
    *call->result = as_iri ? value_of_term(term_iri(text)) : value_of_string(text);
    return STATUS_OK;
}
