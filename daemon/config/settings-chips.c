// SPDX-License-Identifier: MIT
/* The settings that combine several chips into one display. */
#include <ctype.h>

#include "config/compiler.h"

int set_chain(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    unsigned count;

    if (!c->chip->chains)
        return FAIL(why, -EINVAL, "%s cannot be chained" REMEDY "%s", c->config->chip_name,
                    c->chip->n_addresses ? "list the chips in 'address', from left to right"
                                         : "give each chip its own panel");
    if (parse_unsigned(value->text, CHIPS_MAX, &count) < 0 || count == 0)
        return FAIL(why, -ERANGE, "'%.40s' is not a number of chips from 1 to %d", value->text,
                    CHIPS_MAX);
    c->config->port.options.n_chips = count;
    return 0;
}

int set_chain_from(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const ends[] = {"right", "left"};
    int end = parse_choice(value->text, ends, ELEMENTSOF(ends), why);

    if (!c->chip->chains)
        return FAIL(why, -EINVAL, "%s cannot be chained", c->config->chip_name);
    c->config->layout.is_reversed = end == 1;
    return end;
}

static int parse_address(const struct chip *chip, const char *word, struct reason *why)
{
    const char *digits = startswith_no_case(word, "0x") ?: "";
    unsigned long first = chip->wire->addresses.items[0], last = first + chip->n_addresses - 1;
    unsigned long address = strtoul(digits, NULL, 16);

    if (!isxdigit((unsigned char)digits[0]) || !isxdigit((unsigned char)digits[1]) || digits[2] ||
        address < first || address > last)
        return FAIL(why, -ERANGE,
                    "'%.40s' is not an address from 0x%02lx to 0x%02lx, written with 0x", word,
                    first, last);
    return (int)address;
}

int set_address(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct i2c_addresses addresses = {0};
    struct list list;

    if (!c->chip->n_addresses)
        return FAIL(why, -EINVAL, "%s does not have a configurable address", c->config->chip_name);
    if (tokens_list(value, NULL, &list, why) < 0)
        return -EINVAL;
    for (unsigned i = 0; i < list.count; i++) {
        int address = parse_address(c->chip, list.items[i], why);

        if (address < 0)
            return address;
        if (memchr(addresses.items, address, addresses.count))
            return FAIL(why, -EINVAL,
                        "0x%02x is listed twice" REMEDY
                        "each board needs its own address, which is set by its jumpers",
                        (unsigned)address);
        addresses.items[addresses.count++] = (uint8_t)address;
    }
    c->config->port.addresses = addresses;
    c->config->port.options.n_chips = addresses.count;
    return 0;
}
