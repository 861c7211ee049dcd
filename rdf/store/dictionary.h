/* Interns terms to ids. Nothing after loading compares strings to join.
 *
 * A term's text never moves, so dictionary_term() is safe on any thread at any time.
 * dictionary_find() is safe on any number of threads while nothing is being added. */
#pragma once

#include "rdf/store/term.h"

typedef struct Dictionary Dictionary;

/* The new dictionary holds the IRIs of vocabulary.h. */
Status dictionary_new(Dictionary **dictionary);
void dictionary_free(Dictionary *dictionary);

/* Gives the id of `term`, adding it if it is new. The dictionary copies the text. Ids stay valid
 * for the dictionary's life. Only the writer thread may call this. */
Status dictionary_intern(Dictionary *dictionary, TermView term, TermId *id);

/* Adds a blank node unlike any other. Its label is "b" and a number. */
Status dictionary_fresh_blank(Dictionary *dictionary, TermId *id);

/* Returns NO_TERM if the term was never added. */
TermId dictionary_find(const Dictionary *dictionary, TermView term);

/* The text lives as long as the dictionary, and has a NUL after it. NO_TERM gives TERM_NONE. */
TermView dictionary_term(const Dictionary *dictionary, TermId id);

/* One more than the highest term_id_index(). */
uint32_t dictionary_size(const Dictionary *dictionary);
size_t dictionary_bytes(const Dictionary *dictionary);
