// SPDX-License-Identifier: MIT
#include "dbus/service.h"

#include "common/files.h"
#include "manager/manager.h"

/* A rejected reload is announced too, so that ledpanel-actions reads the same files. */
static int announce_reload(struct objects *objects, int result)
{
    if (result == -EINPROGRESS)
        return result;
    if (objects->connection.state == CONNECTION_NAMED)
        sd_bus_emit_properties_changed(objects->connection.bus, MANAGER_PATH, MANAGER_INTERFACE,
                                       "Panels", NULL);
    objects->on_status(objects);
    return result;
}

void objects_reload(struct objects *objects)
{
    _cleanup_free_ char *errors = NULL;

    objects->is_reload_due =
        announce_reload(objects, manager_reload(objects->panels, &errors)) == -EINPROGRESS;
}

void objects_end_trial(struct objects *objects)
{
    _cleanup_free_ char *errors = NULL;

    objects->trial_client = NULL;
    objects->is_reload_due = manager_try(objects->panels, "", &errors) == -EINPROGRESS;
    announce_reload(objects, 0);
}

void objects_resume_reloads(struct objects *objects)
{
    /* The bus dispatches each call again. One from a lost connection can no longer be answered. */
    for (unsigned i = 0; i < objects->n_postponed; i++) {
        sd_bus_message *message = objects->postponed[i];

        if (sd_bus_message_get_bus(message) != objects->connection.bus ||
            sd_bus_enqueue_for_read(objects->connection.bus, message) < 0)
            objects->is_reload_due |= sd_bus_message_is_method_call(message, NULL, "Reload") > 0;
        sd_bus_message_unref(message);
    }
    objects->n_postponed = 0;
    if (objects->is_reload_due)
        objects_reload(objects);
}

void objects_drop_reloads(struct objects *objects)
{
    while (objects->n_postponed > 0)
        sd_bus_message_unref(objects->postponed[--objects->n_postponed]);
}

void objects_drop_trial_of(struct objects *objects, const struct client *client)
{
    _cleanup_(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
    unsigned n_kept = 0;

    bus_error(&error, -EBUSY, "a later trial has replaced this one while its font was loaded");
    for (unsigned i = 0; i < objects->n_postponed; i++) {
        sd_bus_message *message = objects->postponed[i];

        if (sd_bus_message_is_method_call(message, NULL, "TrySection") > 0 &&
            streq(sd_bus_message_get_sender(message) ?: "", client->name)) {
            sd_bus_reply_method_error(message, &error);
            sd_bus_message_unref(message);
        } else {
            objects->postponed[n_kept++] = message;
        }
    }
    objects->n_postponed = n_kept;
}

static int answer_reload(struct objects *objects, sd_bus_message *message, int result,
                         const char *errors, sd_bus_error *error)
{
    /* The files have been read, so an earlier request must not read them again later. */
    if (result >= 0)
        objects->is_reload_due = false;
    if (result != -EINPROGRESS)
        return result < 0 ? bus_error(error, result, errors)
                          : calls_finish_reload(&objects->calls, message);
    if (objects->n_postponed == POSTPONED_MAX)
        return bus_error(error, -E2BIG, "too many reloads are waiting for a font to be loaded");
    objects->postponed[objects->n_postponed++] = sd_bus_message_ref(message);
    return 1;
}

static METHOD(try_section)
{
    _cleanup_free_ char *errors = NULL;
    struct objects *objects = userdata;
    struct client *client;
    struct reason why;
    const char *section;
    int r = sd_bus_message_read(message, "s", &section);

    /* A section can drive any line. On a session bus, every client is the daemon's own user. */
    if (r >= 0 && !objects->connection.user_bus)
        r = connection_check_privilege(&objects->connection, "try a section", error);
    if (r < 0)
        return r;
    if (strlen(section) > TEXT_FILE_MAX)
        return bus_error(error, -E2BIG, "a section has at most 1 MiB");
    r = clients_get(&objects->clients, message, &client, &why);
    if (r < 0)
        return bus_error(error, r, why.text);
    if (objects->trial_client && objects->trial_client != client)
        return bus_error(error, -E2BIG,
                         "another client is trying a section; is setup running twice?");

    objects_drop_trial_of(objects, client);
    r = announce_reload(objects, manager_try(objects->panels, section, &errors));
    objects->trial_client = objects->panels->trial ? client : NULL;
    return answer_reload(objects, message, r, errors, error);
}

static METHOD(reload)
{
    _cleanup_free_ char *errors = NULL;
    struct objects *objects = userdata;
    int r = announce_reload(objects, manager_reload(objects->panels, &errors));

    return answer_reload(objects, message, r, errors, error);
}

static PROPERTY(get_version)
{
    return sd_bus_message_append(message, "s", PROJECT_VERSION);
}

static PROPERTY(get_simulated)
{
    return sd_bus_message_append(message, "b",
                                 ((struct objects *)userdata)->extension.vtable != NULL);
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
    SD_BUS_METHOD_WITH_ARGS("TrySection", SD_BUS_ARGS("s", section), SD_BUS_NO_RESULT, try_section,
                            OPEN),
    SD_BUS_PROPERTY("Simulated", "b", get_simulated, 0, CONSTANT),
    SD_BUS_PROPERTY("Version", "s", get_version, 0, CONSTANT),
    SD_BUS_PROPERTY("Panels", "as", get_panels, 0, SIGNALLED),
    SD_BUS_VTABLE_END,
};
