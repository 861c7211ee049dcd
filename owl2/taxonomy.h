/* A class hierarchy, reduced to the triples from which the rest of it follows. */
#pragma once

#include "owl2/hierarchy.h"

typedef ARRAY(Quad) QuadArray;

/* Appends the direct rdfs:subClassOf triples, but none about owl:Thing or owl:Nothing or a class
 * that is equivalent to either. Each class that has equivalents is owl:equivalentClass to the first
 * of them. With `all_empty`, every class is equivalent to owl:Nothing. */
Status taxonomy_reduce(const Hierarchy *classes, bool all_empty, QuadArray *triples);
