/* One piece of a query, as Rasqal is given it and as Rasqal has parsed it.
 *
 * The text has a word on each line, so the line of Rasqal's complaint tells the user's token. It is
 * the WHERE of an update, as Rasqal leaves an update's pattern as it was parsed. */
#pragma once

#include <rasqal.h>

#include "rdf/sparql/parse/parser.h"

/* A world serves one thread at a time. Returning NULL is safe. */
Status rasqal_world_borrow(RasqalWorld **world);
void rasqal_world_return(RasqalWorld *world);

/* Start it as `(Piece){.parser = parser}`. */
typedef struct {
    Parser *parser;
    Buffer text;
    IdArray origins; /* the token of each line */
    size_t parts;
    rasqal_query *parsed;
} Piece;

/* These add a line that stands for `token`. piece_parse() reports a failed allocation. */
void piece_add(Piece *piece, const Token *token, const char *words);
void piece_add_copy(Piece *piece, const Token *token);
void piece_add_placeholder(Piece *piece, const Token *token);
void piece_add_alias(Piece *piece, const Token *variable); /* AS and the variable */

/* The text must be one group with its braces. The tree lives until the piece is freed. */
Status piece_parse(Piece *piece, rasqal_graph_pattern **tree);
void piece_free(Piece *piece);

/* These give the token that a placeholder stands for. */
Token *piece_token_of_uri(const Parser *parser, raptor_uri *placeholder);
Token *piece_token_of_literal(const Parser *parser, const rasqal_literal *placeholder);
Token *piece_token_of_alias(const Parser *parser, const rasqal_variable *placeholder);

/* mask.c: these add the masked tokens from `first` up to `end`. */
Status mask_group(Piece *piece, Token *first, const Token *end);
Status mask_properties(Piece *piece, Token *first, const Token *end); /* what follows a subject */
Status mask_expression(Piece *piece, Token *first, const Token *end);

/* triples.c and expressions.c: these turn Rasqal's trees into the algebra. */
Status lower_triples(Parser *parser, Builder *builder, rasqal_graph_pattern *tree);
Status lower_expression(Parser *parser, const rasqal_expression *tree, Expression **expression);
