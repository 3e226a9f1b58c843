// SPDX-License-Identifier: MIT
#include "layout/layout.h"

#include "common/alloc.h"

const char *const cell_kind_names[CELL_KINDS] = {"7-segment", "14-segment", "matrix"};

struct ram_bits ram_bits_of(const struct chip *chip, const struct led_set *leds)
{
    struct ram_bits bits = {0};

    for (unsigned grid = 0; grid < ELEMENTSOF(leds->segs); grid++) {
        FOR_EACH_BIT (seg, leds->segs[grid]) {
            unsigned bit = chip_ram_bit(chip, grid, seg);

            bits.bytes[bit / 8] |= (uint8_t)BIT(bit % 8);
        }
    }
    return bits;
}

void ram_bits_add(struct ram_bits *to, const struct ram_bits *bits)
{
    for (unsigned i = 0; i < CHIP_RAM_MAX; i++)
        to->bytes[i] |= bits->bytes[i];
}

void ram_bits_remove(struct ram_bits *from, const struct ram_bits *bits)
{
    for (unsigned i = 0; i < CHIP_RAM_MAX; i++)
        from->bytes[i] &= (uint8_t)~bits->bytes[i];
}

bool ram_bits_overlap(const struct ram_bits *a, const struct ram_bits *b)
{
    for (unsigned i = 0; i < CHIP_RAM_MAX; i++)
        if (a->bytes[i] & b->bytes[i])
            return true;
    return false;
}

static void rotate_matrix_quarter(struct layout *layout)
{
    _cleanup_free_ struct layout *old = NEW(struct layout, 1);

    *old = *layout;
    memset(layout->cells, 0, sizeof(layout->cells));
    layout->shape.n_cells = old->shape.n_rows;
    layout->shape.n_rows = old->shape.n_cells;
    for (unsigned x = 0; x < layout->shape.n_cells; x++)
        for (unsigned y = 0; y < layout->shape.n_rows; y++)
            layout->cells[x][y] = old->cells[old->shape.n_cells - 1 - y][x];
}

/*
 * Upside down, the decimal points would be above the digits and be misleading, so they are omitted.
 */
static void rotate_digits_half(struct layout *layout)
{
    static const uint8_t seven[] = {3, 4, 5, 0, 1, 2, 6};
    static const uint8_t fourteen[] = {3, 4, 5, 0, 1, 2, 7, 6, 13, 12, 11, 10, 9, 8};
    const uint8_t *opposite = layout->shape.kind == CELL_SEVEN ? seven : fourteen;
    _cleanup_free_ struct layout *old = NEW(struct layout, 1);
    unsigned n = layout->shape.n_cells;

    *old = *layout;
    memset(layout->cells, 0, sizeof(layout->cells));
    for (unsigned i = 0; i < n; i++) {
        for (unsigned bit = 0; bit < point_bit(layout->shape.kind); bit++)
            layout->cells[i][bit] = old->cells[n - 1 - i][opposite[bit]];
        if (i + 1 < n)
            layout->cells[i][CELL_COLON] = old->cells[n - 2 - i][CELL_COLON];
    }
}

void layout_rotate(struct layout *layout, unsigned degrees)
{
    layout->is_reversed ^= degrees == 180;
    if (layout->shape.kind == CELL_COLUMN) {
        for (unsigned turned = 0; turned < degrees; turned += 90)
            rotate_matrix_quarter(layout);
    } else if (degrees == 180) {
        rotate_digits_half(layout);
    }
}

void layout_finish(struct layout *layout, unsigned n_chips)
{
    unsigned width = layout->shape.n_cells;

    layout->n_chips = n_chips;
    layout->shape.n_cells *= n_chips;
    for (unsigned i = 0; i < layout->shape.n_cells; i++)
        for (unsigned bit = 0; bit < 32; bit++)
            if (ram_bits_overlap(&layout->cells[i % width][bit], &layout->cells[i % width][bit]))
                layout->shape.wired[i] |= BIT(bit);
}

static unsigned chip_width(const struct layout *layout)
{
    return layout->shape.n_cells / layout->n_chips;
}

static unsigned first_cell(const struct layout *layout, unsigned chip)
{
    return chip_width(layout) * (layout->is_reversed ? layout->n_chips - 1 - chip : chip);
}

void layout_encode(const struct layout *layout, const struct frame *frame, struct ram_bits *ram)
{
    for (unsigned chip = 0; chip < layout->n_chips; chip++) {
        const uint32_t *cells = frame->cells + first_cell(layout, chip);
        struct ram_bits lit = {0};

        for (unsigned i = 0; i < chip_width(layout); i++)
            FOR_EACH_BIT (bit, cells[i])
                ram_bits_add(&lit, &layout->cells[i][bit]);
        FOR_EACH_BIT (i, frame->indicators)
            ram_bits_add(&lit, &layout->indicators[i]);
        ram[chip] = lit;
    }
}

struct frame layout_decode(const struct layout *layout, const struct ram_bits *ram)
{
    struct frame frame = {0};

    for (unsigned chip = 0; chip < layout->n_chips; chip++) {
        uint32_t *cells = frame.cells + first_cell(layout, chip);

        for (unsigned i = 0; i < chip_width(layout); i++)
            FOR_EACH_BIT (bit, layout->shape.wired[i])
                if (ram_bits_overlap(&layout->cells[i][bit], &ram[chip]))
                    cells[i] |= BIT(bit);
        for (unsigned i = 0; i < INDICATORS_MAX; i++)
            if (ram_bits_overlap(&layout->indicators[i], &ram[chip]))
                frame.indicators |= BIT(i);
    }
    return frame;
}
