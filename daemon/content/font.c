// SPDX-License-Identifier: MIT
/*
 * Chooses the font for each character on a matrix. The shape's own font is centred in its rows, and
 * the glyphs of any other font stand on the same baseline as far as the rows allow.
 */
#include "content/font.h"

#include "common/alloc.h"
#include "common/nearest.h"

/* The drawings of the small font start this far down, which leaves room for accents. */
#define SMALL_TOP 2
#define LARGE_DESCENT 2

const struct font built_in_fonts[FONT_STYLES] = {
    {"normal", FONT_NORMAL, &(const struct font_metrics){7, 7}},
    {"bold", FONT_BOLD, &(const struct font_metrics){7, 7}},
    {"small", FONT_SMALL, &(const struct font_metrics){5, 5}},
    {"large", FONT_LARGE, &(const struct font_metrics){14, 14}},
};

const struct font *font_at(const struct shape *shape, unsigned index)
{
    if (shape->kind != CELL_COLUMN || index >= FONT_STYLES + shape->n_loaded_fonts)
        return NULL;
    return index < FONT_STYLES ? &built_in_fonts[index] : &shape->loaded_fonts[index - FONT_STYLES];
}

const struct font *font_find(const struct shape *shape, const char *name, struct reason *why)
{
    _cleanup_free_ char *known = NULL;
    struct nearest nearest = {.word = name};

    if (shape->kind != CELL_COLUMN) {
        reason_set(why, "only a matrix has fonts");
        return NULL;
    }
    for (unsigned i = 0; font_at(shape, i); i++) {
        const struct font *font = font_at(shape, i);

        if (strcaseeq(font->name, name))
            return font;
        append_string(&known, ", ", "%s", font->name);
        nearest_consider(&nearest, font->name);
    }
    reason_set(why, "there is no font '%.40s'%s; the fonts are: %s", name,
               nearest_hint(&nearest, ""), known);
    return NULL;
}

static bool fits(const struct font *font, const struct shape *shape)
{
    return font->metrics->height <= shape->n_rows;
}

int font_check_height(const struct font *font, const struct shape *shape, struct reason *why)
{
    if (fits(font, shape))
        return 0;
    if (font->style != FONT_LOADED && !fits(&built_in_fonts[FONT_SMALL], shape))
        return FAIL(why, -EOPNOTSUPP, "text needs at least %u rows, but this %s has %u",
                    built_in_fonts[FONT_SMALL].metrics->height, shape_word(shape), shape->n_rows);
    return FAIL(why, -EOPNOTSUPP,
                "the font %s needs %u rows, but this %s has %u" REMEDY
                "choose a smaller font, such as %s",
                font->name, font->metrics->height, shape_word(shape), shape->n_rows,
                fits(&built_in_fonts[FONT_NORMAL], shape) ? "normal" : "small");
}

const struct font *font_of(const struct shape *shape)
{
    if (shape->font && shape->font->metrics->height > 0 && fits(shape->font, shape))
        return shape->font;
    return shape->built_in_font ?: &built_in_fonts[FONT_NORMAL];
}

/* Returns the blank rows above the shape's own font. Descenders get their room below it first. */
static unsigned margin_of(const struct shape *shape)
{
    const struct font *font = font_of(shape);
    unsigned spare = shape->n_rows - MIN(shape->n_rows, font->metrics->height);

    /* The small font has no descenders, and needs any spare row for its accents instead. */
    if (font->style == FONT_SMALL)
        return howmany(spare, 2);
    return font->style == FONT_LARGE && spare <= LARGE_DESCENT ? 0 : spare / 2;
}

static int top_of(const struct font *font, const struct shape *shape)
{
    int baseline = (int)(margin_of(shape) + font_of(shape)->metrics->baseline);

    return MAX(MIN(baseline - (int)font->metrics->baseline,
                   (int)shape->n_rows - (int)font->metrics->height),
               0);
}

static bool draw_in(const struct font *font, const struct shape *shape, uint32_t character,
                    bool is_wide, struct dots *ret)
{
    int shift = top_of(font, shape) - (font->style == FONT_SMALL ? SMALL_TOP : 0);
    uint32_t rows = 0;

    if (!fits(font, shape) ||
        !(font->bitmaps ? bitmaps_draw(font->bitmaps, character, ret)
                        : font_draw_built_in(font->style, character, is_wide, ret)))
        return false;
    for (unsigned x = 0; x < ret->width; x++) {
        rows |= ret->columns[x];
        ret->columns[x] = shift < 0 ? ret->columns[x] >> -shift : ret->columns[x] << shift;
    }
    /* Half an accent would look like another one. */
    return shift >= 0 || !(rows & BITS(0, -shift - 1));
}

bool font_draw(const struct shape *shape, uint32_t character, bool is_wide, struct dots *ret)
{
    if (draw_in(font_of(shape), shape, character, is_wide, ret))
        return true;
    for (unsigned i = 0; i < shape->n_loaded_fonts; i++)
        if (draw_in(&shape->loaded_fonts[i], shape, character, is_wide, ret))
            return true;
    return draw_in(&built_in_fonts[FONT_NORMAL], shape, character, is_wide, ret) ||
           draw_in(&built_in_fonts[FONT_SMALL], shape, character, is_wide, ret);
}
