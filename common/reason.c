// SPDX-License-Identifier: MIT
#include "common/reason.h"

#include "common/utf8.h"

/* The REMEDY marker is searched for only in the format, so that an argument cannot contain one. */
void reason_vset(struct reason *why, const char *format, va_list arguments)
{
    const char *mark = strstr(format, REMEDY);
    struct reason fresh = {0}; /* the arguments may point into *why */
    char cause_format[REASON_SIZE];
    va_list again;

    copy_string(cause_format, mark ? (size_t)(mark - format) + 1 : 1, format);
    va_copy(again, arguments);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* it is the start of a checked format */
    size_t remedy_at = (size_t)vsnprintf(NULL, 0, cause_format, again) + strlen(REMEDY);
#pragma GCC diagnostic pop
    va_end(again);

    vsnprintf(fresh.text, REASON_SIZE, format, arguments);
    if (mark && remedy_at < REASON_SIZE) {
        fresh.text[remedy_at - 1] = ' ';
        COPY_STRING(fresh.remedy, fresh.text + remedy_at);
    }
    utf8_make_printable(fresh.text);
    utf8_make_printable(fresh.remedy);
    *why = fresh;
}

void reason_set(struct reason *why, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    reason_vset(why, format, arguments);
    va_end(arguments);
}
