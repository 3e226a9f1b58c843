// SPDX-License-Identifier: MIT
#include "common/tokens.h"

#include "common/alloc.h"
#include "common/utf8.h"

#define OPERATOR_CHARACTERS "<>=!"
#define JOINING_CHARACTERS "+/."

enum {
    BYTE_QUOTED = 1 << 0,
    BYTE_OPENS = 1 << 1,   /* An opening quote came just before it. */
    BYTE_PADDING = 1 << 2, /* It is a space after a space, and may only align the file. */
};

const char *const quotation_marks[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"},
                                          {"‘", "’"},   {"„", "“"}, {NULL, NULL}};

/* If a quotation starts at *cursor, steps into it and returns the mark that ends it. */
static const char *open_quote(const char **cursor)
{
    for (size_t i = 0; quotation_marks[i][0]; i++) {
        if (startswith(*cursor, quotation_marks[i][0])) {
            *cursor += strlen(quotation_marks[i][0]);
            return quotation_marks[i][1];
        }
    }
    return NULL;
}

static bool starts_comment(char c, bool starts_word, enum value_syntax syntax)
{
    if (syntax == SYNTAX_TEXT)
        return c == '#' && starts_word;
    return syntax == SYNTAX_WORDS && (c == '#' || (c == ';' && starts_word));
}

static size_t skip(const struct tokens *tokens, size_t offset, const char *characters)
{
    return offset + strspn(tokens->text + offset, characters);
}

/* Returns the start of the text that follows the word that ends at `offset`. */
static size_t find_text(const struct tokens *tokens, size_t offset)
{
    offset += tokens->text[offset] == ' ';
    while (tokens->text[offset] == ' ' && !(tokens->flags[offset] & BYTE_OPENS) &&
           tokens->flags[offset] & BYTE_PADDING)
        offset++;
    return offset;
}

/* Removes the padding before `end`, and returns the new offset of that byte. */
static size_t remove_padding(struct tokens *tokens, size_t end)
{
    size_t size = strlen(tokens->text + end) + 1, kept = 0;

    for (size_t i = 0; i < end; i++) {
        tokens->text[kept] = tokens->text[i];
        tokens->flags[kept] = tokens->flags[i];
        kept += !(tokens->flags[i] & BYTE_PADDING);
    }
    memmove(tokens->text + kept, tokens->text + end, size);
    memmove(tokens->flags + kept, tokens->flags + end, size);
    return kept;
}

int tokens_init(struct tokens *tokens, const char *value, enum value_syntax syntax,
                struct reason *why)
{
    const char *start = value + strspn(value, " "), *in = start, *written_end = start;
    size_t size = strlen(start) + 1, length = 0, end = 0, second_word = 0;
    unsigned n_words = 0, n_quotations = 0;
    const char *first_closed = NULL;

    *tokens = (struct tokens){
        .text = NEW(char, size), .flags = NEW(uint8_t, size), .copies = NEW(char, 2 * size)};
    for (bool starts_word = true; *in;) {
        const char *mark = starts_word && syntax != SYNTAX_VERBATIM ? open_quote(&in) : NULL;

        if (!mark && starts_comment(*in, starts_word, syntax))
            break;
        if (starts_word && (mark || *in != ' ') && ++n_words == 2)
            second_word = length;
        if (mark) {
            const char *closing = strstr(in, mark);

            if (!closing)
                return FAIL(why, -EINVAL, "the closing quote (%s) is missing", mark);
            tokens->flags[length] |= BYTE_OPENS;
            for (; in < closing; length++) {
                tokens->text[length] = *in++;
                tokens->flags[length] |= BYTE_QUOTED;
            }
            in += strlen(mark);
            if (n_quotations++ == 0 && n_words == 1)
                first_closed = in;
            starts_word = false;
        } else {
            if (*in == ' ' && starts_word && syntax != SYNTAX_VERBATIM)
                tokens->flags[length] |= BYTE_PADDING;
            starts_word = *in == ' ';
            tokens->text[length++] = *in++;
        }
        if (!starts_word) {
            end = length;
            written_end = in;
        }
    }
    tokens->text[end] = '\0';
    tokens->written = check_alloc(strndup(start, (size_t)(written_end - start)));
    tokens->has_inner_quotes = n_quotations > 0 && first_closed != written_end;
    if (!tokens->has_inner_quotes && n_quotations > 0)
        memset(tokens->flags, 0, size);
    remove_padding(tokens, second_word);
    return 0;
}

void tokens_done(struct tokens *tokens)
{
    free(tokens->written);
    free(tokens->text);
    free(tokens->flags);
    free(tokens->copies);
    *tokens = (struct tokens){0};
}

/* The copy of a token is at twice its offset, which leaves room for its final zero. */
static char *copy_for(const struct tokens *tokens, size_t offset)
{
    return tokens->copies + 2 * offset;
}

static const char *take(struct tokens *tokens, size_t start, size_t length)
{
    if (length == 0)
        return "";
    *(char *)mempcpy(copy_for(tokens, start), tokens->text + start, length) = '\0';
    tokens->next = start + length;
    return copy_for(tokens, start);
}

static const char *take_until(struct tokens *tokens, const char *ends)
{
    size_t start = skip(tokens, tokens->next, " ");

    return take(tokens, start, strcspn(tokens->text + start, ends));
}

bool tokens_at_end(const struct tokens *tokens)
{
    return !tokens->text[skip(tokens, tokens->next, " ")];
}

bool tokens_have_padding(const struct tokens *tokens)
{
    return memchr(tokens->flags, BYTE_PADDING, strlen(tokens->text));
}

bool tokens_accept(struct tokens *tokens, const char *keywords)
{
    size_t offset = tokens->next;

    while (*keywords) {
        size_t start = skip(tokens, offset, " "), length = strcspn(keywords, " ");

        offset = start + length;
        if ((start > 0 && tokens->text[start - 1] != ' ') ||
            strncasecmp(tokens->text + start, keywords, length) != 0 ||
            (tokens->text[offset] && tokens->text[offset] != ' '))
            return false;
        keywords += length + (keywords[length] == ' ');
    }
    tokens->next = offset;
    return true;
}

bool tokens_at(const struct tokens *tokens, const char *keywords)
{
    struct tokens ahead = *tokens;

    return tokens_accept(&ahead, keywords);
}

const char *tokens_word(struct tokens *tokens)
{
    return take_until(tokens, " ");
}

const char *tokens_name(struct tokens *tokens)
{
    return take_until(tokens, " " OPERATOR_CHARACTERS);
}

const char *tokens_operator(struct tokens *tokens)
{
    size_t start = skip(tokens, tokens->next, " ");

    return take(tokens, start, skip(tokens, start, OPERATOR_CHARACTERS) - start);
}

static bool is_joining(char c)
{
    return c && strchr(JOINING_CHARACTERS, c);
}

const char *tokens_item(struct tokens *tokens)
{
    size_t start = skip(tokens, tokens->next, " ,");
    char *item = copy_for(tokens, start), *end = item;

    do {
        size_t length = strcspn(tokens->text + start, " ,");

        end = mempcpy(end, tokens->text + start, length);
        tokens->next = start + length;
        start = skip(tokens, tokens->next, " ");
    } while (start > tokens->next && !startswith(tokens->text + start, "/dev/") &&
             (is_joining(end[-1]) || is_joining(tokens->text[start])));
    *end = '\0';
    return item;
}

int tokens_list(struct tokens *tokens, tokens_ends *ends, struct list *ret, struct reason *why)
{
    size_t start = tokens->next, end = start;

    for (ret->count = 0;; end = tokens->next) {
        tokens->next = skip(tokens, tokens->next, " ,");
        if (tokens_at_end(tokens) || (ret->count > 0 && ends && ends(tokens, false)))
            break;
        if (ret->count == LIST_ITEMS_MAX)
            return FAIL(why, -EINVAL, "a list has at most %d items", LIST_ITEMS_MAX);
        ret->items[ret->count++] = tokens_item(tokens);
    }
    if (end - start > LIST_BYTES_MAX)
        return FAIL(why, -EINVAL, "the value is longer than %d bytes", LIST_BYTES_MAX);
    return ret->count > 0 ? 0 : FAIL(why, -EINVAL, "the list is empty");
}

const char *list_take(struct list *list)
{
    const char *item = list->items[0];

    memmove(list->items, list->items + 1, --list->count * sizeof(*list->items));
    return item;
}

const char *tokens_phrase(struct tokens *tokens, unsigned min_words, tokens_ends *ends)
{
    size_t first = skip(tokens, tokens->next, " "), length = 0;
    char *phrase = copy_for(tokens, first);
    bool has_opened = false;

    for (unsigned count = 0; !tokens_at_end(tokens) && length <= PHRASE_BYTES_MAX; count++) {
        size_t gap = tokens->next, start = skip(tokens, gap, " ");
        bool continues = has_opened && tokens->flags[start] == BYTE_QUOTED;

        for (size_t i = gap; i <= start; i++)
            has_opened |= tokens->flags[i] & BYTE_OPENS;
        if (count >= min_words && ends(tokens, count == 0 ? has_opened : continues))
            break;

        size_t n_spaces = count > 0, n_letters = strcspn(tokens->text + start, " ");
        if (continues)
            n_spaces = start - gap;
        memcpy(phrase + length, tokens->text + start - n_spaces, n_spaces + n_letters);
        length += n_spaces + n_letters;
        tokens->next = start + n_letters;
    }
    phrase[length] = '\0';
    return length > 0 ? phrase : "";
}

uint32_t tokens_character(struct tokens *tokens)
{
    const char *cursor = tokens->text + tokens->next;
    uint32_t character = *cursor ? utf8_next(&cursor) : 0;

    /* Keyboards put this selector after a symbol such as a heart, to have it drawn as an emoji. */
    tokens->next = (size_t)((startswith(cursor, "\uFE0F") ?: cursor) - tokens->text);
    return character;
}

static const char *take_from(struct tokens *tokens, size_t start)
{
    start = remove_padding(tokens, start);
    tokens->next = strlen(tokens->text);
    return tokens->text + start;
}

const char *tokens_rest(struct tokens *tokens)
{
    return take_from(tokens, skip(tokens, tokens->next, " "));
}

const char *tokens_text(struct tokens *tokens)
{
    return take_from(tokens, find_text(tokens, tokens->next));
}

char *tokens_since(const struct tokens *tokens, size_t from)
{
    return check_alloc(strndup(tokens->text + from, tokens->next - from));
}

char *tokens_unquoted_since(const struct tokens *tokens, size_t from)
{
    char *text = tokens_since(tokens, from);
    bool has_opened = false;

    for (size_t i = 0; text[i]; i++) {
        has_opened |= tokens->flags[from + i] & BYTE_OPENS;
        if (has_opened && tokens->flags[from + i] & BYTE_QUOTED)
            text[i] = '_';
    }
    return text;
}
