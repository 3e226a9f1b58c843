// SPDX-License-Identifier: MIT
/* The settings that combine several chips into one display. */
#include <ctype.h>

#include "config/compiler.h"

static int check_chains(const struct compiler *c, struct reason *why)
{
    if (c->chip->chains)
        return 0;
    return FAIL(why, -EINVAL, "%s cannot be chained" REMEDY "%s", c->config->chip_name,
                c->chip->n_addresses ? "list the chips in 'address', from left to right"
                                     : "give each chip its own panel");
}

int set_chain(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    unsigned width, height;

    if (check_chains(c, why) < 0)
        return -EINVAL;
    if (!parse_size(value->text, CHIPS_MAX, &width, &height)) {
        c->display_is_broken = true;
        return FAIL(why, -ERANGE,
                    "'%.40s' is not a number of chips from 1 to %d" REMEDY
                    "write 4 for one row, or 4x2 for two rows of four, which is 8 chips",
                    value->text, CHIPS_MAX);
    }
    c->config->port.options.n_chips = width * height;
    c->config->layout.path.n_rows = height;
    return 0;
}

int set_chain_from(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const corners[] = {"right",       "left",      "bottom-right",
                                          "bottom-left", "top-right", "top-left"};
    int corner =
        check_chains(c, why) ?: parse_choice(value->text, corners, ELEMENTSOF(corners), why);

    if (corner < 0)
        return corner;
    c->config->layout.path.enters_left = strstr(corners[corner], "left");
    c->config->layout.path.enters_top = startswith(corners[corner], "top");
    return 0;
}

int set_chain_path(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const paths[] = {"zigzag", "snake"};
    int path = check_chains(c, why) ?: parse_choice(value->text, paths, ELEMENTSOF(paths), why);

    c->config->layout.path.is_snake = path == 1;
    return path;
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
