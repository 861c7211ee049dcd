#include "owl2/read/read.h"

#include "owl2/read/functional.h"
#include "owl2/read/obo.h"
#include "owl2/read/owlxml.h"

static Status read_owl(Document *document)
{
    switch (document->syntax) {
    case SYNTAX_OWLXML:
        return mapping_run(document, owlxml_read);
    case SYNTAX_OBO:
        return mapping_run(document, obo_read);
    default:
        return mapping_run(document, functional_read);
    }
}

Status owl_load_sources(Store *store, const LoadSource *sources, size_t count,
                        const LoadOptions *options, Budget *budget, Error *error)
{
    LoadOptions with_owl = *options;
    with_owl.read_owl = read_owl;
    return load_sources(store, sources, count, &with_owl, budget, error);
}
