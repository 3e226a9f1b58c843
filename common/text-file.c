// SPDX-License-Identifier: MIT
#include "common/files.h"

#include "common/alloc.h"
#include "common/utf8.h"

#define BYTE_ORDER_MARK 0xFEFF

static uint32_t utf16_unit(const uint8_t *data, bool big_endian)
{
    return (uint32_t)data[!big_endian] << 8 | data[big_endian];
}

static size_t utf16_to_utf8(const uint8_t *data, size_t size, bool big_endian, char *out)
{
    size_t length = 0;

    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t character = utf16_unit(data + i, big_endian);
        uint32_t next = i + 3 < size ? utf16_unit(data + i + 2, big_endian) : 0;

        if ((character & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            character = 0x10000 + ((character & 0x3FF) << 10) + (next & 0x3FF);
            i += 2;
        }
        length += utf8_encode(character, out + length);
    }
    return length;
}

static void normalise(char *text)
{
    char *out = text;

    for (const char *in = text; *in;) {
        char first_byte = *in;
        uint32_t c = utf8_next(&in);

        if (c == BYTE_ORDER_MARK || c == 0x200B || (c == '\r' && *in == '\n') ||
            (c == 0x1A && !*in))
            continue;
        if (c == UTF8_INVALID)
            *out++ = first_byte;
        else if (c == '\r')
            *out++ = '\n';
        else if (c == '\t' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F ||
                 c == 0x3000)
            *out++ = ' ';
        else
            out += utf8_encode(c, out);
    }
    *out = '\0';
}

int text_decode(const uint8_t *data, size_t size, char **ret, struct reason *why)
{
    _cleanup_free_ char *text = NEW(char, size * 2 + 1);
    /*
     * Without a byte-order mark, UTF-16 is recognised by the zero byte in the first ASCII
     * character.
     */
    bool little = size >= 2 && (utf16_unit(data, false) == BYTE_ORDER_MARK || data[1] == 0);
    bool big = size >= 2 && (utf16_unit(data, true) == BYTE_ORDER_MARK || data[0] == 0);
    size_t length = size;

    if ((little || big) && size % 2)
        return FAIL(why, -EILSEQ, "this UTF-16 file is truncated" REMEDY "save it again as UTF-8");
    if (little || big)
        length = utf16_to_utf8(data, size, big, text);
    else
        memcpy(text, data, size);
    if (memchr(text, 0, length))
        return FAIL(why, -EILSEQ,
                    "this is not a UTF-8 or UTF-16 text file: it contains zero bytes");
    normalise(text);
    *ret = TAKE_PTR(text);
    return 0;
}

int text_file_read(const char *path, char **ret, struct reason *why)
{
    _cleanup_(fclosep) FILE *file = fopen(path, "re");
    _cleanup_free_ uint8_t *data = check_alloc(malloc(TEXT_FILE_MAX + 1));
    size_t size = file ? fread(data, 1, TEXT_FILE_MAX + 1, file) : 0;

    if (!file || ferror(file))
        return FAIL(why, errno == ENOENT ? -ENOENT : -EIO, "cannot read the file: %m");
    if (size > TEXT_FILE_MAX)
        return FAIL(why, -EFBIG, "the file is larger than the limit of 1 MiB");
    return text_decode(data, size, ret, why);
}

char *text_file_or_empty(const char *directory, const char *name)
{
    _cleanup_free_ char *path = xasprintf("%s/%s", directory, name);
    struct reason unused;
    char *text;

    return text_file_read(path, &text, &unused) < 0 ? xstrdup("") : text;
}
