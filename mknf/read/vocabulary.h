/* Reads the rules that a store holds as triples of the mknf: vocabulary. */
#pragma once

#include "mknf/read/rule.h"

/* A malformed rule is an error, and so is an mknf: term that is unknown or out of place. */
Status rules_read(const Store *store, Program *program, IdArray *individuals, size_t *count,
                  Error *error);
