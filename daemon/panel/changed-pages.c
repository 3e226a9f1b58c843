// SPDX-License-Identifier: MIT
/*
 * Shows a `changed` page in a temporary layer whenever its text changes. A page without a time is
 * news, and waits until the display is free. A page with a time is feedback for a user who is
 * turning a knob, so it is shown at once or not at all.
 */
#include "common/hash.h"
#include "panel/private.h"

#define FEEDBACK_PRIORITY (NOTICE_PRIORITY + 1)

/* Whether everything that the page depends on has been read, or has been found to be missing. */
static bool has_all_readings(const struct panel *panel, const struct page_config *page)
{
    uint32_t tested = page->condition < 0 ? 0 : panel->config->conditions[page->condition].values;

    FOR_EACH_BIT (i, page->values | tested)
        if (!panel->values[i].is_known)
            return false;
    return true;
}

static void look_for_change(struct panel *panel, unsigned index, struct moment now,
                            uint64_t *next_us)
{
    const struct page_config *page = &panel->config->pages[index];
    struct content content = {0};
    char text[CLOCK_TEXT_SIZE];

    bool is_whole = page_is_allowed(panel, page), is_known = true;
    FOR_EACH_BIT (i, page->values) {
        is_whole &= panel->values[i].has_text;
        is_known &= panel->values[i].is_known;
    }
    /* A text that returns after it was missing counts as changed. */
    if (!is_whole && is_known) {
        panel->pages.hashes[index] = 0;
        panel->pages.unannounced &= ~BIT(index);
    }
    if (!is_whole)
        return;
    page_fill(panel, page, &panel->config->regions[page->region].shape, &content);
    COPY_STRING(text, content.text);
    if (content.kind == CONTENT_CLOCK)
        *next_us = MIN(*next_us, clock_format_at(content.text, now, text));

    uint64_t hash = hash_bytes(HASH_START, text, strlen(text));
    panel->pages.unannounced |= hash != panel->pages.hashes[index] ? BIT(index) : 0;
    panel->pages.hashes[index] = hash;
}

/*
 * The first text of a page is not a change. If several pages of a region have changed, the first is
 * shown.
 */
static bool give_feedback(struct panel *panel, struct moment now)
{
    struct pages *pages = &panel->pages;
    uint32_t regions = 0;

    for (unsigned i = 0; i < panel->config->n_pages; i++) {
        const struct page_config *page = &panel->config->pages[i];

        if (page->turn != PAGE_FEEDBACK)
            continue;
        if (pages->unannounced & pages->primed & BIT(i) && !(regions & BIT(page->region)) &&
            page_show(panel, page, FEEDBACK_LAYER, FEEDBACK_PRIORITY, now))
            regions |= BIT(page->region);
        pages->unannounced &= ~BIT(i);
        if (has_all_readings(panel, page))
            pages->primed |= BIT(i);
    }
    return regions != 0;
}

/* A page waits while another timed layer is visible in its place, and while it would be covered. */
static bool must_wait(const struct panel *panel, const struct page_config *page)
{
    const struct layer *showing = stack_find_role(panel, page->region, NOTICE_LAYER);
    const struct layer *below = panel->state.controls.layers.top;
    struct layer *visible[1 + REGIONS_MAX];

    for (unsigned i = stack_list_visible(panel, visible); i-- > 0;)
        if (visible[i] != showing && layer_removal_us(visible[i]) != NEVER &&
            layer_overlaps(panel, visible[i], page->region))
            return true;
    while (below && below->priority > NOTICE_PRIORITY)
        below = below->next;
    return (showing && !streq(showing->page, page->name)) ||
           stack_covered_until(panel, page->region, below);
}

/* Shows a changed page as a notice, unless the display is off. */
static bool announce(struct panel *panel, struct moment now)
{
    FOR_EACH_BIT (i, panel->state.controls.enabled ? panel->pages.unannounced : 0) {
        if (must_wait(panel, &panel->config->pages[i]))
            continue;
        panel->pages.unannounced &= ~BIT(i);
        return page_show(panel, &panel->config->pages[i], NOTICE_LAYER, NOTICE_PRIORITY, now);
    }
    return false;
}

uint32_t changed_pages_values(const struct panel *panel)
{
    uint32_t values = 0;

    for (unsigned i = 0; i < panel->config->n_pages; i++)
        if (page_is_shown_on_change(&panel->config->pages[i]))
            values |= panel->config->pages[i].values;
    return values;
}

bool changed_pages_update(struct panel *panel, struct moment now, uint64_t *next_us)
{
    for (unsigned i = 0; i < panel->config->n_pages; i++)
        if (page_is_shown_on_change(&panel->config->pages[i]))
            look_for_change(panel, i, now, next_us);
    return give_feedback(panel, now) || announce(panel, now);
}
