/* The string functions. Positions and lengths count code points. */
#include "rdf/value/call.h"

#include <math.h>

#include "rdf/io/utf8.h"
#include "rdf/value/lexical.h"
#include "rdf/value/unicode.h"

Status apply_strlen(const Call *call)
{
    if (type_is_string(call->arguments[0].type)) {
        *call->result = value_of_integer((int64_t)utf8_count(call->arguments[0].term.text));
    }
    return STATUS_OK;
}

static double position_of(const Value *number)
{
    return floor(value_real(number, VALUE_DOUBLE) + 0.5);
}

/* As in XPath, the range may reach outside the string on either side. */
Status apply_substr(const Call *call)
{
    const Value *string = &call->arguments[0];
    if (!type_is_string(string->type) || !value_is_number(&call->arguments[1]) ||
        !value_is_number(&call->arguments[call->count - 1])) {
        return STATUS_OK;
    }
    Text rest = string->term.text;
    double start = position_of(&call->arguments[1]);
    double end = call->count == 3 ? start + position_of(&call->arguments[2]) : INFINITY;
    if (isunordered(start, end)) {
        return call_return_text(call, TEXT(""), string);
    }
    start = fmin(fmax(start - 1, 0), (double)rest.length);
    end = fmin(fmax(end - 1, start), (double)rest.length);
    unicode_take(&rest, (size_t)start);
    return call_return_text(call, unicode_take(&rest, (size_t)(end - start)), string);
}

/* Takes some of the ASCII that the text starts with. */
static void append_ascii_in_case(Buffer *out, Text *rest, bool upper)
{
    char run[64];
    size_t length = 0;
    for (; length < sizeof run && length < rest->length && is_ascii(rest->bytes[length]);
         length++) {
        char c = rest->bytes[length];
        run[length] = (char)(ascii_lower(c) - (upper && is_letter(c) ? 'a' - 'A' : 0));
    }
    scan_take(rest, length);
    buffer_append(out, (Text){run, length});
}

Status apply_case(const Call *call)
{
    const Value *string = &call->arguments[0];
    if (!type_is_string(string->type)) {
        return STATUS_OK;
    }
    Buffer *draft = call_draft(call);
    for (Text rest = string->term.text; rest.length;) {
        TRY(call_check_draft(call, 0));
        if (is_ascii(rest.bytes[0])) {
            append_ascii_in_case(draft, &rest, call->variant);
        } else if (call->variant) {
            unicode_append_upper(draft, &rest);
        } else {
            unicode_append_lower(draft, string->term.text, &rest);
        }
    }
    return call_return_draft(call, string);
}

static bool are_compatible(const Value *string, const Value *part)
{
    return type_is_string(string->type) &&
           (part->type == VALUE_STRING ||
            (part->type == VALUE_TAGGED_STRING &&
             text_equal_folded(string->term.language, part->term.language)));
}

static bool find_part(Text text, Text part, size_t *offset)
{
    *offset = 0;
    if (!part.length || text.length < part.length) {
        return !part.length;
    }
    const char *found = memmem(text.bytes, text.length, part.bytes, part.length);
    *offset = found ? (size_t)(found - text.bytes) : 0;
    return found;
}

Status apply_find(const Call *call)
{
    const Value *string = &call->arguments[0];
    if (!are_compatible(string, &call->arguments[1])) {
        return STATUS_OK;
    }
    Text text = string->term.text;
    Text part = call->arguments[1].term.text;
    if (call->variant == FIND_START) {
        return call_return_boolean(call, text_starts_with(text, part));
    }
    if (call->variant == FIND_END) {
        return call_return_boolean(call, !part.length || text_ends_with(text, part));
    }
    size_t offset;
    bool found = find_part(text, part, &offset);
    if (call->variant == FIND_ANYWHERE) {
        return call_return_boolean(call, found);
    }
    if (!found) {
        return call_return_text(call, TEXT(""), NULL);
    }
    Text before = scan_take(&text, offset);
    scan_take(&text, part.length);
    return call_return_text(call, call->variant == FIND_BEFORE ? before : text, string);
}

Status apply_encode_for_uri(const Call *call)
{
    if (!type_is_string(call->arguments[0].type)) {
        return STATUS_OK;
    }
    Buffer *draft = call_draft(call);
    for (Text rest = call->arguments[0].term.text; rest.length;) {
        TRY(call_check_draft(call, 0));
        unicode_append_percent_encoded(draft, unicode_take(&rest, 16));
    }
    return call_return_draft(call, NULL);
}

Status apply_concat(const Call *call)
{
    const Value *like = call->count ? &call->arguments[0] : NULL;
    Buffer *draft = call_draft(call);
    for (size_t i = 0; i < call->count; i++) {
        const Value *string = &call->arguments[i];
        if (!type_is_string(string->type)) {
            return STATUS_OK;
        }
        if (like && !text_equal_folded(like->term.language, string->term.language)) {
            like = NULL;
        }
        TRY(call_check_draft(call, string->term.text.length));
        buffer_append(draft, string->term.text);
    }
    return call_return_draft(call, like);
}

/* The basic filtering of RFC 4647. */
Status apply_lang_matches(const Call *call)
{
    if (call->arguments[0].type != VALUE_STRING || call->arguments[1].type != VALUE_STRING) {
        return STATUS_OK;
    }
    Text tag = call->arguments[0].term.text;
    Text range = call->arguments[1].term.text;
    if (text_equal(range, TEXT("*"))) {
        return call_return_boolean(call, tag.length);
    }
    if (tag.length > range.length && tag.bytes[range.length] == '-') {
        tag.length = range.length;
    }
    return call_return_boolean(call, text_equal_folded(tag, range));
}
