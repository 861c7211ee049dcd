/* VALUES, whose rows Rasqal neither checks nor shows. */
#include "rdf/sparql/parse/parser.h"

Token *values_end(Token *token)
{
    Token *columns = token + 1;
    bool is_whole = (columns->kind == TOKEN_VARIABLE || token_is(columns, "(")) &&
                    token_is(token_after(columns), "{");
    return is_whole ? token_after(token_after(columns)) : columns;
}

static Status parse_columns(Parser *parser, Token **at, Slots *columns)
{
    TRY(ARENA_NEW(&parser->query->arena, &columns->items, (*at)->span + 1));
    if (!parser_accept(at, "(")) {
        return parse_variable(parser, at, &columns->items[columns->count++]);
    }
    Set seen = {0};
    while (!parser_accept(at, ")")) {
        const Token *token = *at;
        Slot *column = &columns->items[columns->count++];
        TRY(parse_variable(parser, at, column));
        if (set_has(&seen, *column)) {
            return PARSER_REFUSE(parser, token, "VALUES lists this variable twice");
        }
        set_add(&seen, *column);
    }
    return STATUS_OK;
}

static Status parse_cell(Parser *parser, Token **at, Slot *cell)
{
    *cell = NO_SLOT;
    return parser_accept(at, "UNDEF") ? STATUS_OK : parse_constant(parser, at, cell);
}

static Status parse_row(Parser *parser, Token **at, uint32_t width, Slot *cells)
{
    const Token *open = *at;
    uint32_t count = 0;
    TRY(parser_expect(parser, at, "("));
    while (!parser_accept(at, ")")) {
        TRY(parse_cell(parser, at, &cells[count++]));
    }
    if (count != width) {
        return PARSER_REFUSE(parser, open, "this row has %u values, but VALUES lists %u variables",
                             count, width);
    }
    return STATUS_OK;
}

Status parse_values(Parser *parser, Token **at, Pattern **values)
{
    TRY(parser_new_pattern(parser, PATTERN_VALUES, (*at)++, (Slots){0}, values));
    Pattern *pattern = *values;
    bool rows_have_brackets = token_is(*at, "(");
    TRY(parse_columns(parser, at, &pattern->slots));
    Slot *cells;
    TRY(ARENA_NEW(&parser->query->arena, &cells, (*at)->span));
    pattern->values.cells = cells;
    TRY(parser_expect(parser, at, "{"));
    while (!parser_accept(at, "}")) {
        uint32_t width = pattern->slots.count;
        TRY(rows_have_brackets ? parse_row(parser, at, width, cells)
                               : parse_cell(parser, at, cells));
        cells += width;
        pattern->values.row_count++;
    }
    return STATUS_OK;
}
