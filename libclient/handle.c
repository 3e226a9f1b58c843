// SPDX-License-Identifier: MIT
/* The handle, its error message and its connection. */
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "private.h"

struct ledpanel *ledpanel_new(enum ledpanel_bus bus, const char *name)
{
    struct ledpanel *panel = malloc(sizeof(*panel));

    if (!panel)
        return NULL;
    *panel = (struct ledpanel){.bus_type = bus, .poll_fd = -1, .alarm_fd = -1};
    if (name && *name && !(panel->name = strdup(name))) {
        free(panel);
        return NULL;
    }
    return panel;
}

static void forget_names(struct ledpanel *panel)
{
    for (char **name = panel->names; name && *name; name++)
        free(*name);
    free(panel->names);
    panel->names = NULL;
}

void ledpanel_free(struct ledpanel *panel)
{
    if (!panel)
        return;
    sd_bus_message_unref(panel->signal);
    disconnect_bus(panel);
    if (panel->poll_fd >= 0)
        close(panel->poll_fd);
    if (panel->alarm_fd >= 0)
        close(panel->alarm_fd);
    forget_names(panel);
    free(panel->error);
    free(panel->name);
    free(panel);
}

const char *ledpanel_error(const struct ledpanel *panel)
{
    return !panel ? "out of memory" : panel->error ?: "";
}

int fail(struct ledpanel *panel, int error, const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    va_end(arguments);
    free(panel->error);
    panel->error = text;
    return error;
}

void disconnect_bus(struct ledpanel *panel)
{
    subscription_forget(panel);
    panel->bus = sd_bus_close_unref(panel->bus);
    panel->daemon_left = panel->n_held > 0;
    subscription_set_alarm(panel);
}

int connect_bus(struct ledpanel *panel)
{
    bool user = panel->bus_type == LEDPANEL_BUS_USER;

    if (panel->bus && sd_bus_is_open(panel->bus) > 0)
        return 0;
    disconnect_bus(panel);

    int r = user ? sd_bus_open_user(&panel->bus) : sd_bus_open_system(&panel->bus);
    if (r < 0)
        return fail(panel, -ECONNREFUSED, "cannot connect to the %s bus (%s); %s",
                    user ? "session" : "system",
                    r == -ENOMEDIUM ? "it has no address" : strerror(-r),
                    user ? "is DBUS_SESSION_BUS_ADDRESS set?" : "is D-Bus running?");
    subscription_connected(panel);
    return 0;
}

int ledpanel_list(struct ledpanel *panel, const char *const **ret_names)
{
    _cleanup_message_ sd_bus_message *request = NULL, *reply = NULL;
    int count = 0, r = connect_bus(panel);

    if (r < 0)
        return r;
    r = sd_bus_message_new_method_call(panel->bus, &request, BUS_NAME, MANAGER_PATH,
                                       PROPERTIES_INTERFACE, "Get");
    if (r >= 0)
        r = sd_bus_message_append(request, "ss", MANAGER_INTERFACE, "Panels");
    r = call_send(panel, request, r, &reply);
    if (r < 0)
        return r;

    forget_names(panel);
    if (sd_bus_message_enter_container(reply, 'v', "as") < 0 ||
        sd_bus_message_read_strv(reply, &panel->names) < 0)
        return fail(panel, -EPROTO, "the daemon's list of panels cannot be read");
    while (panel->names && panel->names[count])
        count++;
    *ret_names = (const char *const *)panel->names;
    return count;
}
