// SPDX-License-Identifier: MIT
#include "dbus/panel-methods.h"

#include "dbus/options.h"

#define LEDS_MAX 512
#define LED_NAME_MAX 64
#define TIMER_MAX_MS (UINT64_C(10000) * 3600 * 1000)

static int show(struct call *call, struct layer *layer)
{
    unsigned n_others = 0;

    FOR_EACH_PANEL (panel, call->client->clients->panels)
        LIST_FOR_EACH (other, panel_state(panel)->settings.layers.top)
            n_others += streq(other->client, call->client->name) &&
                        !(panel == call->panel && streq(other->name, layer->name));
    if (n_others >= LAYERS_PER_CLIENT_MAX)
        return FAIL(&call->why, -E2BIG, "a client has at most %d layers; clear some",
                    LAYERS_PER_CLIENT_MAX);

    COPY_STRING(layer->client, call->client->name);
    COPY_STRING(layer->owner, call->client->description);
    COPY_STRING(call->layer, layer->name);
    call->is_bound = layer->bound;

    int r = panel_show(call->panel, layer, &call->why);
    call->late_error = r > 0 ? -EMSGSIZE : 0;
    return MIN(r, 0);
}

static int show_string(struct call *call, enum content_kind kind, const char *if_empty)
{
    struct layer layer;
    const char *text;

    if (sd_bus_message_read(call->message, "s", &text) < 0)
        return -EINVAL;

    int r = options_read(call->message, kind, &layer, &call->why);
    if (r == 0)
        r = content_set_text(&layer.content, *text ? text : if_empty, &call->why);
    return r ?: show(call, &layer);
}

static int show_text(struct call *call)
{
    return show_string(call, CONTENT_TEXT, "");
}

static int show_clock(struct call *call)
{
    return show_string(call, CONTENT_CLOCK, CLOCK_DEFAULT_FORMAT);
}

static int show_number(struct call *call)
{
    struct layer layer;
    double value;
    int r = sd_bus_message_read(call->message, "d", &value) < 0
                ? -EINVAL
                : options_read(call->message, CONTENT_NUMBER, &layer, &call->why);

    if (r < 0)
        return r;
    layer.content.number.value = value;
    return show(call, &layer);
}

static int show_timer(struct call *call)
{
    struct layer layer;
    uint64_t ms;
    int r = sd_bus_message_read(call->message, "t", &ms) < 0
                ? -EINVAL
                : options_read(call->message, CONTENT_TIMER, &layer, &call->why);

    if (r < 0)
        return r;
    if (ms > TIMER_MAX_MS)
        return FAIL(&call->why, -ERANGE, "a timer starts from 10000 hours at most");
    layer.content.timer_us = ms * USEC_PER_MSEC;
    return show(call, &layer);
}

static int show_segments(struct call *call)
{
    struct masks masks = {.cell_kind = panel_config(call->panel)->layout.shape.kind};
    struct layer layer;
    size_t size;
    int r = sd_bus_message_read_array(call->message, 'u', (const void **)&masks.cells, &size) < 0
                ? -EINVAL
                : options_read(call->message, CONTENT_SEGMENTS, &layer, &call->why);

    if (r < 0)
        return r;
    masks.n_cells = (unsigned)(size / sizeof(*masks.cells));
    layer.content.masks = masks;
    return show(call, &layer);
}

static int show_leds(struct call *call)
{
    struct layer layer;
    struct led_set all = {0}, one;
    const char *name;
    int r = sd_bus_message_enter_container(call->message, 'a', "s");

    for (unsigned count = 0; r >= 0 && (r = sd_bus_message_read(call->message, "s", &name)) > 0;
         count++) {
        if (count == LEDS_MAX || strlen(name) > LED_NAME_MAX)
            return FAIL(&call->why, -E2BIG, "the limit is %d names of %d bytes each", LEDS_MAX,
                        LED_NAME_MAX);
        r = led_set_parse(panel_config(call->panel)->port.chip, name, &one, &call->why);
        for (size_t grid = 0; grid < ELEMENTSOF(all.segs); grid++)
            all.segs[grid] |= one.segs[grid];
    }
    if (r < 0 || sd_bus_message_exit_container(call->message) < 0)
        return -EINVAL;
    r = options_read(call->message, CONTENT_LEDS, &layer, &call->why);
    layer.content.leds = all;
    return r ?: show(call, &layer);
}

static int clear(struct call *call)
{
    const char *layer;

    return sd_bus_message_read(call->message, "s", &layer) < 0
               ? -EINVAL
               : panel_clear(call->panel, *layer ? layer : "default", &call->why);
}

static int set_indicator(struct call *call)
{
    const char *name, *state;

    return sd_bus_message_read(call->message, "ss", &name, &state) < 0
               ? -EINVAL
               : panel_set_indicator(call->panel, name, state, &call->why);
}

static int set_pwm(struct call *call)
{
    const char *name;
    uint32_t value;

    return sd_bus_message_read(call->message, "su", &name, &value) < 0
               ? -EINVAL
               : panel_set_pwm(call->panel, name, value, &call->why);
}

#define WIRE_METHOD(action)                                                               \
    METHOD(method_##action)                                                               \
    {                                                                                     \
        struct panel_object *object = userdata;                                           \
        return calls_run(&object->objects->calls, message, object->panel, action, error); \
    }

WIRE_METHOD(show_text)
WIRE_METHOD(show_number)
WIRE_METHOD(show_clock)
WIRE_METHOD(show_timer)
WIRE_METHOD(show_segments)
WIRE_METHOD(show_leds)
WIRE_METHOD(clear)
WIRE_METHOD(set_indicator)
WIRE_METHOD(set_pwm)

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
    return sd_bus_reply_method_return(message, NULL);
}

METHOD(method_get_layer_state)
{
    const struct layers *layers = &object_state(userdata)->settings.layers;
    const char *id;
    int r = sd_bus_message_read(message, "s", &id);

    return r < 0 ? r
                 : sd_bus_reply_method_return(message, "bb", layers_has_id(layers, id),
                                              layers_has_ended(layers, id));
}

/* The message stands at the new value, inside its variant. */
static int set_value(struct call *call)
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

/* sd-bus needs a setter for a writable property, although the filter below takes most calls. */
PROPERTY(property_set)
{
    struct call call = {.message = message, .panel = ((struct panel_object *)userdata)->panel};
    int r = set_value(&call);

    return r < 0 ? bus_error(error, r, call.why.text) : 0;
}

/* sd-bus would answer a Set as soon as the setter returns. Taken here, it can wait for the wire. */
METHOD(panel_filter_set)
{
    const char *interface, *property;

    if (sd_bus_message_is_method_call(message, PROPERTIES_INTERFACE, "Set") <= 0 ||
        !sd_bus_message_has_signature(message, "ssv") ||
        sd_bus_message_read(message, "ss", &interface, &property) < 0 ||
        !streq(interface, PANEL_INTERFACE))
        return 0;

    struct panel_object *object = object_at_path(userdata, sd_bus_message_get_path(message));
    const char *type = streq(property, "Brightness") ? "u"
                       : streq(property, "Enabled")  ? "b"
                                                     : NULL;
    if (!object || !type || sd_bus_message_enter_container(message, 'v', type) <= 0)
        return 0;
    return calls_run(&object->objects->calls, message, object->panel, set_value, error);
}
