// SPDX-License-Identifier: MIT
#include <fnmatch.h>

#include "common/parse.h"
#include "common/pi-header.h"
#include "gpio/gpio.h"

static int refuse_number(unsigned number, struct reason *why)
{
    char header[64] = "";

    if (startswith(pi_header_pin(number), "GPIO"))
        snprintf(header, sizeof(header), ". Pin %u of a Raspberry Pi's header is %s", number,
                 pi_header_pin(number));
    return FAIL(
        why, -EINVAL,
        "a bare number is ambiguous" REMEDY
        "write a line name such as GPIO%u, or LABEL:%u with the chip's label from " CHIP_LISTING
        "%s",
        number, number, header);
}

int gpio_name_parse(const char *text, struct gpio_name *ret, struct reason *why)
{
    const char *colon = strrchr(text, ':');
    size_t name_length = colon ? (size_t)(colon - text) : strlen(text);
    unsigned number;

    *ret = (struct gpio_name){0};
    if (name_length >= GPIO_NAME_SIZE)
        return FAIL(why, -EINVAL, "the name of a line or GPIO chip has at most %d bytes",
                    GPIO_NAME_SIZE - 1);
    if (parse_unsigned(text, UINT16_MAX, &number) == 0)
        return refuse_number(number, why);
    if (colon && (name_length == 0 || parse_unsigned(colon + 1, UINT16_MAX, &ret->offset) < 0))
        return FAIL(
            why, -EINVAL,
            "'%s' is not a GPIO line name, or a GPIO chip's LABEL:OFFSET such as periphs-banks:65",
            text);

    COPY_STRING(ret->text, text);
    if (colon)
        memcpy(ret->chip, text, name_length);
    return 0;
}

int bus_name_parse(const char *text, struct gpio_name *ret, struct reason *why)
{
    const char *name = startswith(text, "/dev/") ?: text;
    bool is_short = strlen(name) <= 20;
    bool is_spi = is_short && fnmatch("spidev+([0-9]).+([0-9])", name, FNM_EXTMATCH) == 0;

    if (!is_short || (!is_spi && fnmatch("i2c-+([0-9])", name, FNM_EXTMATCH) != 0))
        return FAIL(why, -EINVAL, "'%.40s' is not a device such as spidev0.0 or i2c-1", text);
    *ret = (struct gpio_name){.bus = is_spi ? VIA_SPI : VIA_I2C};
    COPY_STRING(ret->text, name);
    snprintf(ret->chip, sizeof(ret->chip), "/dev/%.20s", name);
    return 0;
}

bool gpio_name_equal(const struct gpio_name *a, const struct gpio_name *b)
{
    if (!*a->chip || !*b->chip)
        return streq(a->text, b->text);
    return a->offset == b->offset &&
           streq(startswith(a->chip, "/dev/") ?: a->chip, startswith(b->chip, "/dev/") ?: b->chip);
}
