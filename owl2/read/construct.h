/* The grammar of OWL 2 and of SWRL rules, as one table. Functional syntax and OWL/XML name their
 * constructs alike, and each row also says how the construct maps to triples. */
#pragma once

#include "rdf/store/term.h"

/* What may stand in an argument's place. The letters are those of a construct's signature. */
typedef enum {
    SORT_CLASS = 'c',
    SORT_CLASS_EXPRESSION = 'C',
    SORT_OBJECT_PROPERTY = 'o',
    SORT_OBJECT_EXPRESSION = 'O',
    SORT_SUBPROPERTY = 'P', /* an object property expression, or a chain */
    SORT_DATA_PROPERTY = 'd',
    SORT_KEY = 'K',
    SORT_ANNOTATION_PROPERTY = 'a',
    SORT_DATATYPE = 't',
    SORT_DATA_RANGE = 'R',
    SORT_FACET = 'F',
    SORT_NAMED_INDIVIDUAL = 'i',
    SORT_INDIVIDUAL = 'I',
    SORT_ENTITY = 'E',
    SORT_IRI = 'U',
    SORT_BLANK = '_',
    SORT_LITERAL = 'L',
    SORT_NUMBER = 'N',
    SORT_SUBJECT = 'S', /* of an annotation */
    SORT_VALUE = 'V',
    SORT_ANNOTATION = '@',
    SORT_ITEM = '!', /* of an ontology: an axiom, an import or an annotation */
    SORT_BODY = 'B',
    SORT_HEAD = 'H',
    SORT_ATOM = 'A',
    SORT_VARIABLE = 'v',
    SORT_INDIVIDUAL_ARGUMENT = 'X',
    SORT_DATA_ARGUMENT = 'Y',
} Sort;

/* The triples of a construct with the arguments a, b, ...; x is a fresh blank node. */
typedef enum {
    FORM_ENTITY,         /* a */
    FORM_LIST,           /* (a b ...) */
    FORM_OF_ONE,         /* x type TYPE; PREDICATE a */
    FORM_OF_LIST,        /* x type TYPE; PREDICATE (a b ...) */
    FORM_RESTRICTION,    /* x onProperty a; PREDICATE b */
    FORM_CARDINALITY,    /* x onProperty b; PREDICATE a, or with c: TYPE a; onClass c */
    FORM_FACETS,         /* x onDatatype a; withRestrictions (b ...) */
    FORM_FACET,          /* x a b */
    FORM_DECLARATION,    /* a type the TYPE of a's construct */
    FORM_TYPE,           /* a type TYPE */
    FORM_TRIPLE,         /* a PREDICATE b */
    FORM_SERIES,         /* a PREDICATE b. b PREDICATE c ... */
    FORM_PAIR_OR_SET,    /* a PREDICATE b, or with more: x type TYPE; members (a b ...) */
    FORM_TRIPLE_OF_LIST, /* a PREDICATE (b ...) */
    FORM_MEMBERSHIP,     /* b type a */
    FORM_ASSERTION,      /* b a c */
    FORM_NEGATION,       /* x sourceIndividual b; assertionProperty a; PREDICATE c */
    FORM_IMPORT,
    FORM_ANNOTATION,
    FORM_RULE,
    FORM_ATOMS,
    FORM_ATOM,
    FORM_VARIABLE,
} Form;

typedef struct {
    const char *name;
    /* A sort for each argument. After one of them, '?', '*' or '+' may say how often it comes. */
    const char *signature;
    Sort sort;
    Form form;
    TermId predicate;
    TermId type;
    const char *swrl_type; /* local names in SWRL's namespace */
    const char *swrl_predicate;
} Construct;

const Construct *construct_table(size_t *count);

/* Whether the construct takes this many arguments. */
bool construct_takes(const Construct *construct, size_t count);

/* The sort of one argument out of `count`, which the construct must take. */
Sort construct_argument(const Construct *construct, size_t index, size_t count);

/* Appends what the construct takes, in words. */
void construct_describe(const Construct *construct, Buffer *out);

bool sort_admits(Sort wanted, Sort found);

/* Such as "a class expression". */
const char *sort_name(Sort sort);

/* The class that a bare IRI in this place belongs to, such as owl:Class; or NO_TERM. */
TermId sort_entity_type(Sort sort);
