// SPDX-License-Identifier: MIT
/* Content that a client gives as masks of segments. */
#pragma once

#include "content/text.h"

#define MASKS_MAX CELLS_MAX

struct masks {
    enum cell_kind cell_kind; /* of the display that they are meant for */
    unsigned n_cells;
    const uint32_t *cells;
};

static inline size_t masks_count(const struct masks *masks)
{
    return masks->n_cells;
}

int masks_check(const struct masks *masks, const struct shape *shape, struct reason *why);
void masks_draw(const struct masks *masks, const struct shape *shape, enum align align,
                uint32_t *cells);
