#include "owl2/read/obo_stanza.h"

#include "rdf/io/input.h"
#include "rdf/io/scan.h"

/* The tags whose value is words and quoted strings. Any other has free text. */
typedef struct {
    const char *tags;
    size_t fewest;
    size_t most;
    const char *form;
} Shape;

static const Shape SHAPES[] = {
    {"is_a id alt_id subset union_of disjoint_from equivalent_to instance_of domain range "
     "inverse_of transitive_over disjoint_over replaced_by consider import ontology",
     1, 1, "one identifier"},
    {"relationship", 2, 2, "a relation and an identifier"},
    {"intersection_of", 1, 2, "an identifier, perhaps after a relation"},
    {"synonym", 1, 3, "\"text\" SCOPE TYPE [xrefs]"},
    {"def expand_expression_to expand_assertion_to exact_synonym narrow_synonym broad_synonym "
     "related_synonym",
     1, 1, "\"text\" [xrefs]"},
    {"property_value", 2, 3, "a property, then an identifier or \"text\" and its datatype"},
    {"holds_over_chain equivalent_to_chain", 2, MAX_OBO_VALUES, "two relations"},
    {"subsetdef synonymtypedef", 1, 3, "an identifier and \"its description\""},
    {"idspace", 2, 3, "a prefix and an IRI"},
};

typedef struct {
    OboStanza *stanza;
    Text line;
    Text rest;
    Place place;
    Status status; /* of allocations */
} Line;

static Status fail(const Line *line, const char *cause)
{
    Place place =
        place_after(line->place, (Text){line->line.bytes, line->line.length - line->rest.length});
    bool last = !line->stanza->rest.length &&
                line->line.bytes + line->line.length == line->stanza->rest.bytes;
    return FAIL_AT(line->stanza->error, STATUS_BAD_INPUT, place, "%s%s", cause,
                   last ? "; the file may be cut off" : "");
}

/* The offset of the first byte of `set` that is not escaped, or the length. */
static size_t find_unescaped(Text text, const char *set)
{
    bool stops[256] = {false};
    for (; *set; set++) {
        stops[(unsigned char)*set] = true;
    }
    size_t at = 0;
    while (at < text.length && !stops[(unsigned char)text.bytes[at]]) {
        at += text.bytes[at] == '\\' ? 2 : 1;
    }
    return at < text.length ? at : text.length;
}

static Text unescape(Line *line, Text text)
{
    char *out = NULL;
    if (!line->status && memchr(text.bytes, '\\', text.length)) {
        line->status = ARENA_NEW(&line->stanza->parts, &out, text.length);
    }
    if (!out) {
        return text;
    }
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.bytes[i];
        if (c == '\\' && i + 1 < text.length) {
            c = text.bytes[++i];
            if (c == '\n') {
                continue;
            }
            const char *letter = c ? strchr("ntW", c) : NULL;
            c = (char)(letter ? "\n\t "[3 - strlen(letter)] : c);
        }
        out[length++] = c;
    }
    return (Text){out, length};
}

/* The following skip the spaces after what they take. */

static bool take_mark(Line *line, char mark)
{
    if (scan_at(line->rest, 0) != mark) {
        return false;
    }
    line->rest = scan_spaces(text_after(line->rest, 1));
    return true;
}

static Text take_bytes(Line *line, size_t length)
{
    Text taken = unescape(line, scan_trim(scan_take(&line->rest, length)));
    line->rest = scan_spaces(line->rest);
    return taken;
}

static Text take_until(Line *line, const char *set)
{
    return take_bytes(line, find_unescaped(line->rest, set));
}

/* Returns false, and takes nothing, unless a whole quoted string is next. */
static bool take_quoted(Line *line, Text *text)
{
    Text inside = line->rest;
    if (!scan_word(&inside, TEXT("\""))) {
        return false;
    }
    Text content = scan_take(&inside, find_unescaped(inside, "\""));
    if (!scan_word(&inside, TEXT("\""))) {
        return false;
    }
    *text = unescape(line, content);
    line->rest = scan_spaces(inside);
    return true;
}

static bool is_at_end(const Line *line)
{
    return !line->rest.length || line->rest.bytes[0] == '!';
}

static void push_pair(Line *line, OboPair **pairs, Text name, Text value)
{
    OboPair *pair = NULL;
    BUILD(line, ARENA_NEW(&line->stanza->parts, &pair, 1));
    if (pair) {
        *pair = (OboPair){name, value, *pairs};
        *pairs = pair;
    }
}

/* Returns false if what starts with '{' is no block of qualifiers. */
static bool take_qualifiers(Line *line, OboPair **qualifiers)
{
    if (!take_mark(line, '{')) {
        return true;
    }
    do {
        Text name = take_until(line, "={}, \"");
        Text value;
        if (!name.length || !take_mark(line, '=')) {
            return false;
        }
        if (!take_quoted(line, &value)) {
            value = take_until(line, ",{}\"");
        }
        push_pair(line, qualifiers, name, value);
    } while (take_mark(line, ',') && scan_at(line->rest, 0) != '}');
    return take_mark(line, '}');
}

static Status take_xrefs(Line *line, OboClause *clause)
{
    if (!take_mark(line, '[')) {
        return STATUS_OK;
    }
    do {
        Text name = take_until(line, ",]\"{");
        Text description = TEXT("");
        take_quoted(line, &description);
        if (!take_qualifiers(line, &clause->qualifiers)) {
            break;
        }
        if (name.length) {
            push_pair(line, &clause->xrefs, name, description);
        }
    } while (take_mark(line, ','));
    return take_mark(line, ']') ? STATUS_OK
                                : fail(line, "expected ',' or ']' in the cross-references");
}

/* In a tag or an identifier, a character that cannot be seen would make another name. */
static Status take_name(Line *line, const char *stops, Text *name)
{
    size_t length = find_unescaped(line->rest, stops);
    for (size_t i = 0; i < length; i++) {
        Text rest = text_after(line->rest, i);
        if (is_control(rest.bytes[0]) || text_starts_with(rest, TEXT("\u00A0"))) {
            line->rest = rest;
            return fail(line, "a tag or identifier holds a control character or a no-break space");
        }
    }
    *name = take_bytes(line, length);
    return STATUS_OK;
}

static Status take_words(Line *line, const Shape *shape, OboClause *clause)
{
    while (!is_at_end(line) && !is_one_of(line->rest.bytes[0], "[{") &&
           clause->count < shape->most) {
        size_t i = clause->count++;
        clause->quoted[i] = line->rest.bytes[0] == '"';
        if (!clause->quoted[i]) {
            TRY(take_name(line, " \t\r!{", &clause->values[i]));
        } else if (!take_quoted(line, &clause->values[i])) {
            return fail(line, "the string is not closed on its line");
        }
    }
    TRY(take_xrefs(line, clause));
    if (!take_qualifiers(line, &clause->qualifiers)) {
        return fail(line, "expected qualifiers as {name=\"value\", ...}");
    }
    if (clause->count < shape->fewest || !is_at_end(line)) {
        char cause[160];
        snprintf(cause, sizeof cause, "%.*s takes %s", TEXT_ARGS(clause->tag), shape->form);
        return fail(line, cause);
    }
    return STATUS_OK;
}

/* Takes the end of a free text, if what is left is one: the description of a cross-reference,
 * qualifiers, a comment. */
static bool take_ending(Line *line, OboClause *clause, bool described)
{
    Line trial = *line;
    OboPair *qualifiers = NULL;
    bool quoted = described && take_quoted(&trial, &clause->values[1]);
    bool ending = take_qualifiers(&trial, &qualifiers) && is_at_end(&trial);
    line->status = trial.status;
    if (ending) {
        clause->qualifiers = qualifiers;
        clause->count += quoted;
        clause->quoted[1] = quoted;
    }
    return ending;
}

/* Names of chemicals hold '{' and comments hold '!', and few writers escape them. So they end the
 * text only after a space, and '{' only if qualifiers follow. */
static void take_free_text(Line *line, OboClause *clause)
{
    bool described = text_starts_with(clause->tag, TEXT("xref"));
    Text text = line->rest;
    size_t length = 0;
    clause->count = 1;
    for (;; length++) {
        length += find_unescaped(text_after(text, length), described ? "{!\"" : "{!");
        line->rest = text_after(text, length);
        bool apart = length == 0 || length == text.length || is_space(text.bytes[length - 1]);
        if (apart && take_ending(line, clause, described)) {
            break;
        }
    }
    line->rest = text;
    clause->values[0] = take_bytes(line, length);
}

static const Shape *shape_of(Text tag)
{
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        if (scan_is_listed(tag, text_of(SHAPES[i].tags))) {
            return &SHAPES[i];
        }
    }
    return NULL;
}

static Status add_clause(Line *line)
{
    OboClause clause = {.place = line->place};
    TRY(take_name(line, ": \t", &clause.tag));
    if (!clause.tag.length || !take_mark(line, ':')) {
        return fail(line, "expected 'tag: value'");
    }
    const Shape *shape = shape_of(clause.tag);
    if (text_equal(clause.tag, TEXT("owl-axioms"))) {
        clause.values[clause.count++] = take_bytes(line, line->rest.length);
    } else if (shape) {
        TRY(take_words(line, shape, &clause));
    } else {
        take_free_text(line, &clause);
    }
    TRY(line->status);
    return ARRAY_PUSH(&line->stanza->clauses, clause);
}

/* A backslash at the end of a line joins the next line to it. */
static Line take_line(OboStanza *stanza)
{
    Line line = {.stanza = stanza, .place = stanza->next_line};
    Text text = stanza->rest;
    size_t slashes;
    do {
        const char *end = memchr(stanza->rest.bytes, '\n', stanza->rest.length);
        Text piece = scan_take(&stanza->rest,
                               end ? (size_t)(end - stanza->rest.bytes) : stanza->rest.length);
        line.line = (Text){text.bytes, text.length - stanza->rest.length};
        stanza->next_line.line += scan_word(&stanza->rest, TEXT("\n"));
        for (slashes = 0;
             slashes < piece.length && piece.bytes[piece.length - slashes - 1] == '\\';) {
            slashes++;
        }
    } while (slashes % 2 && stanza->rest.length && scan_at(scan_spaces(stanza->rest), 0) != '[');
    line.rest = scan_spaces(line.line);
    return line;
}

static Status read_clauses(OboStanza *stanza, bool skipped)
{
    while (stanza->rest.length) {
        Text before = stanza->rest;
        Line line = take_line(stanza);
        if (scan_at(line.rest, 0) == '[') {
            stanza->rest = before;
            stanza->next_line = line.place;
            break;
        }
        if (!skipped && !is_at_end(&line)) {
            TRY(add_clause(&line));
        }
    }
    return STATUS_OK;
}

static Status read_heading(OboStanza *stanza)
{
    static const char *const HEADINGS[] = {
        [OBO_TERM] = "[Term]", [OBO_TYPEDEF] = "[Typedef]", [OBO_INSTANCE] = "[Instance]"};
    Line line = take_line(stanza);
    Text heading = scan_trim((Text){line.rest.bytes, scan_until(line.rest, "!")});
    for (OboKind kind = OBO_TERM; kind < COUNT_OF(HEADINGS); kind++) {
        if (text_equal(heading, text_of(HEADINGS[kind]))) {
            stanza->kind = kind;
            return STATUS_OK;
        }
    }
    return fail(&line, "expected [Term], [Typedef] or [Instance]");
}

static Status find_id(OboStanza *stanza)
{
    size_t count = 0;
    for (size_t i = 0; i < stanza->clauses.count; i++) {
        const OboClause *clause = &stanza->clauses.items[i];
        if (text_equal(clause->tag, TEXT("id")) && count++) {
            return FAIL_AT(
                stanza->error, STATUS_BAD_INPUT, clause->place,
                "this is the second id of its stanza; a [Term] may be missing before it");
        }
    }
    if (!count) {
        return FAIL_AT(stanza->error, STATUS_BAD_INPUT, stanza->place, "this stanza has no id%s",
                       stanza->rest.length ? "" : "; the file may be cut off");
    }
    stanza->id = obo_stanza_find(stanza, TEXT("id"))->values[0];
    return STATUS_OK;
}

Status obo_stanza_next(OboStanza *stanza, bool typedefs_only)
{
    stanza->clauses.count = 0;
    arena_clear(&stanza->parts);
    if (!stanza->place.line) {
        stanza->kind = OBO_HEADER;
        stanza->place = stanza->next_line;
        return read_clauses(stanza, false);
    }
    while (stanza->rest.length) {
        stanza->place = stanza->next_line;
        TRY(read_heading(stanza));
        bool skipped = typedefs_only && stanza->kind != OBO_TYPEDEF;
        TRY(read_clauses(stanza, skipped));
        if (!skipped) {
            return find_id(stanza);
        }
    }
    stanza->kind = OBO_END;
    return STATUS_OK;
}

void obo_stanza_free(OboStanza *stanza)
{
    ARRAY_FREE(&stanza->clauses);
    arena_free(&stanza->parts);
}

const OboClause *obo_stanza_find(const OboStanza *stanza, Text tag)
{
    for (size_t i = 0; i < stanza->clauses.count; i++) {
        if (text_equal(stanza->clauses.items[i].tag, tag)) {
            return &stanza->clauses.items[i];
        }
    }
    return NULL;
}

Text obo_qualifier(const OboClause *clause, Text name)
{
    for (const OboPair *pair = clause->qualifiers; pair; pair = pair->next) {
        if (text_equal(pair->name, name)) {
            return pair->value;
        }
    }
    return TEXT("");
}
