/* The functions that compare, take apart and make terms. */
#include "rdf/value/call.h"

#include <inttypes.h>

#include "rdf/io/iri.h"
#include "rdf/store/vocabulary.h"
#include "rdf/value/lexical.h"

#define LANG_STRING TEXT(RDF_NAMESPACE "langString")

Status apply_not(const Call *call)
{
    Logic logic = value_logic(&call->arguments[0]);
    return logic == LOGIC_ERROR ? STATUS_OK : call_return_boolean(call, logic == LOGIC_FALSE);
}

Status apply_comparison(const Call *call)
{
    *call->result = value_of_logic(
        value_compare((Comparison)call->variant, &call->arguments[0], &call->arguments[1]));
    return STATUS_OK;
}

Status apply_same_term(const Call *call)
{
    TermView a;
    TermView b;
    TRY(value_to_term(&call->arguments[0], &call->context->scratch, &a));
    TRY(value_to_term(&call->arguments[1], &call->context->scratch, &b));
    return call_return_boolean(call, term_equal(a, b));
}

Status apply_is(const Call *call)
{
    const Value *value = &call->arguments[0];
    const bool holds[] = {
        [IS_IRI] = value->type == VALUE_IRI,
        [IS_BLANK] = value->type == VALUE_BLANK,
        [IS_LITERAL] = value->type > VALUE_IRI,
        [IS_NUMERIC] = value_is_number(value),
    };
    return call_return_boolean(call, holds[call->variant]);
}

Status apply_str(const Call *call)
{
    TermView term;
    TRY(value_to_term(&call->arguments[0], &call->context->scratch, &term));
    return term.kind == TERM_BLANK ? STATUS_OK : call_return_text(call, term.text, NULL);
}

Status apply_lang(const Call *call)
{
    const Value *value = &call->arguments[0];
    return value->type > VALUE_IRI ? call_return_text(call, value->term.language, NULL) : STATUS_OK;
}

Status apply_datatype(const Call *call)
{
    const Value *value = &call->arguments[0];
    if (value->type > VALUE_IRI) {
        Text iri = value->type == VALUE_TAGGED_STRING ? LANG_STRING : value->term.datatype;
        *call->result = value_of_term(term_iri(iri.length ? iri : xsd_type_of(value->type)->iri));
    }
    return STATUS_OK;
}

static bool can_be_iri(Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (!is_iri_byte(text.bytes[i])) {
            return false;
        }
    }
    return true;
}

Status apply_iri(const Call *call)
{
    const Value *value = &call->arguments[0];
    if (value->type == VALUE_IRI) {
        *call->result = *value;
    } else if (value->type == VALUE_STRING && can_be_iri(value->term.text)) {
        iri_resolve(call_draft(call), call->context->base, value->term.text);
        Text iri;
        TRY(call_keep_draft(call, &iri));
        *call->result = value_of_term(term_iri(iri));
    }
    return STATUS_OK;
}

Status apply_bnode(const Call *call)
{
    Buffer *draft = call_draft(call);
    if (call->count == 0) {
        buffer_printf(draft, "n%" PRIu64, call->context->blanks++);
    } else if (call->arguments[0].type == VALUE_STRING) {
        Text name = call->arguments[0].term.text;
        buffer_printf(draft, "n%" PRIu64 "x", call->context->solution);
        for (size_t i = 0; i < name.length; i++) {
            TRY(call_check_draft(call, 2));
            buffer_printf(draft, "%02x", (unsigned char)name.bytes[i]);
        }
    } else {
        return STATUS_OK;
    }
    Text label;
    TRY(call_keep_draft(call, &label));
    *call->result = value_of_term(term_blank(label));
    return STATUS_OK;
}

Status apply_strdt(const Call *call)
{
    const Value *form = &call->arguments[0];
    const Value *datatype = &call->arguments[1];
    if (form->type == VALUE_STRING && datatype->type == VALUE_IRI &&
        !text_equal(datatype->term.text, LANG_STRING)) {
        *call->result = value_of_term(term_literal(form->term.text, datatype->term.text, TEXT("")));
    }
    return STATUS_OK;
}

Status apply_strlang(const Call *call)
{
    const Value *form = &call->arguments[0];
    const Value *tag = &call->arguments[1];
    if (form->type == VALUE_STRING && tag->type == VALUE_STRING &&
        is_language_tag(tag->term.text)) {
        *call->result = value_of_term(term_literal(form->term.text, TEXT(""), tag->term.text));
    }
    return STATUS_OK;
}
