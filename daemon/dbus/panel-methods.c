// SPDX-License-Identifier: MIT
#include "dbus/private.h"

static int clear(struct call *call)
{
    const char *layer;

    return sd_bus_message_read(call->message, "s", &layer) < 0
               ? -EINVAL
               : panel_clear(call->panel, *layer ? layer : DEFAULT_LAYER, &call->why);
}

static int set_indicator(struct call *call)
{
    const char *name, *state;

    if (sd_bus_message_read(call->message, "ss", &name, &state) < 0)
        return -EINVAL;

    int r = sd_bus_message_is_method_call(call->message, NULL, "BindIndicator") > 0
                ? panel_bind_indicator(call->panel, name, state, call->client->name, &call->why)
                : panel_set_indicator(call->panel, name, state, &call->why);
    if (r < 0)
        return r;
    r = panel_check_indicator_lines(call->panel, name, &call->why);
    call->late_error = MIN(r, 0);
    call->is_for_parts = r > 0;
    return 0;
}

static int set_pwm(struct call *call)
{
    const char *name;
    uint32_t value;

    return sd_bus_message_read(call->message, "su", &name, &value) < 0
               ? -EINVAL
               : panel_set_pwm(call->panel, name, value, &call->why);
}

static int set_value(struct call *call)
{
    const char *name, *text;

    if (sd_bus_message_read(call->message, "ss", &name, &text) < 0)
        return -EINVAL;
    if (sd_bus_message_is_method_call(call->message, NULL, "SetScaledValue") > 0)
        return panel_set_scaled_value(call->panel, name, text, &call->why);
    return panel_set_value(call->panel, name, text, &call->why);
}

static int unset_value(struct call *call)
{
    const char *name;

    return sd_bus_message_read(call->message, "s", &name) < 0
               ? -EINVAL
               : panel_set_value(call->panel, name, NULL, &call->why);
}

static int add_to_value(struct call *call)
{
    const char *name;
    double amount;

    return sd_bus_message_read(call->message, "sd", &name, &amount) < 0
               ? -EINVAL
               : panel_add_to_value(call->panel, name, amount, &call->why);
}

static int set_paused(struct call *call)
{
    const char *layer;

    if (sd_bus_message_read(call->message, "s", &layer) < 0)
        return -EINVAL;
    if (sd_bus_message_is_method_call(call->message, NULL, "ToggleTimer") > 0)
        return panel_toggle_timer(call->panel, *layer ? layer : DEFAULT_LAYER, &call->why);
    return panel_pause_timer(call->panel, *layer ? layer : DEFAULT_LAYER,
                             sd_bus_message_is_method_call(call->message, NULL, "PauseTimer") > 0,
                             &call->why);
}

static int step_brightness(struct call *call)
{
    int32_t steps;

    if (sd_bus_message_read(call->message, "i", &steps) < 0)
        return -EINVAL;
    panel_step_brightness(call->panel, steps);
    return 0;
}

static int limit_brightness(struct call *call)
{
    uint32_t level;

    if (sd_bus_message_read(call->message, "u", &level) < 0)
        return -EINVAL;
    return panel_limit_brightness(call->panel, level, call->client->name, &call->why);
}

static int toggle(struct call *call)
{
    panel_set_enabled(call->panel, !panel_state(call->panel)->controls.enabled);
    return 0;
}

static int next_page(struct call *call)
{
    const char *region = "";

    if (sd_bus_message_has_signature(call->message, "s") &&
        sd_bus_message_read(call->message, "s", &region) < 0)
        return -EINVAL;
    return panel_next_page(call->panel, region, &call->why);
}

WIRE_METHOD(next_page)
WIRE_METHOD(clear)
WIRE_METHOD(set_indicator)
WIRE_METHOD(set_pwm)
WIRE_METHOD(set_value)
WIRE_METHOD(unset_value)
WIRE_METHOD(add_to_value)
WIRE_METHOD(set_paused)
WIRE_METHOD(step_brightness)
WIRE_METHOD(limit_brightness)
WIRE_METHOD(toggle)

METHOD(method_watch)
{
    struct panel_object *object = userdata;
    struct client *client;
    struct reason why;
    int r = clients_get(&object->objects->clients, message, &client, &why);

    if (r < 0)
        return bus_error(error, r, why.text);
    client_set_watching(client, object->panel,
                        sd_bus_message_is_method_call(message, NULL, "Watch") > 0);
    panel_redraw_soon(object->panel);
    return sd_bus_reply_method_return(message, NULL);
}

METHOD(method_grab)
{
    struct panel_object *object = userdata;
    struct client *client;
    struct reason why;
    int r = clients_get(&object->objects->clients, message, &client, &why)
                ?: panel_grab(object->panel, client->name, client->description, &why);

    return r < 0 ? bus_error(error, r, why.text) : sd_bus_reply_method_return(message, NULL);
}

METHOD(method_ungrab)
{
    panel_ungrab(((struct panel_object *)userdata)->panel,
                 sd_bus_message_get_sender(message) ?: "");
    return sd_bus_reply_method_return(message, NULL);
}

METHOD(method_get_layer_state)
{
    const struct panel_object *object = userdata;
    const struct layers *own = &object_state(object)->controls.layers, *displaced = own;
    const char *id;
    int r = sd_bus_message_read(message, "s", &id);

    /* The layers that a trial has displaced will be restored, so their clients keep waiting. */
    if (object_config(object)->is_on_trial && object->objects->panels->displaced)
        displaced = &panel_state(object->objects->panels->displaced)->controls.layers;
    return r < 0 ? r
                 : sd_bus_reply_method_return(
                       message, "bb", layers_has_id(own, id) || layers_has_id(displaced, id),
                       layers_has_ended(own, id) || layers_has_ended(displaced, id));
}

static int set_brightness(struct call *call)
{
    unsigned level;

    return variant_read_unsigned(call->message, "Brightness", &level, &call->why)
               ?: panel_set_brightness(call->panel, level, &call->why);
}

/* The message has been read up to the new value, inside its variant. */
static int set_property(struct call *call)
{
    uint32_t value;
    char type;

    if (sd_bus_message_peek_type(call->message, &type, NULL) <= 0 ||
        sd_bus_message_read_basic(call->message, type, &value) < 0)
        return -EINVAL;
    if (type == 'u')
        return panel_set_brightness(call->panel, value, &call->why);
    panel_set_enabled(call->panel, value);
    return 0;
}

/* sd-bus needs a setter for a writable property, although the filter below handles most calls. */
PROPERTY(property_set)
{
    struct call call = {.message = message, .panel = ((struct panel_object *)userdata)->panel};
    int r = set_property(&call);

    return r < 0 ? bus_error(error, r, call.why.text) : 0;
}

/*
 * sd-bus replies to a Set as soon as the setter returns. This filter handles the call first, so
 * that the reply can wait until the change has been sent to the chip.
 */
METHOD(panel_filter_set)
{
    const char *interface, *property;

    if (sd_bus_message_is_method_call(message, PROPERTIES_INTERFACE, "Set") <= 0 ||
        !sd_bus_message_has_signature(message, "ssv") ||
        sd_bus_message_read(message, "ss", &interface, &property) < 0 ||
        !streq(interface, PANEL_INTERFACE))
        return 0;

    struct panel_object *object = object_at_path(userdata, sd_bus_message_get_path(message));
    if (object && streq(property, "Brightness"))
        return calls_run(&object->objects->calls, message, object->panel, set_brightness, error);
    if (object && streq(property, "Enabled") &&
        sd_bus_message_enter_container(message, 'v', "b") > 0)
        return calls_run(&object->objects->calls, message, object->panel, set_property, error);
    return 0;
}
