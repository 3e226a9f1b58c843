// SPDX-License-Identifier: MIT
/*
 * The requests that clients can make of a panel. Each checks everything before it changes anything.
 */
#include <fnmatch.h>

#include "common/protocol.h"
#include "panel/private.h"

/* Content that is shown once and does not move stays for this long. */
#define STILL_US (3 * USEC_PER_SEC)
#define NAME_PATTERN_SIZE 128

const char *const indicator_state_names[INDICATOR_STATES + 1] = {"auto", "off", "on", "blink",
                                                                 "toggle"};

int panel_place_layer(const struct panel *panel, struct layer *layer, const char *role,
                      struct reason *why)
{
    const struct panel_config *config = panel->config;
    int page = *layer->page ? config_find_name(config, "page", layer->page, config->pages,
                                               config->n_pages, sizeof(*config->pages), why)
                            : 0;
    int region = page < 0 ? page : config_need_region(config, layer->region, why);

    if (region < 0)
        return region;
    if (*layer->page && !*layer->region)
        region = (int)config->pages[page].region;
    COPY_STRING(layer->region, config->regions[region].name);
    if (!*layer->name && *layer->region && streq(role, DEFAULT_LAYER))
        COPY_STRING(layer->name, layer->region);
    else if (!*layer->name)
        layer_name_of_role(layer->region, role, layer->name);
    return 0;
}

/* Computes what depends on the width of a layer's content. Returns 1 if a number is dashes. */
static int fit_layer(const struct panel *panel, struct layer *layer, struct reason *why)
{
    struct shape shape = layer_shape(panel, layer);
    struct content *content = &layer->content;
    bool is_dashes = false;

    if (*layer->page)
        page_fill_layer(panel, layer, moment_now());
    /*
     * A number that does not fit still replaces the old one, as dashes, so that the old value is
     * not mistaken for the new one.
     */
    if (content->kind == CONTENT_NUMBER)
        is_dashes = number_format(&shape, &content->number, content->align, content->text, why) < 0;
    if (content->kind == CONTENT_BAR)
        content_set_bar(content, content->number.value);

    int r = content_check(content, &shape, moment_now(), why);
    /* Its size is not known yet, so it is neither rejected nor timed until it is fitted again. */
    if (layer->is_restored && content_is_text(content) && config_awaits_fonts(panel->config))
        return r == -EMSGSIZE || r == -EOPNOTSUPP ? 0 : r;
    if (r == 0 && content->overflow == OVERFLOW_ONCE && !*layer->page)
        layer->plays_us = content_round_us(content, &shape, moment_now()) ?: STILL_US;
    return r < 0 ? r : is_dashes;
}

int panel_put_layer(struct panel *panel, struct layer *layer, struct reason *why)
{
    struct content *content = &layer->content;

    if (content->kind == CONTENT_LEDS && panel_mode_for_leds(panel, &content->leds, why) < 0)
        return -EINVAL;
    if (panel_place_layer(panel, layer, DEFAULT_LAYER, why) < 0)
        return -ENOENT;
    content->longest_us = MAX(content->longest_us, content->timer_us);

    int fit = fit_layer(panel, layer, why);
    int r = fit < 0 ? fit : layers_put(&panel->state.controls.layers, layer, why);
    if (r < 0)
        return r;
    panel_update(panel, CHANGED_LAYERS);
    return fit;
}

void panel_refit_layers(struct panel *panel)
{
    struct reason unused;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top) {
        /* A notification starts again, and is then timed for its new width. */
        if (layer->n_rounds > 0)
            layer->plays_us = 0;
        fit_layer(panel, layer, &unused);
    }
    panel_update(panel, CHANGED_LAYERS | CHANGED_WARNINGS);
}

/* This also accepts REGION.ROLE, but not the daemon's own roles, which are in parentheses. */
static int check_layer_name(const char *name, struct reason *why)
{
    const char *role = layer_role(name);
    bool is_role = streq(role, NOTICE_LAYER) || streq(role, SPARE_NOTICE_LAYER);

    return is_role && strlen(name) < LAYER_NAME_SIZE ? 0 : check_name("layer", name, why);
}

int panel_show(struct panel *panel, struct layer *layer, struct reason *why)
{
    return check_layer_name(layer->name, why) < 0 ? -EINVAL : panel_put_layer(panel, layer, why);
}

int panel_notify(struct panel *panel, struct layer *layer, struct reason *why)
{
    layer->priority = NOTICE_PRIORITY;
    layer->expires_us = NEVER;
    layer->n_rounds = MAX(layer->n_rounds, 1);
    layer->least_ms = layer->least_ms ?: STILL_US / USEC_PER_MSEC;

    if (panel_place_layer(panel, layer, NOTICE_LAYER, why) < 0)
        return -ENOENT;

    struct layer *last = notifications_find_last(panel, layer_region(panel, layer));
    struct shape shape = layer_shape(panel, layer);
    int r = content_check(&layer->content, &shape, moment_now(), why)
                ?: layers_queue(&panel->state.controls.layers, layer, last, why);
    if (r == 0)
        panel_update(panel, CHANGED_LAYERS);
    return r;
}

/* Returns the highest layer that is in exactly this region, or NULL. */
static const struct layer *top_layer_in(const struct panel *panel, unsigned region)
{
    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        if (layer_region(panel, layer) == region)
            return layer;
    return NULL;
}

static unsigned turn_page(struct panel *panel, unsigned region)
{
    const struct layer *held = stack_find_role(panel, region, WHILE_LAYER), *top;
    unsigned changes = CHANGED_FRAME;

    if (held && held == top_layer_in(panel, region)) {
        int page = config_find_page(panel->config, held->page);

        panel->conditions[panel->config->pages[page].condition].is_dismissed = true;
        return CHANGED_LAYERS;
    }
    rotation_turn(panel, region);
    /* The user wants to see the next page, so any page that covers it as a notice is removed. */
    while ((top = top_layer_in(panel, region)) && top != held && *top->page) {
        layers_remove_one(&panel->state.controls.layers, top);
        changes = CHANGED_LAYERS;
    }
    return changes;
}

int panel_next_page(struct panel *panel, const char *name, struct reason *why)
{
    const struct panel_config *config = panel->config;
    int region = config_need_region(config, name, why);

    if (region < 0)
        return region;

    const struct layer *notification = notifications_find_visible(panel, (unsigned)region);
    if (notification) {
        layers_remove_one(&panel->state.controls.layers, notification);
        panel_update(panel, CHANGED_LAYERS);
    } else if (config_has_turns(config, (unsigned)region)) {
        panel_update(panel, turn_page(panel, (unsigned)region));
    } else {
        return FAIL(why, -ENOENT, "%s '%s' has no rotating pages%s, and no notification is visible",
                    *name ? "region" : "panel", *name ? name : config->name,
                    !*name && config->n_regions > 1 ? " outside its regions" : "");
    }
    return 0;
}

int panel_clear(struct panel *panel, const char *layer, struct reason *why)
{
    if (!streq(layer, "*") && !startswith(layer, NOTIFICATION_PREFIX) &&
        check_layer_name(layer, why) < 0)
        return -EINVAL;
    if (layers_remove(&panel->state.controls.layers, layer))
        panel_update(panel, CHANGED_LAYERS);
    return 0;
}

int check_brightness(const struct panel_config *config, unsigned level, struct reason *why)
{
    unsigned max = config->port.chip->max_brightness;

    if (level > max)
        return FAIL(why, -ERANGE, "brightness %u is out of range; use 0 to %u", level, max);
    return 0;
}

int panel_set_brightness(struct panel *panel, unsigned level, struct reason *why)
{
    if (check_brightness(panel->config, level, why) < 0)
        return -ERANGE;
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

uint32_t indicators_match(const struct panel_config *config, const char *pattern)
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
    uint32_t matches = indicators_match(panel->config, pattern);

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
    uint32_t matches = indicators_match(config, pattern);
    unsigned changes = 0;
    int choice = matches ? parse_choice(state, indicator_state_names, INDICATOR_STATES + 1, why)
                         : CONFIG_FIND(config, "indicator", pattern, indicators, why);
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
        /* A state that is no longer bound must be saved, even if it is the same. */
        if (*own != before || *panel->bound.indicator_clients[i])
            changes = CHANGED_INDICATORS;
        *panel->bound.indicator_clients[i] = '\0';
    }
    if (changes)
        panel_update(panel, changes);
    return 0;
}

int panel_set_pwm(struct panel *panel, const char *name, unsigned value, struct reason *why)
{
    int pin = CONFIG_FIND(panel->config, "PWM output", name, pwms, why);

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
