// SPDX-License-Identifier: MIT
#include "content/text.h"

#include "common/utf8.h"
#include "content/font.h"

const char *const align_names[ALIGNS] = {"auto", "left", "center", "right"};

struct placement {
    const char *rest;       /* what did not fit */
    unsigned end;           /* the first cell after the text */
    unsigned n_compromises; /* the points and colons that are not on an LED of their own kind */
};

/* Text on a matrix gets the first of these in which it fits. */
enum density {
    WIDE,
    NARROW,
    TIGHT, /* no gap after a point or colon, so a clock fits 16 columns */
};

static enum density usual_density(const struct shape *shape)
{
    return is_wide_matrix(shape) ? WIDE : NARROW;
}

static bool is_mark(char character)
{
    return character == '.' || character == ',' || character == ':';
}

/*
 * A colon may use a point's LED. A point uses a colon's only if configured, because 12:3 is not
 * 12.3.
 */
static uint32_t mark_bit(const struct shape *shape, unsigned cell, char mark)
{
    uint32_t colon = shape->wired[cell] & BIT(CELL_COLON);
    uint32_t point = shape->wired[cell] & BIT(point_bit(shape->kind));

    return mark == ':' ? colon ?: point : point ?: shape->colon_as_point ? colon : 0;
}

static const char *next_character(const char *text)
{
    utf8_next(&text);
    return text;
}

static uint32_t first_segments(const struct shape *shape, const char *text)
{
    uint32_t character = utf8_next(&text);
    const struct glyph *own = find_glyph(shape, character);

    if (own)
        return *own->masks;
    return shape->kind == CELL_SEVEN ? font_seven(character) : font_fourteen(character);
}

static struct placement place_digits(const struct shape *shape, const char *text,
                                     const struct text_style *style, unsigned cell, uint32_t *cells)
{
    unsigned n_compromises = 0;
    bool can_fold = false;

    memset(cells, 0, shape->n_cells * sizeof(*cells));
    for (; *text; text = next_character(text)) {
        bool mark = is_mark(*text), dark = *text == ':' && style->hide_colons;
        uint32_t bit = mark && can_fold ? mark_bit(shape, cell - 1, *text) : 0;

        can_fold = !mark;
        if (mark && (!bit || (*text == ':' && bit != BIT(CELL_COLON))))
            n_compromises++;
        if (bit) {
            cells[cell - 1] |= dark ? 0 : bit;
            continue;
        }
        if (*text == ':' && style->colons_optional)
            continue;
        if (cell == shape->n_cells || (*text == '.' && style->points_required))
            break;
        /* A point or colon without a digit before it is attached to a blank digit. */
        bit = mark ? mark_bit(shape, cell, *text) : 0;
        cells[cell++] = dark ? 0 : bit ?: first_segments(shape, text);
    }
    return (struct placement){text, cell, n_compromises};
}

static bool draw_digits(const struct shape *shape, const char *text, const struct text_style *style,
                        uint32_t *cells)
{
    unsigned best_start = 0, best_cost = UINT32_MAX;

    /*
     * Whether a point or colon is merged depends on its position, so every start position is tried.
     */
    for (unsigned start = 0; start <= shape->n_cells; start++) {
        struct placement placed = place_digits(shape, text, style, start, cells);
        unsigned spare = shape->n_cells - placed.end, cost = start;

        if (style->align == ALIGN_AUTO)
            cost += placed.n_compromises * CELLS_MAX;
        else if (style->align == ALIGN_RIGHT)
            cost = spare;
        else if (style->align == ALIGN_CENTER)
            cost = MAX(start, spare) - MIN(start, spare);
        if (!*placed.rest && cost < best_cost) {
            best_start = start;
            best_cost = cost;
        }
    }
    place_digits(shape, text, style, best_start, cells);
    return best_cost != UINT32_MAX;
}

/* A point or colon scrolls out together with the digit before it. */
static const char *next_position(const char *text)
{
    const char *next = next_character(text);

    return next + (!is_mark(*text) && is_mark(*next));
}

static unsigned gap_of(const struct shape *shape, enum density density)
{
    return font_of(shape)->style == FONT_LARGE && density == WIDE ? 2 : 1;
}

/* Draws a text's first character, and returns the columns from its start to that of the next. */
static unsigned first_dots(const struct shape *shape, const char *text, enum density density,
                           struct dots *ret)
{
    bool has_gap = !(density == TIGHT && is_mark(*text));
    uint32_t character = utf8_next(&text);
    const struct glyph *own = find_glyph(shape, character);

    if (own) {
        memcpy(ret->columns, own->masks, own->n_masks * sizeof(*own->masks));
        ret->width = own->n_masks;
    } else if (!font_draw(shape, character, density == WIDE, ret)) {
        ret->width = 0;
    }
    return ret->width + (*text && has_gap ? gap_of(shape, density) : 0);
}

static unsigned count_columns(const struct shape *shape, const char *text, enum density density)
{
    struct dots dots;

    return first_dots(shape, text, density, &dots);
}

static unsigned measure_columns(const struct shape *shape, const char *text, enum density density)
{
    unsigned width = 0;

    for (; *text; text = next_character(text))
        width += count_columns(shape, text, density);
    return width;
}

static void place_columns(const struct shape *shape, const char *text,
                          const struct text_style *style, int x, enum density density,
                          uint32_t *cells)
{
    memset(cells, 0, shape->n_cells * sizeof(*cells));
    for (; *text && x < (int)shape->n_cells; text = next_character(text)) {
        struct dots dots;
        unsigned advance = first_dots(shape, text, density, &dots);
        int width = *text == ':' && style->hide_colons ? 0 : (int)dots.width;

        for (int i = MAX(-x, 0); i < MIN(width, (int)shape->n_cells - x); i++)
            cells[x + i] = dots.columns[i] & shape->wired[x + i];
        x += (int)advance;
    }
}

static bool draw_columns(const struct shape *shape, const char *text,
                         const struct text_style *style, uint32_t *cells)
{
    for (enum density density = usual_density(shape); density <= TIGHT; density++) {
        unsigned width = measure_columns(shape, text, density);

        if (width <= shape->n_cells) {
            place_columns(shape, text, style,
                          (int)align_offset(style->align, shape->n_cells - width), density, cells);
            return true;
        }
    }
    return false;
}

bool text_draw_whole(const struct shape *shape, const char *plain, const struct text_style *style,
                     uint32_t *cells)
{
    return (shape->kind == CELL_COLUMN ? draw_columns : draw_digits)(shape, plain, style, cells);
}

void text_draw_window(const struct shape *shape, const char *plain, const struct text_style *style,
                      unsigned position, struct text_cursor *cursor, uint32_t *cells)
{
    bool is_matrix = shape->kind == CELL_COLUMN;

    if (position < cursor->position)
        *cursor = (struct text_cursor){0};

    const char *text = plain + cursor->offset;
    while (*text) {
        unsigned width = is_matrix ? count_columns(shape, text, usual_density(shape)) : 1;

        if (cursor->position + width > position)
            break;
        cursor->position += width;
        text = is_matrix ? next_character(text) : next_position(text);
    }
    cursor->offset = (size_t)(text - plain);
    if (is_matrix)
        place_columns(shape, text, style, -(int)(position - cursor->position), usual_density(shape),
                      cells);
    else
        place_digits(shape, text, style, 0, cells);
}

unsigned text_last_position(const struct shape *shape, const char *plain,
                            const struct text_style *style)
{
    uint32_t cells[CELLS_MAX];
    unsigned position = 0;

    if (shape->kind == CELL_COLUMN)
        return MAX(measure_columns(shape, plain, usual_density(shape)), shape->n_cells) -
               shape->n_cells;
    for (; *place_digits(shape, plain, style, 0, cells).rest; position++)
        plain = next_position(plain);
    return position;
}

unsigned text_count_positions(const struct shape *shape, const char *plain,
                              const struct text_style *style)
{
    unsigned count = 0;

    if (shape->kind == CELL_COLUMN)
        return measure_columns(shape, plain, usual_density(shape)) +
               gap_of(shape, usual_density(shape));
    for (; *plain; count++)
        plain = next_position(plain);
    return count;
}
