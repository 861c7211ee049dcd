/* Lowers expressions. Rasqal has applied the operators' precedence; every call, built-in or not,
 * reaches it as a call of a placeholder. */
#include "rdf/io/utf8.h"
#include "rdf/sparql/parse/piece.h"

Token *constraint_end(Token *token)
{
    Token *exists = token + token_is(token, "NOT");
    if (token_is(exists, "EXISTS") && token_is(exists + 1, "{")) {
        return token_after(exists + 1);
    }
    Token *open = token + (token_is_iri(token) || token->kind == TOKEN_WORD);
    return token_is(open, "(") ? token_after(open) : token;
}

Token *primary_end(Token *token)
{
    Token *end = constraint_end(token);
    return end > token || token->kind == TOKEN_BLANK ? end : term_end(token);
}

bool opens_plain_list(Token *open)
{
    if (!token_is(open, "(")) {
        return false;
    }
    Token *at = open;
    do {
        at++;
        if (at->kind == TOKEN_BLANK || term_end(at) == at) {
            return false;
        }
        at = term_end(at);
    } while (token_is(at, ","));
    return at == open + open->span;
}

static Status new_expression(Parser *parser, ExpressionKind kind, size_t count,
                             Expression **expression)
{
    Arena *arena = &parser->query->arena;
    TRY(ARENA_NEW(arena, expression, 1));
    (*expression)->kind = kind;
    (*expression)->count = (uint32_t)count;
    return ARENA_NEW(arena, &(*expression)->arguments, count);
}

Status parser_variable_expression(Parser *parser, Slot variable, Expression **expression)
{
    TRY(new_expression(parser, EXPRESSION_VARIABLE, 0, expression));
    (*expression)->slot = variable;
    return STATUS_OK;
}

static Status negate(Parser *parser, Expression **expression)
{
    Expression *operand = *expression;
    TRY(new_expression(parser, EXPRESSION_NOT, 1, expression));
    (*expression)->arguments[0] = operand;
    return STATUS_OK;
}

static Status lower_exists(Parser *parser, Token *at, Expression **expression)
{
    Place place = parser_place(parser, at);
    bool is_negated = parser_accept(&at, "NOT");
    Pattern *group;
    TRY(parser_expect(parser, &at, "EXISTS"));
    TRY(parse_group(parser, &at, &group));
    pattern_seal(group);
    TRY(new_expression(parser, EXPRESSION_EXISTS, 0, expression));
    (*expression)->pattern = group;
    (*expression)->place = place;
    return is_negated ? negate(parser, expression) : STATUS_OK;
}

static Status lower_leaf(Parser *parser, Token *token, Expression **expression)
{
    Token *at = token;
    Slot slot;
    if (token_is(token, "NOT") || token_is(token, "EXISTS")) {
        return lower_exists(parser, token, expression);
    }
    if (token->kind == TOKEN_SYMBOL) {
        return PARSER_UNEXPECTED(parser, token, NULL);
    }
    if (token->kind == TOKEN_VARIABLE) {
        TRY(parse_variable(parser, &at, &slot));
        TRY(parser_variable_expression(parser, slot, expression));
    } else {
        Value *value;
        TRY(parse_constant(parser, &at, &slot));
        TRY(ARENA_NEW(&parser->query->arena, &value, 1));
        *value = value_of_term(query_constant(parser->query, slot));
        TRY(new_expression(parser, EXPRESSION_CONSTANT, 0, expression));
        (*expression)->slot = slot;
        (*expression)->value = value;
    }
    (*expression)->place = parser_place(parser, token);
    return STATUS_OK;
}

/* Calls. */

static size_t argument_count(const rasqal_expression *tree)
{
    return (size_t)raptor_sequence_size(tree->args);
}

static const rasqal_expression *argument_of(const rasqal_expression *tree, size_t index)
{
    return raptor_sequence_get_at(tree->args, (int)index);
}

static Status lower_arguments(Parser *parser, const rasqal_expression *tree, Expression **arguments)
{
    for (size_t i = 0; i < argument_count(tree); i++) {
        TRY(lower_expression(parser, argument_of(tree, i), &arguments[i]));
    }
    return STATUS_OK;
}

/* The token of an argument that is the placeholder of this symbol, or NULL. */
static Token *symbol_argument(const Parser *parser, const rasqal_expression *tree, size_t index,
                              const char *symbol)
{
    if (index >= argument_count(tree) || argument_of(tree, index)->op != RASQAL_EXPR_LITERAL) {
        return NULL;
    }
    Token *token = piece_token_of_literal(parser, argument_of(tree, index)->literal);
    return token_is(token, symbol) ? token : NULL;
}

static Status check_arity(Parser *parser, const Token *name, size_t count, size_t min, size_t max)
{
    if (count >= min && count <= max) {
        return STATUS_OK;
    }
    const char *bound = count < min ? "at least " : "at most ";
    size_t wanted = count < min ? min : max;
    return PARSER_REFUSE(parser, name, "%.*s takes %s%zu argument%s, not %zu",
                         TEXT_ARGS(utf8_excerpt(name->text)), min == max ? "" : bound, wanted,
                         wanted == 1 ? "" : "s", count);
}

static Status lower_aggregate(Parser *parser, const rasqal_expression *tree, const Token *name,
                              AggregateKind kind, Expression **expression)
{
    Aggregate **list = parser->setting.aggregates;
    if (!list) {
        return PARSER_REFUSE(parser, name,
                             "an aggregate may stand only in SELECT, HAVING and ORDER BY, and not "
                             "inside another");
    }
    Aggregate *aggregate;
    TRY(ARENA_NEW(&parser->query->arena, &aggregate, 1));
    *aggregate = (Aggregate){.kind = kind, .separator = TEXT(" "), .next = *list};
    aggregate->distinct = token_is(name + 2, "DISTINCT");
    Token *semicolon =
        kind == AGGREGATE_GROUP_CONCAT ? symbol_argument(parser, tree, 1, ";") : NULL;
    TRY(check_arity(parser, name, argument_count(tree) - (semicolon != NULL), 1, 1));
    if (semicolon) {
        Token *at = semicolon + 3;
        Slot separator;
        TRY(parse_constant(parser, &at, &separator));
        aggregate->separator = query_constant(parser->query, separator).text;
    }
    if (kind != AGGREGATE_COUNT || !symbol_argument(parser, tree, 0, "*")) {
        Expression *argument;
        parser->setting.aggregates = NULL;
        TRY(lower_expression(parser, argument_of(tree, 0), &argument));
        parser->setting.aggregates = list;
        aggregate->argument = argument;
    }
    *list = aggregate;
    TRY(parser_hidden_variable(parser, name, &aggregate->result));
    return parser_variable_expression(parser, aggregate->result, expression);
}

/* Works out what `name` calls, and checks the number of arguments. */
static Status resolve_call(Parser *parser, Token *name, Expression *call)
{
    static const struct {
        const char *name;
        ExpressionKind kind;
        size_t min_arity;
        size_t max_arity;
    } forms[] = {
        {"IF", EXPRESSION_IF, 3, 3},
        {"COALESCE", EXPRESSION_COALESCE, 0, ANY_ARITY},
        {"BOUND", EXPRESSION_BOUND, 1, 1},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (token_is(name, forms[i].name)) {
            call->kind = forms[i].kind;
            return check_arity(parser, name, call->count, forms[i].min_arity, forms[i].max_arity);
        }
    }
    Token *at = name;
    if (token_is_iri(name)) {
        TRY(parse_iri(parser, &at, &call->slot));
        call->function = function_of_iri(query_constant(parser->query, call->slot).text);
    } else {
        call->function = function_named(name->text);
    }
    if (call->function) {
        return check_arity(parser, name, call->count, call->function->min_arity,
                           call->function->max_arity);
    }
    call->kind = EXPRESSION_UNKNOWN_CALL;
    return token_is_iri(name) ? STATUS_OK
                              : PARSER_REFUSE(parser, name, "SPARQL has no function %.*s",
                                              TEXT_ARGS(utf8_excerpt(name->text)));
}

static Status lower_call(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    Token *name = piece_token_of_uri(parser, tree->name);
    for (AggregateKind kind = 0; kind <= AGGREGATE_GROUP_CONCAT; kind++) {
        if (token_is(name, aggregate_name(kind))) {
            return lower_aggregate(parser, tree, name, kind, expression);
        }
    }
    TRY(new_expression(parser, EXPRESSION_CALL, argument_count(tree), expression));
    Expression *call = *expression;
    call->place = parser_place(parser, name);
    TRY(resolve_call(parser, name, call));
    if (call->kind != EXPRESSION_UNKNOWN_CALL && token_is(name + 2, "DISTINCT")) {
        return PARSER_REFUSE(parser, name + 2, "only an aggregate takes DISTINCT");
    }
    if (call->kind == EXPRESSION_BOUND && (name[1].span != 2 || name[2].kind != TOKEN_VARIABLE)) {
        return PARSER_REFUSE(parser, name + 2, "BOUND takes a variable");
    }
    return lower_arguments(parser, tree, call->arguments);
}

/* Operators. */

/* A chain of && or of || leans to the left, and becomes one node. */
static Status lower_chain(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    size_t count = 1;
    for (const rasqal_expression *link = tree; link->op == tree->op; link = link->arg1) {
        count++;
    }
    const rasqal_expression **operands;
    TRY(ARENA_NEW(&parser->query->arena, &operands, count));
    operands[0] = tree;
    for (size_t i = count - 1; i > 0; i--) {
        operands[i] = operands[0]->arg2;
        operands[0] = operands[0]->arg1;
    }
    ExpressionKind kind = tree->op == RASQAL_EXPR_AND ? EXPRESSION_AND : EXPRESSION_OR;
    TRY(new_expression(parser, kind, count, expression));
    for (size_t i = 0; i < count; i++) {
        TRY(lower_expression(parser, operands[i], &(*expression)->arguments[i]));
    }
    return STATUS_OK;
}

static Status lower_plain_list(Parser *parser, Token *open, Expression *in)
{
    in->count = 1;
    for (Token *at = open; at < open + open->span; at = term_end(at + 1)) {
        TRY(lower_leaf(parser, at + 1, &in->arguments[in->count++]));
    }
    return STATUS_OK;
}

static Status lower_in(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    Token *list = symbol_argument(parser, tree, 0, "(");
    size_t count = list ? list->span / 2 : argument_count(tree);
    TRY(new_expression(parser, EXPRESSION_IN, 1 + count, expression));
    TRY(lower_expression(parser, tree->arg1, &(*expression)->arguments[0]));
    TRY(list ? lower_plain_list(parser, list, *expression)
             : lower_arguments(parser, tree, (*expression)->arguments + 1));
    return tree->op == RASQAL_EXPR_NOT_IN ? negate(parser, expression) : STATUS_OK;
}

static Status lower_operator(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    static const struct {
        ExpressionKind kind;
        Comparison comparison;
        const char *function;
    } operators[RASQAL_EXPR_LAST + 1] = {
        [RASQAL_EXPR_EQ] = {EXPRESSION_COMPARE, COMPARE_EQUAL, NULL},
        [RASQAL_EXPR_NEQ] = {EXPRESSION_COMPARE, COMPARE_NOT_EQUAL, NULL},
        [RASQAL_EXPR_LT] = {EXPRESSION_COMPARE, COMPARE_LESS, NULL},
        [RASQAL_EXPR_LE] = {EXPRESSION_COMPARE, COMPARE_LESS_OR_EQUAL, NULL},
        [RASQAL_EXPR_GT] = {EXPRESSION_COMPARE, COMPARE_GREATER, NULL},
        [RASQAL_EXPR_GE] = {EXPRESSION_COMPARE, COMPARE_GREATER_OR_EQUAL, NULL},
        [RASQAL_EXPR_BANG] = {.kind = EXPRESSION_NOT},
        [RASQAL_EXPR_UMINUS] = {EXPRESSION_CALL, .function = "-"},
        [RASQAL_EXPR_MINUS] = {EXPRESSION_CALL, .function = "-"},
        [RASQAL_EXPR_PLUS] = {EXPRESSION_CALL, .function = "+"},
        [RASQAL_EXPR_STAR] = {EXPRESSION_CALL, .function = "*"},
        [RASQAL_EXPR_SLASH] = {EXPRESSION_CALL, .function = "/"},
    };
    TRY(new_expression(parser, operators[tree->op].kind, tree->arg2 ? 2 : 1, expression));
    Expression *node = *expression;
    if (operators[tree->op].function) {
        node->function = function_named(text_of(operators[tree->op].function));
    } else {
        node->comparison = operators[tree->op].comparison;
    }
    TRY(lower_expression(parser, tree->arg1, &node->arguments[0]));
    return tree->arg2 ? lower_expression(parser, tree->arg2, &node->arguments[1]) : STATUS_OK;
}

static Status lower_node(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    switch (tree->op) {
    case RASQAL_EXPR_LITERAL:
        return lower_leaf(parser, piece_token_of_literal(parser, tree->literal), expression);
    case RASQAL_EXPR_FUNCTION:
        return lower_call(parser, tree, expression);
    case RASQAL_EXPR_AND:
    case RASQAL_EXPR_OR:
        return lower_chain(parser, tree, expression);
    case RASQAL_EXPR_IN:
    case RASQAL_EXPR_NOT_IN:
        return lower_in(parser, tree, expression);
    default:
        return lower_operator(parser, tree, expression);
    }
}

static const Token *first_token(const Parser *parser, const rasqal_expression *tree)
{
    while (tree->arg1) {
        tree = tree->arg1;
    }
    return tree->name ? piece_token_of_uri(parser, tree->name)
                      : piece_token_of_literal(parser, tree->literal);
}

Status lower_expression(Parser *parser, const rasqal_expression *tree, Expression **expression)
{
    TRY(parser_descend(parser, first_token(parser, tree)));
    TRY(lower_node(parser, tree, expression));
    parser->depth--;
    return STATUS_OK;
}

static Status parse_as_filter(Piece *piece, Token *first, Token *end, Expression **expression)
{
    rasqal_graph_pattern *tree;
    piece_add(piece, first, "{ FILTER (");
    TRY(mask_expression(piece, first, end));
    piece_add(piece, end, ") }");
    TRY(piece_parse(piece, &tree));
    rasqal_graph_pattern *filter = rasqal_graph_pattern_get_sub_graph_pattern(tree, 0);
    return lower_expression(piece->parser, rasqal_graph_pattern_get_filter_expression(filter),
                            expression);
}

Status parse_expression(Parser *parser, Token *first, Token *end, Expression **expression)
{
    if (first == end) {
        return PARSER_UNEXPECTED(parser, first, "an expression");
    }
    Piece piece = {.parser = parser};
    Status status = parse_as_filter(&piece, first, end, expression);
    piece_free(&piece);
    return status;
}
