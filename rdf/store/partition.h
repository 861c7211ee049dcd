/* Terms in classes of equals, each with a representative. In a zeroed partition every term stands
 * alone. Finding takes one read; n merges take n log n steps in all. */
#pragma once

#include "rdf/base/array.h"
#include "rdf/store/term.h"

typedef struct {
    TermId representative; /* NO_TERM for a term that stands alone */
    TermId next;           /* the members of a class form a ring */
    uint32_t size;         /* valid at the representative */
} Membership;

typedef struct {
    ARRAY(Membership) by_index;
    IdArray merged; /* the terms that do not stand alone */
} Partition;

/* Returns NULL for a term that stands alone. */
static inline const Membership *partition_membership(const Partition *partition, TermId term)
{
    uint32_t index = term_id_index(term);
    if (index >= partition->by_index.count || term_id_kind(term) == TERM_NONE) {
        return NULL;
    }
    const Membership *membership = &partition->by_index.items[index];
    return membership->representative ? membership : NULL;
}

static inline TermId partition_find(const Partition *partition, TermId term)
{
    const Membership *membership = partition_membership(partition, term);
    return membership ? membership->representative : term;
}

/* The next member of the term's class. Repeating this comes back to the term. */
static inline TermId partition_next(const Partition *partition, TermId term)
{
    const Membership *membership = partition_membership(partition, term);
    return membership ? membership->next : term;
}

uint32_t partition_size(const Partition *partition, TermId term);

/* Joins the classes of two terms of a dictionary. The larger keeps its representative. */
Status partition_merge(Partition *partition, TermId a, TermId b);
void partition_free(Partition *partition);
