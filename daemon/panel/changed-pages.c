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
    page_fill(panel, page, &content);
    COPY_STRING(text, content.text);
    if (content.kind == CONTENT_CLOCK)
        *next_us = MIN(*next_us, clock_format_at(content.text, now, text));

    uint64_t hash = hash_bytes(HASH_START, text, strlen(text));
    panel->pages.unannounced |= hash != panel->pages.hashes[index] ? BIT(index) : 0;
    panel->pages.hashes[index] = hash;
}

static bool show(struct panel *panel, unsigned index, const char *name, int priority,
                 struct moment now)
{
    struct layer layer = {.owner = OWN_LAYER_OWNER,
                          .priority = priority,
                          .expires_us = NEVER,
                          .content.started_us = now.boot_us};
    struct reason unused;

    COPY_STRING(layer.name, name);
    COPY_STRING(layer.page, panel->config->pages[index].name);
    page_fill_layer(panel, &layer, now);
    return layers_put(&panel->state.controls.layers, &layer, &unused) == 0;
}

/* The first text of a page is not a change. If several pages have changed, the first is shown. */
static bool give_feedback(struct panel *panel, struct moment now)
{
    struct pages *pages = &panel->pages;
    uint32_t changed = 0;

    for (unsigned i = 0; i < panel->config->n_pages; i++) {
        if (panel->config->pages[i].turn != PAGE_FEEDBACK)
            continue;
        changed |= pages->unannounced & pages->primed & BIT(i);
        pages->unannounced &= ~BIT(i);
        if (has_all_readings(panel, &panel->config->pages[i]))
            pages->primed |= BIT(i);
    }
    return changed && show(panel, lowest_bit(changed), FEEDBACK_LAYER, FEEDBACK_PRIORITY, now);
}

/*
 * Shows a changed page as a notice. It waits while another timed layer is visible, while a layer
 * would cover it, and while the display is off.
 */
static bool announce(struct panel *panel, struct moment now)
{
    const struct layers *layers = &panel->state.controls.layers;
    const struct layer *showing = layers_find(layers, NOTICE_LAYER), *top = layers->top;

    FOR_EACH_BIT (i, panel->state.controls.enabled ? panel->pages.unannounced : 0) {
        if ((showing && !streq(showing->page, panel->config->pages[i].name)) ||
            (top && top != showing &&
             (layer_removal_us(top) != NEVER || top->priority > NOTICE_PRIORITY)))
            continue;
        panel->pages.unannounced &= ~BIT(i);
        return show(panel, i, NOTICE_LAYER, NOTICE_PRIORITY, now);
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
