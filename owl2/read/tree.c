#include "owl2/read/tree.h"

#include "rdf/io/scan.h"
#include "rdf/io/utf8.h"
#include "rdf/store/vocabulary.h"

Status builder_init(Builder *builder, Document *document)
{
    *builder = (Builder){.document = document};
    size_t count;
    const Construct *table = construct_table(&count);
    for (uint32_t i = 0; i < count; i++) {
        TRY(hash_add(&builder->constructs, hash_text(text_of(table[i].name), 0), i));
    }
    return STATUS_OK;
}

void builder_free(Builder *builder)
{
    arena_free(&builder->nodes);
    hash_free(&builder->constructs);
}

const Construct *builder_find(const Builder *builder, Text name)
{
    size_t count;
    const Construct *table = construct_table(&count);
    HashProbe probe = hash_probe(&builder->constructs, hash_text(name, 0));
    for (uint32_t i; hash_next(&builder->constructs, &probe, &i);) {
        if (text_equal(text_of(table[i].name), name)) {
            return &table[i];
        }
    }
    return NULL;
}

static Tree *allocate(Builder *builder, Sort sort)
{
    Tree *tree = NULL;
    BUILD(builder, ARENA_NEW(&builder->nodes, &tree, 1));
    if (tree) {
        tree->sort = sort;
        tree->place = builder->place;
    }
    return tree;
}

Tree *tree_new(Builder *builder, const Construct *construct)
{
    Tree *tree = allocate(builder, construct->sort);
    if (tree) {
        tree->construct = construct;
    }
    return tree;
}

Tree *tree_of(Builder *builder, Text name, Tree *const *arguments, size_t count)
{
    Tree *tree = tree_new(builder, builder_find(builder, name));
    for (size_t i = 0; i < count; i++) {
        tree_add(tree, arguments[i]);
    }
    return tree;
}

Tree *tree_id(Builder *builder, TermId term)
{
    static const Sort SORTS[] = {[TERM_NONE] = SORT_IRI,
                                 [TERM_IRI] = SORT_IRI,
                                 [TERM_BLANK] = SORT_BLANK,
                                 [TERM_LITERAL] = SORT_LITERAL};
    Tree *tree = allocate(builder, SORTS[term_id_kind(term)]);
    if (tree) {
        tree->term = term;
    }
    return tree;
}

Tree *tree_term(Builder *builder, TermView term)
{
    TermId id = NO_TERM;
    BUILD(builder, document_term(builder->document, term, &id));
    return tree_id(builder, id);
}

Tree *tree_number(Builder *builder, Text digits)
{
    if (!builder->status && (!digits.length || scan_past_digits(digits, 0) < digits.length)) {
        digits = utf8_excerpt(digits);
        builder->status =
            FAIL_AT(builder->document->error, STATUS_BAD_INPUT, builder->place,
                    "'%.*s' is no cardinality, which is 0, 1, 2 and so on", TEXT_ARGS(digits));
    }
    Tree *tree = tree_term(
        builder, term_literal(digits, TEXT(XSD_NAMESPACE "nonNegativeInteger"), TEXT("")));
    if (tree) {
        tree->sort = SORT_NUMBER;
    }
    return tree;
}

void tree_add(Tree *tree, Tree *child)
{
    if (tree && child) {
        Trees *trees = child->sort == SORT_ANNOTATION ? &tree->annotations : &tree->arguments;
        *(trees->last ? &trees->last->next : &trees->first) = child;
        trees->last = child;
        trees->count++;
        child->next = NULL;
    }
}
