// SPDX-License-Identifier: MIT
/*
 * The tokenizer for the value of a setting. tokens_init() removes the comment and the quotes, and
 * remembers which bytes were quoted. A handler then takes the tokens that its grammar expects:
 * keywords, words, operators, list items or text.
 *
 * Quotes always protect a "#". They join words only in a phrase, which is where a grammar expects
 * the user's own text. Elsewhere they are ignored, so `digits = "grid1 grid2"` has two items.
 *
 * To look ahead, copy the structure and take tokens from the copy. All returned strings last until
 * tokens_done(), and are "" at the end of the value.
 */
#pragma once

#include "common/reason.h"

#define LIST_ITEMS_MAX 32
#define LIST_BYTES_MAX 2047
#define PHRASE_BYTES_MAX 1024

enum value_syntax {
    SYNTAX_WORDS,    /* "#" starts a comment anywhere, and ";" does at the start of a word. */
    SYNTAX_TEXT,     /* Only a "#" at the start of a word starts a comment. */
    SYNTAX_VERBATIM, /* There are no comments and no quotes. */
};

struct tokens {
    char *written;         /* the value without its comment */
    char *text;            /* the same without its quotes */
    size_t next;           /* the offset in `text` at which the last token ended */
    bool has_inner_quotes; /* as opposed to quotes around the whole value */

    uint8_t *flags; /* for each byte of `text` */
    char *copies;   /* the tokens that have been taken */
};

struct list {
    const char *items[LIST_ITEMS_MAX];
    unsigned count;
};

/* The quotation marks, as pairs of an opening and a closing one. The list ends with NULLs. */
extern const char *const quotation_marks[][2];

/* Call tokens_done() even if this fails. */
int tokens_init(struct tokens *tokens, const char *value, enum value_syntax syntax,
                struct reason *why);
void tokens_done(struct tokens *tokens);

bool tokens_at_end(const struct tokens *tokens);

/* Whether the value has runs of spaces that a handler could take for alignment. */
bool tokens_have_padding(const struct tokens *tokens);

/* Whether the next words are `keywords`, in any letter case. The second function takes them. */
bool tokens_at(const struct tokens *tokens, const char *keywords);
bool tokens_accept(struct tokens *tokens, const char *keywords);

/* A word ends at a space. */
const char *tokens_word(struct tokens *tokens);

/* An operator is a run of the characters <>=!, and needs no spaces. A name ends before one. */
const char *tokens_name(struct tokens *tokens);
const char *tokens_operator(struct tokens *tokens);

/*
 * A list item ends at a space or a comma, but spaces around "+", "/" and ".." are ignored, except
 * before a path in /dev.
 */
const char *tokens_item(struct tokens *tokens);

/* Whether the next word ends a list or a phrase. `is_quoted` is true if quotes protect the word. */
typedef bool tokens_ends(const struct tokens *tokens, bool is_quoted);

/* Takes one or more items, up to the end of the value or until `ends`, which may be NULL. */
int tokens_list(struct tokens *tokens, tokens_ends *ends, struct list *ret, struct reason *why);

/* Removes the first item of a list that is not empty, and returns it. */
const char *list_take(struct list *list);

/*
 * Takes `min_words` words and then more until `ends`. They are joined with one space, or with the
 * spaces that were quoted. It stops early once it has more than PHRASE_BYTES_MAX bytes.
 */
const char *tokens_phrase(struct tokens *tokens, unsigned min_words, tokens_ends *ends);

/* Takes one character, which may be a quoted space. */
uint32_t tokens_character(struct tokens *tokens);

/* These take the rest of the value. Only the second keeps quoted spaces at its start. */
const char *tokens_rest(struct tokens *tokens);
const char *tokens_text(struct tokens *tokens);

/* The text from the offset `from` to the end of the last token. The caller frees it. */
char *tokens_since(const struct tokens *tokens, size_t from);

/* The same, with "_" in place of each byte of a quotation that begins in that text. */
char *tokens_unquoted_since(const struct tokens *tokens, size_t from);
