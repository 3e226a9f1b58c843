// SPDX-License-Identifier: MIT
/* The LED drivers: AiP1637, AiP1640, AiP1623 and related chips. They differ in their keys. */
#include "chips/commands.h"

#define DISPLAY_ON 0x08
#define AIP1637_NO_KEY 0xFF

static uint8_t control_byte(const struct chip_link *link, const struct chip_state *state)
{
    return COMMAND_CONTROL | (state->on ? DISPLAY_ON | state->brightness : 0);
}

static int led_update(struct chip_link *link, const struct chip_state *wanted)
{
    return commands_update(link, wanted, control_byte);
}

/* The code is active low: b0-b2 are the KS line, b3 is K1 and b4 is K2. */
static int aip1637_read_keys(struct chip_link *link, uint32_t *ret_keys)
{
    uint8_t code;
    int r = commands_read(link, COMMAND_READ_KEYS, UINT8_MAX, &code, 1);

    if (r < 0)
        return r;

    unsigned key = (code ^ 0xFFU) >> 3, scan = (~code & 7U) + 1;
    if (code != AIP1637_NO_KEY && key != 1 && key != 2)
        return wire_fail(&link->wire, WIRE_BAD_ANSWER);
    *ret_keys = code == AIP1637_NO_KEY ? 0 : BIT(chip_key_index(link->chip, key, scan));
    return 0;
}

static int aip1623_probe(struct chip_link *link)
{
    uint32_t keys;

    return commands_read_key_bytes(link, &keys);
}

const struct chip_driver driver_aip1637 = {
    .has_address_modes = true,
    .update = led_update,
    .read_keys = aip1637_read_keys,
};

const struct chip_driver driver_aip1640 = {
    .has_address_modes = true,
    .update = led_update,
};

const struct chip_driver driver_aip1623 = {
    .has_address_modes = true,
    .update = led_update,
    .read_keys = commands_read_key_bytes,
    .probe = aip1623_probe,
};
