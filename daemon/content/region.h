// SPDX-License-Identifier: MIT
/* A region is a rectangle of a matrix, or a run of digits. Content is drawn into one region. */
#pragma once

#include "content/content.h"

#define REGIONS_MAX 16

/* A panel's first region is the whole display. It has no name, and does not count for the limit. */
#define WHOLE_DISPLAY 0

struct region {
    char name[NAME_SIZE];
    unsigned left, top;
    struct shape shape; /* as if the region were a display by itself */
    enum align align;   /* for content that has no alignment of its own */
};

/* Returns the bits of the display's cells that belong to the region. */
static inline uint32_t region_bits(const struct region *region)
{
    return region->shape.kind == CELL_COLUMN
               ? BITS(region->top, region->top + region->shape.n_rows - 1)
               : UINT32_MAX;
}

/* Gives a region its place on the display, and the shape of that part. */
void region_place(struct region *region, const struct shape *display, unsigned left, unsigned width,
                  unsigned top, unsigned height);

/* Returns the shape in which content is drawn: that of the region, with the content's own font. */
struct shape region_shape_for(const struct region *region, const struct content *content);

bool regions_overlap(const struct region *a, const struct region *b);

/* Whether the regions in `set`, which is a mask of indices, together cover another. */
bool regions_cover(const struct region *regions, uint32_t set, unsigned index);
