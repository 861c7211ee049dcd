/* REGEX and REPLACE. This file owns PCRE2.
 *
 * PCRE2's match limit counts steps, not time, and starts again at each position of the subject. So
 * the translated pattern calls out, and the callout asks the budget: the more often, the longer the
 * subject is. */
#include "rdf/value/call.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "rdf/base/array.h"
#include "rdf/value/lexical.h"
#include "rdf/value/regex_syntax.h"

enum {
    CACHED_PATTERNS = 32,
    MAX_PATTERN = 64 * 1024,       /* bytes */
    WORK_BETWEEN_CHECKS = 1 << 18, /* bytes that may have been looked at */
    WORK_OF_A_STEP = 64,
};

typedef struct {
    Buffer source; /* the pattern */
    RegexFlags flags;
    pcre2_code *code; /* NULL if the pattern is invalid */
    pcre2_match_data *match;
    bool matches_nothing; /* that is, the empty string */
    bool filled;
} Regex;

struct RegexCache {
    Regex regexes[CACHED_PATTERNS];
    size_t next; /* to be replaced */
    pcre2_match_context *matching;
    Budget *budget;
    size_t work;
    size_t work_of_a_callout;
    Status stopped;
};

static void regex_free(Regex *regex)
{
    buffer_free(&regex->source);
    pcre2_code_free(regex->code);
    pcre2_match_data_free(regex->match);
    *regex = (Regex){0};
}

void regex_cache_free(RegexCache *cache)
{
    if (cache) {
        for (size_t i = 0; i < CACHED_PATTERNS; i++) {
            regex_free(&cache->regexes[i]);
        }
        pcre2_match_context_free(cache->matching);
        free(cache);
    }
}

static int on_callout(pcre2_callout_block *block, void *context)
{
    (void)block;
    RegexCache *cache = context;
    cache->work += cache->work_of_a_callout;
    if (cache->work >= WORK_BETWEEN_CHECKS) {
        cache->work = 0;
        cache->stopped = budget_check(cache->budget);
    }
    return cache->stopped ? PCRE2_ERROR_CALLOUT : 0;
}

static Status start_cache(FunctionContext *context)
{
    RegexCache *cache;
    TRY(ALLOCATE(&cache, 1));
    cache->matching = pcre2_match_context_create(NULL);
    if (!cache->matching) {
        free(cache);
        return STATUS_NO_MEMORY;
    }
    pcre2_set_callout(cache->matching, on_callout, cache);
    pcre2_set_match_limit(cache->matching, UINT32_MAX);
    pcre2_set_depth_limit(cache->matching, UINT32_MAX);
    context->regexes = cache;
    return STATUS_OK;
}

/* The interpreter's stack may take what the budget has left. It lives as long as the match data, so
 * it gets some of its own. */
static int match_without_jit(RegexCache *cache, const Regex *regex, Text text, size_t offset)
{
    const Budget *budget = cache->budget;
    size_t kibibytes = UINT32_MAX;
    if (budget->max_memory) {
        size_t left = budget->max_memory > budget->memory ? budget->max_memory - budget->memory : 0;
        kibibytes = left / 1024 < kibibytes ? left / 1024 : kibibytes;
    }
    pcre2_set_heap_limit(cache->matching, (uint32_t)kibibytes);
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(regex->code, NULL);
    if (!match) {
        return PCRE2_ERROR_NOMEMORY;
    }
    int outcome = pcre2_match(regex->code, (PCRE2_SPTR)text.bytes, text.length, offset,
                              PCRE2_NO_JIT | PCRE2_NO_UTF_CHECK, match, cache->matching);
    memcpy(pcre2_get_ovector_pointer(regex->match), pcre2_get_ovector_pointer(match),
           sizeof(PCRE2_SIZE[2]) * pcre2_get_ovector_count(match));
    pcre2_match_data_free(match);
    return outcome;
}

/* The text is checked to be UTF-8 only at offset 0. */
static Status search(const Call *call, const Regex *regex, Text text, size_t offset, bool *found)
{
    RegexCache *cache = call->context->regexes;
    cache->budget = call->context->budget;
    cache->stopped = STATUS_OK;
    cache->work_of_a_callout = WORK_OF_A_STEP + text.length + regex->source.length;
    text.bytes = text.length ? text.bytes : "";
    int outcome = pcre2_match(regex->code, (PCRE2_SPTR)text.bytes, text.length, offset,
                              offset ? PCRE2_NO_UTF_CHECK : 0, regex->match, cache->matching);
    if (outcome == PCRE2_ERROR_JIT_STACKLIMIT) {
        outcome = match_without_jit(cache, regex, text, offset);
    }
    *found = outcome >= 0;
    if (*found || outcome == PCRE2_ERROR_NOMATCH || cache->stopped) {
        return cache->stopped;
    }
    if (outcome == PCRE2_ERROR_HEAPLIMIT || outcome == PCRE2_ERROR_NOMEMORY) {
        return outcome == PCRE2_ERROR_HEAPLIMIT ? STATUS_MEMORY_LIMIT : STATUS_NO_MEMORY;
    }
    PCRE2_UCHAR cause[128];
    pcre2_get_error_message(outcome, cause, sizeof cause);
    return FAIL(call->context->error, STATUS_LIMIT, "a regular expression could not be matched: %s",
                (const char *)cause);
}

static Status too_large(const Call *call)
{
    return FAIL(call->context->error, STATUS_LIMIT,
                "a regular expression is too large or too deeply nested; split it up");
}

/* An invalid pattern is an expression error. A valid one that PCRE2 cannot take stops the query. */
static Status compile_failure(const Call *call, int fault)
{
    switch (fault) {
    case PCRE2_ERROR_HEAP_FAILED:
        return STATUS_NO_MEMORY;
    case PCRE2_ERROR_PATTERN_TOO_LARGE:
    case PCRE2_ERROR_PATTERN_TOO_COMPLICATED:
    case PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP:
    case PCRE2_ERROR_QUANTIFIER_TOO_BIG:
        return too_large(call);
    case PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH:
        return FAIL(call->context->error, STATUS_UNSUPPORTED,
                    "regular expressions support only lookbehind of a fixed length");
    default:
        return STATUS_OK;
    }
}

static Status compile(const Call *call, Regex *regex)
{
    Buffer *translated = call_draft(call);
    Status status = regex_translate(buffer_text(&regex->source), regex->flags, translated,
                                    call->context->error);
    if (status != STATUS_OK) {
        return status == STATUS_BAD_INPUT ? STATUS_OK : status;
    }
    int fault;
    PCRE2_SIZE offset;
    regex->code = pcre2_compile((PCRE2_SPTR)translated->bytes, translated->length,
                                PCRE2_UTF | PCRE2_UCP, &fault, &offset, NULL);
    if (!regex->code) {
        return compile_failure(call, fault);
    }
    pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE); /* where it fails, PCRE2 interprets */
    regex->match = pcre2_match_data_create_from_pattern(regex->code, NULL);
    if (!regex->match) {
        return STATUS_NO_MEMORY;
    }
    TRY(budget_check(call->context->budget));
    return search(call, regex, TEXT(""), 0, &regex->matches_nothing);
}

static Status cached_regex(const Call *call, Text pattern, RegexFlags flags, Regex **regex)
{
    if (!call->context->regexes) {
        TRY(start_cache(call->context));
    }
    RegexCache *cache = call->context->regexes;
    for (*regex = cache->regexes; *regex < cache->regexes + CACHED_PATTERNS; ++*regex) {
        if ((*regex)->filled && memcmp(&(*regex)->flags, &flags, sizeof flags) == 0 &&
            text_equal(buffer_text(&(*regex)->source), pattern)) {
            return STATUS_OK;
        }
    }
    if (pattern.length > MAX_PATTERN) {
        return too_large(call);
    }
    *regex = &cache->regexes[cache->next++ % CACHED_PATTERNS];
    regex_free(*regex);
    (*regex)->flags = flags;
    buffer_append(&(*regex)->source, pattern);
    TRY(buffer_status(&(*regex)->source));
    TRY(compile(call, *regex));
    (*regex)->filled = true;
    return STATUS_OK;
}

/* Gives NULL if the arguments call for an expression error. */
static Status regex_of_call(const Call *call, const Regex **regex)
{
    *regex = NULL;
    bool valid = type_is_string(call->arguments[0].type);
    for (size_t i = 1; i < call->count; i++) {
        valid &= call->arguments[i].type == VALUE_STRING;
    }
    RegexFlags flags = {0};
    bool has_flags = call->count == call->function->max_arity;
    if (!valid ||
        (has_flags && !regex_read_flags(call->arguments[call->count - 1].term.text, &flags))) {
        return STATUS_OK;
    }
    Regex *cached;
    TRY(cached_regex(call, call->arguments[1].term.text, flags, &cached));
    *regex = cached->code ? cached : NULL;
    return STATUS_OK;
}

Status apply_regex(const Call *call)
{
    const Regex *regex;
    TRY(regex_of_call(call, &regex));
    if (!regex) {
        return STATUS_OK;
    }
    bool found;
    TRY(search(call, regex, call->arguments[0].term.text, 0, &found));
    return call_return_boolean(call, found);
}

static bool is_valid_replacement(Text rest)
{
    for (scan_up_to(&rest, "\\$"); rest.length; scan_up_to(&rest, "\\$")) {
        const char *followers = scan_take(&rest, 1).bytes[0] == '$' ? "0123456789" : "\\$";
        if (!rest.length || !is_one_of(scan_take(&rest, 1).bytes[0], followers)) {
            return false;
        }
    }
    return true;
}

static Status append_checked(const Call *call, Text text)
{
    TRY(call_check_draft(call, text.length));
    buffer_append(&call->context->draft, text);
    return STATUS_OK;
}

/* Reads the number after a "$": as many digits as name a group, but at least one. */
static Text read_group(const Regex *regex, Text subject, Text *rest)
{
    size_t groups = pcre2_get_ovector_count(regex->match);
    size_t group = (size_t)(scan_take(rest, 1).bytes[0] - '0');
    while (rest->length && is_digit(rest->bytes[0]) &&
           group * 10 + (size_t)(rest->bytes[0] - '0') < groups) {
        group = group * 10 + (size_t)(scan_take(rest, 1).bytes[0] - '0');
    }
    const PCRE2_SIZE *offsets = pcre2_get_ovector_pointer(regex->match);
    if (group >= groups || offsets[2 * group] == PCRE2_UNSET) {
        return TEXT("");
    }
    return (Text){subject.bytes + offsets[2 * group], offsets[2 * group + 1] - offsets[2 * group]};
}

static Status append_replacement(const Call *call, const Regex *regex, Text subject)
{
    Text rest = call->arguments[2].term.text;
    while (rest.length) {
        TRY(append_checked(call, scan_up_to(&rest, regex->flags.literal ? "" : "\\$")));
        if (scan_char(&rest, '\\')) {
            TRY(append_checked(call, scan_take(&rest, 1)));
        } else if (scan_char(&rest, '$')) {
            TRY(append_checked(call, read_group(regex, subject, &rest)));
        }
    }
    return STATUS_OK;
}

Status apply_replace(const Call *call)
{
    const Regex *regex;
    TRY(regex_of_call(call, &regex));
    if (!regex || regex->matches_nothing ||
        (!regex->flags.literal && !is_valid_replacement(call->arguments[2].term.text))) {
        return STATUS_OK;
    }
    Text subject = call->arguments[0].term.text;
    const PCRE2_SIZE *match = pcre2_get_ovector_pointer(regex->match);
    call_draft(call);
    for (Text rest = subject;;) {
        size_t offset = subject.length - rest.length;
        bool found;
        TRY(search(call, regex, subject, offset, &found));
        if (!found) {
            TRY(append_checked(call, rest));
            return call_return_draft(call, &call->arguments[0]);
        }
        if (match[0] == match[1]) {
            return STATUS_OK; /* \b or a lookaround matched the empty string after all */
        }
        TRY(append_checked(call, scan_take(&rest, match[0] - offset)));
        TRY(append_replacement(call, regex, subject));
        rest = text_after(subject, match[1]);
    }
}
