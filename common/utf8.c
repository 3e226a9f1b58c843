// SPDX-License-Identifier: MIT
#include "common/utf8.h"

uint32_t utf8_next(const char **cursor)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    uint32_t character = bytes[0];

    if (character < 0x80)
        return character;
    if (character < 0xC0 || character > 0xF4)
        return UTF8_INVALID;

    unsigned more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : 1;
    character &= 0x3FU >> more;
    for (unsigned i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return UTF8_INVALID;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (character < smallest[more] || character > 0x10FFFF ||
        (character >= 0xD800 && character <= 0xDFFF))
        return UTF8_INVALID;
    /* D-Bus rejects Unicode noncharacters, so they must never reach a message. */
    if ((character >= 0xFDD0 && character <= 0xFDEF) || (character & 0xFFFE) == 0xFFFE)
        return UTF8_INVALID;
    *cursor += more;
    return character;
}

size_t utf8_encode(uint32_t character, char *out)
{
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;

    for (unsigned i = more; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(lead[more] | character);
    return more + 1;
}

bool utf8_is_valid(const char *string)
{
    while (*string)
        if (utf8_next(&string) == UTF8_INVALID)
            return false;
    return true;
}

static bool is_printable(uint32_t c)
{
    bool control = c < 0x20 || (c >= 0x7F && c < 0xA0);
    bool reorders_text = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);

    return c != UTF8_INVALID && !control && !reorders_text;
}

char *utf8_make_printable(char *string)
{
    char *out = string;

    for (const char *in = string; *in;) {
        uint32_t character = utf8_next(&in);

        out += utf8_encode(is_printable(character) ? character : '?', out);
    }
    *out = '\0';
    return string;
}
