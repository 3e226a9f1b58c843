// SPDX-License-Identifier: MIT
/* Makes method calls, and turns their failures into messages that suggest a fix. */
#include <stdarg.h>

#include "common/nearest.h"
#include "common/remedies.h"
#include "private.h"

int fail_denied(struct ledpanel *panel)
{
    return fail(panel, -EACCES,
                "access is limited to root and the group 'ledpanel'; join it with: " SUDO "usermod "
                "-aG ledpanel $USER, then log in again");
}

static int explain(struct ledpanel *panel, const sd_bus_error *error)
{
    bool user_bus = panel->connection.user_bus;

    for (size_t i = 0; i < ELEMENTSOF(protocol_errors); i++)
        if (equal(error->name, protocol_errors[i].name))
            return fail(panel, -protocol_errors[i].code, "%s", error->message ?: error->name);

    if (sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        return fail(panel, -ECONNREFUSED, "ledpaneld is not running on the %s",
                    user_bus ? "session bus; start it with: ledpaneld --user"
                             : "system bus; start it with: " SUDO "systemctl start " UNIT);
    if (sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED))
        return fail_denied(panel);
    return fail(panel, -sd_bus_error_get_errno(error), "no reply from ledpaneld (%s)%s",
                error->message ?: error->name, user_bus ? "" : "; see: systemctl status " UNIT);
}

static int connect_for_call(struct ledpanel *panel)
{
    bool user_bus = panel->connection.user_bus;
    int r = connection_prepare_call(&panel->connection);

    if (r >= 0)
        return 0;
    return fail(panel, -ECONNREFUSED, "cannot connect to the %s bus (%s); %s",
                user_bus ? "session" : "system",
                r == -ENOMEDIUM ? "it has no address" : strerror(-r),
                user_bus ? "is DBUS_SESSION_BUS_ADDRESS set?" : "is D-Bus running?");
}

/* Returns the number of panels. The caller frees *ret with free_names(). */
static int fetch_names(struct ledpanel *panel, char ***ret)
{
    _cleanup_(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
    _cleanup_message_ sd_bus_message *request = NULL, *reply = NULL;
    int count = 0, r = connect_for_call(panel);

    if (r < 0)
        return r;

    sd_bus *bus = panel->connection.bus;
    r = sd_bus_message_new_method_call(bus, &request, BUS_NAME, MANAGER_PATH, PROPERTIES_INTERFACE,
                                       "Get");
    if (r >= 0)
        r = sd_bus_message_append(request, "ss", MANAGER_INTERFACE, "Panels");
    if (r >= 0 && panel->connection.wanted & LEDPANEL_WANT_NO_START)
        r = sd_bus_message_set_auto_start(request, false);
    if (r >= 0)
        r = sd_bus_call(bus, request, 0, &error, &reply);
    connection_update_poller(&panel->connection);
    if (r >= 0)
        r = sd_bus_message_enter_container(reply, 'v', "as");
    if (r >= 0)
        r = sd_bus_message_read_strv(reply, ret);
    if (r < 0) {
        if (!sd_bus_error_is_set(&error))
            sd_bus_error_set_errno(&error, r);
        return explain(panel, &error);
    }
    while (*ret && (*ret)[count])
        count++;
    return count;
}

int ledpanel_list(struct ledpanel *panel, const char *const **ret_names)
{
    char **names = NULL;
    int count = fetch_names(panel, &names);

    if (count >= 0) {
        free_names(panel->names);
        panel->names = names;
        *ret_names = (const char *const *)names;
    }
    return count;
}

static int no_such_panel(struct ledpanel *panel, const char *name)
{
    char known[2200] = "", **names = NULL;
    struct nearest nearest = {.word = name ?: "default"};
    int n_names = fetch_names(panel, &names);

    for (int i = 0; i < n_names && names; i++) {
        snprintf(known + strlen(known), sizeof(known) - strlen(known), "%s%s", i ? ", " : "",
                 names[i]);
        nearest_consider(&nearest, names[i]);
    }
    if (n_names == 0)
        fail(panel, -ENODEV,
             "no panel is configured; run '" SUDO "ledpanelctl setup', or describe yours "
             "in " CONFIG_PATH " (see ledpaneld.conf(5)) and run: ledpanelctl reload");
    else if (n_names > 0)
        fail(panel, -ENODEV, "there is no panel '%.40s'%s; the panels are: %s", nearest.word,
             nearest_hint(&nearest, ""), known);
    free_names(names);
    return n_names < 0 ? n_names : -ENODEV;
}

int call_new(struct ledpanel *panel, const char *name, const char *interface, const char *member,
             sd_bus_message **ret)
{
    char path[PANEL_PATH_SIZE] = MANAGER_PATH;

    if (!equal(interface, MANAGER_INTERFACE) && !path_for_name(name, path))
        return no_such_panel(panel, name);

    int r = connect_for_call(panel);
    if (r < 0)
        return r;
    r = sd_bus_message_new_method_call(panel->connection.bus, ret, BUS_NAME, path, interface,
                                       member);
    /*
     * Auto-start is disabled, so that a subscriber that reads the state after each change does not
     * restart a daemon that has just been stopped.
     */
    if (r >= 0 && panel->connection.wanted && startswith(member, "Get"))
        r = sd_bus_message_set_auto_start(*ret, false);
    return r < 0 ? fail(panel, r, "cannot create a message: %s", strerror(-r)) : 0;
}

int call_send(struct ledpanel *panel, const char *name, sd_bus_message *request, int appended,
              sd_bus_message **ret_reply)
{
    _cleanup_(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;

    if (appended < 0)
        return fail(panel, appended, "%s",
                    appended == -EINVAL ? "the text is not UTF-8" : strerror(-appended));

    int r = sd_bus_call(panel->connection.bus, request, 0, &error, ret_reply);
    connection_update_poller(&panel->connection);
    if (r >= 0)
        return 0;
    if (sd_bus_error_has_name(&error, SD_BUS_ERROR_UNKNOWN_OBJECT))
        return no_such_panel(panel, name);
    if (sd_bus_error_has_names(&error, SD_BUS_ERROR_UNKNOWN_METHOD, SD_BUS_ERROR_UNKNOWN_INTERFACE))
        return fail(
            panel, -EOPNOTSUPP, "%s",
            equal(sd_bus_message_get_interface(request), SIMULATOR_INTERFACE)
                ? "the panel is not simulated; this needs ledpaneld --simulate"
                : "the running ledpaneld is too old for this request; restart or upgrade it");
    return explain(panel, &error);
}

int call(struct ledpanel *panel, sd_bus_message **ret_reply, const char *interface,
         const char *member, const char *types, ...)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    va_list arguments;
    int r = call_new(panel, panel->name, interface, member, &request);

    if (r < 0)
        return r;
    va_start(arguments, types);
    r = sd_bus_message_appendv(request, types, arguments);
    va_end(arguments);
    return call_send(panel, panel->name, request, r, ret_reply);
}
