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
    layout->path.enters_left ^= degrees == 180;
    layout->path.enters_top ^= degrees == 180;
    if (layout->shape.kind == CELL_COLUMN) {
        for (unsigned turned = 0; turned < degrees; turned += 90)
            rotate_matrix_quarter(layout);
    } else if (degrees == 180) {
        rotate_digits_half(layout);
    }
}

/* The part of the display that one chip shows. Digits have all 32 bits of their cells. */
struct tile {
    unsigned left, top, width, height;
    bool is_upside_down;
};

static struct tile tile_of(const struct layout *layout, unsigned chip)
{
    const struct chain_path *path = &layout->path;
    unsigned per_row = layout->n_chips / path->n_rows, from_host = layout->n_chips - 1 - chip;
    unsigned row = from_host / per_row, along = from_host % per_row;
    struct tile tile = {
        .width = layout->shape.n_cells / per_row,
        .height = layout->shape.kind == CELL_COLUMN ? layout->shape.n_rows / path->n_rows : 32,
        .is_upside_down = path->is_snake && row % 2 == 1,
    };

    tile.left =
        tile.width * (path->enters_left != tile.is_upside_down ? along : per_row - 1 - along);
    tile.top = tile.height * (path->enters_top ? row : path->n_rows - 1 - row);
    return tile;
}

/* Returns the RAM bits of a segment or a dot, by its position on the display within the tile. */
static const struct ram_bits *bits_at(const struct layout *layout, const struct tile *tile,
                                      unsigned x, unsigned y)
{
    return tile->is_upside_down ? &layout->cells[tile->width - 1 - x][tile->height - 1 - y]
                                : &layout->cells[x][y];
}

/* Adds the segments or dots of one chip that are lit by `ram`. */
static void decode_chip(const struct layout *layout, unsigned chip, const struct ram_bits *ram,
                        uint32_t *cells)
{
    struct tile tile = tile_of(layout, chip);

    for (unsigned x = 0; x < tile.width; x++)
        for (unsigned y = 0; y < tile.height; y++)
            if (ram_bits_overlap(bits_at(layout, &tile, x, y), ram))
                cells[tile.left + x] |= BIT(tile.top + y);
}

void layout_finish(struct layout *layout, unsigned n_chips)
{
    struct ram_bits all;

    memset(&all, 0xFF, sizeof(all));
    layout->n_chips = n_chips;
    layout->shape.n_cells *= n_chips / layout->path.n_rows;
    layout->shape.n_rows *= layout->path.n_rows;
    for (unsigned chip = 0; chip < n_chips; chip++)
        decode_chip(layout, chip, &all, layout->shape.wired);
}

void layout_encode(const struct layout *layout, const struct frame *frame, struct ram_bits *ram)
{
    for (unsigned chip = 0; chip < layout->n_chips; chip++) {
        struct tile tile = tile_of(layout, chip);
        struct ram_bits lit = {0};

        for (unsigned x = 0; x < tile.width; x++)
            FOR_EACH_BIT (y, frame->cells[tile.left + x] >> tile.top & BITS(0, tile.height - 1))
                ram_bits_add(&lit, bits_at(layout, &tile, x, y));
        FOR_EACH_BIT (i, frame->indicators)
            ram_bits_add(&lit, &layout->indicators[i]);
        ram[chip] = lit;
    }
}

struct frame layout_decode(const struct layout *layout, const struct ram_bits *ram)
{
    struct frame frame = {0};

    for (unsigned chip = 0; chip < layout->n_chips; chip++) {
        decode_chip(layout, chip, &ram[chip], frame.cells);
        for (unsigned i = 0; i < INDICATORS_MAX; i++)
            if (ram_bits_overlap(&layout->indicators[i], &ram[chip]))
                frame.indicators |= BIT(i);
    }
    return frame;
}
