// SPDX-License-Identifier: MIT
#include "chips/commands.h"

#define DISPLAY_ON 0x10
#define HALF_BIAS 0x08

/* Each field of the mode byte assigns the top 0, 1, 2 or 4 of four SEG pins to another function. */
static const struct {
    enum pin_kind kind;
    const char *prefix;
    unsigned first_seg, shift;
} mode_fields[] = {
    {PIN_PWM, "pwm", 20, 4},
    {PIN_KEY, "key", 28, 2},
    {PIN_SWITCH, "sw", 24, 0},
};

static int derive_mode(const struct pin_usage *used, struct reason *why)
{
    static const uint32_t taken[] = {0x0, 0x8, 0xC, 0xF};
    unsigned mode = 0;

    for (size_t i = 0; i < ELEMENTSOF(mode_fields); i++) {
        uint32_t pins = used->pins[mode_fields[i].kind];
        unsigned value = pins & 0x3 ? 3 : pins & 0x4 ? 2 : pins ? 1 : 0;
        uint32_t clash = used->pins[PIN_SEG] & taken[value] << mode_fields[i].first_seg;

        if (clash)
            return FAIL(why, -EINVAL, "no mode of aip1721 has both %s%u and seg%u",
                        mode_fields[i].prefix, lowest_bit(pins), lowest_bit(clash));
        mode |= value << mode_fields[i].shift;
    }
    return (int)mode;
}

static uint8_t control_byte(const struct chip_link *link, const struct chip_state *state)
{
    return (uint8_t)(COMMAND_CONTROL | (state->on ? DISPLAY_ON : 0) |
                     (link->options.half_bias ? HALF_BIAS : 0) | state->brightness);
}

static int update(struct chip_link *link, const struct chip_state *wanted)
{
    int r = commands_update(link, wanted, control_byte);

    if (r < 0 || !link->options.used.pins[PIN_PWM])
        return r;
    return commands_write(link, COMMAND_WRITE_PWM, wanted->pwm, link->sent.pwm, CHIP_PWMS);
}

static int read_keys(struct chip_link *link, uint32_t *ret_keys)
{
    uint32_t scans = 0;
    int r = commands_read_key_bytes(link, ret_keys);

    if (r < 0)
        return r;
    /*
     * Simultaneous keys can be distinguished only if they share a KS line. Across lines, the scan
     * may report keys that are not pressed.
     */
    FOR_EACH_BIT (index, *ret_keys)
        scans |= BIT(index % count_bits(link->chip->banks[PIN_SCAN].pins));
    return count_bits(scans) > 1 ? -EAGAIN : 0;
}

static int read_switches(struct chip_link *link, uint32_t *ret_switches)
{
    uint8_t answer, wanted_bits = (uint8_t)link->options.used.pins[PIN_SWITCH] ?: UINT8_MAX;
    int r = commands_read(link, COMMAND_READ_SWITCHES, wanted_bits, &answer, 1);

    if (r < 0)
        return r;
    if (answer & 0xF0)
        return wire_fail(&link->wire, answer == 0xFF ? WIRE_NO_ANSWER : WIRE_BAD_ANSWER);
    *ret_switches = answer;
    return 0;
}

/*
 * After a loss of power the KEY and SW pins drive the LCD. Sending the mode makes them inputs
 * again.
 */
static int restore_inputs(struct chip_link *link)
{
    return wire_command(&link->wire, link->sent.mode);
}

static int probe(struct chip_link *link)
{
    uint32_t switches;

    return read_switches(link, &switches);
}

const struct chip_driver driver_aip1721 = {
    .has_address_modes = true,
    .update = update,
    .read_keys = read_keys,
    .read_switches = read_switches,
    .restore_inputs = restore_inputs,
    .probe = probe,
    .derive_mode = derive_mode,
};
