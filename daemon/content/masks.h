// SPDX-License-Identifier: MIT
/* Content that a client provides as bit masks of segments. */
#pragma once

#include "content/text.h"

#define FRAMES_MAX 256
#define MASKS_MAX ((size_t)FRAMES_MAX * CELLS_MAX)

struct masks {
    enum cell_kind cell_kind;   /* of the display that they are meant for */
    unsigned n_cells, n_frames; /* 0 frames for a still picture */
    const uint32_t *cells;      /* frame after frame */
};

static inline size_t masks_count(const struct masks *masks)
{
    return (size_t)masks->n_cells * MAX(masks->n_frames, 1);
}

int masks_check(const struct masks *masks, const struct shape *shape, struct reason *why);
void masks_draw(const struct masks *masks, const struct shape *shape, enum align align,
                unsigned frame, uint32_t *cells);
