// SPDX-License-Identifier: MIT
/*
 * The requests that clients can make of a panel. Each checks everything before it changes anything.
 */
#include <fnmatch.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "common/protocol.h"
#include "panel/private.h"

/* Content that is shown once and does not move stays for this long. */
#define STILL_US (3 * USEC_PER_SEC)
#define NAME_PATTERN_SIZE 128

const char *const indicator_state_names[INDICATOR_STATES + 1] = {"auto", "off", "on", "blink",
                                                                 "toggle"};

int panel_find_name(const struct panel *panel, const char *what, const char *name,
                    const void *items, size_t n_items, size_t item_size, struct reason *why)
{
    _cleanup_free_ char *known = NULL;
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < n_items; i++) {
        const char *item = (const char *)items + i * item_size;

        if (*item && strcaseeq(item, name))
            return (int)i;
        if (*item) {
            append_string(&known, ", ", "%s", item);
            nearest_consider(&nearest, item);
        }
    }
    return FAIL(why, -ENOENT, "panel '%s' has no %s '%.40s'%s; it has %s", panel->config->name,
                what, name, nearest_hint(&nearest, ""), known ?: "none in its configuration");
}

int panel_put_layer(struct panel *panel, struct layer *layer, struct reason *why)
{
    const struct shape *shape = &panel->config->layout.shape;
    struct content *content = &layer->content;
    bool is_dashes = false;

    if (content->kind == CONTENT_LEDS && panel_mode_for_leds(panel, &content->leds, why) < 0)
        return -EINVAL;
    if (*layer->page &&
        panel_find_name(panel, "page", layer->page, panel->config->pages, panel->config->n_pages,
                        sizeof(struct page_config), why) < 0)
        return -ENOENT;
    if (*layer->page)
        page_fill_layer(panel, layer, moment_now());
    /*
     * A number that does not fit still replaces the old one, as dashes, so that the old value is
     * not mistaken for the new one.
     */
    if (content->kind == CONTENT_NUMBER)
        is_dashes = number_format(shape, &content->number, content->align, content->text, why) < 0;
    content->longest_us = MAX(content->longest_us, content->timer_us);
    if (content->kind == CONTENT_BAR)
        content_set_bar(content, content->number.value);

    int r = content_check(content, shape, moment_now(), why);
    if (r == 0 && content->overflow == OVERFLOW_ONCE && !*layer->page)
        layer->plays_us = content_round_us(content, shape, moment_now()) ?: STILL_US;
    if (r < 0 || (r = layers_put(&panel->state.controls.layers, layer, why)) < 0)
        return r;
    panel_update(panel, CHANGED_LAYERS);
    return is_dashes;
}

int panel_show(struct panel *panel, struct layer *layer, struct reason *why)
{
    return check_name("layer", layer->name, why) < 0 ? -EINVAL : panel_put_layer(panel, layer, why);
}

int panel_notify(struct panel *panel, struct layer *layer, struct reason *why)
{
    layer->priority = NOTICE_PRIORITY;
    layer->expires_us = NEVER;
    layer->n_rounds = MAX(layer->n_rounds, 1);
    layer->least_ms = layer->least_ms ?: STILL_US / USEC_PER_MSEC;

    int r = content_check(&layer->content, &panel->config->layout.shape, moment_now(), why)
                ?: layers_queue(&panel->state.controls.layers, layer, why);
    if (r == 0)
        panel_update(panel, CHANGED_LAYERS);
    return r;
}

static void remove_top_layer(struct layers *layers)
{
    char name[NAME_SIZE];

    COPY_STRING(name, layers->top->name);
    layers_remove(layers, name);
}

int panel_next_page(struct panel *panel, struct reason *why)
{
    struct layers *layers = &panel->state.controls.layers;
    unsigned changes = CHANGED_FRAME;
    const struct layer *held = layers_find(layers, WHILE_LAYER);

    if (layers->top && layers->top->n_rounds > 0) {
        remove_top_layer(layers);
        panel_update(panel, CHANGED_LAYERS);
        return 0;
    }
    if (!config_has_turns(panel->config))
        return FAIL(why, -ENOENT,
                    "panel '%s' has no rotating pages, and no notification is visible",
                    panel->config->name);
    if (held && held == layers->top) {
        int page = config_find_page(panel->config, held->page);

        panel->conditions[panel->config->pages[page].condition].is_dismissed = true;
        changes = CHANGED_LAYERS;
    } else {
        pages_turn(panel);
    }
    /* The user wants to see the next page, so any page that covers it as a notice is removed. */
    while (layers->top && layers->top != held && *layers->top->page) {
        remove_top_layer(layers);
        changes = CHANGED_LAYERS;
    }
    panel_update(panel, changes);
    return 0;
}

int panel_clear(struct panel *panel, const char *layer, struct reason *why)
{
    if (!streq(layer, "*") && !startswith(layer, NOTIFICATION_PREFIX) &&
        check_name("layer", layer, why) < 0)
        return -EINVAL;
    if (layers_remove(&panel->state.controls.layers, layer))
        panel_update(panel, CHANGED_LAYERS);
    return 0;
}

int panel_set_brightness(struct panel *panel, unsigned level, struct reason *why)
{
    unsigned max = panel->config->port.chip->max_brightness;

    if (level > max)
        return FAIL(why, -ERANGE, "brightness %u is out of range; use 0 to %u", level, max);
    if (level != panel->state.controls.brightness) {
        panel->state.controls.brightness = level;
        panel->power.has_scheduled_level = false;
        panel_update(panel, CHANGED_BRIGHTNESS);
    }
    return 0;
}

void panel_step_brightness(struct panel *panel, int steps)
{
    int64_t level = (int64_t)panel->state.controls.brightness + steps;
    struct reason unused;

    panel_set_brightness(
        panel, (unsigned)MIN(MAX(level, 0), panel->config->port.chip->max_brightness), &unused);
}

void panel_set_enabled(struct panel *panel, bool enabled)
{
    /*
     * While the schedule says off, a client's "off" only cancels its own "on". The display then
     * comes on again with the next entry.
     */
    panel->power.client_off = !enabled && !panel->power.schedule_off;
    panel->power.client_on = enabled;
    throttle_request(&panel->save);
    panel_update(panel, 0);
}

static uint32_t match_indicators(const struct panel_config *config, const char *pattern)
{
    uint32_t matches = 0;

    /* fnmatch() is very slow on patterns with many stars, so a long pattern matches nothing. */
    for (unsigned i = 0; i < config->n_indicators && strlen(pattern) < NAME_PATTERN_SIZE; i++)
        if (fnmatch(pattern, config->indicators[i].name, FNM_CASEFOLD) == 0)
            matches |= BIT(i);
    return matches;
}

int panel_check_indicator_lines(const struct panel *panel, const char *pattern, struct reason *why)
{
    uint32_t matches = match_indicators(panel->config, pattern);

    for (unsigned i = 0; i < panel->config->n_parts; i++) {
        const struct part *part = &panel->link.parts->items[i];

        if (part->config->kind == PART_INDICATOR && matches & BIT(part->config->index) &&
            *part->problem.text)
            return FAIL(why, -EHOSTDOWN,
                        "%s is unavailable: %.300s. The change is kept, and will be applied when "
                        "the line is available",
                        part->config->setting, part->problem.text);
    }
    return !(matches & ~panel->config->part_indicators);
}

int panel_set_indicator(struct panel *panel, const char *pattern, const char *state,
                        struct reason *why)
{
    const struct panel_config *config = panel->config;
    uint32_t matches = match_indicators(config, pattern);
    unsigned changes = 0;
    int choice = matches ? parse_choice(state, indicator_state_names, INDICATOR_STATES + 1, why)
                         : PANEL_FIND(panel, "indicator", pattern, config->indicators, why);
    if (choice < 0)
        return choice;
    FOR_EACH_BIT (i, matches) {
        enum indicator_state *own = &panel->state.controls.indicators[i], before = *own;
        bool is_lit = before == INDICATOR_AUTO ? panel_frame(panel)->indicators & BIT(i) ||
                                                     config->indicators[i].source == SOURCE_BLINK
                                               : before != INDICATOR_OFF;

        if (choice < INDICATOR_STATES)
            *own = (enum indicator_state)choice;
        else
            *own = is_lit ? INDICATOR_OFF : INDICATOR_ON;
        changes |= *own != before ? CHANGED_INDICATORS : 0;
    }
    if (changes)
        panel_update(panel, changes);
    return 0;
}

int panel_set_pwm(struct panel *panel, const char *name, unsigned value, struct reason *why)
{
    int pin = PANEL_FIND(panel, "PWM output", name, panel->config->pwms, why);

    if (pin < 0)
        return pin;
    if (value > CHIP_PWM_MAX)
        return FAIL(why, -ERANGE, "the PWM value %u is out of range; use 0 to %d", value,
                    CHIP_PWM_MAX);
    if (value != panel->state.controls.pwms[pin]) {
        panel->state.controls.pwms[pin] = (uint8_t)value;
        panel_update(panel, CHANGED_PWMS);
    }
    return 0;
}
