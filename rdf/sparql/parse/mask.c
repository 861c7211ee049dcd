/* The shield: what Rasqal sees in place of the user's tokens.
 *
 *     a term, a path, a function's name         <placeholder>
 *     [ ... ], ( ... ), [NOT] EXISTS { ... }    <placeholder>
 *     { ... }                                   { <placeholder> <placeholder> <placeholder> }
 *     VALUES ...                                SERVICE <placeholder> { }
 *     IN ( term, term ... )                     IN ( <placeholder> )
 *     +x                                        <placeholder> ( x )
 *
 * Only symbols and keywords of SPARQL's own grammar pass, so none of Rasqal's extensions can be
 * reached. Lowering checks that each placeholder's token may stand where it was found. */
#include "rdf/io/scan.h"
#include "rdf/sparql/parse/piece.h"

enum {
    /* Rasqal cannot be stopped, and frees a chain of operators by recursion. */
    MAX_PIECE_WORDS = 40000
};

static Status check_size(const Piece *piece, const Token *token)
{
    Parser *parser = piece->parser;
    if (piece->origins.count > MAX_PIECE_WORDS) {
        return FAIL_AT(parser->error, STATUS_LIMIT, parser_place(parser, token),
                       "the group has more than the limit of %d terms and operators; VALUES and IN "
                       "take long lists of terms",
                       MAX_PIECE_WORDS);
    }
    /* Rasqal's stack grows with the parts, so their limit cannot wait for lowering. */
    return parser_allow_parts(parser, token, piece->parts);
}

/* Expressions. */

static bool is_operator(const Token *token)
{
    return token->kind == TOKEN_SYMBOL &&
           scan_is_listed(token->text, TEXT("|| && = != < <= > >= + - * /"));
}

/* Masks the bracket that opens arguments, and what may stand only there. */
static void mask_list_start(Piece *piece, Token **at, bool *after_operand)
{
    piece_add_copy(piece, (*at)++);
    *after_operand = token_is(*at, ")");
    if (token_is(*at, "DISTINCT")) {
        piece_add_copy(piece, (*at)++);
    }
    if (token_is(*at, "*")) {
        piece_add_placeholder(piece, (*at)++);
        *after_operand = true;
    }
}

/* Masks a token that follows an operand, and says whether what it masked ends in one again. */
static Status mask_after_operand(Piece *piece, Token **at, bool *after_operand)
{
    Token *token = (*at)++;
    *after_operand = false;
    if (token_is_number(token) && (token->text.bytes[0] == '+' || token->text.bytes[0] == '-')) {
        piece_add(piece, token, token->text.bytes[0] == '+' ? "+" : "-");
        token->sign_is_used = true;
        piece_add_placeholder(piece, token);
        *after_operand = true;
    } else if (token_is(token, "AS") && (*at)->kind == TOKEN_VARIABLE) {
        piece_add_alias(piece, (*at)++);
        *after_operand = true;
    } else if (token_is(token, ";") && token_is(token + 1, "SEPARATOR") &&
               token_is(token + 2, "=") && token[3].kind == TOKEN_STRING) {
        piece_add(piece, token, ",");
        piece_add_placeholder(piece, token);
        *at = token + 4;
        *after_operand = true;
    } else if (token_is(token, "NOT") && token_is(*at, "IN")) {
        piece_add_copy(piece, token);
        *after_operand = true;
    } else if (token_is(token, "IN") && opens_plain_list(*at)) {
        piece_add(piece, token, "IN (");
        piece_add_placeholder(piece, *at);
        *at = token_after(*at);
        piece_add_copy(piece, *at - 1);
        *after_operand = true;
    } else if (token_is(token, "IN") && token_is(*at, "(")) {
        piece_add_copy(piece, token);
        mask_list_start(piece, at, after_operand);
    } else if (token_is(token, ",") || token_is(token, ")") || is_operator(token)) {
        piece_add_copy(piece, token);
        *after_operand = token_is(token, ")");
    } else {
        return PARSER_UNEXPECTED(piece->parser, token,
                                 token_is(token, "AS") ? "a variable after it" : "an operator");
    }
    return STATUS_OK;
}

static Status mask_unary_plus(Piece *piece, Token **at)
{
    Token *plus = *at;
    *at = primary_end(plus + 1);
    if (*at == plus + 1) {
        return PARSER_UNEXPECTED(piece->parser, *at, "an expression");
    }
    piece_add_placeholder(piece, plus);
    piece_add(piece, plus, "(");
    TRY(mask_expression(piece, plus + 1, *at));
    piece_add(piece, *at - 1, ")");
    return STATUS_OK;
}

/* Masks a token where an operand is due. */
static Status mask_before_operand(Piece *piece, Token **at, bool *after_operand)
{
    Token *token = *at;
    bool names_function = token_is_iri(token) || token->kind == TOKEN_WORD;
    *after_operand = true;
    if (token_is(token, "+")) {
        return mask_unary_plus(piece, at);
    }
    ++*at;
    if (token_is(token, "(") || token_is(token, "!") || token_is(token, "-")) {
        piece_add_copy(piece, token);
        *after_operand = false;
    } else if (names_function && token_is(*at, "(")) {
        piece_add_placeholder(piece, token);
        mask_list_start(piece, at, after_operand);
    } else if (primary_end(token) > token) {
        piece_add_placeholder(piece, token);
        *at = primary_end(token);
    } else {
        return PARSER_UNEXPECTED(piece->parser, token, "an expression");
    }
    return STATUS_OK;
}

Status mask_expression(Piece *piece, Token *first, const Token *end)
{
    bool after_operand = false;
    for (Token *at = first; at < end;) {
        TRY(check_size(piece, at));
        TRY(after_operand ? mask_after_operand(piece, &at, &after_operand)
                          : mask_before_operand(piece, &at, &after_operand));
    }
    return STATUS_OK;
}

/* Groups. */

/* What is due next in a triple. */
typedef enum {
    DUE_SUBJECT,
    DUE_VERB,
    DUE_OBJECT,
} Due;

static bool opens_node(const Token *token)
{
    return token_is(token, "[") || token_is(token, "(");
}

static bool starts_verb(Token *token)
{
    return token->kind == TOKEN_VARIABLE || path_end(token) > token;
}

/* Masks the subject, verb or object at `*at`, if there is one. */
static void mask_node(Piece *piece, Token **at, Due *due)
{
    Token *token = *at;
    if (*due == DUE_VERB && path_end(token) > token) {
        *at = path_end(token);
    } else {
        *at = opens_node(token) ? token_after(token) : term_end(token);
    }
    if (*at == token) {
        return;
    }
    piece_add_placeholder(piece, token);
    if (*due == DUE_SUBJECT && opens_node(token) && token->span > 1 && !starts_verb(*at)) {
        /* It holds triples of its own, and needs no more. */
        piece_add_placeholder(piece, token);
        piece_add_placeholder(piece, token);
        *due = DUE_OBJECT;
        piece->parts++;
    } else {
        piece->parts += *due == DUE_OBJECT;
        *due = *due == DUE_SUBJECT ? DUE_VERB : DUE_OBJECT;
    }
}

static Status mask_constraint(Piece *piece, Token **at)
{
    Token *first = *at;
    *at = constraint_end(first);
    if (*at == first) {
        return PARSER_UNEXPECTED(piece->parser, first, "'(' or a function call");
    }
    piece_add(piece, first, "(");
    TRY(mask_expression(piece, first, *at));
    piece_add(piece, *at - 1, ")");
    return STATUS_OK;
}

/* Masks the start of a part that is no triple. */
static Status mask_part(Piece *piece, Token **at)
{
    Token *token = (*at)++;
    if (token_is(token, "{")) {
        piece_add_copy(piece, token);
        for (int i = 0; i < 3; i++) {
            piece_add_placeholder(piece, token);
        }
        piece_add_copy(piece, token + token->span);
        *at = token_after(token);
    } else if (token_is(token, "VALUES")) {
        piece_add(piece, token, "SERVICE");
        piece_add_placeholder(piece, token);
        piece_add(piece, token, "{ }");
        *at = values_end(token);
    } else if (token_is(token, "GRAPH") || token_is(token, "SERVICE")) {
        piece_add_copy(piece, token);
        piece_add_placeholder(piece, token);
        *at += token_is(token, "SERVICE") && token_is(*at, "SILENT");
        *at = term_end(*at);
    } else if (token_is(token, "FILTER")) {
        piece_add_copy(piece, token);
        return mask_constraint(piece, at);
    } else if (token_is(token, "BIND")) {
        piece_add_copy(piece, token);
        if (!token_is(*at, "(")) {
            return PARSER_UNEXPECTED(piece->parser, *at, "'('");
        }
        *at = token_after(*at);
        return mask_expression(piece, token + 1, *at);
    } else if (token_is(token, "OPTIONAL") || token_is(token, "MINUS") ||
               token_is(token, "UNION") || token_is(token, ".")) {
        piece_add_copy(piece, token);
    } else {
        return PARSER_UNEXPECTED(piece->parser, token,
                                 token_is(token, "SELECT") ? "braces around a sub-select" : NULL);
    }
    return STATUS_OK;
}

static Status mask_parts(Piece *piece, Token *first, const Token *end, Due due, bool only_triples)
{
    for (Token *at = first; at < end;) {
        Token *token = at;
        TRY(check_size(piece, token));
        mask_node(piece, &at, &due);
        if (at > token) {
            continue;
        }
        if (token_is(token, ",") || token_is(token, ";")) {
            piece_add_copy(piece, at++);
            due = token_is(token, ",") ? DUE_OBJECT : DUE_VERB;
            while (due == DUE_VERB && token_is(at, ";")) {
                at++; /* Rasqal refuses a repeated semicolon, which the standard allows */
            }
        } else if (only_triples) {
            return PARSER_UNEXPECTED(piece->parser, token, NULL);
        } else {
            TRY(mask_part(piece, &at));
            due = DUE_SUBJECT;
            piece->parts +=
                token_is(token, "{") || token_is(token, "FILTER") || token_is(token, "BIND");
        }
    }
    return STATUS_OK;
}

Status mask_group(Piece *piece, Token *first, const Token *end)
{
    return mask_parts(piece, first, end, DUE_SUBJECT, false);
}

Status mask_properties(Piece *piece, Token *first, const Token *end)
{
    return mask_parts(piece, first, end, DUE_VERB, true);
}
