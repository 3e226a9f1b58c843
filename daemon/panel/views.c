// SPDX-License-Identifier: MIT
/* Turns the visible layers and pages into views. */
#include "panel/private.h"

/*
 * `page` is an index, or negative if the content is not from a page. A page's blinking is added
 * only to the view, so that it is never saved with a layer as if the client had asked for it.
 */
static void add_view(struct panel *panel, unsigned region, const struct content *content, int page)
{
    const struct panel_config *config = panel->config;
    struct view *view = &panel->views[panel->n_views++];

    view_set(view, &config->regions[region], content);
    if (view == panel->views)
        COPY_STRING(panel->state.page, page >= 0 ? config->pages[page].name : "");
    if (page >= 0) {
        view->content.blink |= config->pages[page].content.blink;
        view->content.blink_colon |= config->pages[page].content.blink_colon;
    }
}

void views_update(struct panel *panel)
{
    const struct layer *top = panel->state.controls.layers.top;
    int page = panel->pages.current;

    panel->n_views = 0;
    if (top)
        add_view(panel, WHOLE_DISPLAY, &top->content, config_find_page(panel->config, top->page));
    else
        add_view(panel, WHOLE_DISPLAY, page >= 0 ? &panel->pages.content : &panel->config->idle,
                 page);
}
