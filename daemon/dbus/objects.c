// SPDX-License-Identifier: MIT
/* Which object is where, and the manager's own. */
#include "common/alloc.h"
#include "dbus/service.h"

int bus_error(sd_bus_error *error, int code, const char *message)
{
    const char *name = protocol_errors[0].name;

    for (size_t i = 0; i < ELEMENTSOF(protocol_errors); i++)
        if (protocol_errors[i].code == -code)
            name = protocol_errors[i].name;
    return sd_bus_error_set(error, name, message);
}

void panel_path(const struct panel *panel, char path[PANEL_PATH_SIZE])
{
    _Static_assert(NAME_SIZE == PANEL_NAME_MAX + 1, "every name fits its path");
    panel_path_of(panel->config->name, path);
}

struct panel *panel_at_path(const struct service *service, const char *path)
{
    char own[PANEL_PATH_SIZE];

    LIST_FOR_EACH (panel, service->manager->panels) {
        panel_path(panel, own);
        if (strcaseeq(path, own) || streq(path, DEFAULT_PANEL_PATH))
            return panel;
    }
    return NULL;
}

static int find_panel(sd_bus *bus, const char *path, const char *interface, void *userdata,
                      void **ret, sd_bus_error *error)
{
    *ret = panel_at_path(userdata, path);
    return *ret != NULL;
}

static int list_panels(sd_bus *bus, const char *prefix, void *userdata, char ***ret,
                       sd_bus_error *error)
{
    char **paths = *ret = NEW(char *, PANELS_MAX + 1);

    LIST_FOR_EACH (panel, ((struct service *)userdata)->manager->panels) {
        *paths = NEW(char, PANEL_PATH_SIZE);
        panel_path(panel, *paths++);
    }
    return 0;
}

int service_reload(struct service *service, char **ret_errors)
{
    int r = manager_reload(service->manager, ret_errors);

    if (r == 0 && service->has_name)
        sd_bus_emit_properties_changed(service->bus, MANAGER_PATH, MANAGER_INTERFACE, "Panels",
                                       NULL);
    service->on_status(service);
    return r;
}

static METHOD(reload)
{
    _cleanup_free_ char *errors = NULL;
    int r = service_reload(userdata, &errors);

    return r < 0 ? bus_error(error, r, errors) : sd_bus_reply_method_return(message, NULL);
}

static PROPERTY(get_version)
{
    return sd_bus_message_append(message, "s", PROJECT_VERSION);
}

static PROPERTY(get_panels)
{
    sd_bus_message_open_container(message, 'a', "s");
    LIST_FOR_EACH (panel, ((struct service *)userdata)->manager->panels)
        sd_bus_message_append(message, "s", panel->config->name);
    return sd_bus_message_close_container(message);
}

const sd_bus_vtable manager_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD("Reload", NULL, NULL, reload, OPEN),
    SD_BUS_PROPERTY("Version", "s", get_version, 0, CONSTANT),
    SD_BUS_PROPERTY("Panels", "as", get_panels, 0, SIGNALLED),
    SD_BUS_VTABLE_END,
};

int objects_add(struct service *service)
{
    sd_bus *bus = service->bus;
    int r = sd_bus_add_object_manager(bus, NULL, MANAGER_PATH);

    if (r >= 0)
        r = sd_bus_add_object_vtable(bus, NULL, MANAGER_PATH, MANAGER_INTERFACE, manager_vtable,
                                     service);
    if (r >= 0)
        r = sd_bus_add_object_vtable(bus, NULL, "/org/freedesktop/LogControl1",
                                     "org.freedesktop.LogControl1", log_control_vtable, NULL);
    if (r >= 0)
        r = sd_bus_add_node_enumerator(bus, NULL, PANEL_PATH, list_panels, service);
    if (r >= 0)
        r = sd_bus_add_fallback_vtable(bus, NULL, PANEL_PATH, PANEL_INTERFACE, panel_vtable,
                                       find_panel, service);
    if (r >= 0)
        r = sd_bus_add_fallback_vtable(bus, NULL, PANEL_PATH, INPUT_INTERFACE, input_vtable,
                                       find_panel, service);
    if (r >= 0 && service->manager->sim)
        r = sd_bus_add_fallback_vtable(bus, NULL, PANEL_PATH, SIMULATOR_INTERFACE, simulator_vtable,
                                       find_panel, service);
    if (r >= 0)
        r = sd_bus_add_filter(bus, NULL, panel_filter_set, service);
    return r < 0 ? r : sd_bus_add_filter(bus, NULL, stall_filter, service);
}
