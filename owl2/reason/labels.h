/* Sets of concepts that are assumed, each kept once and known by a number. */
#pragma once

#include "owl2/normal/form.h"

typedef uint32_t Label;

enum {
    UNCONDITIONAL, /* the empty set */
    MAX_ASSUMPTIONS = 12
};

#define TOO_MANY_ASSUMPTIONS NOT_FOUND

/* A zeroed collection holds only the empty set. */
typedef struct {
    IdArray members;
    IdArray ends; /* of label 1 and those after it */
    HashTable by_content;
} Labels;

/* In ascending order. The span lives until the next label is made. */
IdSpan label_members(const Labels *labels, Label label);

bool label_within(const Labels *labels, Label inner, Label outer);

/* These may give TOO_MANY_ASSUMPTIONS, and pass it on. Adding ANYTHING changes nothing. */
Status label_union(Labels *labels, Label a, Label b, Label *both);
Status label_with(Labels *labels, Label label, Concept concept, Label *larger);

void labels_free(Labels *labels);
