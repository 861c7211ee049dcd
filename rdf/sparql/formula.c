#include "rdf/sparql/formula.h"

#include "rdf/sparql/parse/parser.h"
#include "rdf/sparql/run/evaluate.h"

struct Formula {
    Query query; /* holds the variables and the constants */
    Expression *expression;
};

static Status check_closed(const Formula *formula, const Expression *expression, Error *error)
{
    if (expression->kind == EXPRESSION_EXISTS) {
        return FAIL_AT(error, STATUS_BAD_INPUT, expression->place, "EXISTS needs a query");
    }
    TRY(expression_check_known(&formula->query, expression, error));
    for (uint32_t i = 0; i < expression->count; i++) {
        TRY(check_closed(formula, expression->arguments[i], error));
    }
    return STATUS_OK;
}

static Status read_formula(Parser *parser, Formula *formula)
{
    Tokens *tokens = &parser->tokens;
    TRY(parse_expression(parser, tokens->items, &ARRAY_LAST(tokens), &formula->expression));
    return check_closed(formula, formula->expression, parser->error);
}

Status formula_parse(Text text, const ParseOptions *options, Formula **formula, Error *error)
{
    TRY(ALLOCATE(formula, 1));
    Parser parser;
    Status status = parser_start(&parser, text, options, &(*formula)->query, error);
    if (status == STATUS_OK) {
        status = read_formula(&parser, *formula);
    }
    parser_finish(&parser);
    if (status != STATUS_OK) {
        formula_free(*formula);
        *formula = NULL;
    }
    return status;
}

void formula_free(Formula *formula)
{
    if (formula) {
        query_clear(&formula->query);
        free(formula);
    }
}

size_t formula_variable_count(const Formula *formula)
{
    return formula->query.variables.count - 1;
}

Text formula_variable(const Formula *formula, size_t number)
{
    return formula->query.variables.items[number + 1].name;
}

bool formula_varies(const Formula *formula)
{
    return expression_varies(formula->expression);
}

Status formula_evaluate(const Formula *formula, const Dictionary *dictionary,
                        const TermId *arguments, FunctionContext *context, Value *result)
{
    TermId row[FIRST_CONSTANT];
    for (size_t i = 0; i < formula_variable_count(formula); i++) {
        row[i + 1] = arguments[i];
    }
    Terms terms = {.dictionary = dictionary};
    Evaluator evaluator = {.functions = context, .terms = &terms, .row = row};
    context->base = formula->query.base;
    return evaluate(&evaluator, formula->expression, result);
}
