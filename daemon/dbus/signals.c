// SPDX-License-Identifier: MIT
#include "dbus/private.h"

#include <stdarg.h>

/*
 * Property changes within this time are merged, so that a flood of calls does not cause a flood of
 * signals.
 */
#define ANNOUNCE_INTERVAL_US (20 * USEC_PER_MSEC)

/*
 * sd-bus queues what the bus does not read. Beyond this limit, new signals are delayed or dropped.
 */
#define QUEUE_MAX 1024

static const struct {
    unsigned change;
    const char *interface, *property;
} properties[] = {
    {CHANGED_STATE, PANEL_INTERFACE, "State"},
    {CHANGED_STATE, PANEL_INTERFACE, "Problem"},
    {CHANGED_LAYERS, PANEL_INTERFACE, "Layers"},
    {CHANGED_LAYERS, PANEL_INTERFACE, "Timers"},
    {CHANGED_LAYERS, PANEL_INTERFACE, "LayerRegions"},
    {CHANGED_BRIGHTNESS, PANEL_INTERFACE, "Brightness"},
    {CHANGED_BRIGHTNESS, PANEL_INTERFACE, "BrightnessLimit"},
    {CHANGED_ENABLED, PANEL_INTERFACE, "Enabled"},
    {CHANGED_INDICATORS, PANEL_INTERFACE, "Indicators"},
    {CHANGED_PWMS, PANEL_INTERFACE, "Pwms"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Text"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Segments"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Lit"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Page"},
    {CHANGED_STATE | CHANGED_WARNINGS, PANEL_INTERFACE, "Warnings"},
    {CHANGED_CONDITIONS, PANEL_INTERFACE, "Conditions"},
    {CHANGED_GIVEN | CHANGED_CONDITIONS, PANEL_INTERFACE, "Values"},
    {CHANGED_PRESSED, INPUT_INTERFACE, "Pressed"},
    {CHANGED_SWITCHES, INPUT_INTERFACE, "Switches"},
    {CHANGED_GRAB, INPUT_INTERFACE, "GrabbedBy"},
};

static struct panel_object *object_of(struct panel_listener *listener, struct panel *panel)
{
    return object_of_panel((struct objects *)listener, panel);
}

static bool has_name(const struct objects *objects)
{
    return objects->connection.state == CONNECTION_NAMED;
}

/*
 * The bus policy hides our signals from unauthorised users by the daemon's bus name. A signal that
 * is sent without owning that name would reach anyone.
 */
static bool can_signal(const struct objects *objects)
{
    uint64_t n_queued;

    return has_name(objects) &&
           sd_bus_get_n_queued_write(objects->connection.bus, &n_queued) >= 0 &&
           n_queued < QUEUE_MAX;
}

static void announce(const struct panel_object *object, const char *interface)
{
    const char *names[ELEMENTSOF(properties) + 1] = {0};
    size_t n_names = 0;

    for (size_t i = 0; i < ELEMENTSOF(properties); i++)
        if (object->unannounced & properties[i].change && streq(properties[i].interface, interface))
            names[n_names++] = properties[i].property;
    if (n_names > 0)
        sd_bus_emit_properties_changed_strv(object->objects->connection.bus, object->path,
                                            interface, (char **)names);
}

static void on_announce(void *userdata)
{
    struct objects *objects = userdata;

    if (has_name(objects) && !can_signal(objects)) {
        throttle_request(&objects->announce);
        return;
    }
    for (struct panel_object *item = objects->items; item < objects->items + PANELS_MAX; item++) {
        if (item->unannounced && has_name(objects)) {
            announce(item, PANEL_INTERFACE);
            announce(item, INPUT_INTERFACE);
        }
        item->unannounced = 0;
    }
}

static bool is_watched(struct panel_listener *listener, const struct panel *panel)
{
    return clients_watch(&((struct objects *)listener)->clients, panel);
}

static void on_changed(struct panel_listener *listener, struct panel *panel, unsigned changes)
{
    struct panel_object *object = object_of(listener, panel);
    struct objects *objects = object->objects;

    if (changes & CHANGED_STATE)
        objects->on_status(objects);
    if (has_name(objects)) {
        object->unannounced |= changes;
        stall_note_traffic(&objects->connection.stall);
        throttle_request(&objects->announce);
    }
}

static void emit(const struct panel_object *object, const char *interface, const char *member,
                 const char *types, ...)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *signal = NULL;
    struct connection *connection = &object->objects->connection;
    va_list arguments;

    stall_note_traffic(&connection->stall);
    if (!can_signal(object->objects) ||
        sd_bus_message_new_signal(connection->bus, &signal, object->path, interface, member) < 0)
        return;
    va_start(arguments, types);
    if (sd_bus_message_appendv(signal, types, arguments) >= 0)
        sd_bus_send(connection->bus, signal, NULL);
    va_end(arguments);
}

static void on_key(struct panel_listener *listener, struct panel *panel, const char *name,
                   const char *action, uint64_t usec)
{
    emit(object_of(listener, panel), INPUT_INTERFACE, "Key", "sst", name, action, usec);
}

static void on_switched(struct panel_listener *listener, struct panel *panel, const char *name,
                        bool on, uint64_t usec)
{
    emit(object_of(listener, panel), INPUT_INTERFACE, "Switch", "sbt", name, on, usec);
}

static void on_turned(struct panel_listener *listener, struct panel *panel, const char *name,
                      int detents, uint64_t usec)
{
    emit(object_of(listener, panel), INPUT_INTERFACE, "Turn", "sit", name, detents, usec);
}

static void on_run(struct panel_listener *listener, struct panel *panel, const char *setting,
                   const char *value)
{
    emit(object_of(listener, panel), PANEL_INTERFACE, "Run", "s", setting);
    if (value)
        emit(object_of(listener, panel), PANEL_INTERFACE, "RunWithValue", "ss", setting, value);
}

static bool can_run(struct panel_listener *listener)
{
    const struct objects *objects = (const struct objects *)listener;

    return objects->commands_are_run && can_signal(objects);
}

static bool on_timer_ended(struct panel_listener *listener, struct panel *panel, const char *layer)
{
    struct panel_object *object = object_of(listener, panel);

    emit(object, PANEL_INTERFACE, "TimerDone", "s", layer);
    return has_name(object->objects);
}

static void on_progressed(struct panel_listener *listener, struct panel *panel)
{
    calls_answer(&((struct objects *)listener)->calls, panel);
}

static void on_started(struct panel_listener *listener)
{
    struct objects *objects = (struct objects *)listener;

    calls_answer(&objects->calls, NULL);
    connection_start(&objects->connection);
}

static void on_added(struct panel_listener *listener, struct panel *panel)
{
    struct panel_object *object = object_of(listener, panel);

    if (can_signal(object->objects))
        sd_bus_emit_object_added(object->objects->connection.bus, object->path);
}

static void on_removing(struct panel_listener *listener, struct panel *panel,
                        struct panel *successor)
{
    struct panel_object *object = object_of(listener, panel);

    calls_hand_over(&object->objects->calls, panel, successor);
    if (can_signal(object->objects))
        sd_bus_emit_object_removed(object->objects->connection.bus, object->path);
    *object = (struct panel_object){0};
}

void signals_init(struct objects *objects)
{
    objects->listener = (struct panel_listener){
        .added = on_added,
        .removing = on_removing,
        .started = on_started,
        .changed = on_changed,
        .is_watched = is_watched,
        .progressed = on_progressed,
        .key = on_key,
        .switched = on_switched,
        .turned = on_turned,
        .run = on_run,
        .can_run = can_run,
        .timer_ended = on_timer_ended,
    };
    throttle_init(&objects->announce, ANNOUNCE_INTERVAL_US, on_announce, objects);
}

void signals_done(struct objects *objects)
{
    throttle_done(&objects->announce);
}
