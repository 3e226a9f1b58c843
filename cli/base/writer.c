// SPDX-License-Identifier: MIT
#include "base/writer.h"

#include <ctype.h>

#include "common/alloc.h"
#include "common/document.h"
#include "common/files.h"
#include "common/utf8.h"

#define COMMENT_WIDTH 96

/* Invalid characters become "?". The daemon then rejects the name instead of misreading it. */
static char *make_word(const char *name)
{
    char *word = xstrdup(*name ? name : "?");

    for (char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_./", *c))
            *c = '?';
    return word;
}

/*
 * Formats one line, and normalises unusual spaces and invisible marks as the daemon's reader does.
 */
static _printf_(1, 0) char *make_line(const char *format, va_list arguments)
{
    _cleanup_free_ char *printable = utf8_make_printable(xvasprintf(format, arguments));
    struct reason unused;
    char *line = NULL;

    text_decode((const uint8_t *)printable, strlen(printable), &line, &unused);
    return check_alloc(line);
}

void write_header(char **text, const char *panel)
{
    _cleanup_free_ char *word = make_word(panel);

    append_string(text, "", "[panel %s]\n", word);
}

/* Whether the daemon reads the value back unchanged if it is written without additional quotes. */
static bool reads_back(const char *name, const char *value)
{
    _cleanup_(tokens_done) struct tokens tokens = {0};
    struct reason unused;

    return setting_tokenize(name, value, &tokens, &unused) == 0 &&
           streq(setting_value_of(name, &tokens), value) &&
           (setting_takes_free_text(name) || !tokens_have_padding(&tokens));
}

void write_setting(char **text, const char *name, const char *format, ...)
{
    const char *const(*marks)[2] = quotation_marks;
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *value = make_line(format, arguments), *word = make_word(name);
    va_end(arguments);

    if (reads_back(word, value)) {
        append_string(text, "", "%s = %s\n", word, value);
        return;
    }
    while (**marks && strstr(value, (*marks)[1]))
        marks++;
    /*
     * The syntax has no escapes, so if a value contains every kind of quote, one kind is replaced
     * with "?".
     */
    if (!**marks) {
        marks = quotation_marks;
        for (char *quote = value; (quote = strchr(quote, '"'));)
            *quote = '?';
    }
    append_string(text, "", "%s = %s%s%s\n", word, (*marks)[0], value, (*marks)[1]);
}

void write_comment(char **text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *comment = make_line(format, arguments);
    va_end(arguments);

    for (const char *rest = comment; *rest;) {
        size_t length = strlen(rest);
        const char *space = memrchr(rest, ' ', length > COMMENT_WIDTH ? COMMENT_WIDTH : 0);

        if (space)
            length = (size_t)(space - rest);
        append_string(text, "", "# %.*s\n", (int)length, rest);
        rest += length + (space != NULL);
    }
}

void write_commented_out(char **text, const char *lines)
{
    for (const char *line = lines; *line;) {
        size_t length = strcspn(line, "\r\n");

        append_string(text, "", "#%.*s\n", (int)length, line);
        line += length + (line[length] != '\0');
    }
}
