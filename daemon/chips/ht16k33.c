// SPDX-License-Identifier: MIT
/* A row of HT16K33s, each at an I²C address of its own. */
#include "chips/commands.h"

enum {
    OSCILLATOR_ON = 0x21,
    DISPLAY = 0x80, /* b0 is on, and b1 and b2 would make it blink */
    ROW15_IS_OUTPUT = 0xA0,
    LEVEL = 0xE0,
};

/* The command is the RAM address at which the following bytes are written. */
static int send(struct chip_link *link, unsigned chip, size_t command, const uint8_t *data,
                size_t size)
{
    uint8_t frame[2 + CHIP_RAM_MAX] = {(uint8_t)(link->wire.addresses.items[chip] << 1),
                                       (uint8_t)command};

    if (size > 0)
        memcpy(frame + 2, data, size);
    return wire_write(&link->wire, frame, 2 + size);
}

static int send_ram(struct chip_link *link, unsigned chip, const uint8_t *wanted)
{
    const uint8_t *sent = link->sent.ram[chip].bytes;
    size_t start = 0, end = link->chip->ram_size;

    while (link->in_sync && start < end && wanted[start] == sent[start])
        start++;
    while (link->in_sync && start < end && wanted[end - 1] == sent[end - 1])
        end--;
    return start < end ? send(link, chip, start, wanted + start, end - start) : 0;
}

/* The RAM ignores writes until the oscillator runs, and holds random data until it is written. */
static int update_chip(struct chip_link *link, unsigned chip, const struct chip_state *wanted)
{
    int r = 0;

    if (!link->in_sync)
        r = send(link, chip, OSCILLATOR_ON, NULL, 0) ?: send(link, chip, ROW15_IS_OUTPUT, NULL, 0);
    if (r == 0)
        r = send_ram(link, chip, wanted->ram[chip].bytes);
    if (r == 0 && (!link->in_sync || wanted->brightness != link->sent.brightness))
        r = send(link, chip, LEVEL | wanted->brightness, NULL, 0);
    if (r == 0 && (!link->in_sync || wanted->on != link->sent.on))
        r = send(link, chip, DISPLAY | wanted->on, NULL, 0);
    return r;
}

/*
 * A chip that stops responding fails the update, so that it is retried. After that it is skipped,
 * except in full updates, and the other chips continue to work.
 */
static int update(struct chip_link *link, const struct chip_state *wanted)
{
    uint32_t all = BITS(0, link->options.n_chips - 1), known = link->missing;

    if (!link->in_sync)
        link->missing = 0;
    FOR_EACH_BIT (chip, all & ~link->missing) {
        int r = update_chip(link, chip, wanted);

        if (r == WIRE_NO_ANSWER)
            link->missing |= BIT(chip);
        else if (r < 0)
            return r;
    }
    return link->missing & ~known || link->missing == all ? WIRE_NO_ANSWER : 0;
}

const struct chip_driver driver_ht16k33 = {
    .update = update,
};
