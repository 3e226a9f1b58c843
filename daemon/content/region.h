// SPDX-License-Identifier: MIT
/* A region is a rectangle of a matrix, or a run of digits. Content is drawn into one region. */
#pragma once

#include "content/text.h"

#define REGIONS_MAX 16

/* A panel's first region is the whole display. It has no name, and does not count for the limit. */
#define WHOLE_DISPLAY 0

struct region {
    char name[NAME_SIZE];
    unsigned left, top;
    struct shape shape; /* as if the region were a display by itself */
};

/* Returns the bits that belong to the region in each of its cells, where they are on the display.
 */
static inline uint32_t region_bits(const struct region *region)
{
    return region->shape.kind == CELL_COLUMN
               ? BITS(region->top, region->top + region->shape.n_rows - 1)
               : UINT32_MAX;
}
