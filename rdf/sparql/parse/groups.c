/* Lowers group graph patterns. */
#include "rdf/sparql/parse/piece.h"

enum {
    MAX_GROUP_DEPTH = 64, /* the planner needs some 30 kB of stack for each */
    MAX_SPLIT_CONJUNCTS = 32
};

static rasqal_graph_pattern *child_of(rasqal_graph_pattern *tree, int index)
{
    return rasqal_graph_pattern_get_sub_graph_pattern(tree, index);
}

/* The token of the first subject in a block of triples. For a masked group, that is its brace. */
static Token *first_token(const Parser *parser, rasqal_graph_pattern *block)
{
    return piece_token_of_literal(parser, rasqal_graph_pattern_get_triple(block, 0)->subject);
}

static Status lower_nested(Parser *parser, rasqal_graph_pattern *masked, Pattern **group)
{
    Token *at = first_token(parser, masked);
    return parse_group(parser, &at, group);
}

static Status add_nested(Parser *parser, Builder *builder, rasqal_graph_pattern *masked)
{
    Pattern *group;
    TRY(lower_nested(parser, masked, &group));
    builder_add(builder, group);
    return STATUS_OK;
}

/* A UNION, a MINUS or an OPTIONAL, of groups. */
static Status lower_operator(Parser *parser, PatternKind kind, rasqal_graph_pattern *tree,
                             Pattern **pattern)
{
    Builder builder;
    TRY(builder_start(parser, kind, first_token(parser, child_of(tree, 0)), &builder));
    for (int i = 0; child_of(tree, i); i++) {
        TRY(add_nested(parser, &builder, child_of(tree, i)));
    }
    *pattern = builder.pattern;
    return STATUS_OK;
}

/* OPTIONAL { P FILTER(f) } is OPTIONAL { { P } FILTER(f) }, where only f sees the left side. */
static Status lower_optional(Parser *parser, rasqal_graph_pattern *tree, Pattern **optional)
{
    const Token *token = first_token(parser, child_of(tree, 0));
    Pattern *group;
    TRY(lower_nested(parser, child_of(tree, 0), &group));
    Pattern **filters = &group->parts;
    while (*filters && (*filters)->kind != PATTERN_FILTER) {
        filters = &(*filters)->next;
    }
    if (*filters) {
        Pattern *condition;
        TRY(parser_new_pattern(parser, PATTERN_GROUP, token, (Slots){0}, &condition));
        condition->is_condition = true;
        condition->parts = group;
        group->next = *filters;
        *filters = NULL;
        pattern_seal(group);
        group = condition;
    }
    pattern_seal(group);
    TRY(parser_new_pattern(parser, PATTERN_OPTIONAL, token, (Slots){0}, optional));
    (*optional)->parts = group;
    return STATUS_OK;
}

static Status lower_graph(Parser *parser, rasqal_graph_pattern *tree, Pattern **pattern)
{
    Token *keyword = piece_token_of_literal(parser, rasqal_graph_pattern_get_origin(tree));
    Token *at = keyword + 1;
    Slot slots[2]; /* the active graph, then the user's variable if there is one */
    TRY(parse_variable_or_iri(parser, &at, &slots[0]));
    bool is_variable = slot_is_variable(slots[0]);
    if (is_variable) {
        slots[1] = slots[0];
        TRY(parser_hidden_variable(parser, keyword, &slots[0]));
    }
    Builder builder;
    Pattern *name;
    TRY(builder_start(parser, PATTERN_GROUP, keyword, &builder));
    TRY(parser_new_pattern(parser, PATTERN_GRAPH_NAME, keyword, (Slots){slots, 1U + is_variable},
                           &name));
    builder_add(&builder, name);
    Slot outer = parser->setting.graph;
    parser->setting.graph = slots[0];
    TRY(add_nested(parser, &builder, child_of(tree, 0)));
    parser->setting.graph = outer;
    *pattern = builder.pattern;
    return STATUS_OK;
}

static Status add_bind(Parser *parser, Builder *builder, rasqal_graph_pattern *tree)
{
    Token *token = piece_token_of_alias(parser, rasqal_graph_pattern_get_variable(tree));
    Token *at = token;
    Expression *expression;
    Slot target;
    TRY(lower_expression(parser, rasqal_graph_pattern_get_filter_expression(tree), &expression));
    TRY(parse_variable(parser, &at, &target));
    return builder_add_bind(parser, builder, token, expression, target);
}

/* Each side of && becomes a filter of its own, so that it can run as early as it may. */
static Status add_filters(Parser *parser, Builder *filters, const Token *token,
                          const Expression *expression)
{
    if (expression->kind == EXPRESSION_AND && expression->count <= MAX_SPLIT_CONJUNCTS) {
        for (uint32_t i = 0; i < expression->count; i++) {
            TRY(add_filters(parser, filters, token, expression->arguments[i]));
        }
        return STATUS_OK;
    }
    return builder_add_filter(parser, filters, token, expression);
}

/* Lowers a part that is no block of triples and no filter. */
static Status add_part(Parser *parser, Builder *builder, rasqal_graph_pattern *tree)
{
    Pattern *part;
    switch (rasqal_graph_pattern_get_operator(tree)) {
    case RASQAL_GRAPH_PATTERN_OPERATOR_LET:
        return add_bind(parser, builder, tree);
    case RASQAL_GRAPH_PATTERN_OPERATOR_OPTIONAL:
        TRY(lower_optional(parser, tree, &part));
        break;
    case RASQAL_GRAPH_PATTERN_OPERATOR_UNION:
        TRY(lower_operator(parser, PATTERN_UNION, tree, &part));
        break;
    case RASQAL_GRAPH_PATTERN_OPERATOR_MINUS:
        TRY(lower_operator(parser, PATTERN_MINUS, tree, &part));
        break;
    case RASQAL_GRAPH_PATTERN_OPERATOR_GRAPH:
        TRY(lower_graph(parser, tree, &part));
        break;
    case RASQAL_GRAPH_PATTERN_OPERATOR_SERVICE: {
        Token *at = piece_token_of_literal(parser, rasqal_graph_pattern_get_service(tree));
        TRY(token_is(at, "VALUES") ? parse_values(parser, &at, &part)
                                   : parse_service(parser, &at, &part));
        break;
    }
    default:
        TRY(lower_nested(parser, tree, &part));
    }
    builder_add(builder, part);
    return STATUS_OK;
}

static Status lower_part(Parser *parser, Builder *builder, Builder *filters, const Token *open,
                         rasqal_graph_pattern *tree)
{
    rasqal_graph_pattern_operator kind = rasqal_graph_pattern_get_operator(tree);
    if (kind == RASQAL_GRAPH_PATTERN_OPERATOR_BASIC && !token_is(first_token(parser, tree), "{")) {
        return lower_triples(parser, builder, tree);
    }
    if (parser->setting.in_template) {
        return PARSER_REFUSE(parser, open, "a template takes only triples");
    }
    if (kind == RASQAL_GRAPH_PATTERN_OPERATOR_FILTER) {
        Expression *condition;
        TRY(lower_expression(parser, rasqal_graph_pattern_get_filter_expression(tree), &condition));
        return add_filters(parser, filters, open, condition);
    }
    builder->block = ++parser->block_count;
    return add_part(parser, builder, tree);
}

static Status lower_group(Parser *parser, Builder *builder, Piece *piece, Token *open)
{
    rasqal_graph_pattern *tree;
    piece_add_copy(piece, open);
    TRY(mask_group(piece, open + 1, open + open->span));
    piece_add_copy(piece, open + open->span);
    TRY(piece_parse(piece, &tree));

    Pattern *first_filter = NULL;
    Builder filters = {.end = &first_filter};
    if (rasqal_graph_pattern_get_operator(tree) != RASQAL_GRAPH_PATTERN_OPERATOR_GROUP) {
        return lower_part(parser, builder, &filters, open, tree);
    }
    for (int i = 0; child_of(tree, i); i++) {
        TRY(lower_part(parser, builder, &filters, open, child_of(tree, i)));
    }
    *builder->end = first_filter;
    return STATUS_OK;
}

static Status parse_content(Parser *parser, Builder *builder, Token *open)
{
    if (token_is(open + 1, "SELECT") && !parser->setting.in_template) {
        Token *at = open + 1;
        Pattern *select;
        TRY(parse_sub_select(parser, &at, &select));
        builder_add(builder, select);
        return parser_expect(parser, &at, "}");
    }
    Piece piece = {.parser = parser};
    Status status = lower_group(parser, builder, &piece, open);
    piece_free(&piece);
    return status;
}

Status parse_group(Parser *parser, Token **at, Pattern **group)
{
    Token *open = *at;
    if (!token_is(open, "{")) {
        return PARSER_UNEXPECTED(parser, open, "'{'");
    }
    Setting outer = parser->setting;
    Builder builder;
    parser->setting.aggregates = NULL;
    if (++parser->setting.group_depth > MAX_GROUP_DEPTH) {
        return FAIL_AT(parser->error, STATUS_LIMIT, parser_place(parser, open),
                       "groups are nested deeper than the limit of %d levels", MAX_GROUP_DEPTH);
    }
    TRY(builder_start(parser, PATTERN_GROUP, open, &builder));
    TRY(parse_content(parser, &builder, open));
    parser->setting = outer;
    *group = builder.pattern;
    *at = token_after(open);
    return STATUS_OK;
}

Status parse_template(Parser *parser, Token **at, Pattern **group)
{
    parser->setting.in_template = true;
    TRY(parse_group(parser, at, group));
    parser->setting.in_template = false;
    return STATUS_OK;
}
