// SPDX-License-Identifier: MIT
#include "content/region.h"

#include "content/font.h"

void region_place(struct region *region, const struct shape *display, unsigned left, unsigned width,
                  unsigned top, unsigned height)
{
    region->left = left;
    region->top = top;
    region->shape = *display;
    region->shape.n_cells = width;
    region->shape.n_rows = height;
    region->shape.is_region = true;
    for (unsigned i = 0; i < CELLS_MAX; i++)
        region->shape.wired[i] =
            i < width ? (display->wired[left + i] & region_bits(region)) >> top : 0;
}

struct shape region_shape_for(const struct region *region, const struct content *content)
{
    struct shape shape = region->shape;
    struct reason unused;

    if (*content->font)
        shape.font = font_find(&shape, content->font, &unused) ?: shape.font;
    return shape;
}

static unsigned right_of(const struct region *region)
{
    return region->left + region->shape.n_cells;
}

bool regions_overlap(const struct region *a, const struct region *b)
{
    /* The whole display may have no cells at all. */
    return a == b ||
           (a->left < right_of(b) && b->left < right_of(a) && region_bits(a) & region_bits(b));
}

bool regions_cover(const struct region *regions, uint32_t set, unsigned index)
{
    const struct region *region = &regions[index];

    if (set & (BIT(WHOLE_DISPLAY) | BIT(index)))
        return true;
    for (unsigned x = region->left; x < right_of(region); x++) {
        uint32_t uncovered = region_bits(region);

        FOR_EACH_BIT (i, set)
            if (x >= regions[i].left && x < right_of(&regions[i]))
                uncovered &= ~region_bits(&regions[i]);
        if (uncovered)
            return false;
    }
    return set != 0;
}
