// SPDX-License-Identifier: MIT
/* The settings for the chip and its connection. */
#include <ctype.h>

#include "common/alloc.h"
#include "common/time.h"
#include "config/compiler.h"

#define SPEED_MIN_HZ 1e3
#define SPEED_MAX_HZ 1e6

int set_chip(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    _cleanup_free_ char *known = NULL;

    c->chip = c->config->port.chip = chip_find(value->text);
    if (!c->chip && strchr(value->text, '-'))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not a known chip" REMEDY
                    "if it is a module, write 'module = %.40s'",
                    value->text, value->text);
    if (!c->chip) {
        for (size_t i = 0; i < n_known_chips; i++)
            for (const char *const *alias = known_chips[i].names; *alias; alias++)
                append_string(&known, ", ", "%s", *alias);
        return FAIL(why, -EINVAL, "unknown chip '%.40s'" REMEDY "the chips are: %s", value->text,
                    known);
    }

    for (size_t i = 0; value->text[i]; i++)
        c->config->chip_name[i] = (char)tolower(value->text[i]);
    c->config->port.readable = !c->chip->write_only;
    c->config->port.addresses = c->chip->wire->addresses;
    /*
     * An LCD starts at the chip's own default. LEDs start at the middle level, because the highest
     * is glaring.
     */
    c->config->brightness =
        (uint8_t)(c->chip->has_bias ? c->chip->max_brightness : c->chip->max_brightness / 2);
    return 0;
}

int set_line(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int role = parse_choice(c->setting->name, wire_role_names, WIRE_ROLES, why);

    return role < 0 ? role : gpio_name_parse(value->text, &c->config->lines[role], why);
}

int set_bus(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const bus_requirements[] = {
        [VIA_GPIO] = "its protocol is neither SPI nor I²C, so it needs GPIO lines",
        [VIA_SPI] = "it has a strobe pin, so it needs an SPI bus such as spidev0.0",
        [VIA_I2C] = "it needs an I²C bus such as i2c-1",
    };
    struct gpio_name *bus = &c->config->lines[WIRE_BUS];

    if (bus_name_parse(value->text, bus, why) < 0)
        return -EINVAL;
    if (bus->bus != c->chip->wire->bus)
        return FAIL(why, -EINVAL, "%s cannot use %s: %s", c->config->chip_name, bus->text,
                    bus_requirements[c->chip->wire->bus]);
    if (bus->bus == VIA_I2C && c->config->port.max_hz)
        return FAIL(why, -EINVAL,
                    "the speed of an I²C bus is set by the kernel" REMEDY "remove 'speed'");
    c->config->port.bus = bus->bus;
    bus->addresses = c->config->port.addresses;
    return 0;
}

void finish_lines(struct compiler *c)
{
    /* On a Raspberry Pi, these lines are free and adjacent on the header. */
    static const char *const examples[WIRE_ROLES] = {"GPIO23", "GPIO24", "GPIO25"};
    bool has_pin[WIRE_ROLES] = {true, true, c->chip->wire->protocol->has_strobe, c->chip->has_dout};
    bool has_bus = section_find(c->section, "bus");

    for (unsigned role = 0; role < WIRE_BUS; role++) {
        const char *name = wire_role_names[role];
        const struct setting *setting = section_find(c->section, name);

        if (setting && has_bus)
            config_error(c->errors, setting->place,
                         "'bus' replaces the GPIO lines" REMEDY "remove either 'bus' or '%s'",
                         name);
        else if (setting && !has_pin[role])
            config_error(c->errors, setting->place, "%s has no %s pin", c->config->chip_name, name);
        else if (setting && role == WIRE_DOUT && !c->config->port.readable)
            config_error(c->errors, setting->place,
                         "dout cannot be used with 'ack = no', which disables reading");
        else if (!setting && !has_bus && has_pin[role] && role != WIRE_DOUT)
            config_error(c->errors, c->section->place,
                         "panel '%s' needs a line for %s, such as '%s = %s'", c->section->name,
                         name, name, examples[role]);
    }
}

int set_ack(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int yes = parse_yes_no(value->text, why);

    if (yes == 0)
        c->config->port.readable = false;
    return yes;
}

int set_speed(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const units[] = {"Hz", "kHz", "MHz"};
    char *unit;

    if (strcaseeq(value->text, "auto"))
        return 0;

    double hz = strtod(value->text, &unit);
    int unit_index = parse_choice(unit + strspn(unit, " "), units, ELEMENTSOF(units), why);
    for (int i = 0; i < unit_index; i++)
        hz *= 1000;
    if (unit_index < 0 || !(hz >= SPEED_MIN_HZ && hz <= SPEED_MAX_HZ))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not auto, or a frequency with a unit from 1kHz to 1MHz",
                    value->text);
    c->config->port.max_hz = (unsigned)hz;
    return 0;
}

int set_addressing(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const words[] = {"auto", "fixed"};
    int choice = parse_choice(value->text, words, ELEMENTSOF(words), why);

    if (!c->chip->driver->has_address_modes)
        return FAIL(why, -EINVAL, "%s has no address modes", c->config->chip_name);
    c->config->port.options.fixed_address = choice == 1;
    return choice;
}

int set_bias(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const words[] = {"1/2", "1/3"};
    int choice = parse_choice(value->text, words, ELEMENTSOF(words), why);

    if (!c->chip->has_bias)
        return FAIL(why, -EINVAL, "%s does not drive an LCD, so it has no bias setting",
                    c->config->chip_name);
    c->config->port.options.half_bias = choice == 0;
    return choice;
}

int set_refresh(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    uint64_t us = 0;
    int r = parse_time_between(value->text, "10ms", "24h", &us, why);

    c->config->port.refresh_ns = us * NSEC_PER_USEC;
    return r;
}

int set_sim_rise(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    uint64_t us = 0;
    int r = parse_time_between(value->text, "0us", "1ms", &us, why);

    c->config->sim_rise_ns = (unsigned)(us * NSEC_PER_USEC);
    return r;
}
