/* A short spelling of terms for tables of cases: <iri>, _:label, text@tag, text^name for a datatype
 * of XML Schema, text^<iri> for another, NULL for no term, and anything else for a string. */
#pragma once

#include "rdf/base/arena.h"
#include "rdf/store/term.h"
#include "rdf/store/vocabulary.h"
#include "tests/unit/check.h"

static inline TermView term_spelled(Arena *arena, const char *spelling)
{
    if (!spelling) {
        return (TermView){0};
    }
    Text text = text_of(spelling);
    const char *caret = strrchr(spelling, '^');
    const char *at = strrchr(spelling, '@');
    if (caret && caret > spelling && caret[1] == '<') {
        return term_literal((Text){spelling, (size_t)(caret - spelling)},
                            (Text){caret + 2, strlen(caret) - 3}, TEXT(""));
    }
    if (caret) {
        Buffer iri = {0};
        Text datatype;
        buffer_printf(&iri, XSD_NAMESPACE "%s", caret + 1);
        assert_ok(arena_copy(arena, buffer_text(&iri), &datatype));
        buffer_free(&iri);
        return term_literal((Text){spelling, (size_t)(caret - spelling)}, datatype, TEXT(""));
    }
    if (text_starts_with(text, TEXT("<")) && text_ends_with(text, TEXT(">"))) {
        return term_iri((Text){spelling + 1, text.length - 2});
    }
    if (text_starts_with(text, TEXT("_:"))) {
        return term_blank(text_after(text, 2));
    }
    return at ? term_literal((Text){spelling, (size_t)(at - spelling)}, TEXT(""), text_of(at + 1))
              : term_literal(text, TEXT(""), TEXT(""));
}
