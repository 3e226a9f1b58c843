// SPDX-License-Identifier: MIT
/* Checks that no LED is used twice, after all display settings have been handled. */
#include "config/compiler.h"

static bool report_reuse(struct compiler *c, const struct setting *setting,
                         const struct ram_bits *bits, unsigned n_cells, unsigned n_bits_of_last)
{
    const struct layout *layout = &c->config->layout;
    bool is_matrix = layout->shape.kind == CELL_COLUMN;

    for (unsigned i = 0; i < n_cells; i++) {
        struct ram_bits cell = {0};

        for (unsigned bit = 0; bit < (i + 1 == n_cells ? n_bits_of_last : CELL_COLON); bit++)
            ram_bits_add(&cell, &layout->cells[i][bit]);
        FOR_EACH_BIT (grid, c->chip->banks[PIN_GRID].pins) {
            FOR_EACH_BIT (seg, c->chip->banks[PIN_SEG].pins) {
                unsigned bit = chip_ram_bit(c->chip, grid, seg);
                char name[PIN_NAME_SIZE];

                if (!(cell.bytes[bit / 8] & bits->bytes[bit / 8] & BIT(bit % 8)))
                    continue;
                crossing_name(c->chip, PIN_GRID, grid, seg, name);
                config_error(c->errors, setting ? setting->place : c->section->place,
                             "the LED %s is already part of %s %u", name,
                             is_matrix ? "column" : "digit", i + 1);
                return true;
            }
        }
    }
    return false;
}

static void check_cells(struct compiler *c)
{
    const struct layout *layout = &c->config->layout;
    struct ram_bits taken = {0};

    for (unsigned i = 0; i < layout->shape.n_cells; i++) {
        for (unsigned bit = 0; bit < CELL_COLON; bit++) {
            const struct ram_bits *leds = &layout->cells[i][bit];

            if (ram_bits_overlap(leds, &taken) &&
                report_reuse(c, c->cell_settings[i], leds, i + 1, bit))
                return;
            ram_bits_add(&taken, leds);
        }
    }
}

/* A colon or an indicator may replace a digit's decimal point, but none of its segments. */
static void claim(struct compiler *c, const struct setting *setting, const struct ram_bits *leds)
{
    struct layout *layout = &c->config->layout;

    for (unsigned i = 0; i < layout->shape.n_cells && layout->shape.kind != CELL_COLUMN; i++)
        ram_bits_remove(&layout->cells[i][point_bit(layout->shape.kind)], leds);
    report_reuse(c, setting, leds, layout->shape.n_cells, CELL_COLON);
}

/* The shape is still that of one chip. */
static int check_size(const struct compiler *c, struct reason *why)
{
    const struct shape *chip = &c->config->layout.shape;
    unsigned high = c->config->layout.path.n_rows, wide = c->config->port.options.n_chips / high;
    unsigned cells_max = chip->kind == CELL_COLUMN ? CELLS_MAX : DIGIT_CELLS_MAX;

    if (high > 1 && chip->kind != CELL_COLUMN && chip->n_cells > 0)
        return FAIL(why, -EINVAL,
                    "only matrices can be chained in several rows" REMEDY
                    "set 'chain = %u', and give each row of digits a region",
                    wide * high);
    if (chip->n_cells * wide > cells_max)
        return FAIL(why, -E2BIG,
                    "%u chips with %u %s each have %u in total, but a display has at most %u", wide,
                    chip->n_cells, cells_word(chip), chip->n_cells * wide, cells_max);
    if (chip->n_rows * high > ROWS_MAX)
        return FAIL(why, -E2BIG,
                    "%u rows of chips are %u dots high, but a display is at most %d dots high",
                    high, chip->n_rows * high, ROWS_MAX);
    return 0;
}

void finish_display(struct compiler *c)
{
    struct layout *layout = &c->config->layout;
    unsigned n_cells = layout->shape.n_cells;
    struct reason why;

    if (c->display_is_broken)
        return;
    for (unsigned i = 0; i < n_cells; i++) {
        if (c->colon_settings[i])
            claim(c, c->colon_settings[i], &layout->cells[i][CELL_COLON]);
        if (!c->cell_settings[i] && c->cell_settings[n_cells - 1])
            config_error(c->errors, c->cell_settings[n_cells - 1]->place,
                         "digit %u exists, but digit.%u is not set", n_cells, i + 1);
    }
    for (unsigned i = 0; i < c->config->n_indicators; i++)
        claim(c, c->indicator_settings[i], &layout->indicators[i]);
    check_cells(c);
    layout_rotate(layout, c->rotation);

    c->display_is_broken = check_size(c, &why) < 0;
    if (c->display_is_broken)
        config_refuse(
            c->errors,
            (section_find(c->section, "chain") ?: section_find(c->section, "address"))->place, NULL,
            &why);
    else
        layout_finish(layout, c->config->port.options.n_chips);
}
