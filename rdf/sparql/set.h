/* A set of small numbers, such as the variables of a query. It is a plain value: a zeroed one is
 * empty, and none owns memory. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SET_CAPACITY = 2048,
    SET_WORDS = SET_CAPACITY / 64
};

typedef struct {
    uint64_t words[SET_WORDS];
} Set;

static inline void set_add(Set *set, uint32_t member)
{
    set->words[member / 64] |= (uint64_t)1 << member % 64;
}

/* Any number may be asked for. */
static inline bool set_has(const Set *set, uint32_t number)
{
    return number < SET_CAPACITY && (set->words[number / 64] >> number % 64 & 1);
}

static inline void set_unite(Set *set, const Set *other)
{
    for (int i = 0; i < SET_WORDS; i++) {
        set->words[i] |= other->words[i];
    }
}

static inline Set set_common(const Set *a, const Set *b)
{
    Set common;
    for (int i = 0; i < SET_WORDS; i++) {
        common.words[i] = a->words[i] & b->words[i];
    }
    return common;
}

static inline Set set_without(const Set *a, const Set *b)
{
    Set rest;
    for (int i = 0; i < SET_WORDS; i++) {
        rest.words[i] = a->words[i] & ~b->words[i];
    }
    return rest;
}

static inline bool sets_meet(const Set *a, const Set *b)
{
    uint64_t common = 0;
    for (int i = 0; i < SET_WORDS; i++) {
        common |= a->words[i] & b->words[i];
    }
    return common != 0;
}

static inline bool set_is_empty(const Set *set)
{
    return !sets_meet(set, set);
}

static inline bool set_within(const Set *a, const Set *b)
{
    Set rest = set_without(a, b);
    return set_is_empty(&rest);
}

/* The least member that is not below `from`, or SET_CAPACITY. */
static inline uint32_t set_next(const Set *set, uint32_t from)
{
    for (; from < SET_CAPACITY; from = (from / 64 + 1) * 64) {
        uint64_t rest = set->words[from / 64] >> from % 64;
        if (rest) {
            return from + (uint32_t)__builtin_ctzll(rest);
        }
    }
    return SET_CAPACITY;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `member` is declared */
#define FOR_MEMBERS(member, set)                                                                   \
    for (uint32_t member = set_next(set, 0); member < SET_CAPACITY;                                \
         member = set_next(set, member + 1))
/* NOLINTEND(bugprone-macro-parentheses) */

static inline uint32_t set_count(const Set *set)
{
    uint32_t count = 0;
    FOR_MEMBERS (member, set) {
        count++;
    }
    return count;
}
