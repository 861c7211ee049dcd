#include "rdf/value/canonical.h"

#include "rdf/base/array.h"
#include "rdf/io/xml.h"
#include "rdf/value/lexical.h"

bool canonical_hex(Buffer *out, Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        char digit = (char)ascii_lower(text.bytes[i]);
        if (!is_one_of(digit, "0123456789abcdef")) {
            return false;
        }
        buffer_append_char(out, digit);
    }
    return text.length % 2 == 0;
}

/* Single spaces may stand between the characters. Bits that the padding cuts off must be zero. */
bool canonical_base64(Buffer *out, Text text)
{
    size_t count = 0;
    size_t padding = 0;
    char last = 0;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.bytes[i];
        if (c == ' ' && i > 0 && i + 1 < text.length && text.bytes[i - 1] != ' ') {
            continue;
        }
        if (c == '=') {
            padding++;
        } else if (!padding && (is_letter(c) || is_digit(c) || c == '+' || c == '/')) {
            last = c;
        } else {
            return false;
        }
        buffer_append_char(out, c);
        count++;
    }
    return count % 4 == 0 && padding <= 2 &&
           (!padding || is_one_of(last, padding == 1 ? "AEIMQUYcgkosw048" : "AQgw"));
}

/* XML holds no control characters, so they can mark the parts of a key. */
static void write_name(Buffer *out, XmlName name)
{
    buffer_printf(out, "%.*s\1%.*s\1%.*s\1", TEXT_ARGS(name.namespace), TEXT_ARGS(name.prefix),
                  TEXT_ARGS(name.local));
}

static int compare_attributes(const void *a, const void *b)
{
    const XmlName *x = &((const XmlAttribute *)a)->name;
    const XmlName *y = &((const XmlAttribute *)b)->name;
    int order = text_order(x->namespace, y->namespace);
    return order ? order : text_order(x->local, y->local);
}

static Status on_start(void *out, const XmlElement *element)
{
    ARRAY(XmlAttribute) sorted = {0};
    TRY(ARRAY_APPEND(&sorted, element->attributes, element->attribute_count));
    if (sorted.count) {
        qsort(sorted.items, sorted.count, sizeof *sorted.items, compare_attributes);
    }
    buffer_append_char(out, '\2');
    write_name(out, element->name);
    for (size_t i = 0; i < sorted.count; i++) {
        write_name(out, sorted.items[i].name);
        buffer_printf(out, "%.*s\1", TEXT_ARGS(sorted.items[i].value));
    }
    ARRAY_FREE(&sorted);
    return STATUS_OK;
}

static Status on_end(void *out, const XmlElement *element)
{
    (void)element;
    buffer_append_char(out, '\3');
    return STATUS_OK;
}

static Status on_text(void *out, Text text, Place place)
{
    (void)place;
    buffer_append(out, text);
    return STATUS_OK;
}

static Status on_comment(void *out, Text text)
{
    buffer_printf(out, "\4%.*s\4", TEXT_ARGS(text));
    return STATUS_OK;
}

bool canonical_xml(Buffer *out, Text text)
{
    static const XmlHandler handler = {on_start, on_end, on_text, on_comment};
    Buffer document = {0};
    buffer_append_string(&document, "<x>");
    buffer_append(&document, text);
    buffer_append_string(&document, "</x>");

    Input input;
    Budget budget = {0};
    Error error = {0};
    ByteSource source = {.name = "literal", .content = buffer_text(&document)};
    Status status = input_open(&input, source, NULL, &budget, &error);
    status = status ? status : xml_read(&input, TEXT(""), &handler, out);
    input_close(&input);
    if (status == STATUS_LIMIT || strstr(source.content.bytes, "<?")) {
        buffer_append(out, text); /* the events left out deep elements, or instructions */
    }
    out->failed |= document.failed || status == STATUS_NO_MEMORY;
    buffer_free(&document);
    return status != STATUS_BAD_INPUT;
}
