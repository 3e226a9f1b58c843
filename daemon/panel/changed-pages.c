// SPDX-License-Identifier: MIT
/* Shows a `changed` page in a temporary layer whenever its text changes. */
#include "common/hash.h"
#include "panel/private.h"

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

/*
 * Shows a changed page as a notice. It waits while another timed layer is visible, while a layer
 * would cover it, and while the display is off.
 */
static bool announce(struct panel *panel, struct moment now)
{
    struct layers *layers = &panel->state.controls.layers;
    const struct layer *showing = layers_find(layers, NOTICE_LAYER), *top = layers->top;
    struct reason unused;

    FOR_EACH_BIT (i, panel->state.controls.enabled ? panel->pages.unannounced : 0) {
        struct layer layer = {.name = NOTICE_LAYER,
                              .owner = OWN_LAYER_OWNER,
                              .priority = NOTICE_PRIORITY,
                              .expires_us = NEVER,
                              .content.started_us = now.boot_us};

        COPY_STRING(layer.page, panel->config->pages[i].name);
        if ((showing && !streq(showing->page, layer.page)) ||
            (top && top != showing &&
             (layer_removal_us(top) != NEVER || top->priority > NOTICE_PRIORITY)))
            continue;
        panel->pages.unannounced &= ~BIT(i);
        page_fill_layer(panel, &layer, now);
        return layers_put(layers, &layer, &unused) == 0;
    }
    return false;
}

uint32_t changed_pages_values(const struct panel *panel)
{
    uint32_t values = 0;

    for (unsigned i = 0; i < panel->config->n_pages; i++)
        if (panel->config->pages[i].turn == PAGE_CHANGED)
            values |= panel->config->pages[i].values;
    return values;
}

bool changed_pages_update(struct panel *panel, struct moment now, uint64_t *next_us)
{
    for (unsigned i = 0; i < panel->config->n_pages; i++)
        if (panel->config->pages[i].turn == PAGE_CHANGED)
            look_for_change(panel, i, now, next_us);
    return announce(panel, now);
}
