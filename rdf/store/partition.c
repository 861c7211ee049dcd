#include "rdf/store/partition.h"

static Membership *membership_of(Partition *partition, TermId term)
{
    return &partition->by_index.items[term_id_index(term)];
}

uint32_t partition_size(const Partition *partition, TermId term)
{
    const Membership *membership = partition_membership(partition, partition_find(partition, term));
    return membership ? membership->size : 1;
}

static Status enrol(Partition *partition, TermId term)
{
    if (!partition_membership(partition, term)) {
        TRY(ARRAY_EXTEND(&partition->by_index, (size_t)term_id_index(term) + 1));
        TRY(ARRAY_PUSH(&partition->merged, term));
        *membership_of(partition, term) = (Membership){term, term, 1};
    }
    return STATUS_OK;
}

Status partition_merge(Partition *partition, TermId a, TermId b)
{
    a = partition_find(partition, a);
    b = partition_find(partition, b);
    if (a == b) {
        return STATUS_OK;
    }
    TRY(enrol(partition, a));
    TRY(enrol(partition, b));
    TermId winner = partition_size(partition, a) >= partition_size(partition, b) ? a : b;
    Membership *kept = membership_of(partition, winner);
    Membership *lost = membership_of(partition, winner == a ? b : a);
    for (Membership *member = lost; member->representative != winner;) {
        member->representative = winner;
        member = membership_of(partition, member->next);
    }
    TermId next = kept->next;
    kept->next = lost->next;
    lost->next = next;
    kept->size += lost->size;
    return STATUS_OK;
}

void partition_free(Partition *partition)
{
    ARRAY_FREE(&partition->by_index);
    ARRAY_FREE(&partition->merged);
}
