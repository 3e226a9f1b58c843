// SPDX-License-Identifier: MIT
/*
 * A view is a region together with the content that it shows, and with the state of that content's
 * animation. The picture on the display is composed of views.
 */
#pragma once

#include "content/region.h"
#include "content/render.h"

struct view {
    const struct region *region;
    struct content content; /* Its masks still belong to the layer. */
    struct shape shape;
    struct scroll scroll;
    struct rendering shown;
    uint64_t drawn_us; /* `shown` is valid from this time until its `next_us` */
};

/* The view must be zeroed, or have been set before. */
void view_set(struct view *view, const struct region *region, const struct content *content);
void view_done(struct view *view);

/*
 * Paints views onto cells, and returns the time at which the picture next changes. The first view
 * is on top, and each covers its whole region. Together they must cover the display.
 */
uint64_t views_compose(struct view *views, unsigned n_views, struct moment now, uint32_t *cells);
