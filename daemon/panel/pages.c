// SPDX-License-Identifier: MIT
/*
 * A page reaches its region in one of three ways. Rotating pages take turns below all layers. Any
 * page can also be shown in a temporary layer, called a notice, on request or because its text has
 * changed. Finally, the first `while` page whose condition is on is shown in its own layer.
 *
 * This file has no timers. pages_update() runs at each update of the panel, computes from the time
 * what should be visible, and returns the time of the next change. It also decides which values are
 * needed: those of the visible pages, of a page that is about to be shown, and of the pages that
 * wait for a change.
 */
#include "content/content.h"
#include "panel/private.h"

#define WHILE_PRIORITY 5

void pages_inherit(struct panel *panel, const struct panel *predecessor)
{
    for (unsigned i = 0; i < predecessor->config->n_pages; i++) {
        int index = config_find_page(panel->config, predecessor->config->pages[i].name);

        if (index >= 0 && !(predecessor->pages.unannounced & BIT(i)))
            panel->pages.hashes[index] = predecessor->pages.hashes[i];
    }
    rotations_inherit(panel, predecessor);
}

/* Keeps the layer of a region's `while` pages in step with their conditions. */
static unsigned hold_while_page(struct panel *panel, unsigned region, struct moment now)
{
    const struct layer *held = stack_find_role(panel, region, WHILE_LAYER);

    for (unsigned i = 0; i < panel->config->n_pages; i++) {
        const struct page_config *page = &panel->config->pages[i];

        if (page->turn != PAGE_WHILE || page->region != region || !page_is_allowed(panel, page) ||
            panel->conditions[page->condition].is_dismissed)
            continue;
        if (!held || !streq(held->page, page->name))
            return page_show(panel, page, WHILE_LAYER, WHILE_PRIORITY, now) ? CHANGED_LAYERS : 0;
        return 0;
    }
    return held && layers_remove_one(&panel->state.controls.layers, held) ? CHANGED_LAYERS : 0;
}

void pages_restore_while_layer(struct panel *panel, struct layer *layer)
{
    const struct panel_config *config = panel->config;
    int index = config_find_page(config, layer->page);
    struct reason unused;

    if (index >= 0 && config->pages[index].turn == PAGE_WHILE &&
        streq(config->regions[config->pages[index].region].name, layer->region)) {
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

static bool explain_cover(const struct panel *panel, const struct page_config *page,
                          struct reason *why)
{
    const struct layer *top = stack_top_over(panel, page->region);
    struct layer *visible[1 + REGIONS_MAX];

    for (unsigned i = stack_list_visible(panel, visible); i-- > 0;)
        if (streq(visible[i]->page, page->name))
            return false;
    if (!stack_rotation_covered_until(panel, page->region))
        return false;
    if (!top)
        return FAIL(why, true, "the pages of regions cover it");
    return FAIL(why, true, "the %s %s covers it", *top->page ? "page" : "layer",
                *top->page ? top->page : top->name);
}

bool panel_page_is_hidden(const struct panel *panel, unsigned index, struct reason *why)
{
    const struct page_config *page = &panel->config->pages[index];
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
    return (page->turn == PAGE_IN_TURN || page->turn == PAGE_WHILE ||
            panel->pages.unannounced & BIT(index)) &&
           explain_cover(panel, page, why);
}

unsigned pages_update(struct panel *panel, uint32_t among, uint32_t other_values, struct moment now,
                      uint64_t *next_us)
{
    const struct panel_config *config = panel->config;
    uint32_t wanted = other_values | changed_pages_values(panel);
    struct layer *visible[1 + REGIONS_MAX];
    unsigned changes = 0;

    for (unsigned region = 0; region < config->n_regions; region++)
        changes |= hold_while_page(panel, region, now);

    unsigned n_visible = stack_list_visible(panel, visible);
    for (unsigned i = 0; i < n_visible; i++)
        if (*visible[i]->page && panel->state.controls.enabled)
            wanted |= config->pages[config_find_page(config, visible[i]->page)].values;
    wanted |= rotations_take_turns(panel, now, next_us);

    changes |= values_update(panel, among, wanted, now, next_us);
    for (unsigned i = 0; i < n_visible; i++)
        if (*visible[i]->page)
            page_fill_layer(panel, visible[i], now);
    rotations_fill(panel, now, next_us);

    if (!changed_pages_update(panel, now, next_us))
        return changes;
    /*
     * The new notice covers the rotating page. An immediate second update pauses that page's turn.
     */
    *next_us = now.boot_us;
    return changes | CHANGED_LAYERS;
}
