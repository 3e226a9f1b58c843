// SPDX-License-Identifier: MIT
#include "content/number.h"

#include <math.h>

/* Past these, the digits of a double may not be the ones that the caller meant. */
#define MAGNITUDE_MAX 0x1p53
#define SIGNIFICANT_MAX 15

/* The shortest decimal that reads back as the value: 2.675 is rounded as it was typed. */
struct decimal {
    bool negative;
    char digits[20];
    int exponent; /* of the first digit */
};

static struct decimal to_decimal(double value)
{
    struct decimal decimal = {.negative = value < 0};
    char text[32], *out = decimal.digits;
    const char *in = text;

    for (int precision = 0; precision <= 16; precision++) {
        snprintf(text, sizeof(text), "%.*e", precision, fabs(value));
        if (strtod(text, NULL) == fabs(value))
            break;
    }
    for (; *in != 'e'; in++)
        if (*in != '.')
            *out++ = *in;
    decimal.exponent = (int)strtol(in + 1, NULL, 10);
    return decimal;
}

static int digit_at(const struct decimal *decimal, int power)
{
    int index = decimal->exponent - power;

    return index >= 0 && index < (int)strlen(decimal->digits) ? decimal->digits[index] - '0' : 0;
}

static void format(const struct decimal *decimal, int decimals, unsigned n_zeros, char *text)
{
    char buffer[NUMBER_TEXT_SIZE], *out = buffer + sizeof(buffer);
    int carry = digit_at(decimal, -decimals - 1) >= 5;
    bool is_zero = true;

    *--out = '\0';
    for (int power = -decimals; power <= MAX(decimal->exponent, 0) || carry; power++) {
        int digit = digit_at(decimal, power) + carry;

        if (power == 0 && decimals > 0)
            *--out = '.';
        *--out = (char)('0' + digit % 10);
        carry = digit / 10;
        is_zero &= digit == 0;
    }
    for (; n_zeros > 0; n_zeros--)
        *--out = '0';
    if (decimal->negative && !is_zero)
        *--out = '-';
    copy_string(text, NUMBER_TEXT_SIZE, out);
}

struct text_style number_style(enum align align)
{
    return (struct text_style){.align = align == ALIGN_AUTO ? ALIGN_RIGHT : align,
                               .points_required = true};
}

static bool fits(const struct shape *shape, const char *text, enum align align)
{
    struct text_style style = number_style(align);
    uint32_t cells[CELLS_MAX];

    return text_draw_whole(shape, text, &style, cells);
}

static void write_dashes(const struct shape *shape, char *text)
{
    size_t length = shape->n_cells;

    memset(text, '-', length);
    do
        text[length] = '\0';
    while (length-- > 1 && !fits(shape, text, ALIGN_AUTO));
}

int number_format(const struct shape *shape, const struct number *number, enum align align,
                  char text[NUMBER_TEXT_SIZE], struct reason *why)
{
    double value = number->value;
    int decimals = number->decimals;

    if (fabs(value) < MAGNITUDE_MAX) {
        struct decimal decimal = to_decimal(value);

        if (decimals == DECIMALS_AUTO)
            decimals = MAX((int)strlen(decimal.digits) - 1 - decimal.exponent, 0);
        decimals = MIN(decimals, MAX(SIGNIFICANT_MAX - 1 - decimal.exponent, 0));
        for (decimals = MIN(decimals, DECIMALS_MAX); decimals >= 0; decimals--) {
            for (unsigned n_zeros = number->zero_pad ? MIN(shape->n_cells, 20) + 1 : 1;
                 n_zeros-- > 0;) {
                format(&decimal, decimals, n_zeros, text);
                if (fits(shape, text, align))
                    return 0;
            }
        }
    }
    write_dashes(shape, text);
    if (!isfinite(value))
        return FAIL(why, -ERANGE, "%g is not a number that can be shown; the panel shows dashes",
                    value);
    if (fabs(value) >= MAGNITUDE_MAX && shape->n_cells > SIGNIFICANT_MAX)
        return FAIL(why, -ERANGE,
                    "%g is too large to be exact, so send it as text; the panel shows dashes",
                    value);
    return FAIL(why, -ERANGE, "%.15g does not fit the display; the panel shows dashes", value);
}
