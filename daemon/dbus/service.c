// SPDX-License-Identifier: MIT
#include "dbus/service.h"

#include "common/alloc.h"
#include "dbus/private.h"

static int find_panel(sd_bus *bus, const char *path, const char *interface, void *userdata,
                      void **ret, sd_bus_error *error)
{
    *ret = object_at_path(userdata, path);
    return *ret != NULL;
}

static int list_panels(sd_bus *bus, const char *prefix, void *userdata, char ***ret,
                       sd_bus_error *error)
{
    struct objects *objects = userdata;
    char **paths = *ret = NEW(char *, PANELS_MAX + 1);

    FOR_EACH_PANEL (panel, objects->panels)
        *paths++ = xstrdup(object_of_panel(objects, panel)->path);
    return 0;
}

static int on_opened(void *userdata)
{
    struct objects *objects = userdata;
    sd_bus *bus = objects->connection.bus;
    const struct extension interfaces[] = {
        {PANEL_INTERFACE, panel_vtable, NULL},
        {INPUT_INTERFACE, input_vtable, NULL},
        objects->extension,
    };
    int r = sd_bus_add_object_manager(bus, NULL, MANAGER_PATH);

    /* Calls that arrived on an earlier connection cannot be answered on this one. */
    calls_drop(&objects->calls, NULL);
    if (r >= 0)
        r = sd_bus_add_object_vtable(bus, NULL, MANAGER_PATH, MANAGER_INTERFACE, manager_vtable,
                                     objects);
    if (r >= 0)
        r = sd_bus_add_object_vtable(bus, NULL, "/org/freedesktop/LogControl1",
                                     "org.freedesktop.LogControl1", log_control_vtable,
                                     &objects->connection);
    if (r >= 0)
        r = sd_bus_add_node_enumerator(bus, NULL, PANEL_PATH, list_panels, objects);
    for (size_t i = 0; r >= 0 && i < ELEMENTSOF(interfaces) && interfaces[i].vtable; i++)
        r = sd_bus_add_fallback_vtable(bus, NULL, PANEL_PATH, interfaces[i].interface,
                                       interfaces[i].vtable, find_panel, objects);
    if (r >= 0)
        r = other_services_monitor(objects);
    return r < 0 ? r : sd_bus_add_filter(bus, NULL, panel_filter_set, objects);
}

static void on_connection_changed(void *userdata)
{
    struct objects *objects = userdata;

    if (objects->connection.state == CONNECTION_LOST) {
        clients_drop_all(&objects->clients);
    } else if (objects->connection.state == CONNECTION_NAMED) {
        clients_follow_on(&objects->clients, objects->connection.bus);
        /* A timer may have ended while there was no bus to signal it on. */
        panels_update(objects->panels);
    }
    objects->on_status(objects);
}

static void on_client_leaving(void *userdata, struct client *client)
{
    struct objects *objects = userdata;

    calls_drop(&objects->calls, client);
    objects_drop_trial_of(objects, client);
    if (client == objects->trial_client)
        objects_end_trial(objects);
}

static void on_font_loaded(struct panel_listener *listener)
{
    objects_resume_reloads((struct objects *)listener);
}

void service_init(struct objects *objects, bool user_bus)
{
    objects->connection = (struct connection){
        .user_bus = user_bus,
        .opened = on_opened,
        .changed = on_connection_changed,
        .userdata = objects,
    };
    objects->clients = (struct clients){
        .panels = objects->panels, .leaving = on_client_leaving, .userdata = objects};
    connection_init(&objects->connection);
    calls_init(&objects->calls, &objects->clients);
    signals_init(objects);
    objects->listener.font_loaded = on_font_loaded;
    other_services_init(objects);
}

void service_done(struct objects *objects)
{
    objects->trial_client = NULL; /* the panels have stopped, and must not start again */
    calls_answer(&objects->calls, NULL);
    objects_drop_reloads(objects);
    clients_drop_all(&objects->clients);
    connection_done(&objects->connection);
    calls_done(&objects->calls);
    signals_done(objects);
    other_services_done(objects);
}
