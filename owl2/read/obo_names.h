/* The IRIs of OBO's identifiers and tags, as the OBO Foundry's OWL files have them. Like the other
 * makers of trees, these functions leave a failure with the builder. */
#pragma once

#include "owl2/read/obo_stanza.h"
#include "owl2/read/tree.h"
#include "rdf/io/namespaces.h"

#define OBO_NAMESPACE "http://purl.obolibrary.org/obo/"
#define OBO_IN_OWL_NAMESPACE "http://www.geneontology.org/formats/oboInOwl#"

/* What a [Typedef] says about its relation, which other stanzas need to know. */
typedef struct {
    Text id;
    TermId iri;
    bool metadata;    /* it is an annotation property */
    bool class_level; /* it holds between classes, taken as individuals */
} OboRelation;

/* Start it zeroed but for `builder`. */
typedef struct {
    Builder *builder;
    Namespaces idspaces;
    Buffer local_namespace; /* of identifiers without a prefix */
    ARRAY(OboRelation) relations;
    HashTable relations_by_id;
    Arena ids;
    Buffer scratch;
} OboNames;

/* Takes in the header, and then each [Typedef], before any identifier is asked for. */
Status obo_names_learn_header(OboNames *names, const OboStanza *header);
Status obo_names_learn_relation(OboNames *names, const OboStanza *stanza);
void obo_names_free(OboNames *names);

/* Its flags are false if no [Typedef] has this id. */
OboRelation obo_relation(const OboNames *names, Text id);

Tree *obo_identifier(OboNames *names, Text id);

/* The annotation property of a tag, a qualifier or a synonym's scope. */
Tree *obo_tag_property(OboNames *names, Text tag);

/* The IRI of an ontology that is given by its short name or an IRI. With a
 * version that is not empty, its version IRI. */
Tree *obo_ontology(OboNames *names, Text name, Text version);
