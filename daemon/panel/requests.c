// SPDX-License-Identifier: MIT
/* What clients can ask of a panel. Each request checks everything before it changes anything. */
#include "common/alloc.h"
#include "panel/private.h"

const char *const indicator_state_names[INDICATOR_STATES] = {"auto", "off", "on", "blink"};

int panel_find_name(const struct panel *panel, const char *what, const char *name,
                    const void *items, size_t n_items, size_t item_size, struct reason *why)
{
    _cleanup_free_ char *known = NULL;

    for (size_t i = 0; i < n_items; i++) {
        const char *item = (const char *)items + i * item_size;

        if (*item && strcaseeq(item, name))
            return (int)i;
        if (*item)
            append_string(&known, ", ", "%s", item);
    }
    return FAIL(why, -ENOENT, "panel '%s' has no %s '%.40s'; it has %s", panel->config->name, what,
                name, known ?: "none in its configuration");
}

int panel_show(struct panel *panel, struct layer *layer, struct reason *why)
{
    const struct shape *shape = &panel->config->layout.shape;
    struct content *content = &layer->content;
    bool is_dashes = false;

    if (check_name("layer", layer->name, why) < 0 ||
        (content->kind == CONTENT_LEDS && panel_mode_for_leds(panel, &content->leds, why) < 0))
        return -EINVAL;
    /* The dashes are shown, so that an old value cannot pass for the new one. */
    if (content->kind == CONTENT_NUMBER)
        is_dashes = number_format(shape, &content->number, content->align, content->text, why) < 0;

    int r = content_check(content, shape, moment_now(), why)
                ?: layers_put(&panel->state.settings.layers, layer, why);
    if (r < 0)
        return r;
    panel_update(panel, CHANGED_LAYERS);
    return is_dashes;
}

int panel_clear(struct panel *panel, const char *layer, struct reason *why)
{
    if (!streq(layer, "*") && check_name("layer", layer, why) < 0)
        return -EINVAL;
    if (layers_remove(&panel->state.settings.layers, layer))
        panel_update(panel, CHANGED_LAYERS);
    return 0;
}

int panel_set_brightness(struct panel *panel, unsigned level, struct reason *why)
{
    unsigned max = panel->config->port.chip->max_brightness;

    if (level > max)
        return FAIL(why, -ERANGE, "brightness %u is out of range; use 0 to %u", level, max);
    if (level != panel->state.settings.brightness) {
        panel->state.settings.brightness = level;
        panel_update(panel, CHANGED_BRIGHTNESS);
    }
    return 0;
}

void panel_set_enabled(struct panel *panel, bool enabled)
{
    if (enabled != panel->state.settings.enabled) {
        panel->state.settings.enabled = enabled;
        panel_update(panel, CHANGED_ENABLED);
    }
}

int panel_set_indicator(struct panel *panel, const char *name, const char *state,
                        struct reason *why)
{
    int index = PANEL_FIND(panel, "indicator", name, panel->config->indicators, why);
    int choice =
        index < 0 ? index : parse_choice(state, indicator_state_names, INDICATOR_STATES, why);

    if (choice < 0)
        return choice;
    if (choice != (int)panel->state.settings.indicators[index]) {
        panel->state.settings.indicators[index] = (enum indicator_state)choice;
        panel_update(panel, CHANGED_INDICATORS);
    }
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
    if (value != panel->state.settings.pwms[pin]) {
        panel->state.settings.pwms[pin] = (uint8_t)value;
        panel_update(panel, CHANGED_PWMS);
    }
    return 0;
}

void panel_describe_client(struct panel *panel, const char *client, const char *owner)
{
    LIST_FOR_EACH (layer, panel->state.settings.layers.top)
        if (streq(layer->client, client))
            COPY_STRING(layer->owner, owner);
}

void panel_forget_client(struct panel *panel, const char *client)
{
    if (layers_remove_bound(&panel->state.settings.layers, client))
        panel_update(panel, CHANGED_LAYERS);
    /* A bus that restarts hands out the same names again, and another client may get this one. */
    LIST_FOR_EACH (layer, panel->state.settings.layers.top)
        if (streq(layer->client, client))
            *layer->client = '\0';
}
