/* Where the bytes of an answer go. */
#pragma once

#include "rdf/base/status.h"
#include "rdf/base/text.h"

typedef struct Outlet Outlet;

/* An implementation starts its own struct with this one. */
struct Outlet {
    /* `last` is set once, and only when the answer is whole. */
    Status (*write)(Outlet *outlet, Text bytes, bool last);
};

/* Makes an outlet that compresses into `target`, which it borrows. */
Status gzip_outlet_new(Outlet *target, Outlet **outlet);
void gzip_outlet_free(Outlet *outlet);
