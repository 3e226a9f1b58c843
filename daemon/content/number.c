// SPDX-License-Identifier: MIT
#include "content/number.h"

#include <math.h>

#include "content/text.h"

/* Beyond these limits, a double may not have the digits that the caller intended. */
#define MAGNITUDE_MAX 0x1p53
#define SIGNIFICANT_MAX 15

/*
 * The shortest decimal that converts back to the value, so that 2.675 is rounded as it was typed.
 */
struct decimal {
    bool negative;
    char digits[40];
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

/*
 * This multiplies in decimal, because the product of two doubles can round in the wrong direction.
 */
static struct decimal multiply(struct decimal a, struct decimal b)
{
    struct decimal product = {.negative = a.negative != b.negative};
    size_t length = strlen(a.digits) + strlen(b.digits);
    int places[sizeof(product.digits)] = {0};

    for (size_t i = 0; a.digits[i]; i++)
        for (size_t j = 0; b.digits[j]; j++)
            places[i + j + 1] += (a.digits[i] - '0') * (b.digits[j] - '0');
    for (size_t i = length; i-- > 1; places[i] %= 10)
        places[i - 1] += places[i] / 10;

    size_t first = places[0] == 0;
    while (length > first + 1 && places[length - 1] == 0)
        length--;
    for (size_t i = first; i < length; i++)
        product.digits[i - first] = (char)('0' + places[i]);
    product.exponent = places[first] ? a.exponent + b.exponent + 1 - (int)first : 0;
    return product;
}

static double scaled_value(const struct number *number)
{
    return (number->scale != 0 ? number->value * number->scale : number->value) + number->offset;
}

static int count_decimals(struct decimal decimal)
{
    return (int)strlen(decimal.digits) - 1 - decimal.exponent;
}

/* Returns how many decimals the result may show, or -ERANGE. */
static int scale_exactly(const struct number *number, struct decimal *ret)
{
    int decimals = number->decimals;

    if (!(fabs(scaled_value(number)) < MAGNITUDE_MAX))
        return -ERANGE;
    *ret = multiply(to_decimal(number->value), to_decimal(number->scale != 0 ? number->scale : 1));
    if (number->offset != 0) {
        /*
         * A sum has no more decimals than its operands, so any further decimals are floating-point
         * error.
         */
        int most = MAX(count_decimals(*ret), count_decimals(to_decimal(number->offset)));
        char sum[NUMBER_TEXT_SIZE];

        snprintf(sum, sizeof(sum), "%.*f", MIN(MAX(most, 0), DECIMALS_MAX), scaled_value(number));
        *ret = to_decimal(strtod(sum, NULL));
    }
    if (decimals == DECIMALS_AUTO)
        decimals = count_decimals(*ret);
    return MAX(MIN(MIN(decimals, DECIMALS_MAX), SIGNIFICANT_MAX - 1 - ret->exponent), 0);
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

int number_write(const struct number *number, char text[NUMBER_TEXT_SIZE])
{
    struct decimal decimal;
    int decimals = scale_exactly(number, &decimal);

    if (decimals >= 0)
        format(&decimal, decimals, 0, text);
    return MIN(decimals, 0);
}

int number_check_unit(const struct shape *shape, const char *unit, struct reason *why)
{
    _cleanup_free_ char *plain = plain_text(shape, unit);

    if (*plain && strchr("0123456789.,:", *plain))
        return FAIL(why, -EINVAL, "the unit '%s' would look like part of the number", unit);
    return 0;
}

static bool fits(const struct shape *shape, const char *text, enum align align)
{
    _cleanup_free_ char *plain = plain_text(shape, text);
    struct text_style style = number_style(align);
    uint32_t cells[CELLS_MAX];

    return text_draw_whole(shape, plain, &style, cells);
}

static void write_dashes(const struct shape *shape, char *text)
{
    size_t length = MIN(shape->n_cells, DIGIT_CELLS_MAX);

    memset(text, '-', length);
    do
        text[length] = '\0';
    while (length-- > 1 && !fits(shape, text, ALIGN_AUTO));
}

int number_format(const struct shape *shape, const struct number *number, enum align align,
                  char text[NUMBER_TEXT_SIZE], struct reason *why)
{
    double value = scaled_value(number);
    struct decimal decimal;

    for (int decimals = scale_exactly(number, &decimal); decimals >= 0; decimals--) {
        for (unsigned n_zeros = number->zero_pad ? MIN(shape->n_cells, 20) + 1 : 1;
             n_zeros-- > 0;) {
            format(&decimal, decimals, n_zeros, text);
            copy_string(text + strlen(text), UNIT_SIZE, number->unit);
            if (fits(shape, text, align))
                return 0;
        }
    }
    write_dashes(shape, text);
    if (!isfinite(value))
        return FAIL(why, -ERANGE,
                    "%g is not a number that can be shown" REMEDY "the panel shows dashes", value);
    if (fabs(value) >= MAGNITUDE_MAX && shape->n_cells > SIGNIFICANT_MAX)
        return FAIL(why, -ERANGE,
                    "%g is too large to be shown exactly, so send it as text" REMEDY
                    "the panel shows dashes",
                    value);
    return FAIL(why, -ERANGE, "%.15g%s does not fit the %s" REMEDY "the panel shows dashes", value,
                number->unit, shape->is_region ? "region" : "display");
}
