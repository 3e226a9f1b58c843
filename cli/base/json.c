// SPDX-License-Identifier: MIT
#include "base/command.h"
#include "common/utf8.h"

/* Escapes all non-ASCII characters, so that no text is lost and none can control a terminal. */
void fprint_json_string(FILE *out, const char *string)
{
    fputc('"', out);
    while (*string) {
        uint32_t character = utf8_next(&string);

        if (character == UTF8_INVALID)
            character = 0xFFFD;
        if (character == '"' || character == '\\')
            fprintf(out, "\\%c", (int)character);
        else if (character >= ' ' && character <= '~')
            fputc((int)character, out);
        else if (character <= 0xFFFF)
            fprintf(out, "\\u%04x", character);
        else
            fprintf(out, "\\u%04x\\u%04x", 0xD7C0 + (character >> 10),
                    0xDC00 + (character & 0x3FF));
    }
    fputc('"', out);
}

void fprint_json_field(FILE *out, const char *name, const char *value)
{
    fprintf(out, ",\"%s\":", name);
    fprint_json_string(out, value);
}
