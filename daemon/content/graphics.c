// SPDX-License-Identifier: MIT
#include "content/text.h"

#define SPINNER_DOTS 3

/* These bits are the same on seven and on fourteen segments. */
enum {
    SEGMENT_A = BIT(0),
    SEGMENT_B = BIT(1),
    SEGMENT_C = BIT(2),
    SEGMENT_D = BIT(3),
    SEGMENT_E = BIT(4),
    SEGMENT_F = BIT(5),
};

void bar_draw(const struct shape *shape, double percent, enum align align, uint32_t *cells)
{
    unsigned n_steps = shape->n_cells * (shape->kind == CELL_COLUMN ? 1 : 2);
    unsigned n_lit = (unsigned)(percent * n_steps + 50) / 100;
    unsigned first = align_offset(align, n_steps - n_lit);

    for (unsigned step = first; step < first + n_lit; step++) {
        if (shape->kind == CELL_COLUMN)
            cells[step] = UINT32_MAX;
        else
            cells[step / 2] |= step % 2 ? SEGMENT_B | SEGMENT_C : SEGMENT_E | SEGMENT_F;
    }
}

unsigned spinner_count_frames(const struct shape *shape)
{
    if (shape->kind != CELL_COLUMN)
        return 2 * shape->n_cells + 4;
    return MAX(2 * (shape->n_cells - 1 + shape->n_rows - 1), 1);
}

/*
 * The second half of the path, along the bottom and the left, is the first half rotated by 180
 * degrees.
 */
static void draw_edge_dot(const struct shape *shape, unsigned step, uint32_t *cells)
{
    unsigned right = shape->n_cells - 1, bottom = shape->n_rows - 1;
    bool is_returning = step > right + bottom;
    unsigned along = is_returning ? step - right - bottom : step;
    unsigned x = MIN(along, right), y = along - x;

    cells[is_returning ? right - x : x] |= BIT(is_returning ? bottom - y : y);
}

void spinner_draw(const struct shape *shape, unsigned frame, uint32_t *cells)
{
    unsigned n = shape->n_cells, n_frames = spinner_count_frames(shape);

    if (shape->kind == CELL_COLUMN) {
        for (unsigned i = 0; i < MIN(SPINNER_DOTS, MAX(n_frames / 4, 1)); i++)
            draw_edge_dot(shape, (frame + i) % n_frames, cells);
    } else if (frame < n) {
        cells[frame] = SEGMENT_A;
    } else if (frame < n + 2) {
        cells[n - 1] = frame == n ? SEGMENT_B : SEGMENT_C;
    } else if (frame < 2 * n + 2) {
        cells[2 * n + 1 - frame] = SEGMENT_D;
    } else {
        cells[0] = frame == 2 * n + 2 ? SEGMENT_E : SEGMENT_F;
    }
}
