// SPDX-License-Identifier: MIT
/*
 * The rotating pages of each region take turns below all layers. A turn is paused while the region
 * is covered, and lasts at least until the page's text has scrolled to its end.
 */
#include "panel/private.h"

/* A page's values are read this long before it is shown, which is enough for a DS18B20. */
#define LEAD_US (1200 * USEC_PER_MSEC)

/* Returns the region's next rotating page, which may be the current one, or -ENOENT. */
static int next_page(const struct panel *panel, unsigned region)
{
    int current = MAX(panel->rotations[region].current, -1);

    for (int i = 1, count = (int)panel->config->n_pages; i <= count; i++) {
        const struct page_config *page = &panel->config->pages[(current + i) % count];

        if (page->turn == PAGE_IN_TURN && page->region == region && page_is_allowed(panel, page))
            return (current + i) % count;
    }
    return -ENOENT;
}

void rotation_turn(struct panel *panel, unsigned region)
{
    struct rotation *rotation = &panel->rotations[region];

    rotation->current = next_page(panel, region);
    rotation->is_visible = false;
    rotation->shown_us = 0;
}

void rotations_inherit(struct panel *panel, const struct panel *predecessor)
{
    for (unsigned i = 0; i < predecessor->config->n_regions; i++) {
        const struct rotation *old = &predecessor->rotations[i];

        if (old->current < 0)
            continue;

        const struct page_config *old_page = &predecessor->config->pages[old->current];
        int index = config_find_page(panel->config, old_page->name);
        if (index < 0 || panel->config->pages[index].turn != PAGE_IN_TURN)
            continue;

        const struct page_config *page = &panel->config->pages[index];
        /* A page that has been edited begins its turn again. */
        panel->rotations[page->region] =
            streq(page->content.text, old_page->content.text) ? *old : (struct rotation){0};
        panel->rotations[page->region].current = index;
    }
}

static uint64_t turn_ends_us(const struct panel *panel, unsigned region, struct moment now)
{
    const struct rotation *rotation = &panel->rotations[region];

    if (next_page(panel, region) == rotation->current)
        return NEVER;
    return rotation->content.started_us +
           MAX(panel->config->pages[rotation->current].duration_us,
               content_round_us(&rotation->content, &panel->config->regions[region].shape, now));
}

/* Returns the values of a page if it is about to be shown. */
static uint32_t values_ahead(const struct page_config *page, uint64_t opens_us, uint64_t now,
                             uint64_t *next_us)
{
    if (opens_us == NEVER || !page->values)
        return 0;
    if (now + LEAD_US >= opens_us)
        return page->values;
    *next_us = MIN(*next_us, opens_us - LEAD_US);
    return 0;
}

/* Returns the values that the region's pages need. A covered page gets the rest of its turn later.
 */
static uint32_t take_turns(struct panel *panel, unsigned region, struct moment now,
                           uint64_t *next_us)
{
    const struct page_config *all = panel->config->pages;
    struct rotation *rotation = &panel->rotations[region];
    uint64_t uncovered_us =
        panel->state.controls.enabled ? stack_rotation_covered_until(panel, region) : NEVER;

    if (uncovered_us > 0) {
        if (rotation->is_visible)
            rotation->shown_us = now.boot_us - rotation->content.started_us;
        rotation->is_visible = false;
        return values_ahead(&all[rotation->current], uncovered_us, now.boot_us, next_us);
    }

    if (rotation->is_visible && now.boot_us >= turn_ends_us(panel, region, now))
        rotation_turn(panel, region);

    int next = next_page(panel, region);
    if (!rotation->is_visible)
        rotation->content = (struct content){.started_us = now.boot_us - rotation->shown_us};
    rotation->content.overflow = next == rotation->current ? OVERFLOW_SCROLL : OVERFLOW_ONCE;
    rotation->is_visible = true;
    page_fill(panel, &all[rotation->current], &panel->config->regions[region].shape,
              &rotation->content);
    return all[rotation->current].values |
           values_ahead(&all[next], turn_ends_us(panel, region, now), now.boot_us, next_us);
}

uint32_t rotations_take_turns(struct panel *panel, struct moment now, uint64_t *next_us)
{
    uint32_t values = 0;

    /* The later regions come first, because their pages can cover those of the earlier ones. */
    for (unsigned region = panel->config->n_regions; region-- > 0;) {
        const struct rotation *rotation = &panel->rotations[region];

        if (rotation->current < 0 ||
            !page_is_allowed(panel, &panel->config->pages[rotation->current]))
            rotation_turn(panel, region);
        if (rotation->current >= 0)
            values |= take_turns(panel, region, now, next_us);
    }
    return values;
}

void rotations_fill(struct panel *panel, struct moment now, uint64_t *next_us)
{
    for (unsigned region = 0; region < panel->config->n_regions; region++) {
        struct rotation *rotation = &panel->rotations[region];

        if (rotation->current >= 0)
            page_fill(panel, &panel->config->pages[rotation->current],
                      &panel->config->regions[region].shape, &rotation->content);
        if (rotation->is_visible)
            *next_us = MIN(*next_us, turn_ends_us(panel, region, now));
    }
}
