// SPDX-License-Identifier: MIT
/* Displays for the tests of content, and a reader for their digits. */
#pragma once

#include "content/render.h"
#include "unit.h"

enum marks {
    NO_MARKS,
    POINTS,
    COLON, /* after the second digit, and no points */
};

static inline struct shape digits(unsigned count, enum marks marks)
{
    struct shape shape = {.kind = CELL_SEVEN, .n_cells = count};

    for (unsigned i = 0; i < count; i++)
        shape.wired[i] = marks == POINTS ? 0xFF : 0x7F;
    shape.wired[1] |= marks == COLON ? BIT(CELL_COLON) : 0;
    return shape;
}

static inline struct shape matrix(unsigned n_columns)
{
    struct shape shape = {.kind = CELL_COLUMN, .n_cells = n_columns, .n_rows = 8};

    for (unsigned i = 0; i < n_columns; i++)
        shape.wired[i] = 0xFF;
    return shape;
}

/* What a person would read: "_" is a blank digit, and "," is segment d alone. */
static inline const char *read_digits(const struct shape *shape, const uint32_t *cells)
{
    static const uint8_t masks[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D,
                                    0x07, 0x7F, 0x6F, 0x00, 0x40, 0x08, 0x74};
    static char text[3 * CELLS_MAX + 1];
    char *out = text;

    for (unsigned i = 0; i < shape->n_cells; i++) {
        const uint8_t *found = memchr(masks, (int)(cells[i] & 0x7F), sizeof(masks));

        *out++ = "0123456789_-,h?"[found ? (size_t)(found - masks) : sizeof(masks)];
        if (cells[i] & 0x80)
            *out++ = '.';
        if (cells[i] & BIT(CELL_COLON))
            *out++ = ':';
    }
    *out = '\0';
    return text;
}

/* The last result of render(). */
static struct rendering shown;

static inline const char *render(struct shape shape, const struct content *content,
                                 struct moment now)
{
    content_render(content, &shape, now, &shown);
    return read_digits(&shape, shown.cells);
}
