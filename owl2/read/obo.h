/* Reads OBO files, with the meaning that the OBO 1.4 specification gives them in OWL. */
#pragma once

#include "owl2/read/mapping.h"

Status obo_read(Mapping *mapping);
