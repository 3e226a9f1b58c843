// SPDX-License-Identifier: MIT
#include "common/alloc.h"

#include <stdarg.h>

void *check_alloc(void *allocation)
{
    if (!allocation) {
        fputs("Out of memory\n", stderr);
        abort();
    }
    return allocation;
}

char *xstrdup(const char *string)
{
    return check_alloc(strdup(string));
}

char *xvasprintf(const char *format, va_list arguments)
{
    char *string;

    return check_alloc(vasprintf(&string, format, arguments) < 0 ? NULL : string);
}

char *xasprintf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *string = xvasprintf(format, arguments);
    va_end(arguments);
    return string;
}

void append_string(char **string, const char *separator, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *tail = xvasprintf(format, arguments);
    va_end(arguments);

    if (*string) {
        char *joined = xasprintf("%s%s%s", *string, separator, tail);

        free(*string);
        free(tail);
        tail = joined;
    }
    *string = tail;
}
