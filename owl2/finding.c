#include "owl2/finding.h"

Status findings_add(Findings *findings, Place place, Text axiom, Text detail)
{
    TRY(arena_copy(&findings->texts, axiom, &axiom));
    TRY(arena_copy(&findings->texts, detail, &detail));
    return ARRAY_PUSH(&findings->all, (Finding){place, axiom.bytes, detail.bytes});
}

void findings_free(Findings *findings)
{
    ARRAY_FREE(&findings->all);
    arena_free(&findings->texts);
}

void finding_write(Buffer *out, const Finding *finding)
{
    if (finding->place.source && finding->place.line) {
        buffer_printf(out, "%s:%zu: ", finding->place.source, finding->place.line);
    } else if (finding->place.source) {
        buffer_printf(out, "%s: ", finding->place.source);
    }
    buffer_printf(out, "%s: %s", finding->axiom, finding->detail);
}
