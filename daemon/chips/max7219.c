// SPDX-License-Identifier: MIT
/*
 * A chain of MAX7219s. A frame has one word for each chip, an address and its data, and the first
 * word ends in the first chip, which is the farthest from the host.
 */
#include "chips/commands.h"

#define DIGITS 8
#define CONTROLS 5
#define WORD_SIZE 2

enum {
    NO_OPERATION = 0x0,
    DIGIT_0 = 0x1,
    DECODING = 0x9,
    INTENSITY = 0xA,
    SCAN_LIMIT = 0xB,
    RUNNING = 0xC,
    DISPLAY_TEST = 0xF,
};

/* The frames of one update, which a bus takes in one call. */
struct batch {
    uint8_t bytes[(DIGITS + CONTROLS) * WORD_SIZE * CHIPS_MAX];
    size_t size;
};

_Static_assert(sizeof(((struct batch *)0)->bytes) <= BUS_OUT_MAX &&
                   DIGITS + CONTROLS <= BUS_PARTS_MAX,
               "a batch fits into one message");

static void add_word(struct batch *batch, unsigned address, uint8_t data)
{
    batch->bytes[batch->size++] = (uint8_t)address;
    batch->bytes[batch->size++] = data;
}

static void add_control(struct batch *batch, const struct chip_link *link, unsigned address,
                        uint8_t data)
{
    for (unsigned chip = 0; chip < link->options.n_chips; chip++)
        add_word(batch, address, data);
}

static void add_digit(struct batch *batch, const struct chip_link *link,
                      const struct chip_state *wanted, unsigned digit)
{
    size_t start = batch->size;
    bool is_needed = false;

    for (unsigned chip = 0; chip < link->options.n_chips; chip++) {
        uint8_t data = wanted->ram[chip].bytes[digit];
        bool is_new = !link->in_sync || data != link->sent.ram[chip].bytes[digit];

        add_word(batch, is_new ? DIGIT_0 + digit : NO_OPERATION, is_new ? data : 0);
        is_needed |= is_new;
    }
    if (!is_needed)
        batch->size = start;
}

/*
 * Noise can change any register, so a full update sends all of them. None is cleared first, so
 * nothing flickers.
 */
static int update(struct chip_link *link, const struct chip_state *wanted)
{
    size_t frame_size = WORD_SIZE * (size_t)link->options.n_chips;
    struct batch batch = {0};

    if (!link->in_sync) {
        add_control(&batch, link, DISPLAY_TEST, 0);
        /* Fewer digits would be brighter, and three or fewer overload the chip's drivers. */
        add_control(&batch, link, SCAN_LIMIT, DIGITS - 1);
        add_control(&batch, link, DECODING, 0);
    }
    if (!link->in_sync || wanted->brightness != link->sent.brightness)
        add_control(&batch, link, INTENSITY, wanted->brightness);
    for (unsigned digit = 0; digit < DIGITS; digit++)
        add_digit(&batch, link, wanted, digit);
    if (!link->in_sync || wanted->on != link->sent.on)
        add_control(&batch, link, RUNNING, wanted->on);
    return wire_write_many(&link->wire, batch.bytes, frame_size, batch.size / frame_size);
}

const struct chip_driver driver_max7219 = {
    .chain_word_size = WORD_SIZE,
    .update = update,
};
