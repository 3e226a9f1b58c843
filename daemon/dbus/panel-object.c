// SPDX-License-Identifier: MIT
#include "dbus/service.h"

#include "common/alloc.h"
#include "common/utf8.h"
#include "dbus/private.h"

/*
 * After one append has failed, sd-bus fails all later ones on that message. So only the last result
 * is checked.
 */

int append_cells(sd_bus_message *message, const struct panel_config *config, const uint32_t *cells)
{
    return sd_bus_message_append_array(message, 'u', cells,
                                       config->layout.shape.n_cells * sizeof(*cells));
}

int append_indicator_names(sd_bus_message *message, const struct panel_config *config,
                           uint32_t mask)
{
    sd_bus_message_open_container(message, 'a', "s");
    FOR_EACH_BIT (i, mask)
        sd_bus_message_append(message, "s", config->indicators[i].name);
    return sd_bus_message_close_container(message);
}

#define GETTER(name, type, value)                           \
    static PROPERTY(name)                                   \
    {                                                       \
        return sd_bus_message_append(message, type, value); \
    }

GETTER(get_name, "s", object_config(userdata)->name)
GETTER(get_start_time, "t", object_state(userdata)->started_us)
GETTER(get_on_trial, "b", object_config(userdata)->is_on_trial)
GETTER(get_chip, "s", object_config(userdata)->chip_name)
GETTER(get_kind, "s", cell_kind_names[object_config(userdata)->layout.shape.kind])
GETTER(get_digits, "u", object_config(userdata)->layout.shape.n_cells)
GETTER(get_rows, "u", object_config(userdata)->layout.shape.n_rows)
GETTER(get_state, "s", object_state(userdata)->online ? "online" : "offline")
GETTER(get_problem, "s", object_state(userdata)->problem.text)
GETTER(get_text, "s", object_state(userdata)->text)
GETTER(get_page, "s", object_state(userdata)->page)
GETTER(get_grabber, "s", object_state(userdata)->grab.owner)
GETTER(get_brightness, "u", object_state(userdata)->controls.brightness)
GETTER(get_brightness_limit, "u", panel_brightness_limit(((struct panel_object *)userdata)->panel))
GETTER(get_max_brightness, "u", object_config(userdata)->port.chip->max_brightness)
GETTER(get_enabled, "b", object_state(userdata)->controls.enabled)

static PROPERTY(get_segments)
{
    return append_cells(message, object_config(userdata),
                        panel_frame(((struct panel_object *)userdata)->panel)->cells);
}

static PROPERTY(get_wired)
{
    return append_cells(message, object_config(userdata),
                        object_config(userdata)->layout.shape.wired);
}

static PROPERTY(get_lit)
{
    return append_indicator_names(
        message, object_config(userdata),
        panel_frame(((struct panel_object *)userdata)->panel)->indicators);
}

static PROPERTY(get_indicators)
{
    sd_bus_message_open_container(message, 'a', "{ss}");
    for (unsigned i = 0; i < object_config(userdata)->n_indicators; i++) {
        const struct indicator_config *indicator = &object_config(userdata)->indicators[i];
        enum indicator_state state = object_state(userdata)->controls.indicators[i];

        if (state == INDICATOR_AUTO)
            state = indicator->source == SOURCE_NONE    ? INDICATOR_OFF
                    : indicator->source == SOURCE_ON    ? INDICATOR_ON
                    : indicator->source == SOURCE_BLINK ? INDICATOR_BLINK
                                                        : INDICATOR_AUTO;
        sd_bus_message_append(message, "{ss}", indicator->name, indicator_state_names[state]);
    }
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_pwms)
{
    sd_bus_message_open_container(message, 'a', "{su}");
    FOR_EACH_BIT (pin, object_config(userdata)->port.options.used.pins[PIN_PWM])
        sd_bus_message_append(message, "{su}", object_config(userdata)->pwms[pin],
                              object_state(userdata)->controls.pwms[pin]);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_layers)
{
    uint64_t now = moment_now().boot_us;

    sd_bus_message_open_container(message, 'a', "(sisssbt)");
    LIST_FOR_EACH (layer, object_state(userdata)->controls.layers.top) {
        uint64_t removal_us = layer_removal_us(layer);
        uint64_t left_ms =
            removal_us == NEVER ? 0 : howmany(MAX(removal_us, now + 1) - now, USEC_PER_MSEC);

        sd_bus_message_append(message, "(sisssbt)", layer->name, layer->priority,
                              content_kind_names[layer->content.kind], layer->content.text,
                              layer->owner, layer->bound, left_ms);
    }
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_regions)
{
    const struct panel_config *config = object_config(userdata);

    sd_bus_message_open_container(message, 'a', "(suuuu)");
    for (unsigned i = WHOLE_DISPLAY + 1; i < config->n_regions; i++) {
        const struct region *region = &config->regions[i];

        sd_bus_message_append(message, "(suuuu)", region->name, region->left, region->top,
                              region->shape.n_cells, region->shape.n_rows);
    }
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_fonts)
{
    const struct shape *shape = &object_config(userdata)->layout.shape;

    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned i = 0; font_at(shape, i); i++)
        sd_bus_message_append(message, "s", font_at(shape, i)->name);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_layer_regions)
{
    sd_bus_message_open_container(message, 'a', "{ss}");
    LIST_FOR_EACH (layer, object_state(userdata)->controls.layers.top)
        if (*layer->region)
            sd_bus_message_append(message, "{ss}", layer->name, layer->region);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_timers)
{
    uint64_t now = moment_now().boot_us;

    sd_bus_message_open_container(message, 'a', "(sstb)");
    LIST_FOR_EACH (layer, object_state(userdata)->controls.layers.top)
        if (layer->content.kind == CONTENT_TIMER)
            sd_bus_message_append(message, "(sstb)", layer->name, layer->id,
                                  howmany(content_timer_us(&layer->content, now), USEC_PER_MSEC),
                                  layer->content.paused);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_pages)
{
    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned i = 0; i < object_config(userdata)->n_pages; i++)
        sd_bus_message_append(message, "s", object_config(userdata)->pages[i].name);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_hidden_pages)
{
    const struct panel_object *object = userdata;
    struct reason why;

    sd_bus_message_open_container(message, 'a', "{ss}");
    for (unsigned i = 0; i < object_config(object)->n_pages; i++)
        if (panel_page_is_hidden(object->panel, i, &why))
            sd_bus_message_append(message, "{ss}", object_config(object)->pages[i].name,
                                  utf8_make_printable(why.text));
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_values)
{
    const struct panel_object *object = userdata;

    sd_bus_message_open_container(message, 'a', "{ss}");
    for (unsigned i = 0; i < object_config(object)->n_values; i++)
        if (panel_uses_value(object->panel, i))
            sd_bus_message_append(message, "{ss}", value_name(&object_config(object)->values[i]),
                                  panel_value_text(object->panel, i) ?: "");
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_client_values)
{
    const struct panel_config *config = object_config(userdata);

    sd_bus_message_open_container(message, 'a', "(sddi)");
    for (unsigned i = 0; i < config->n_values; i++) {
        const struct value_config *value = &config->values[i];

        if (value->reader == &reader_client)
            sd_bus_message_append(message, "(sddi)", value_name(value), value->low, value->high,
                                  value_decimals(value));
    }
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_choices)
{
    const struct panel_config *config = object_config(userdata);

    sd_bus_message_open_container(message, 'a', "(ss)");
    for (unsigned i = 0; i < config->n_values; i++)
        for (unsigned j = 0; j < config->values[i].n_choices; j++)
            sd_bus_message_append(message, "(ss)", value_name(&config->values[i]),
                                  config->values[i].choices[j]);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_conditions)
{
    sd_bus_message_open_container(message, 'a', "{sb}");
    for (unsigned i = 0; i < object_config(userdata)->n_conditions; i++)
        sd_bus_message_append(message, "{sb}", object_config(userdata)->conditions[i].name,
                              !!(object_state(userdata)->conditions & BIT(i)));
    return sd_bus_message_close_container(message);
}

static void append_warning(void *message, const char *name, const struct reason *why)
{
    sd_bus_message_append(message, "{ss}", name, why->text);
}

static void append_remedy(void *message, const char *name, const struct reason *why)
{
    if (*why->remedy)
        sd_bus_message_append(message, "{ss}", name, why->remedy);
}

static PROPERTY(get_warnings)
{
    const struct panel_object *object = userdata;
    bool wants_remedies = streq(property, "Remedies");

    sd_bus_message_open_container(message, 'a', "{ss}");
    if (wants_remedies)
        append_remedy(message, "problem", &object_state(object)->problem);
    panel_list_warnings(object->panel, object->objects->commands_are_run,
                        wants_remedies ? append_remedy : append_warning, message);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_settings)
{
    const struct section *settings = &object_config(userdata)->settings;

    sd_bus_message_open_container(message, 'a', "{ss}");
    for (size_t i = 0; i < settings->n_settings; i++)
        sd_bus_message_append(message, "{ss}", settings->settings[i].name,
                              settings->settings[i].value);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_lines)
{
    const struct panel *panel = ((struct panel_object *)userdata)->panel;
    const struct panel_config *config = panel_config(panel);
    const struct gpio_address *lines = panel_lines(panel);

    sd_bus_message_open_container(message, 'a', "{ss}");
    for (unsigned role = 0; role < WIRE_BUS; role++) {
        _cleanup_free_ char *line = xasprintf("%s:%u", lines[role].label, lines[role].offset);

        if (*lines[role].chip)
            sd_bus_message_append(message, "{ss}", wire_role_names[role],
                                  utf8_make_printable(line));
    }
    for (unsigned i = 0; i < config->n_parts; i++) {
        _cleanup_free_ char *text = NULL;

        lines = panel_part_lines(panel, i);
        for (unsigned j = 0; lines && j < config->parts[i].n_lines; j++)
            append_string(&text, " ", "%s:%u", lines[j].label, lines[j].offset);
        if (text)
            sd_bus_message_append(message, "{ss}", config->parts[i].setting,
                                  utf8_make_printable(text));
    }
    return sd_bus_message_close_container(message);
}

static void append_if_known(sd_bus_message *message, const char *name, int64_t value)
{
    if (value >= 0)
        sd_bus_message_append(message, "{st}", name, (uint64_t)value);
}

static PROPERTY(get_wire)
{
    struct port_health health = panel_wire_health(((struct panel_object *)userdata)->panel);

    sd_bus_message_open_container(message, 'a', "{st}");
    append_if_known(message, "hz", health.hz);
    append_if_known(message, "rise_ns", health.rise_ns);
    append_if_known(message, "frames", health.frames);
    append_if_known(message, "failed", health.failed);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_leds)
{
    const struct chip *chip = object_config(userdata)->port.chip;

    sd_bus_message_open_container(message, 'a', "s");
    FOR_EACH_BIT (grid, chip->banks[PIN_GRID].pins) {
        FOR_EACH_BIT (seg, chip->banks[PIN_SEG].pins) {
            char name[PIN_NAME_SIZE];
            struct led_set led = {0};
            struct reason unused;

            led.segs[grid] = BIT(seg);
            crossing_name(chip, PIN_GRID, grid, seg, name);
            if (panel_mode_for_leds(((struct panel_object *)userdata)->panel, &led, &unused) >= 0)
                sd_bus_message_append(message, "s", name);
        }
    }
    return sd_bus_message_close_container(message);
}

// clang-format off
#define SHOW(name, type, argument, handler) \
    SD_BUS_METHOD_WITH_NAMES(name, type "a{sv}", SD_BUS_PARAM(argument) SD_BUS_PARAM(options), NULL, , handler, OPEN)

const sd_bus_vtable panel_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SHOW("ShowText", "s", text, method_show_text),
    SHOW("ShowNumber", "d", value, method_show_number),
    SHOW("ShowClock", "s", format, method_show_clock),
    SHOW("ShowTimer", "t", milliseconds, method_show_timer),
    SHOW("ShowSegments", "au", cells, method_show_segments),
    SHOW("ShowLeds", "as", leds, method_show_leds),
    SHOW("ShowBar", "d", percent, method_show_bar),
    SHOW("ShowFrames", "aau", frames, method_show_frames),
    SD_BUS_METHOD_WITH_ARGS("ShowSpinner", SD_BUS_ARGS("a{sv}", options), SD_BUS_NO_RESULT,
                            method_show_spinner, OPEN),
    SHOW("ShowPage", "s", name, method_show_page),
    SHOW("Notify", "s", text, method_notify),
    SD_BUS_METHOD("NextPage", NULL, NULL, method_next_page, OPEN),
    SD_BUS_METHOD_WITH_ARGS("NextPageIn", SD_BUS_ARGS("s", region), SD_BUS_NO_RESULT, method_next_page, OPEN),
    SHOW("AddToTimer", "x", milliseconds, method_add_to_timer),
    SD_BUS_METHOD_WITH_ARGS("PauseTimer", SD_BUS_ARGS("s", layer), SD_BUS_NO_RESULT, method_set_paused, OPEN),
    SD_BUS_METHOD_WITH_ARGS("ResumeTimer", SD_BUS_ARGS("s", layer), SD_BUS_NO_RESULT, method_set_paused, OPEN),
    SD_BUS_METHOD_WITH_ARGS("ToggleTimer", SD_BUS_ARGS("s", layer), SD_BUS_NO_RESULT, method_set_paused, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetValue", SD_BUS_ARGS("s", name, "s", text), SD_BUS_NO_RESULT, method_set_value, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetScaledValue", SD_BUS_ARGS("s", name, "s", text), SD_BUS_NO_RESULT, method_set_value, OPEN),
    SD_BUS_METHOD_WITH_ARGS("AddToValue", SD_BUS_ARGS("s", name, "d", amount), SD_BUS_NO_RESULT, method_add_to_value, OPEN),
    SD_BUS_METHOD_WITH_ARGS("UnsetValue", SD_BUS_ARGS("s", name), SD_BUS_NO_RESULT, method_unset_value, OPEN),
    SD_BUS_METHOD_WITH_ARGS("StepBrightness", SD_BUS_ARGS("i", steps), SD_BUS_NO_RESULT,
                            method_step_brightness, OPEN),
    SD_BUS_METHOD("Toggle", NULL, NULL, method_toggle, OPEN),
    SD_BUS_METHOD_WITH_ARGS("Clear", SD_BUS_ARGS("s", layer), SD_BUS_NO_RESULT, method_clear, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetIndicator", SD_BUS_ARGS("s", name, "s", state), SD_BUS_NO_RESULT,
                            method_set_indicator, OPEN),
    SD_BUS_METHOD_WITH_ARGS("BindIndicator", SD_BUS_ARGS("s", name, "s", state), SD_BUS_NO_RESULT,
                            method_set_indicator, OPEN),
    SD_BUS_METHOD_WITH_ARGS("LimitBrightness", SD_BUS_ARGS("u", level), SD_BUS_NO_RESULT,
                            method_limit_brightness, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetPwm", SD_BUS_ARGS("s", name, "u", value), SD_BUS_NO_RESULT,
                            method_set_pwm, OPEN),
    SD_BUS_METHOD_WITH_ARGS("GetLayerState", SD_BUS_ARGS("s", id),
                            SD_BUS_RESULT("b", present, "b", ended), method_get_layer_state, OPEN),
    SD_BUS_METHOD("Watch", NULL, NULL, method_watch, OPEN),
    SD_BUS_METHOD("Unwatch", NULL, NULL, method_watch, OPEN),
    SD_BUS_SIGNAL_WITH_ARGS("TimerDone", SD_BUS_ARGS("s", layer), 0),
    SD_BUS_SIGNAL_WITH_ARGS("Run", SD_BUS_ARGS("s", action), 0),
    SD_BUS_SIGNAL_WITH_ARGS("RunWithValue", SD_BUS_ARGS("s", action, "s", value), 0),
    SD_BUS_PROPERTY("Name", "s", get_name, 0, CONSTANT),
    SD_BUS_PROPERTY("StartTime", "t", get_start_time, 0, CONSTANT),
    SD_BUS_PROPERTY("OnTrial", "b", get_on_trial, 0, CONSTANT),
    SD_BUS_PROPERTY("Chip", "s", get_chip, 0, CONSTANT),
    SD_BUS_PROPERTY("Kind", "s", get_kind, 0, CONSTANT),
    SD_BUS_PROPERTY("Digits", "u", get_digits, 0, CONSTANT),
    SD_BUS_PROPERTY("Rows", "u", get_rows, 0, CONSTANT),
    SD_BUS_PROPERTY("Wired", "au", get_wired, 0, CONSTANT),
    SD_BUS_PROPERTY("Regions", "a(suuuu)", get_regions, 0, CONSTANT),
    SD_BUS_PROPERTY("Fonts", "as", get_fonts, 0, CONSTANT),
    SD_BUS_PROPERTY("Leds", "as", get_leds, 0, CONSTANT),
    SD_BUS_PROPERTY("Settings", "a{ss}", get_settings, 0, CONSTANT),
    SD_BUS_PROPERTY("MaxBrightness", "u", get_max_brightness, 0, CONSTANT),
    SD_BUS_PROPERTY("Pages", "as", get_pages, 0, CONSTANT),
    SD_BUS_PROPERTY("Page", "s", get_page, 0, SIGNALLED),
    SD_BUS_PROPERTY("HiddenPages", "a{ss}", get_hidden_pages, 0, 0),
    SD_BUS_PROPERTY("Values", "a{ss}", get_values, 0, SD_BUS_VTABLE_PROPERTY_EMITS_INVALIDATION),
    SD_BUS_PROPERTY("ClientValues", "a(sddi)", get_client_values, 0, CONSTANT),
    SD_BUS_PROPERTY("Choices", "a(ss)", get_choices, 0, CONSTANT),
    SD_BUS_PROPERTY("Conditions", "a{sb}", get_conditions, 0, SIGNALLED),
    SD_BUS_PROPERTY("Warnings", "a{ss}", get_warnings, 0, SIGNALLED),
    SD_BUS_PROPERTY("Remedies", "a{ss}", get_warnings, 0, 0),
    SD_BUS_PROPERTY("Lines", "a{ss}", get_lines, 0, 0),
    SD_BUS_PROPERTY("Wire", "a{st}", get_wire, 0, 0),
    SD_BUS_PROPERTY("State", "s", get_state, 0, SIGNALLED),
    SD_BUS_PROPERTY("Problem", "s", get_problem, 0, SIGNALLED),
    SD_BUS_PROPERTY("Text", "s", get_text, 0, SIGNALLED),
    SD_BUS_PROPERTY("Segments", "au", get_segments, 0, SIGNALLED),
    SD_BUS_PROPERTY("Lit", "as", get_lit, 0, SIGNALLED),
    SD_BUS_PROPERTY("Indicators", "a{ss}", get_indicators, 0, SIGNALLED),
    SD_BUS_PROPERTY("Pwms", "a{su}", get_pwms, 0, SIGNALLED),
    SD_BUS_PROPERTY("Layers", "a(sisssbt)", get_layers, 0, SD_BUS_VTABLE_PROPERTY_EMITS_INVALIDATION),
    SD_BUS_PROPERTY("LayerRegions", "a{ss}", get_layer_regions, 0, SD_BUS_VTABLE_PROPERTY_EMITS_INVALIDATION),
    SD_BUS_PROPERTY("Timers", "a(sstb)", get_timers, 0, SD_BUS_VTABLE_PROPERTY_EMITS_INVALIDATION),
    SD_BUS_PROPERTY("BrightnessLimit", "u", get_brightness_limit, 0, SIGNALLED),
    SD_BUS_WRITABLE_PROPERTY("Brightness", "u", get_brightness, property_set, 0, SIGNALLED | OPEN),
    SD_BUS_WRITABLE_PROPERTY("Enabled", "b", get_enabled, property_set, 0, SIGNALLED | OPEN),
    SD_BUS_VTABLE_END,
};
// clang-format on

static PROPERTY(get_keys)
{
    const struct panel_config *config = object_config(userdata);
    uint64_t wanted = streq(property, "Keys") ? UINT64_MAX : object_state(userdata)->pressed;

    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned i = 0; i < config->n_keys; i++)
        if (wanted & BIT64(config->key_order[i]))
            sd_bus_message_append(message, "s", config->keys[config->key_order[i]].name);
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_switches)
{
    sd_bus_message_open_container(message, 'a', "{sb}");
    for (unsigned pin = 0; pin < SWITCHES_MAX; pin++)
        if (*object_config(userdata)->switches[pin].name)
            sd_bus_message_append(message, "{sb}", object_config(userdata)->switches[pin].name,
                                  !!(object_state(userdata)->switches & BIT(pin)));
    return sd_bus_message_close_container(message);
}

static PROPERTY(get_encoders)
{
    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned i = 0; i < object_config(userdata)->n_encoders; i++)
        sd_bus_message_append(message, "s", object_config(userdata)->encoders[i].name);
    return sd_bus_message_close_container(message);
}

const sd_bus_vtable input_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD("Grab", NULL, NULL, method_grab, OPEN),
    SD_BUS_METHOD("Ungrab", NULL, NULL, method_ungrab, OPEN),
    SD_BUS_SIGNAL_WITH_ARGS("Key", SD_BUS_ARGS("s", name, "s", action, "t", usec), 0),
    SD_BUS_SIGNAL_WITH_ARGS("Switch", SD_BUS_ARGS("s", name, "b", on, "t", usec), 0),
    SD_BUS_SIGNAL_WITH_ARGS("Turn", SD_BUS_ARGS("s", name, "i", detents, "t", usec), 0),
    SD_BUS_PROPERTY("Keys", "as", get_keys, 0, CONSTANT),
    SD_BUS_PROPERTY("Encoders", "as", get_encoders, 0, CONSTANT),
    SD_BUS_PROPERTY("Pressed", "as", get_keys, 0, SIGNALLED),
    SD_BUS_PROPERTY("Switches", "a{sb}", get_switches, 0, SIGNALLED),
    SD_BUS_PROPERTY("GrabbedBy", "s", get_grabber, 0, SD_BUS_VTABLE_PROPERTY_EMITS_INVALIDATION),
    SD_BUS_VTABLE_END,
};
