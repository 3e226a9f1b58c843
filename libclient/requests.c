// SPDX-License-Identifier: MIT
/* One function for each method and writable property. */
#include "private.h"

static int send_show(struct ledpanel *panel, sd_bus_message *request, int appended,
                     const struct ledpanel_options *options)
{
    return call_send(panel, panel->name, request,
                     appended < 0 ? appended : append_options(request, options), NULL);
}

/*
 * `value` is the single argument before the options, and has a basic type. Type 0 means no
 * argument.
 */
static int show(struct ledpanel *panel, const char *member, char type, const void *value,
                const struct ledpanel_options *options)
{
    _cleanup_message_ sd_bus_message *request = NULL;

    return call_new(panel, panel->name, PANEL_INTERFACE, member, &request)
               ?: send_show(panel, request,
                            type ? sd_bus_message_append_basic(request, type, value) : 0, options);
}

int ledpanel_show_text(struct ledpanel *panel, const char *text,
                       const struct ledpanel_options *options)
{
    return show(panel, "ShowText", 's', text, options);
}

int ledpanel_show_number(struct ledpanel *panel, double value,
                         const struct ledpanel_options *options)
{
    return show(panel, "ShowNumber", 'd', &value, options);
}

int ledpanel_show_clock(struct ledpanel *panel, const char *format,
                        const struct ledpanel_options *options)
{
    return show(panel, "ShowClock", 's', format, options);
}

int ledpanel_show_timer(struct ledpanel *panel, uint64_t milliseconds,
                        const struct ledpanel_options *options)
{
    return show(panel, "ShowTimer", 't', &milliseconds, options);
}

int ledpanel_show_segments(struct ledpanel *panel, const uint32_t *masks, size_t n_masks,
                           const struct ledpanel_options *options)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    int r = call_new(panel, panel->name, PANEL_INTERFACE, "ShowSegments", &request);

    if (r < 0)
        return r;
    r = sd_bus_message_append_array(request, 'u', masks, n_masks * sizeof(*masks));
    return send_show(panel, request, r, options);
}

int ledpanel_show_bar(struct ledpanel *panel, double percent,
                      const struct ledpanel_options *options)
{
    return show(panel, "ShowBar", 'd', &percent, options);
}

int ledpanel_show_frames(struct ledpanel *panel, const struct ledpanel_masks *frames,
                         size_t n_frames, const struct ledpanel_options *options)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    int r = call_new(panel, panel->name, PANEL_INTERFACE, "ShowFrames", &request);

    if (r < 0)
        return r;
    r = sd_bus_message_open_container(request, 'a', "au");
    for (size_t i = 0; i < n_frames && r >= 0; i++)
        r = sd_bus_message_append_array(request, 'u', frames[i].masks,
                                        frames[i].count * sizeof(*frames[i].masks));
    return send_show(panel, request, r < 0 ? r : sd_bus_message_close_container(request), options);
}

int ledpanel_show_spinner(struct ledpanel *panel, const struct ledpanel_options *options)
{
    return show(panel, "ShowSpinner", 0, NULL, options);
}

int ledpanel_add_to_timer(struct ledpanel *panel, int64_t milliseconds,
                          const struct ledpanel_options *options)
{
    return show(panel, "AddToTimer", 'x', &milliseconds, options);
}

int ledpanel_pause_timer(struct ledpanel *panel, const char *layer)
{
    return call(panel, NULL, PANEL_INTERFACE, "PauseTimer", "s", layer);
}

int ledpanel_resume_timer(struct ledpanel *panel, const char *layer)
{
    return call(panel, NULL, PANEL_INTERFACE, "ResumeTimer", "s", layer);
}

int ledpanel_show_leds(struct ledpanel *panel, const char *const *leds, size_t n_leds,
                       const struct ledpanel_options *options)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    int r = call_new(panel, panel->name, PANEL_INTERFACE, "ShowLeds", &request);

    if (r < 0)
        return r;
    r = sd_bus_message_open_container(request, 'a', "s");
    for (size_t i = 0; i < n_leds && r >= 0; i++)
        r = sd_bus_message_append(request, "s", leds[i]);
    return send_show(panel, request, r < 0 ? r : sd_bus_message_close_container(request), options);
}

int ledpanel_show_page(struct ledpanel *panel, const char *name,
                       const struct ledpanel_options *options)
{
    return show(panel, "ShowPage", 's', name, options);
}

int ledpanel_notify(struct ledpanel *panel, const char *text,
                    const struct ledpanel_options *options)
{
    return show(panel, "Notify", 's', text, options);
}

int ledpanel_next_page(struct ledpanel *panel)
{
    return call(panel, NULL, PANEL_INTERFACE, "NextPage", "");
}

int ledpanel_next_page_in(struct ledpanel *panel, const char *region)
{
    return call(panel, NULL, PANEL_INTERFACE, "NextPageIn", "s", region);
}

int ledpanel_clear(struct ledpanel *panel, const char *layer)
{
    return call(panel, NULL, PANEL_INTERFACE, "Clear", "s", layer);
}

int ledpanel_get_layer_state(struct ledpanel *panel, const char *id)
{
    _cleanup_message_ sd_bus_message *reply = NULL;
    int present = false, ended = false;
    int r = call(panel, &reply, PANEL_INTERFACE, "GetLayerState", "s", id);

    if (r < 0)
        return r;
    sd_bus_message_read(reply, "bb", &present, &ended);
    return (present ? LEDPANEL_LAYER_PRESENT : 0) | (ended ? LEDPANEL_LAYER_ENDED : 0);
}

int ledpanel_set_brightness(struct ledpanel *panel, unsigned level)
{
    return call(panel, NULL, PROPERTIES_INTERFACE, "Set", "ssv", PANEL_INTERFACE, "Brightness", "u",
                level);
}

int ledpanel_set_enabled(struct ledpanel *panel, bool enabled)
{
    return call(panel, NULL, PROPERTIES_INTERFACE, "Set", "ssv", PANEL_INTERFACE, "Enabled", "b",
                enabled);
}

int ledpanel_step_brightness(struct ledpanel *panel, int steps)
{
    return call(panel, NULL, PANEL_INTERFACE, "StepBrightness", "i", steps);
}

int ledpanel_toggle(struct ledpanel *panel)
{
    return call(panel, NULL, PANEL_INTERFACE, "Toggle", "");
}

int ledpanel_set_indicator(struct ledpanel *panel, const char *name, const char *state)
{
    return call(panel, NULL, PANEL_INTERFACE, "SetIndicator", "ss", name, state);
}

int ledpanel_bind_indicator(struct ledpanel *panel, const char *name, const char *state)
{
    return call(panel, NULL, PANEL_INTERFACE, "BindIndicator", "ss", name, state);
}

int ledpanel_limit_brightness(struct ledpanel *panel, unsigned level)
{
    return call(panel, NULL, PANEL_INTERFACE, "LimitBrightness", "u", level);
}

int ledpanel_set_pwm(struct ledpanel *panel, const char *name, unsigned value)
{
    return call(panel, NULL, PANEL_INTERFACE, "SetPwm", "su", name, value);
}

int ledpanel_toggle_timer(struct ledpanel *panel, const char *layer)
{
    return call(panel, NULL, PANEL_INTERFACE, "ToggleTimer", "s", layer);
}

int ledpanel_set_value(struct ledpanel *panel, const char *name, const char *text)
{
    return text ? call(panel, NULL, PANEL_INTERFACE, "SetValue", "ss", name, text)
                : call(panel, NULL, PANEL_INTERFACE, "UnsetValue", "s", name);
}

int ledpanel_set_scaled_value(struct ledpanel *panel, const char *name, const char *text)
{
    return call(panel, NULL, PANEL_INTERFACE, "SetScaledValue", "ss", name, text);
}

int ledpanel_add_to_value(struct ledpanel *panel, const char *name, double amount)
{
    return call(panel, NULL, PANEL_INTERFACE, "AddToValue", "sd", name, amount);
}

int ledpanel_reload(struct ledpanel *panel)
{
    return call(panel, NULL, MANAGER_INTERFACE, "Reload", "");
}

int ledpanel_try_section(struct ledpanel *panel, const char *section)
{
    return call(panel, NULL, MANAGER_INTERFACE, "TrySection", "s", section);
}

int ledpanel_sim_set_key(struct ledpanel *panel, const char *key, bool pressed)
{
    return call(panel, NULL, SIMULATOR_INTERFACE, "SetKey", "sb", key, pressed);
}

int ledpanel_sim_set_switch(struct ledpanel *panel, const char *name, bool on)
{
    return call(panel, NULL, SIMULATOR_INTERFACE, "SetSwitch", "sb", name, on);
}

int ledpanel_sim_turn(struct ledpanel *panel, const char *name, int detents, unsigned per_second)
{
    return call(panel, NULL, SIMULATOR_INTERFACE, "Turn", "siu", name, detents, per_second);
}

int ledpanel_sim_inject(struct ledpanel *panel, const char *fault, unsigned amount)
{
    return call(panel, NULL, SIMULATOR_INTERFACE, "Inject", "su", fault, amount);
}
