// SPDX-License-Identifier: MIT
#include "content/content.h"

#include "common/alloc.h"
#include "common/utf8.h"
#include "content/font.h"

#define MISSING_WIDTH 2

/* On digits with decimal points, a point or a colon is merged into the digit before it. */
static unsigned count_places(const struct shape *shape, const char *text)
{
    bool folds = shape->kind == CELL_COLUMN || shape->wired[0] & BIT(point_bit(shape->kind));
    unsigned n_places = 0;

    while (*text) {
        uint32_t character = utf8_next(&text);

        n_places += !(folds && n_places > 0 && (character == '.' || character == ':'));
    }
    return n_places;
}

static void write_value(FILE *out, const struct shape *shape, const char *value, unsigned width)
{
    for (unsigned i = 0; !value && i < (width ?: MISSING_WIDTH); i++)
        fputc('-', out);
    for (unsigned i = value ? count_places(shape, value) : width; i < width; i++)
        fputs(shape->kind == CELL_COLUMN ? BLANK_DIGIT : " ", out);
    fputs(value ?: "", out);
}

/* `field` points just after the opening brace. */
static int parse_field(const char *field, char name[NAME_SIZE], unsigned *width, struct reason *why)
{
    _cleanup_free_ char *inside = check_alloc(strndup(field, strcspn(field, "}")));
    char *digits = inside, *word = strsep(&digits, ":");

    *width = 0;
    if (!strchr(field, '}'))
        return FAIL(why, -EINVAL,
                    "a '{' has no matching '}'" REMEDY "write '{{' for a literal brace");
    if (digits && (parse_unsigned(digits, DIGIT_CELLS_MAX, width) < 0 || *width == 0))
        return FAIL(why, -EINVAL, "'%.20s' is not a width from 1 to %d, as in {cpu:3}", digits,
                    DIGIT_CELLS_MAX);
    copy_string(name, NAME_SIZE, word);
    return check_name("value", word, why);
}

int template_expand(const char *template, const struct shape *shape, template_lookup *lookup,
                    void *userdata, char text[TEXT_MAX + 1], struct reason *why)
{
    _cleanup_free_ char *whole = NULL;
    size_t size;
    FILE *out = check_alloc(open_memstream(&whole, &size));
    int r = 0;

    for (const char *in = template; *in && r == 0; in++) {
        const char *value = NULL;
        char name[NAME_SIZE];
        unsigned width;

        in += in[0] == '}' && in[1] == '}';
        if (*in != '{' || *++in == '{') {
            fputc(*in, out);
            continue;
        }
        r = parse_field(in, name, &width, why) ?: lookup(userdata, name, &value, why);
        if (r < 0)
            break;
        write_value(out, shape, value, width);
        in = strchr(in, '}');
    }
    fclose(out);

    for (size = MIN(size, TEXT_MAX); (whole[size] & 0xC0) == 0x80;)
        size--;
    copy_string(text, size + 1, whole);
    return r;
}
