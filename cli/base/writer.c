// SPDX-License-Identifier: MIT
#include "base/writer.h"

#include <ctype.h>

#include "common/alloc.h"
#include "common/files.h"
#include "common/parse.h"
#include "common/utf8.h"

#define COMMENT_WIDTH 96

/* The daemon refuses a name with a "?", which is better than taking it for another name. */
static char *make_word(const char *name)
{
    char *word = xstrdup(*name ? name : "?");

    for (char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_./", *c))
            *c = '?';
    return word;
}

/* One line, with its odd spaces and invisible marks as the daemon's reader would leave them. */
static _printf_(1, 0) char *make_line(const char *format, va_list arguments)
{
    _cleanup_free_ char *printable = utf8_make_printable(xvasprintf(format, arguments));
    struct reason unused;
    char *line = NULL;

    text_decode((const uint8_t *)printable, strlen(printable), &line, &unused);
    return must_have(line);
}

void write_header(char **text, const char *panel)
{
    _cleanup_free_ char *word = make_word(panel);

    append_string(text, "", "[panel %s]\n", word);
}

static bool needs_quotes(const char *value)
{
    /* The typographic quotation marks all start with the byte E2. */
    return strpbrk(value, "#;\"'\xE2") || strstr(value, "  ") || *value == ' ' ||
           (*value && value[strlen(value) - 1] == ' ');
}

void write_setting(char **text, const char *name, const char *format, ...)
{
    static const char *const marks[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    size_t mark = 0;
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *value = make_line(format, arguments), *word = make_word(name);
    va_end(arguments);

    /* A command is read as it is written, with its quotes. */
    if (!needs_quotes(value) ||
        (startswith_no_case(word, "action.") && startswith_no_case(value, "run "))) {
        append_string(text, "", "%s = %s\n", word, value);
        return;
    }
    while (mark < ELEMENTSOF(marks) && strstr(value, marks[mark][1]))
        mark++;
    /* The syntax has no escapes, so a value with every kind of mark loses those of one kind. */
    for (char *quote = value; mark == ELEMENTSOF(marks) && (quote = strchr(quote, '"'));)
        *quote = '?';
    mark %= ELEMENTSOF(marks);
    append_string(text, "", "%s = %s%s%s\n", word, marks[mark][0], value, marks[mark][1]);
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

void write_commented_out(char **text, const char *lines, const char *prefix)
{
    for (const char *line = lines; *line;) {
        size_t length = strcspn(line, "\r\n");

        append_string(text, "", "%s%.*s\n", startswith(line, prefix) ? "#" : "", (int)length, line);
        line += length + (line[length] != '\0');
    }
}
