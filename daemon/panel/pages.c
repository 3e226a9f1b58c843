// SPDX-License-Identifier: MIT
/*
 * A page reaches the display in one of two ways. Pages with a time take turns beneath all layers. A
 * turn is paused while a layer covers it, and lasts at least until its text has scrolled to the
 * end. Any page can also fill a layer as a notice, on request or because its text has changed.
 *
 * Nothing here has a timer of its own. pages_update() runs at each update of the panel, works out
 * from the time what should be in view, and says when that will next change. It also decides which
 * values are wanted: those of the page in view, of one that is about to open, and of the pages that
 * wait for a change.
 */
#include "common/hash.h"
#include "content/content.h"
#include "panel/private.h"

#define NOTICE_US (5 * USEC_PER_SEC)
/* A page's values are wanted this long before it opens, which is enough for a DS18B20. */
#define LEAD_US (1200 * USEC_PER_MSEC)

static int look_up(void *userdata, const char *name, const char **ret, struct reason *why)
{
    const struct panel *panel = userdata;
    const struct value *value = &panel->values[config_find_value(panel->config, name)];

    *ret = value->has_text ? value->text : NULL;
    return 0;
}

/* Sets the kind and the text, and leaves the manner in which they show. */
static void fill(const struct panel *panel, const struct page_config *page, struct content *content)
{
    struct reason unused;

    content->kind = page->content.kind;
    content->blink_colon |= page->content.blink_colon;
    COPY_STRING(content->text, page->content.text);
    if (content->kind == CONTENT_TEXT)
        template_expand(page->content.text, &panel->config->layout.shape, look_up, (void *)panel,
                        content->text, &unused);
}

static const struct page_config *page_of(const struct panel *panel, const struct layer *layer)
{
    return &panel->config->pages[config_find_page(panel->config, layer->page)];
}

void pages_fill_layer(const struct panel *panel, struct layer *layer, struct moment now)
{
    COPY_STRING(layer->page, page_of(panel, layer)->name);
    fill(panel, page_of(panel, layer), &layer->content);
    if (layer->expires_us != NEVER)
        return;
    layer->content.overflow = OVERFLOW_ONCE;
    layer->plays_us =
        MAX(NOTICE_US, content_round_us(&layer->content, &panel->config->layout.shape, now));
}

/* The next page that takes turns, which may be the same one; or -ENOENT. */
static int page_after(const struct panel *panel, int index)
{
    for (int i = 1, count = (int)panel->config->n_pages; i <= count; i++)
        if (panel->config->pages[(index + i) % count].turn == PAGE_IN_TURN)
            return (index + i) % count;
    return -ENOENT;
}

void pages_turn(struct panel *panel)
{
    panel->pages.current = page_after(panel, MAX(panel->pages.current, -1));
    panel->pages.is_in_view = false;
    panel->pages.shown_us = 0;
}

void pages_inherit(struct panel *panel, const struct panel *ancestor)
{
    for (unsigned i = 0; i < ancestor->config->n_pages; i++) {
        int index = config_find_page(panel->config, ancestor->config->pages[i].name);

        if (index >= 0 && !(ancestor->pages.unannounced & BIT(i)))
            panel->pages.hashes[index] = ancestor->pages.hashes[i];
        if (index < 0 || (int)i != ancestor->pages.current ||
            panel->config->pages[index].turn != PAGE_IN_TURN)
            continue;
        panel->pages.current = index;
        /* A page that has been edited begins its turn again. */
        if (streq(panel->config->pages[index].content.text,
                  ancestor->config->pages[i].content.text)) {
            panel->pages.content = ancestor->pages.content;
            panel->pages.is_in_view = ancestor->pages.is_in_view;
            panel->pages.shown_us = ancestor->pages.shown_us;
            panel->pages.content.blink_colon = false; /* the new page says whether it does */
        }
    }
}

static uint64_t turn_ends_us(const struct panel *panel, struct moment now)
{
    const struct pages *pages = &panel->pages;
    uint64_t duration_us = panel->config->pages[pages->current].duration_us;

    if (page_after(panel, pages->current) == pages->current)
        return NEVER;
    return pages->content.started_us +
           MAX(duration_us - MIN(duration_us, pages->shown_us),
               content_round_us(&pages->content, &panel->config->layout.shape, now));
}

/* The values of a page, if it is about to open. */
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

/* Returns the values that the pages in turn want. A covered page gets the rest of its turn later.
 */
static uint32_t take_turns(struct panel *panel, struct moment now, uint64_t *next_us)
{
    const struct page_config *all = panel->config->pages;
    struct pages *pages = &panel->pages;
    uint64_t uncovered_us = panel->state.controls.enabled ? 0 : NEVER;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        uncovered_us = MAX(uncovered_us, layer_goes_us(layer));
    if (uncovered_us > 0) {
        pages->shown_us += pages->is_in_view ? now.boot_us - pages->content.started_us : 0;
        pages->is_in_view = false;
        return values_ahead(&all[pages->current], uncovered_us, now.boot_us, next_us);
    }

    if (pages->is_in_view && now.boot_us >= turn_ends_us(panel, now))
        pages_turn(panel);

    int next = page_after(panel, pages->current);
    if (!pages->is_in_view)
        pages->content = (struct content){.started_us = now.boot_us};
    pages->content.overflow = next == pages->current ? OVERFLOW_SCROLL : OVERFLOW_ONCE;
    pages->is_in_view = true;
    fill(panel, &all[pages->current], &pages->content);
    return all[pages->current].values |
           values_ahead(&all[next], turn_ends_us(panel, now), now.boot_us, next_us);
}

static void look_for_change(struct panel *panel, unsigned index, struct moment now,
                            uint64_t *next_us)
{
    const struct page_config *page = &panel->config->pages[index];
    struct content content = {0};
    char text[CLOCK_TEXT_SIZE];

    FOR_EACH_BIT (i, page->values)
        if (!panel->values[i].has_text)
            return;
    fill(panel, page, &content);
    COPY_STRING(text, content.text);
    if (content.kind == CONTENT_CLOCK)
        *next_us = MIN(*next_us,
                       now.boot_us + clock_format(content.text, now.wall_us, text) - now.wall_us);

    uint64_t hash = hash_bytes(HASH_START, text, strlen(text));
    panel->pages.unannounced |= hash != panel->pages.hashes[index] ? BIT(index) : 0;
    panel->pages.hashes[index] = hash;
}

/*
 * Shows a changed page as a notice. It waits while another notice shows, and while the display is
 * off.
 */
static bool announce(struct panel *panel, struct moment now)
{
    struct layers *layers = &panel->state.controls.layers;
    const struct layer *showing = layers_find(layers, NOTICE_LAYER);
    struct reason unused;

    FOR_EACH_BIT (i, panel->state.controls.enabled ? panel->pages.unannounced : 0) {
        struct layer layer = {.name = NOTICE_LAYER,
                              .owner = "ledpaneld",
                              .priority = NOTICE_PRIORITY,
                              .expires_us = NEVER,
                              .content.started_us = now.boot_us};

        COPY_STRING(layer.page, panel->config->pages[i].name);
        if (showing && !streq(showing->page, layer.page))
            continue;
        panel->pages.unannounced &= ~BIT(i);
        pages_fill_layer(panel, &layer, now);
        return layers_put(layers, &layer, &unused) == 0;
    }
    return false;
}

unsigned pages_update(struct panel *panel, uint32_t other_values, struct moment now,
                      uint64_t *next_us)
{
    const struct panel_config *config = panel->config;
    struct layer *top = panel->state.controls.layers.top;
    uint32_t wanted = other_values, watched = 0;

    for (unsigned i = 0; i < config->n_pages; i++) {
        watched |= config->pages[i].turn == PAGE_CHANGED ? BIT(i) : 0;
        wanted |= config->pages[i].turn == PAGE_CHANGED ? config->pages[i].values : 0;
    }
    if (top && *top->page && panel->state.controls.enabled)
        wanted |= page_of(panel, top)->values;
    if (panel->pages.current >= 0)
        wanted |= take_turns(panel, now, next_us);

    unsigned changes = values_update(panel, wanted, now.boot_us, next_us);
    if (top && *top->page)
        pages_fill_layer(panel, top, now);
    if (panel->pages.current >= 0)
        fill(panel, &config->pages[panel->pages.current], &panel->pages.content);
    if (panel->pages.is_in_view)
        *next_us = MIN(*next_us, turn_ends_us(panel, now));

    FOR_EACH_BIT (i, watched)
        look_for_change(panel, i, now, next_us);
    if (!announce(panel, now))
        return changes;
    /* The new notice covers the page in turn. Another update at once pauses that page's turn. */
    *next_us = now.boot_us;
    return changes | CHANGED_LAYERS;
}
