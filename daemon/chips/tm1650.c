// SPDX-License-Identifier: MIT
/* The TM1650 family: every frame is one command and one data byte. */
#include "chips/commands.h"

#define COMMAND_SYSTEM 0x48
#define COMMAND_GET_KEY 0x4F
#define COMMAND_GRID0 0x66
#define DISPLAY_ON 0x01

#define KEY_PRESSED 0x40
#define KEY_FIXED_MASK 0x84
#define KEY_FIXED_BITS 0x04
#define KEY_KI1_AND_KI2 8

/*
 * These chips scan their keys only while the display is on. So a panel with keys is turned off by
 * blanking its RAM.
 */
static bool must_stay_on(const struct chip_link *link)
{
    return link->options.used.pins[PIN_KEY] != 0;
}

static uint8_t grid_byte(const struct chip_link *link, const struct chip_state *state,
                         unsigned grid)
{
    return state->on || !must_stay_on(link) ? state->ram->bytes[grid] : 0;
}

static uint8_t system_byte(const struct chip_link *link, const struct chip_state *state)
{
    return link->chip->brightness_bits[state->brightness] |
           (state->on || must_stay_on(link) ? DISPLAY_ON : 0);
}

static int write_register(struct chip_link *link, unsigned command, uint8_t wanted, uint8_t sent)
{
    const uint8_t frame[] = {(uint8_t)command, wanted};

    return link->in_sync && wanted == sent ? 0 : wire_write(&link->wire, frame, sizeof(frame));
}

static int update(struct chip_link *link, const struct chip_state *wanted)
{
    const struct chip_mode *modes = link->chip->modes;

    FOR_EACH_BIT (grid, modes[wanted->mode].grids | modes[link->sent.mode].grids) {
        int r = write_register(link, COMMAND_GRID0 + 2 * grid, grid_byte(link, wanted, grid),
                               grid_byte(link, &link->sent, grid));

        if (r < 0)
            return r;
    }
    return write_register(link, COMMAND_SYSTEM, system_byte(link, wanted),
                          system_byte(link, &link->sent));
}

static int read_keys(struct chip_link *link, uint32_t *ret_keys)
{
    uint8_t code;
    int r = wire_read(&link->wire, COMMAND_GET_KEY, UINT8_MAX, &code, 1);

    if (r < 0)
        return r;
    if ((code & KEY_FIXED_MASK) != KEY_FIXED_BITS)
        return wire_fail(&link->wire, code == 0xFF ? WIRE_NO_ANSWER : WIRE_BAD_ANSWER);

    unsigned key = (code >> 3 & 7U) + 1, grid = (code & 3U) + 1;
    uint32_t keys = key == KEY_KI1_AND_KI2 ? BITS(1, 2) : BIT(key);

    *ret_keys = 0;
    FOR_EACH_BIT (i, code & KEY_PRESSED ? keys : 0)
        *ret_keys |= BIT(chip_key_index(link->chip, i, grid));
    return 0;
}

const struct chip_driver driver_tm1650 = {
    .update = update,
    .read_keys = read_keys,
};
