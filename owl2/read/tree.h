/* An axiom as a reader has parsed it, before it is checked and mapped to triples.
 *
 * Building reports no failure. A node that cannot be made is NULL, every function here takes NULL,
 * and the builder remembers why. */
#pragma once

#include "owl2/read/construct.h"
#include "rdf/io/document.h"

typedef struct Tree Tree;

typedef struct {
    Tree *first;
    Tree *last;
    size_t count;
} Trees;

struct Tree {
    const Construct *construct; /* NULL in a leaf */
    Sort sort;
    TermId term; /* of a leaf */
    Place place;
    Trees arguments;
    Trees annotations;
    Tree *next;
};

typedef struct {
    Document *document;
    Arena nodes;
    Place place; /* for the next nodes */
    Status status;
    HashTable constructs;
} Builder;

/* Free the builder also if this fails. */
Status builder_init(Builder *builder, Document *document);
void builder_free(Builder *builder);

/* Returns NULL if there is no construct of this name. */
const Construct *builder_find(const Builder *builder, Text name);

Tree *tree_new(Builder *builder, const Construct *construct);

/* Makes a construct with its arguments: TREE(builder, "SubClassOf", a, b). */
#define TREE(builder, name, ...)                                                                   \
    tree_of(builder, TEXT(name), (Tree *[]){__VA_ARGS__}, COUNT_OF(((Tree *[]){__VA_ARGS__})))
Tree *tree_of(Builder *builder, Text name, Tree *const *arguments, size_t count);

/* Leaves. */
Tree *tree_term(Builder *builder, TermView term);
Tree *tree_id(Builder *builder, TermId term);

/* Fails unless the text is digits. */
Tree *tree_number(Builder *builder, Text digits);

/* Makes `child`, which no other tree holds, the next argument or annotation. */
void tree_add(Tree *tree, Tree *child);
