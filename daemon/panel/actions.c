// SPDX-License-Identifier: MIT
/* Runs the actions of inputs. Commands are only signalled, because the daemon never runs them. */
#include "common/log.h"
#include "panel/private.h"

static int show_own(struct panel *panel, struct layer layer, struct reason *why)
{
    COPY_STRING(layer.owner, OWN_LAYER_OWNER);
    layer.expires_us = NEVER;
    layer.content.started_us = moment_now().boot_us;
    return panel_show(panel, &layer, why);
}

static int show_page(struct panel *panel, const char *name, struct reason *why)
{
    unsigned region = panel->config->pages[config_find_page(panel->config, name)].region;
    const struct layer *other = stack_find_role(panel, region, NOTICE_LAYER);
    struct layer notice = {.priority = NOTICE_PRIORITY};

    COPY_STRING(notice.page, name);
    return panel_place_layer(panel, &notice,
                             other && !*other->page ? SPARE_NOTICE_LAYER : NOTICE_LAYER, why)
               ?: show_own(panel, notice, why);
}

static const char *value_for(const struct panel *panel, const struct action_config *action)
{
    if (action->trigger != TRIGGER_VALUE_CHANGED)
        return NULL;
    if (!value_is_restricted(&panel->config->values[action->input]))
        return "";
    return panel_value_text(panel, action->input) ?: "";
}

static int carry_out(struct panel *panel, const struct action_config *action, struct reason *why)
{
    const struct layer *other;
    struct layer timer = {
        .name = DEFAULT_LAYER,
        .content = {.kind = CONTENT_TIMER, .timer_us = (uint64_t)action->timer_us}};
    int r;

    switch (action->verb) {
    case ACTION_RUN:
        panel->listener->run(panel->listener, panel, action->setting, value_for(panel, action));
        return 0;
    case ACTION_NEXT_PAGE:
    case ACTION_NEXT_PAGE_IN:
        return panel_next_page(panel, action->argument ?: "", why);
    case ACTION_PAGE:
        return show_page(panel, action->argument, why);
    case ACTION_BRIGHTER:
    case ACTION_DIMMER:
        panel_step_brightness(panel, action->verb == ACTION_BRIGHTER ? 1 : -1);
        return 0;
    case ACTION_BRIGHTNESS:
        return panel_set_brightness(panel, action->level, why);
    case ACTION_ON:
    case ACTION_OFF:
        panel_set_enabled(panel, action->verb == ACTION_ON);
        return 0;
    case ACTION_TOGGLE:
        panel_set_enabled(panel, !panel->state.controls.enabled);
        return 0;
    case ACTION_INDICATOR:
        return panel_set_indicator(panel, action->target, action->argument, why);
    case ACTION_SET_VALUE:
        return panel_set_value(panel, action->target, action->argument, why);
    case ACTION_ADD_TO_VALUE:
        return panel_add_to_value(panel, action->target, action->amount, why);
    case ACTION_START_TIMER:
        return show_own(panel, timer, why);
    case ACTION_TOGGLE_TIMER:
        r = panel_toggle_timer(panel, timer.name, why);
        other = layers_find(&panel->state.controls.layers, timer.name);
        return action->timer_us > 0 && (r < 0 || other->end_announced) ? show_own(panel, timer, why)
                                                                       : r;
    case ACTION_ADD_TO_TIMER:
        r = panel_add_to_timer(panel, timer.name, "", action->timer_us, why);
        return r == -ENOENT && action->timer_us >= 0 ? show_own(panel, timer, why) : r;
    case ACTION_PAUSE_TIMER:
    case ACTION_RESUME_TIMER:
        return panel_pause_timer(panel, timer.name, action->verb == ACTION_PAUSE_TIMER, why);
    case ACTION_CLEAR:
        return panel_clear(panel, DEFAULT_LAYER, why);
    }
    abort();
}

void actions_carry_out(struct panel *panel, const struct action_config *action)
{
    struct reason why;

    if (action && carry_out(panel, action, &why) < 0)
        log_debug("action.%s of panel %s had no effect: %s", action->setting, panel->config->name,
                  why.text);
}

const struct action_config *actions_find(const struct panel *panel, enum action_trigger trigger,
                                         unsigned input, uint64_t held_us)
{
    const struct action_config *best = NULL;

    for (unsigned i = 0; i < panel->config->n_actions; i++) {
        const struct action_config *action = &panel->config->actions[i];

        if (action->trigger == trigger && action->input == input && action->hold_us <= held_us &&
            (!best || action->hold_us > best->hold_us))
            best = action;
    }
    return best;
}

void actions_on_input(struct panel *panel, enum action_trigger trigger, unsigned input)
{
    actions_carry_out(panel, actions_find(panel, trigger, input, 0));
}

uint64_t actions_tick(struct panel *panel, uint64_t usec)
{
    uint64_t next_us = NEVER;

    FOR_EACH_BIT64 (key, panel->holding & ~panel->unintended_keys) {
        const struct action_config *longest = actions_find(panel, TRIGGER_HOLD, key, NEVER);
        uint64_t due_us = longest ? panel->pressed_us[key] + longest->hold_us : NEVER;

        if (due_us > usec) {
            next_us = MIN(next_us, due_us);
        } else {
            panel->holding &= ~BIT64(key);
            actions_carry_out(panel, longest);
        }
    }
    return next_us;
}

void actions_on_key(struct panel *panel, unsigned key, enum key_action action, uint64_t usec)
{
    bool is_intended = !(panel->unintended_keys & BIT64(key));

    if ((action == KEY_ACTION_PRESS || action == KEY_ACTION_REPEAT) && is_intended)
        actions_on_input(panel, TRIGGER_REPEAT, key);
    if (action == KEY_ACTION_PRESS && is_intended) {
        panel->holding |= BIT64(key);
        panel->pressed_us[key] = usec;
        actions_tick(panel, usec);
    } else if (action == KEY_ACTION_RELEASE) {
        if (is_intended && panel->holding & BIT64(key))
            actions_carry_out(
                panel, actions_find(panel, TRIGGER_HOLD, key, usec - panel->pressed_us[key]));
        if (is_intended)
            actions_on_input(panel, TRIGGER_RELEASE, key);
        panel->holding &= ~BIT64(key);
    }
}
