// SPDX-License-Identifier: MIT
#include "chips/commands.h"

/*
 * The approximate cost in GPIO calls. A burst costs its address byte, plus a little to start and
 * end.
 */
#define BYTE_COST 4
#define BURST_COST (BYTE_COST + 1)

/* Sets length[i] to that of the cheapest burst from address i, or to 0 if none starts there. */
static void plan_bursts(uint32_t dirty, unsigned size, unsigned burst_max, unsigned *length)
{
    unsigned cost[CHIP_RAM_MAX + 1] = {0};

    for (unsigned i = size; i-- > 0;) {
        length[i] = 0;
        cost[i] = dirty & BIT(i) ? UINT32_MAX : cost[i + 1];
        for (unsigned n = 1; dirty & BIT(i) && n <= burst_max && i + n <= size; n++) {
            unsigned total = BURST_COST + n * BYTE_COST + cost[i + n];

            if (total <= cost[i]) {
                cost[i] = total;
                length[i] = n;
            }
        }
    }
}

static unsigned longest_burst(const struct chip_link *link)
{
    unsigned by_chip = link->options.fixed_address ? 1 : link->chip->burst_max ?: CHIP_RAM_MAX;

    /* A frame also has the address byte. */
    return link->wire.max_transfer ? MIN(by_chip, link->wire.max_transfer - 1) : by_chip;
}

int commands_write(struct chip_link *link, uint8_t data_command, const uint8_t *wanted,
                   const uint8_t *sent, unsigned size)
{
    unsigned length[CHIP_RAM_MAX];
    uint32_t dirty = 0;
    int r = 0;

    for (unsigned i = 0; i < size; i++)
        if (!link->in_sync || wanted[i] != sent[i])
            dirty |= BIT(i);
    if (!dirty)
        return 0;

    if (link->options.fixed_address)
        data_command |= COMMAND_FIXED_ADDRESS;
    if (link->data_command != data_command)
        r = wire_command(&link->wire, data_command);
    link->data_command = data_command;

    plan_bursts(dirty, size, longest_burst(link), length);
    for (unsigned i = 0; i < size && r >= 0; i += MAX(length[i], 1)) {
        uint8_t frame[1 + CHIP_RAM_MAX] = {(uint8_t)(COMMAND_ADDRESS | i)};

        memcpy(frame + 1, wanted + i, length[i]);
        if (length[i] > 0)
            r = wire_write(&link->wire, frame, 1 + length[i]);
    }
    return r;
}

int commands_update(struct chip_link *link, const struct chip_state *wanted,
                    uint8_t (*control_byte)(const struct chip_link *, const struct chip_state *))
{
    bool new_mode = !link->in_sync || wanted->mode != link->sent.mode;
    uint8_t control = control_byte(link, wanted);
    int r = 0;

    if (new_mode && link->chip->has_mode_command)
        r = wire_command(&link->wire, wanted->mode);
    if (r >= 0)
        r = commands_write(link, COMMAND_WRITE_DISPLAY, wanted->ram->bytes, link->sent.ram->bytes,
                           link->chip->ram_size);
    /* A change of mode turns the display off. */
    if (r >= 0 && (new_mode || control != control_byte(link, &link->sent)))
        r = wire_command(&link->wire, control);
    return r;
}

int commands_read(struct chip_link *link, uint8_t command, uint8_t wanted_bits, uint8_t *answer,
                  size_t n_bytes)
{
    link->data_command = command;
    return wire_read(&link->wire, command, wanted_bits, answer, n_bytes);
}

int commands_read_key_bytes(struct chip_link *link, uint32_t *ret_keys)
{
    const struct chip *chip = link->chip;
    const struct key_bytes *format = &chip->key_bytes;
    unsigned first_key = lowest_bit(chip->banks[PIN_KEY].pins),
             first_scan = lowest_bit(chip->banks[PIN_SCAN].pins);
    uint32_t scans = link->options.used.pins[PIN_SCAN];
    size_t n_bytes = 1;
    uint8_t answer[5], wanted_bits = scans ? 0 : UINT8_MAX;

    FOR_EACH_BIT (scan, scans)
        n_bytes = (scan - first_scan) / 2 + 1;
    FOR_EACH_BIT (key, link->options.used.pins[PIN_KEY])
        wanted_bits |= (uint8_t)((BIT(0) | BIT(format->second_scan_shift))
                                 << format->key_bit[key - first_key]);

    int r = commands_read(link, COMMAND_READ_KEYS, wanted_bits, answer, n_bytes);
    if (r < 0)
        return r;
    for (size_t i = 0; i < n_bytes; i++) {
        if (answer[i] == 0xFF)
            return wire_fail(&link->wire, WIRE_NO_ANSWER);
        if (answer[i] & format->always_zero)
            return wire_fail(&link->wire, WIRE_BAD_ANSWER);
    }

    *ret_keys = 0;
    FOR_EACH_BIT (scan, scans) {
        unsigned place = scan - first_scan;

        FOR_EACH_BIT (key, link->options.used.pins[PIN_KEY])
            if (answer[place / 2] &
                BIT(format->key_bit[key - first_key] + place % 2 * format->second_scan_shift))
                *ret_keys |= BIT(chip_key_index(chip, key, scan));
    }
    return 0;
}
