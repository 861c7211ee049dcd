/* Reads OWL/XML, with rules as Protégé writes them. */
#pragma once

#include "owl2/read/mapping.h"

Status owlxml_read(Mapping *mapping);
