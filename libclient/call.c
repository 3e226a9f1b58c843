// SPDX-License-Identifier: MIT
/* Method calls, and their failures in words that say what to do next. */
#include <stdarg.h>
#include <stdio.h>

#include "private.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

static int no_such_panel(struct ledpanel *panel)
{
    const char *const *names = NULL;
    char known[2200] = "";
    int n_names = ledpanel_list(panel, &names);

    if (n_names < 0)
        return n_names;
    if (n_names == 0)
        return fail(panel, -ENODEV,
                    "no panel is configured; describe yours in " SYSCONFDIR "/ledpaneld.conf (see "
                    "ledpaneld.conf(5)), then run: ledpanelctl reload");
    for (int i = 0; i < n_names; i++)
        snprintf(known + strlen(known), sizeof(known) - strlen(known), "%s%s", i ? ", " : "",
                 names[i]);
    return fail(panel, -ENODEV, "there is no panel '%.40s'; the panels are: %s",
                panel->name ?: "default", known);
}

static int explain(struct ledpanel *panel, sd_bus_message *request, const sd_bus_error *error)
{
    for (size_t i = 0; i < sizeof(protocol_errors) / sizeof(protocol_errors[0]); i++)
        if (equal(error->name, protocol_errors[i].name))
            return fail(panel, -protocol_errors[i].code, "%s", error->message ?: error->name);

    if (sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        return fail(panel, -ECONNREFUSED, "ledpaneld is not running on the %s",
                    panel->bus_type == LEDPANEL_BUS_USER
                        ? "session bus; start it with: ledpaneld --user"
                        : "system bus; start it with: sudo systemctl start ledpaneld");
    if (sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED))
        return fail(panel, -EACCES,
                    "access is for root and the group 'ledpanel'; join it with: sudo usermod -aG "
                    "ledpanel $USER, then log in again");
    if (sd_bus_error_has_name(error, SD_BUS_ERROR_UNKNOWN_OBJECT) &&
        !equal(sd_bus_message_get_path(request), MANAGER_PATH))
        return no_such_panel(panel);
    if (sd_bus_error_has_names(error, SD_BUS_ERROR_UNKNOWN_METHOD,
                               SD_BUS_ERROR_UNKNOWN_INTERFACE) &&
        equal(sd_bus_message_get_interface(request), SIMULATOR_INTERFACE))
        return fail(panel, -EOPNOTSUPP,
                    "the panel is not simulated; that takes ledpaneld --simulate");
    return fail(panel, -sd_bus_error_get_errno(error), "no answer from ledpaneld (%s)%s",
                error->message ?: error->name,
                panel->bus_type == LEDPANEL_BUS_USER ? "" : "; see: systemctl status ledpaneld");
}

int call_new(struct ledpanel *panel, const char *interface, const char *member,
             sd_bus_message **ret)
{
    bool to_manager = equal(interface, MANAGER_INTERFACE);
    char path[PANEL_PATH_SIZE] = DEFAULT_PANEL_PATH;
    int r = connect_bus(panel);

    if (r < 0)
        return r;
    if (panel->name && !to_manager) {
        size_t length = strspn(panel->name, NAME_CHARACTERS);

        if (panel->name[length] || length > PANEL_NAME_MAX)
            return no_such_panel(panel);
        panel_path_of(panel->name, path);
    }
    r = sd_bus_message_new_method_call(panel->bus, ret, BUS_NAME, to_manager ? MANAGER_PATH : path,
                                       interface, member);
    /* A program that looks after each change would restart a daemon that was stopped on purpose. */
    if (r >= 0 && panel->wanted && equal(member, "GetAll"))
        r = sd_bus_message_set_auto_start(*ret, false);
    return r < 0 ? fail(panel, r, "cannot make a message: %s", strerror(-r)) : 0;
}

int call_send(struct ledpanel *panel, sd_bus_message *request, int appended,
              sd_bus_message **ret_reply)
{
    __attribute__((cleanup(sd_bus_error_free))) sd_bus_error error = SD_BUS_ERROR_NULL;

    if (appended < 0)
        return fail(panel, appended, "%s",
                    appended == -EINVAL ? "the text is not UTF-8" : strerror(-appended));

    int r = sd_bus_call(panel->bus, request, 0, &error, ret_reply);
    subscription_set_alarm(panel);
    return r < 0 ? explain(panel, request, &error) : 0;
}

int call(struct ledpanel *panel, sd_bus_message **ret_reply, const char *interface,
         const char *member, const char *types, ...)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    va_list arguments;
    int r = call_new(panel, interface, member, &request);

    if (r < 0)
        return r;
    va_start(arguments, types);
    r = sd_bus_message_appendv(request, types, arguments);
    va_end(arguments);
    return call_send(panel, request, r, ret_reply);
}
