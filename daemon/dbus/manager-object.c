// SPDX-License-Identifier: MIT
#include "dbus/manager-object.h"

#include "panel/manager.h"

int objects_reload(struct objects *objects, char **ret_errors)
{
    int r = manager_reload(objects->panels, ret_errors);

    if (r == 0 && objects->connection.state == CONNECTION_NAMED)
        sd_bus_emit_properties_changed(objects->connection.bus, MANAGER_PATH, MANAGER_INTERFACE,
                                       "Panels", NULL);
    objects->on_status(objects);
    return r;
}

static METHOD(reload)
{
    _cleanup_free_ char *errors = NULL;
    int r = objects_reload(userdata, &errors);

    return r < 0 ? bus_error(error, r, errors) : sd_bus_reply_method_return(message, NULL);
}

static PROPERTY(get_version)
{
    return sd_bus_message_append(message, "s", PROJECT_VERSION);
}

static PROPERTY(get_panels)
{
    sd_bus_message_open_container(message, 'a', "s");
    FOR_EACH_PANEL (panel, ((struct objects *)userdata)->panels)
        sd_bus_message_append(message, "s", panel_config(panel)->name);
    return sd_bus_message_close_container(message);
}

const sd_bus_vtable manager_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD("Reload", NULL, NULL, reload, OPEN),
    SD_BUS_PROPERTY("Version", "s", get_version, 0, CONSTANT),
    SD_BUS_PROPERTY("Panels", "as", get_panels, 0, SIGNALLED),
    SD_BUS_VTABLE_END,
};
