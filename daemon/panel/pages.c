// SPDX-License-Identifier: MIT
/*
 * A page reaches the display in one of three ways. Rotating pages take turns below all layers. A
 * turn is paused while a layer covers it, and lasts at least until its text has scrolled to the
 * end. Any page can also be shown in a temporary layer, called a notice, on request or because its
 * text has changed. Finally, the first `while` page whose condition is on is shown in its own
 * layer.
 *
 * This file has no timers. pages_update() runs at each update of the panel, computes from the time
 * what should be visible, and returns the time of the next change. It also decides which values are
 * needed: those of the visible page, of a page that is about to be shown, and of the pages that
 * wait for a change.
 */
#include "content/content.h"
#include "panel/private.h"

/* A page's values are read this long before it is shown, which is enough for a DS18B20. */
#define LEAD_US (1200 * USEC_PER_MSEC)

#define WHILE_PRIORITY 5

/* Returns the next rotating page, which may be the same page, or -ENOENT. */
static int page_after(const struct panel *panel, int index)
{
    for (int i = 1, count = (int)panel->config->n_pages; i <= count; i++)
        if (panel->config->pages[(index + i) % count].turn == PAGE_IN_TURN &&
            page_is_allowed(panel, &panel->config->pages[(index + i) % count]))
            return (index + i) % count;
    return -ENOENT;
}

void pages_turn(struct panel *panel)
{
    panel->pages.current = page_after(panel, MAX(panel->pages.current, -1));
    panel->pages.is_visible = false;
    panel->pages.shown_us = 0;
}

void pages_inherit(struct panel *panel, const struct panel *predecessor)
{
    for (unsigned i = 0; i < predecessor->config->n_pages; i++) {
        int index = config_find_page(panel->config, predecessor->config->pages[i].name);

        if (index >= 0 && !(predecessor->pages.unannounced & BIT(i)))
            panel->pages.hashes[index] = predecessor->pages.hashes[i];
        if (index < 0 || (int)i != predecessor->pages.current ||
            panel->config->pages[index].turn != PAGE_IN_TURN)
            continue;
        panel->pages.current = index;
        /* A page that has been edited begins its turn again. */
        if (streq(panel->config->pages[index].content.text,
                  predecessor->config->pages[i].content.text)) {
            panel->pages.content = predecessor->pages.content;
            panel->pages.is_visible = predecessor->pages.is_visible;
            panel->pages.shown_us = predecessor->pages.shown_us;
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
           MAX(duration_us, content_round_us(&pages->content, &panel->config->layout.shape, now));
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

/*
 * Returns the values that the rotating pages need. A covered page gets the rest of its turn later.
 */
static uint32_t take_turns(struct panel *panel, struct moment now, uint64_t *next_us)
{
    const struct page_config *all = panel->config->pages;
    struct pages *pages = &panel->pages;
    uint64_t uncovered_us = panel->state.controls.enabled ? 0 : NEVER;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        uncovered_us = MAX(uncovered_us, layer_removal_us(layer));
    if (uncovered_us > 0) {
        if (pages->is_visible)
            pages->shown_us = now.boot_us - pages->content.started_us;
        pages->is_visible = false;
        return values_ahead(&all[pages->current], uncovered_us, now.boot_us, next_us);
    }

    if (pages->is_visible && now.boot_us >= turn_ends_us(panel, now))
        pages_turn(panel);

    int next = page_after(panel, pages->current);
    if (!pages->is_visible)
        pages->content = (struct content){.started_us = now.boot_us - pages->shown_us};
    pages->content.overflow = next == pages->current ? OVERFLOW_SCROLL : OVERFLOW_ONCE;
    pages->is_visible = true;
    page_fill(panel, &all[pages->current], &pages->content);
    return all[pages->current].values |
           values_ahead(&all[next], turn_ends_us(panel, now), now.boot_us, next_us);
}

/* Keeps the layer of the `while` pages in step with their conditions. */
static unsigned hold_while_page(struct panel *panel, struct moment now)
{
    struct layers *layers = &panel->state.controls.layers;
    const struct layer *held = layers_find(layers, WHILE_LAYER);
    struct reason unused;

    for (unsigned i = 0; i < panel->config->n_pages; i++) {
        const struct page_config *page = &panel->config->pages[i];

        if (page->turn != PAGE_WHILE || !page_is_allowed(panel, page) ||
            panel->conditions[page->condition].is_dismissed)
            continue;
        if (held && streq(held->page, page->name))
            return 0;

        struct layer layer = {.name = WHILE_LAYER,
                              .owner = OWN_LAYER_OWNER,
                              .priority = WHILE_PRIORITY,
                              .expires_us = NEVER,
                              .content.started_us = now.boot_us};
        COPY_STRING(layer.page, page->name);
        page_fill_layer(panel, &layer, now);
        return layers_put(layers, &layer, &unused) == 0 ? CHANGED_LAYERS : 0;
    }
    return layers_remove(layers, WHILE_LAYER) ? CHANGED_LAYERS : 0;
}

void pages_restore_while_layer(struct panel *panel, struct layer *layer)
{
    int index = config_find_page(panel->config, layer->page);
    struct reason unused;

    if (index >= 0 && panel->config->pages[index].turn == PAGE_WHILE) {
        page_fill_layer(panel, layer, moment_now());
        layers_put(&panel->state.controls.layers, layer, &unused);
    }
}

static void explain_condition(const struct panel *panel, unsigned index, struct reason *why)
{
    const struct condition_config *config = &panel->config->conditions[index];
    const struct test *test = panel->conditions[index].failing_test;

    if (config->is_disabled)
        reason_set(why, "the condition %s has an error, and stays off", config->name);
    else if (!test)
        reason_set(why, "the condition %s cannot be evaluated yet; it is waiting for %s",
                   config->name,
                   panel->is_time_unsynced ? "the clock to be synchronised" : "its first reading");
    else if (config->has_until && test == &config->tests[config->n_tests - 1])
        reason_set(why, "the condition %s is off because '%s' is true", config->name, test->text);
    else if (test->kind <= TEST_PRESENT && !panel_value_text(panel, test->value))
        reason_set(why, "the condition %s is off because '%s' has no value", config->name,
                   test->text);
    else
        reason_set(why, "the condition %s is off because '%s' is false", config->name, test->text);
}

bool panel_page_is_hidden(const struct panel *panel, unsigned index, struct reason *why)
{
    const struct page_config *page = &panel->config->pages[index];
    const struct layer *top = panel->state.controls.layers.top;
    const struct condition *condition =
        page->condition < 0 ? NULL : &panel->conditions[page->condition];

    if (condition && !page_is_allowed(panel, page)) {
        explain_condition(panel, (unsigned)page->condition, why);
        return true;
    }
    if (condition && page->turn == PAGE_WHILE && condition->is_dismissed)
        return FAIL(why, true, "'page next' has dismissed it until its condition next turns off");
    FOR_EACH_BIT (i, page_is_shown_on_change(page) ? page->values : 0)
        if (!panel_value_text(panel, i))
            return FAIL(why, true, "the value %s is missing",
                        value_name(&panel->config->values[i]));
    if (!top || streq(top->page, page->name) ||
        !(page->turn == PAGE_IN_TURN || page->turn == PAGE_WHILE ||
          panel->pages.unannounced & BIT(index)))
        return false;
    return FAIL(why, true, "the %s %s covers it", *top->page ? "page" : "layer",
                *top->page ? top->page : top->name);
}

unsigned pages_update(struct panel *panel, uint32_t among, uint32_t other_values, struct moment now,
                      uint64_t *next_us)
{
    const struct panel_config *config = panel->config;
    unsigned changes = hold_while_page(panel, now);
    struct layer *top = panel->state.controls.layers.top;
    uint32_t wanted = other_values | changed_pages_values(panel);

    if (top && *top->page && panel->state.controls.enabled)
        wanted |= config->pages[config_find_page(config, top->page)].values;
    if (panel->pages.current < 0 || !page_is_allowed(panel, &config->pages[panel->pages.current]))
        pages_turn(panel);
    if (panel->pages.current >= 0)
        wanted |= take_turns(panel, now, next_us);

    changes |= values_update(panel, among, wanted, now, next_us);
    if (top && *top->page)
        page_fill_layer(panel, top, now);
    if (panel->pages.current >= 0)
        page_fill(panel, &config->pages[panel->pages.current], &panel->pages.content);
    if (panel->pages.is_visible)
        *next_us = MIN(*next_us, turn_ends_us(panel, now));

    if (!changed_pages_update(panel, now, next_us))
        return changes;
    /*
     * The new notice covers the rotating page. An immediate second update pauses that page's turn.
     */
    *next_us = now.boot_us;
    return changes | CHANGED_LAYERS;
}
