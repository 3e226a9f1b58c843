// SPDX-License-Identifier: MIT
#include "content/clock.h"

#include <locale.h>
#include <wchar.h>

#include "common/utf8.h"
#include "content/text.h"

#define NAME_LENGTH_MAX 32

/*
 * The process stays in the C locale, so that numbers and all other fields look the same everywhere.
 */
static locale_t names_locale(void)
{
    static locale_t locale;
    static bool is_loaded;

    if (!is_loaded)
        locale =
            newlocale(LC_TIME_MASK | LC_CTYPE_MASK, "", NULL) ?: newlocale(LC_TIME_MASK, "", NULL);
    is_loaded = true;
    return locale;
}

bool day_name_write(const char *field, const struct tm *time, char *text, size_t size)
{
    wchar_t format[8] = {0}, name[NAME_LENGTH_MAX];
    char utf8[4 * NAME_LENGTH_MAX] = "", *out = utf8;

    for (size_t i = 0; field[i] && i + 1 < ELEMENTSOF(format); i++)
        format[i] = (unsigned char)field[i];
    /* Wide characters are Unicode, whatever the locale's own character set is. */
    if (!names_locale() || wcsftime_l(name, ELEMENTSOF(name), format, time, names_locale()) == 0)
        return false;
    for (const wchar_t *character = name; *character; character++)
        out += utf8_encode((uint32_t)*character, out);

    _cleanup_free_ char *plain = plain_text(&(struct shape){0}, utf8);
    copy_string(text, size, utf8);
    return !strchr(plain, '?') && strlen(utf8) < size;
}
