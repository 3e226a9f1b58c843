// SPDX-License-Identifier: MIT
#include "content/view.h"

#include "common/time.h"

void view_set(struct view *view, const struct region *region, const struct content *content)
{
    view_done(view);
    view->region = region;
    view->shape = region_shape_for(region, content);
    view->content = *content;
    view->content.align = content->align ?: region->align;
    view->drawn_us = NEVER;
}

void view_done(struct view *view)
{
    scroll_done(&view->scroll);
}

static void paint(const struct view *view, uint32_t *cells)
{
    const struct region *region = view->region;
    uint32_t others = ~region_bits(region);

    cells += region->left;
    for (unsigned i = 0; i < region->shape.n_cells; i++)
        cells[i] = (cells[i] & others) | view->shown.cells[i] << region->top;
}

uint64_t views_compose(struct view *views, unsigned n_views, struct moment now, uint32_t *cells)
{
    uint64_t next_us = NEVER;

    while (n_views > 0) {
        struct view *view = &views[--n_views];

        /* Frames are drawn ahead, so the time can also be earlier than at the previous call. */
        if (now.boot_us < view->drawn_us || now.boot_us >= view->shown.next_us) {
            content_animate(&view->content, &view->shape, now, &view->scroll, &view->shown);
            view->drawn_us = now.boot_us;
        }
        paint(view, cells);
        next_us = MIN(next_us, view->shown.next_us);
    }
    return next_us;
}
