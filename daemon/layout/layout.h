// SPDX-License-Identifier: MIT
/*
 * The mapping from displayed segments to RAM bits. It covers digit order, polarity, rotation and
 * LCD wiring.
 */
#pragma once

#include "common/parse.h"
#include "layout/pins.h"

#define CELLS_MAX 512
#define DIGIT_CELLS_MAX DIGIT_LIST_MAX
#define ROWS_MAX 32
#define CHIP_CELLS_MAX LIST_ITEMS_MAX
#define GLYPH_COLUMNS_MAX LIST_ITEMS_MAX
#define INDICATORS_MAX 32
#define CELL_COLON 31 /* the bit of the colon after a digit */

enum cell_kind {
    CELL_SEVEN,    /* a b c d e f g dp */
    CELL_FOURTEEN, /* a b c d e f g1 g2 h i j k l m dp */
    CELL_COLUMN,   /* of a dot matrix, b0 on top */
    CELL_KINDS,
};

extern const char *const cell_kind_names[CELL_KINDS];

/* A character whose shape is configured: one mask, or one mask per column on a matrix. */
struct glyph {
    uint32_t character;
    unsigned n_masks;
    uint32_t masks[GLYPH_COLUMNS_MAX];
};

/* What the rendering code needs to know about a display. */
struct shape {
    enum cell_kind kind;
    unsigned n_cells, n_rows;
    uint32_t wired[CELLS_MAX]; /* the bits of each cell that have an LED */
    bool colon_as_point;       /* a point that has no LED may use a colon's */
    bool is_region;            /* it is only a part of the display */
    unsigned scroll_ms;        /* the panel's scroll step, or 0 for the built-in default */
    struct glyph *glyphs;
    unsigned n_glyphs;

    /* The fonts of a matrix. font_of() chooses between the first two, which may be NULL. */
    const struct font *font, *built_in_font;
    struct font *loaded_fonts;
    unsigned n_loaded_fonts;
};

struct frame {
    uint32_t cells[CELLS_MAX];
    uint32_t indicators;
};

/* How the data passes through the chips, as seen from the front. It ends in the first chip. */
struct chain_path {
    unsigned n_rows; /* of chips */
    bool enters_left, enters_top;
    bool is_snake; /* every second row runs back, and is upside down */
};

/* The map is that of one chip. Several chips with the same map stand side by side, in rows. */
struct layout {
    struct shape shape;
    unsigned n_chips;
    struct chain_path path;
    struct ram_bits cells[CHIP_CELLS_MAX][32];
    struct ram_bits indicators[INDICATORS_MAX];
};

static inline unsigned point_bit(enum cell_kind kind)
{
    return kind == CELL_SEVEN ? 7 : 14;
}

static inline const struct glyph *find_glyph(const struct shape *shape, uint32_t character)
{
    for (unsigned i = 0; i < shape->n_glyphs; i++)
        if (shape->glyphs[i].character == character)
            return &shape->glyphs[i];
    return NULL;
}

/* A matrix of at least three 8x8 blocks has room for a wider font. */
static inline bool is_wide_matrix(const struct shape *shape)
{
    return shape->kind == CELL_COLUMN && shape->n_cells >= 24;
}

static inline const char *shape_word(const struct shape *shape)
{
    return shape->is_region ? "region" : "panel";
}

static inline const char *cells_word(const struct shape *shape)
{
    return shape->kind == CELL_COLUMN ? "columns" : "digits";
}

struct ram_bits ram_bits_of(const struct chip *chip, const struct led_set *leds);
void ram_bits_add(struct ram_bits *to, const struct ram_bits *bits);
void ram_bits_remove(struct ram_bits *from, const struct ram_bits *bits);
bool ram_bits_overlap(const struct ram_bits *a, const struct ram_bits *b);

/* Turns the picture clockwise by 0 or 180 degrees, or each chip's matrix by 90 or 270. */
void layout_rotate(struct layout *layout, unsigned degrees);

/* Once the map is complete, this extends the shape from one chip to all, and fills in `wired`. */
void layout_finish(struct layout *layout, unsigned n_chips);

/* `ram` has one item per chip. An indicator is lit on every chip. */
void layout_encode(const struct layout *layout, const struct frame *frame, struct ram_bits *ram);
struct frame layout_decode(const struct layout *layout, const struct ram_bits *ram);
