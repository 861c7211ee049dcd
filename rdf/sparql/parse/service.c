/* SERVICE. Its group is parsed for its faults and its variables, and sent as it was typed. */
#include "rdf/sparql/parse/parser.h"

static Status write_token(Parser *parser, const Token *token, Buffer *out)
{
    if (!token_is_iri(token)) {
        buffer_append(out, token->text);
        return STATUS_OK;
    }
    buffer_truncate(&parser->scratch, 0);
    TRY(parser_write_iri(parser, token, &parser->scratch));
    term_write(out, term_iri(buffer_text(&parser->scratch)));
    return buffer_status(&parser->scratch);
}

/* IRIs are written in full, so the other side needs none of the query's declarations. */
static Status write_query(Parser *parser, const Token *open, Buffer *out)
{
    buffer_append(out, TEXT("SELECT * WHERE "));
    for (const Token *token = open; token <= open + open->span; token++) {
        const Token *last = token - 1;
        if (token > open &&
            (last->text.bytes + last->text.length < token->text.bytes || token_is(last, "<"))) {
            buffer_append_char(out, ' ');
        }
        TRY(write_token(parser, token, out));
    }
    return buffer_status(out);
}

static Status keep_query(Parser *parser, const Token *open, Text *query)
{
    Buffer text = {0};
    Status status = write_query(parser, open, &text);
    if (status == STATUS_OK) {
        status = arena_copy(&parser->query->arena, buffer_text(&text), query);
    }
    buffer_free(&text);
    return status;
}

Status parse_service(Parser *parser, Token **at, Pattern **pattern)
{
    const Token *keyword = (*at)++;
    TRY(parser_new_pattern(parser, PATTERN_SERVICE, keyword, (Slots){0}, pattern));
    Service *service = &(*pattern)->service;
    service->place = parser_place(parser, keyword);
    service->silent = parser_accept(at, "SILENT");
    TRY(parse_variable_or_iri(parser, at, &service->endpoint));

    const Token *open = *at;
    bool is_nested = parser->setting.in_service;
    Pattern *group;
    parser->setting.in_service = true;
    TRY(parse_group(parser, at, &group));
    parser->setting.in_service = is_nested;
    pattern_seal(group);
    TRY(query_named_slots(parser->query, &group->scope, &parser->query->arena, &(*pattern)->slots));
    return is_nested ? STATUS_OK : keep_query(parser, open, &service->query);
}
