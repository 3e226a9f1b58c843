// SPDX-License-Identifier: MIT
/* What the handlers of several keys need. */
#include "config/compiler.h"

int parse_yes_no(const char *value, struct reason *why)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    int index = parse_choice(value, words, ELEMENTSOF(words), why);

    return index < 0 ? FAIL(why, index, "'%.40s' is not yes or no", value) : index % 2;
}

int parse_time_between(const char *value, const char *least, const char *most, uint64_t *ret_us,
                       struct reason *why)
{
    uint64_t least_us = 0, most_us = 0;

    if (parse_duration(least, &least_us, why) < 0 || parse_duration(most, &most_us, why) < 0 ||
        parse_duration(value, ret_us, why) < 0)
        return -EINVAL;
    if (*ret_us < least_us || *ret_us > most_us)
        return FAIL(why, -ERANGE, "%s is not between %s and %s", value, least, most);
    return 0;
}

int compiler_use_pins(struct compiler *c, const struct pin_usage *pins, struct reason *why)
{
    struct pin_usage all = c->config->port.options.used;

    for (unsigned kind = 0; kind < PIN_KINDS; kind++)
        all.pins[kind] |= pins->pins[kind];

    int mode = chip_choose_mode(c->chip, &all, why);
    if (mode < 0)
        return mode;
    c->config->port.options.used = all;
    c->config->mode = (uint8_t)mode;
    return 0;
}

int parse_brightness(const struct compiler *c, const char *value, unsigned *ret, struct reason *why)
{
    if (parse_level(value, c->chip->max_brightness, ret) < 0)
        return FAIL(why, -ERANGE, "'%.40s' is not a level from 0 to %u, or a share such as 50%%",
                    value, c->chip->max_brightness);
    return 0;
}
