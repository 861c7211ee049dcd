/* The entailed triples of rdfs:subClassOf, owl:equivalentClass and their like for properties. */
#pragma once

#include "owl2/hierarchy.h"

bool schema_is_of_classes(TermId predicate);
bool schema_is_of_properties(TermId predicate);

HierarchyCursor schema_find(const Hierarchy *hierarchy, Quad pattern);

/* owl:Thing comes as a superclass, and owl:Nothing as a subclass, only at a position that is in
 * `written`, a set of AT_ bits. */
bool schema_next(const Hierarchy *hierarchy, TermId predicate, unsigned written,
                 HierarchyCursor *cursor, Quad *triple);

/* About how many triples match, once the positions in `later` are bound too. */
double schema_estimate(const Hierarchy *hierarchy, Quad pattern, unsigned later);
