/* What one clause of an OBO file says in OWL. A failure is left with the builder. */
#pragma once

#include "owl2/read/obo_names.h"

/* The axiom of a clause in a stanza, or the annotation of the ontology for one in the header. */
Tree *obo_axiom(OboNames *names, const OboStanza *stanza, const OboClause *clause);

/* The class expression of an intersection_of or union_of in a [Term]. */
Tree *obo_operand(OboNames *names, const OboClause *clause);

/* Gives the axiom the clause's cross-references and qualifiers as annotations, and returns it. */
Tree *obo_annotated(OboNames *names, const OboClause *clause, Tree *axiom);

/* An annotation of `subject` with the property of `tag`; of the ontology if `subject` is empty. */
Tree *obo_annotation(OboNames *names, Text subject, Text tag, Tree *value);

Tree *obo_string(OboNames *names, Text text);
Tree *obo_boolean(OboNames *names, Text text);
