#include "owl2/read/read.h"

Status owl_load_sources(Store *store, const LoadSource *sources, size_t count,
                        const LoadOptions *options, Budget *budget, Error *error)
{
    return load_sources(store, sources, count, options, budget, error);
}
