// SPDX-License-Identifier: MIT
/* The names that the daemon and its clients have in common. */
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-bus.h>

#define CONFIG_PATH SYSCONFDIR "/ledpaneld.conf"
#define DAEMON_USER "ledpaneld"
#define CLIENT_GROUP "ledpanel"

#define BUS_NAME "org.ledpanel1"
#define ACTIONS_BUS_NAME BUS_NAME ".Actions"
#define MANAGER_PATH "/org/ledpanel1"
#define PANEL_PATH MANAGER_PATH "/panel"
#define DEFAULT_PANEL_PATH PANEL_PATH "/_default"
#define MANAGER_INTERFACE BUS_NAME ".Manager"
#define PANEL_INTERFACE BUS_NAME ".Panel"
#define INPUT_INTERFACE BUS_NAME ".Input"
#define SIMULATOR_INTERFACE BUS_NAME ".Simulator"
#define PROPERTIES_INTERFACE "org.freedesktop.DBus.Properties"
#define BUS_DRIVER "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus"
#define OWNER_MATCH(name) \
    "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" name "'"

/*
 * A match rule does not filter messages that are addressed to us. Only the bus can have this
 * sender.
 */
static inline bool is_from_bus(sd_bus_message *message)
{
    return strcmp(sd_bus_message_get_sender(message) ?: "", "org.freedesktop.DBus") == 0;
}

static const struct protocol_error {
    const char *name;
    int code;
} protocol_errors[] = {
    {BUS_NAME ".Error.InvalidArgument", EINVAL},  {BUS_NAME ".Error.OutOfRange", ERANGE},
    {BUS_NAME ".Error.DoesNotFit", EMSGSIZE},     {BUS_NAME ".Error.NotFound", ENOENT},
    {BUS_NAME ".Error.NotSupported", EOPNOTSUPP}, {BUS_NAME ".Error.LimitExceeded", E2BIG},
    {BUS_NAME ".Error.Offline", EHOSTDOWN},       {BUS_NAME ".Error.BadConfiguration", EBADMSG},
    {BUS_NAME ".Error.PanelGone", ENODEV},        {BUS_NAME ".Error.Busy", EBUSY},
};

/* The layers of notifications have names such as "(notification 7)". */
#define NOTIFICATION_PREFIX "(notification "

#define FRAMES_MAX 256
#define FRAME_MS_MIN 10

#define PANEL_NAME_MAX 32
#define PANEL_PATH_SIZE (sizeof(PANEL_PATH "/") + PANEL_NAME_MAX)

static inline void panel_path_of(const char *name, char path[PANEL_PATH_SIZE])
{
    snprintf(path, PANEL_PATH_SIZE, PANEL_PATH "/%s", name);
    for (char *dash = path; (dash = strchr(dash, '-'));)
        *dash = '_';
}
