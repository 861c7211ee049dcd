#include "rdf/value/value.h"

#include <math.h>

#include "rdf/value/xsd.h"

static void read_literal(Value *value)
{
    TermView term = value->term;
    if (!term.datatype.length) {
        value->type = term.language.length ? VALUE_TAGGED_STRING : VALUE_STRING;
        return;
    }
    const XsdType *datatype = xsd_type_named(term.datatype);
    Reading reading = datatype ? xsd_read(datatype, term.text, value) : READING_OUT_OF_RANGE;
    if (reading != READING_VALID) {
        value->type = reading == READING_INVALID ? VALUE_ILL_TYPED : VALUE_OPAQUE;
    }
}

Value value_of_term(TermView term)
{
    Value value = {.term = term};
    if (term.kind == TERM_LITERAL) {
        read_literal(&value);
    } else if (term.kind != TERM_NONE) {
        value.type = term.kind == TERM_IRI ? VALUE_IRI : VALUE_BLANK;
    }
    return value;
}

Value value_of_boolean(bool boolean)
{
    return (Value){.type = VALUE_BOOLEAN, .boolean = boolean};
}

Value value_of_integer(int64_t integer)
{
    return (Value){.type = VALUE_INTEGER, .exact = {.units = integer}};
}

Value value_of_string(Text text)
{
    text.bytes = text.length ? text.bytes : "";
    return (Value){.type = VALUE_STRING, .term = {.kind = TERM_LITERAL, .text = text}};
}

Value value_of_logic(Logic logic)
{
    return logic == LOGIC_ERROR ? (Value){0} : value_of_boolean(logic == LOGIC_TRUE);
}

Status value_to_term(const Value *value, Arena *arena, TermView *term)
{
    if (value->term.kind != TERM_NONE || value->type == VALUE_ERROR) {
        *term = value->term;
        return STATUS_OK;
    }
    Buffer spelling = {0};
    xsd_write(&spelling, value);
    TermView literal = {.kind = TERM_LITERAL, .datatype = xsd_type_of(value->type)->iri};
    Status status = buffer_status(&spelling);
    status = status ? status : arena_copy(arena, buffer_text(&spelling), &literal.text);
    buffer_free(&spelling);
    *term = literal;
    return status;
}

enum {
    MAX_BORROWED = 4
};

static size_t borrowed_texts(Value *value, Text *texts[MAX_BORROWED])
{
    Text *all[] = {&value->term.text, &value->term.datatype, &value->term.language,
                   type_is_exact(value->type) ? &value->exact.spelling : NULL};
    size_t count = 0;
    for (size_t i = 0; i < MAX_BORROWED; i++) {
        if (all[i] && all[i]->length) {
            texts[count++] = all[i];
        } else if (all[i]) {
            *all[i] = TEXT("");
        }
    }
    return count;
}

Status value_keep(Value *value, Buffer *home)
{
    Text *texts[MAX_BORROWED];
    size_t count = borrowed_texts(value, texts);
    Buffer kept = {0};
    for (size_t i = 0; i < count; i++) {
        buffer_append(&kept, *texts[i]);
    }
    if (kept.failed) {
        buffer_free(&kept);
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0, offset = 0; i < count; offset += texts[i++]->length) {
        texts[i]->bytes = kept.bytes + offset;
    }
    buffer_free(home);
    *home = kept;
    return STATUS_OK;
}

Logic value_logic(const Value *value)
{
    switch (value->type) {
    case VALUE_BOOLEAN:
        return value->boolean ? LOGIC_TRUE : LOGIC_FALSE;
    case VALUE_STRING:
    case VALUE_TAGGED_STRING:
        return value->term.text.length ? LOGIC_TRUE : LOGIC_FALSE;
    case VALUE_INTEGER:
    case VALUE_DECIMAL:
        return exact_sign(&value->exact) ? LOGIC_TRUE : LOGIC_FALSE;
    case VALUE_FLOAT:
    case VALUE_DOUBLE:
        return value->real != 0 && !isnan(value->real) ? LOGIC_TRUE : LOGIC_FALSE;
    case VALUE_ILL_TYPED:
        /* An ill-typed number or boolean is false. */
        return xsd_type_named(value->term.datatype)->type <= VALUE_BOOLEAN ? LOGIC_FALSE
                                                                           : LOGIC_ERROR;
    default:
        return LOGIC_ERROR;
    }
}
