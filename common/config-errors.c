// SPDX-License-Identifier: MIT
#include "common/config-errors.h"

#include "common/alloc.h"
#include "common/utf8.h"

static bool comes_before(const struct config_error *a, const struct config_error *b)
{
    return a->file_length == b->file_length && memcmp(a->text, b->text, a->file_length) == 0 &&
           a->line < b->line;
}

void config_refuse(struct config_errors *errors, struct place place, const char *setting,
                   const struct reason *why)
{
    if (errors->count == CONFIG_ERRORS_MAX)
        return;

    struct config_error error = {utf8_make_printable(xstrdup(place.file)), xstrdup(why->remedy), 0,
                                 place.line};
    error.file_length = strlen(error.text);
    if (place.line)
        append_string(&error.text, ":", "%u", place.line);
    if (setting)
        append_string(&error.text, ": ", "%.64s", setting);
    append_string(&error.text, ": ", "%s", why->text);
    utf8_make_printable(error.text);

    struct config_error *slot = APPEND(errors->items, errors->count);

    for (; slot > errors->items && comes_before(&error, slot - 1); slot--)
        slot[0] = slot[-1];
    *slot = error;
}

void config_error(struct config_errors *errors, struct place place, const char *format, ...)
{
    struct reason why;
    va_list arguments;

    va_start(arguments, format);
    reason_vset(&why, format, arguments);
    va_end(arguments);
    config_refuse(errors, place, NULL, &why);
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
    for (size_t i = 0; i < errors->count; i++) {
        free(errors->items[i].text);
        free(errors->items[i].remedy);
    }
    free(errors->items);
    *errors = (struct config_errors){0};
}
