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
    const struct panel_config *config = panel->config;
    struct layer *layers[1 + REGIONS_MAX];
    unsigned n_layers = stack_list_visible(panel, layers);

    panel->n_views = 0;
    for (unsigned i = 0; i < n_layers; i++)
        add_view(panel, layer_region(panel, layers[i]), &layers[i]->content,
                 config_find_page(config, layers[i]->page));
    for (unsigned region = config->n_regions; region-- > 0;) {
        const struct rotation *rotation = &panel->rotations[region];

        if (stack_rotation_covered_until(panel, region))
            continue;
        if (rotation->current >= 0)
            add_view(panel, region, &rotation->content, rotation->current);
        else if (region == WHOLE_DISPLAY)
            add_view(panel, region, &config->idle, -1);
    }
}
