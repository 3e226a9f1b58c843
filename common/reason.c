// SPDX-License-Identifier: MIT
#include "common/reason.h"

#include <stdarg.h>

#include "common/utf8.h"

void reason_set(struct reason *why, const char *format, ...)
{
    struct reason fresh; /* the arguments may point into *why */
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof(fresh.text), format, arguments);
    va_end(arguments);
    utf8_make_printable(fresh.text);
    *why = fresh;
}
