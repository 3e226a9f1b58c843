// SPDX-License-Identifier: MIT
#include "config/errors.h"

#include <stdarg.h>

#include "common/alloc.h"
#include "common/utf8.h"

static bool comes_before(const struct config_error *a, const struct config_error *b)
{
    return a->file_length == b->file_length && memcmp(a->text, b->text, a->file_length) == 0 &&
           a->line < b->line;
}

void config_error(struct config_errors *errors, struct place place, const char *format, ...)
{
    char message[1024], line[16] = "";
    va_list arguments;

    if (errors->count == CONFIG_ERRORS_MAX)
        return;
    va_start(arguments, format);
    vsnprintf(message, sizeof(message), format, arguments);
    va_end(arguments);
    if (place.line)
        snprintf(line, sizeof(line), ":%u", place.line);

    _cleanup_free_ char *file = utf8_make_printable(xstrdup(place.file));
    struct config_error error = {utf8_make_printable(xasprintf("%s%s: %s", file, line, message)),
                                 strlen(file), place.line};
    struct config_error *slot = APPEND(errors->items, errors->count);

    for (; slot > errors->items && comes_before(&error, slot - 1); slot--)
        slot[0] = slot[-1];
    *slot = error;
}

char *config_errors_join(const struct config_errors *errors)
{
    char *text = NULL;

    for (size_t i = 0; i < errors->count; i++)
        append_string(&text, "\n", "%s", errors->items[i].text);
    if (errors->count == CONFIG_ERRORS_MAX)
        append_string(&text, "\n", "Only the first %d errors are shown.", CONFIG_ERRORS_MAX);
    return text ?: xstrdup("");
}

void config_errors_done(struct config_errors *errors)
{
    for (size_t i = 0; i < errors->count; i++)
        free(errors->items[i].text);
    free(errors->items);
    *errors = (struct config_errors){0};
}
