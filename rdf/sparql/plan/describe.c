/* The plan as text: a step on each line, under the step that it feeds. */
#include <inttypes.h>

#include "rdf/sparql/plan/planner.h"
#include "rdf/store/vocabulary.h"

enum {
    MOST_SHOWN_ARGUMENTS = 8
};

static void write_slot(Planner *planner, Slot slot)
{
    const Query *query = planner->run->query;
    if (planner->run->row[slot] == RDF_TYPE) {
        buffer_append_char(planner->text, 'a');
    } else if (slot_is_constant(slot)) {
        prefixes_write_term(&query->prefixes, planner->text, query_constant(query, slot));
    } else if (query_names(query, slot)) {
        buffer_printf(planner->text, "?%s", query->variables.items[slot].name.bytes);
    } else {
        buffer_printf(planner->text, "_:%u", slot);
    }
}

static void write_slots(Planner *planner, Slots slots)
{
    for (uint32_t i = 0; i < slots.count; i++) {
        buffer_append_char(planner->text, ' ');
        write_slot(planner, slots.items[i]);
    }
}

static void write_path(Planner *planner, const Path *path)
{
    static const char *const marks[][3] = {
        [PATH_NEGATED] = {"!(", "|", ")"},  [PATH_INVERSE] = {"^", "", ""},
        [PATH_SEQUENCE] = {"(", "/", ")"},  [PATH_ALTERNATIVE] = {"(", "|", ")"},
        [PATH_ZERO_OR_ONE] = {"", "", "?"}, [PATH_ZERO_OR_MORE] = {"", "", "*"},
        [PATH_ONE_OR_MORE] = {"", "", "+"},
    };
    if (path->kind == PATH_LINK) {
        write_slot(planner, path->predicate);
        return;
    }
    buffer_append_string(planner->text, marks[path->kind][0]);
    for (const Path *part = path->parts; part; part = part->next) {
        write_path(planner, part);
        buffer_append_string(planner->text, part->next ? marks[path->kind][1] : "");
    }
    buffer_append_string(planner->text, marks[path->kind][2]);
}

static const char *name_of(const Expression *expression)
{
    static const char *const comparisons[] = {"=", "!=", "<", "<=", ">", ">="};
    static const char *const names[] = {
        [EXPRESSION_UNKNOWN_CALL] = "unknown",
        [EXPRESSION_AND] = "&&",
        [EXPRESSION_OR] = "||",
        [EXPRESSION_NOT] = "!",
        [EXPRESSION_IN] = "IN",
        [EXPRESSION_IF] = "IF",
        [EXPRESSION_COALESCE] = "COALESCE",
        [EXPRESSION_BOUND] = "BOUND",
        [EXPRESSION_EXISTS] = "EXISTS",
    };
    if (expression->kind == EXPRESSION_COMPARE) {
        return comparisons[expression->comparison];
    }
    return expression->kind == EXPRESSION_CALL ? expression->function->name
                                               : names[expression->kind];
}

static void write_expression(Planner *planner, const Expression *expression)
{
    Buffer *out = planner->text;
    if (expression->kind == EXPRESSION_CONSTANT || expression->kind == EXPRESSION_VARIABLE) {
        write_slot(planner, expression->slot);
        return;
    }
    const char *name = name_of(expression);
    bool is_infix = expression->count > 1 && strchr("=!<>&|+-*/", name[0]);
    buffer_printf(out, "%s(", is_infix ? "" : name);
    for (uint32_t i = 0; i < expression->count && i < MOST_SHOWN_ARGUMENTS; i++) {
        if (i > 0) {
            buffer_printf(out, is_infix ? " %s " : ", ", name);
        }
        write_expression(planner, expression->arguments[i]);
    }
    buffer_append_string(out, expression->count > MOST_SHOWN_ARGUMENTS ? " ...)" : ")");
}

static void start_line(Planner *planner, uint32_t depth, const char *words)
{
    buffer_printf(planner->text, "%*s%s", 2 * (int)depth, "", words);
}

void describe_line(Planner *planner, uint32_t depth, const char *words, Slots slots)
{
    if (planner->text) {
        start_line(planner, depth, words);
        write_slots(planner, slots);
        buffer_append_char(planner->text, '\n');
    }
}

static void write_operands(Planner *planner, const Pattern *pattern)
{
    if (pattern->kind == PATTERN_PATH) {
        write_slots(planner, (Slots){pattern->slots.items, 1});
        buffer_append_char(planner->text, ' ');
        write_path(planner, pattern->path);
        write_slots(planner, (Slots){pattern->slots.items + 1, 1});
    } else if (pattern->kind == PATTERN_SERVICE) {
        write_slots(planner, (Slots){&(Slot){pattern->service.endpoint}, 1});
    } else {
        write_slots(planner, pattern->slots);
    }
    if (pattern->kind == PATTERN_BIND || pattern->kind == PATTERN_FILTER) {
        buffer_append_char(planner->text, ' ');
        write_expression(planner, pattern->expression);
    }
    if (pattern->graph != NO_SLOT && pattern->kind <= PATTERN_ATOM) {
        buffer_append(planner->text, TEXT(" in "));
        write_slot(planner, pattern->graph);
    }
}

void describe_pattern(Planner *planner, uint32_t depth, const Pattern *pattern, double rows)
{
    static const char *const names[] = {
        [PATTERN_TRIPLE] = "match",      [PATTERN_PATH] = "path",     [PATTERN_ATOM] = "atom",
        [PATTERN_GRAPH_NAME] = "graph",  [PATTERN_VALUES] = "values", [PATTERN_SERVICE] = "service",
        [PATTERN_AGGREGATE] = "group",   [PATTERN_UNION] = "union",   [PATTERN_MINUS] = "minus",
        [PATTERN_OPTIONAL] = "optional", [PATTERN_BIND] = "bind",     [PATTERN_FILTER] = "filter",
    };
    if (!planner->text) {
        return;
    }
    start_line(planner, depth, names[pattern->kind]);
    write_operands(planner, pattern);
    if (rows >= 0) {
        buffer_printf(planner->text, rows < 1e9 ? "  ~%.0f" : "  ~%.0e", rows);
    }
    buffer_append_char(planner->text, '\n');
}

void describe_select(Planner *planner, uint32_t depth, const Select *select, bool keeps_top)
{
    Buffer *out = planner->text;
    if (!out) {
        return;
    }
    start_line(planner, depth, select->distinct ? "select distinct" : "select");
    write_slots(planner, select->projection);
    for (uint32_t i = 0; i < select->order_count; i++) {
        const char *verb = keeps_top ? ", top rows by " : ", sorted by ";
        buffer_printf(out, "%s%s", i ? " " : verb,
                      select->order[i].descending ? "descending " : "");
        write_slot(planner, select->order[i].variable);
    }
    if (select->offset > 0) {
        buffer_printf(out, ", offset %" PRIu64, select->offset);
    }
    if (select->limit != NO_LIMIT) {
        buffer_printf(out, ", limit %" PRIu64, select->limit);
    }
    buffer_append_char(out, '\n');
}
