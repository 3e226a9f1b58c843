// SPDX-License-Identifier: MIT
/* What panels tell the bus. */
#include <stdarg.h>

#include "dbus/service.h"

/* Changes of properties merge within this time, so a flood of calls is no flood of signals. */
#define ANNOUNCE_INTERVAL_US (20 * USEC_PER_MSEC)

/* sd-bus queues what the bus does not take. Past this, new signals wait or are dropped. */
#define QUEUE_MAX 1024

static const struct {
    unsigned change;
    const char *interface, *property;
} properties[] = {
    {CHANGED_STATE, PANEL_INTERFACE, "State"},
    {CHANGED_STATE, PANEL_INTERFACE, "Problem"},
    {CHANGED_LAYERS, PANEL_INTERFACE, "Layers"},
    {CHANGED_BRIGHTNESS, PANEL_INTERFACE, "Brightness"},
    {CHANGED_ENABLED, PANEL_INTERFACE, "Enabled"},
    {CHANGED_INDICATORS, PANEL_INTERFACE, "Indicators"},
    {CHANGED_PWMS, PANEL_INTERFACE, "Pwms"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Text"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Segments"},
    {CHANGED_FRAME, PANEL_INTERFACE, "Lit"},
    {CHANGED_PRESSED, INPUT_INTERFACE, "Pressed"},
    {CHANGED_SWITCHES, INPUT_INTERFACE, "Switches"},
};

/* The policy that keeps signals private goes by the service's name, so none is sent without it. */
static bool can_signal(const struct service *service)
{
    uint64_t n_queued;

    return service->has_name && sd_bus_get_n_queued_write(service->bus, &n_queued) >= 0 &&
           n_queued < QUEUE_MAX;
}

static void announce(struct service *service, const struct panel *panel, const char *interface)
{
    const char *names[ELEMENTSOF(properties) + 1] = {0};
    char path[PANEL_PATH_SIZE];
    size_t n_names = 0;

    for (size_t i = 0; i < ELEMENTSOF(properties); i++)
        if (panel->unannounced & properties[i].change && streq(properties[i].interface, interface))
            names[n_names++] = properties[i].property;
    panel_path(panel, path);
    if (n_names > 0)
        sd_bus_emit_properties_changed_strv(service->bus, path, interface, (char **)names);
}

static void on_announce(void *userdata)
{
    struct service *service = userdata;

    if (service->has_name && !can_signal(service)) {
        throttle_request(&service->announce);
        return;
    }
    LIST_FOR_EACH (panel, service->manager->panels) {
        if (service->has_name) {
            announce(service, panel, PANEL_INTERFACE);
            announce(service, panel, INPUT_INTERFACE);
        }
        panel->unannounced = 0;
    }
}

static void on_changed(struct panel_listener *listener, struct panel *panel, unsigned changes)
{
    struct service *service = service_of(panel);

    if (changes & CHANGED_STATE)
        service->on_status(service);
    if (changes == CHANGED_ANIMATION) {
        changes = 0;
        LIST_FOR_EACH (client, service->clients)
            changes |= client_watches(client, panel) ? CHANGED_FRAME : 0;
    }
    if (changes && service->has_name) {
        panel->unannounced |= changes;
        stall_note_traffic(service);
        throttle_request(&service->announce);
    }
}

static void emit(const struct panel *panel, const char *interface, const char *member,
                 const char *types, ...)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *signal = NULL;
    struct service *service = service_of(panel);
    char path[PANEL_PATH_SIZE];
    va_list arguments;

    panel_path(panel, path);
    stall_note_traffic(service);
    if (!can_signal(service) ||
        sd_bus_message_new_signal(service->bus, &signal, path, interface, member) < 0)
        return;
    va_start(arguments, types);
    if (sd_bus_message_appendv(signal, types, arguments) >= 0)
        sd_bus_send(service->bus, signal, NULL);
    va_end(arguments);
}

static void on_key(struct panel_listener *listener, struct panel *panel, const char *name,
                   const char *action, uint64_t usec)
{
    emit(panel, INPUT_INTERFACE, "Key", "sst", name, action, usec);
}

static void on_switched(struct panel_listener *listener, struct panel *panel, const char *name,
                        bool on, uint64_t usec)
{
    emit(panel, INPUT_INTERFACE, "Switch", "sbt", name, on, usec);
}

static void on_turned(struct panel_listener *listener, struct panel *panel, const char *name,
                      int detents, uint64_t usec)
{
    emit(panel, INPUT_INTERFACE, "Turn", "sit", name, detents, usec);
}

static bool on_timer_ended(struct panel_listener *listener, struct panel *panel, const char *layer)
{
    emit(panel, PANEL_INTERFACE, "TimerDone", "s", layer);
    return service_of(panel)->has_name;
}

static void on_progressed(struct panel_listener *listener, struct panel *panel)
{
    calls_answer(service_of(panel), panel, false);
}

static void emit_object(const struct panel *panel, int (*emit_change)(sd_bus *, const char *))
{
    char path[PANEL_PATH_SIZE];

    panel_path(panel, path);
    if (can_signal(service_of(panel)))
        emit_change(service_of(panel)->bus, path);
}

static void on_added(struct panel_listener *listener, struct panel *panel)
{
    emit_object(panel, sd_bus_emit_object_added);
}

static void on_removing(struct panel_listener *listener, struct panel *panel)
{
    calls_answer(service_of(panel), panel, true);
    emit_object(panel, sd_bus_emit_object_removed);
}

void signals_init(struct service *service)
{
    service->listener = (struct panel_listener){
        .added = on_added,
        .removing = on_removing,
        .changed = on_changed,
        .progressed = on_progressed,
        .key = on_key,
        .switched = on_switched,
        .turned = on_turned,
        .timer_ended = on_timer_ended,
    };
    throttle_init(&service->announce, ANNOUNCE_INTERVAL_US, on_announce, service);
}
