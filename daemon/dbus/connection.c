// SPDX-License-Identifier: MIT
#include "dbus/connection.h"

#include "common/log.h"

static void set_state(struct connection *connection, enum connection_state state)
{
    connection->state = state;
    stall_watch(&connection->stall, state == CONNECTION_NAMED ? connection->bus : NULL);
    if (state == CONNECTION_NAMED || state == CONNECTION_LOST)
        connection->changed(connection->userdata);
}

static void retry_later(struct connection *connection, const char *cause)
{
    if (!connection->has_warned)
        log_warning("No %s bus (%s); the panels keep running, and the daemon keeps trying",
                    connection->user_bus ? "session" : "system", cause);
    connection->has_warned = true;
    connection->backoff_us = next_backoff_us(connection->backoff_us);
    timer_set(&connection->retry, now_us(CLOCK_MONOTONIC) + connection->backoff_us);
    set_state(connection, CONNECTION_LOST);
}

static void on_stalled(void *userdata)
{
    struct connection *connection = userdata;

    log_warning("The D-Bus broker has stopped reading, most likely because a client is not reading "
                "its messages; reconnecting");
    connection->has_stalled = connection->has_warned = true;
    timer_set(&connection->retry, 0);
    set_state(connection, CONNECTION_STALLED);
}

static METHOD(on_any_message)
{
    if (sd_bus_message_is_method_call(message, NULL, NULL) > 0)
        stall_note_traffic(userdata);
    return 0;
}

static METHOD(on_disconnected)
{
    retry_later(userdata, "the connection was lost");
    return 0;
}

static METHOD(on_name_reply)
{
    const sd_bus_error *failure = sd_bus_message_get_error(message);
    struct connection *connection = userdata;
    uint32_t result = 0;

    if (failure && !sd_bus_error_has_name(failure, SD_BUS_ERROR_ACCESS_DENIED)) {
        retry_later(connection, failure->message ?: failure->name);
        return 0;
    }
    if (failure || sd_bus_message_read(message, "u", &result) < 0 || result != 1) {
        log_error(failure
                      ? "The bus policy does not let this user own " BUS_NAME BY_SYSTEM(
                            "; install the package, or try --user", "; enable the add-on in Kodi")
                      : "Another ledpaneld already owns " BUS_NAME " on this bus");
        return sd_event_exit(event_loop(), EXIT_FAILURE);
    }

    if (connection->has_warned)
        log_info("Connected to D-Bus");
    connection->has_warned = connection->has_stalled = false;
    connection->backoff_us = 0;
    set_state(connection, CONNECTION_NAMED);
    return 0;
}

static void open_bus(void *userdata)
{
    struct connection *connection = userdata;
    /*
     * A stalled bus has not noticed that the old connection has closed, so that connection still
     * owns the name. The new connection must replace it.
     */
    uint64_t name_flags = SD_BUS_NAME_ALLOW_REPLACEMENT |
                          (connection->has_stalled ? SD_BUS_NAME_REPLACE_EXISTING : 0);
    sd_bus **bus = &connection->bus;

    *bus = sd_bus_close_unref(*bus);

    int r = (connection->user_bus ? sd_bus_open_user : sd_bus_open_system)(bus);
    if (r == -ENOMEDIUM) {
        log_error(
            "There is no session bus: DBUS_SESSION_BUS_ADDRESS is not set. Try dbus-run-session.");
        sd_event_exit(event_loop(), EXIT_FAILURE);
        return;
    }
    if (r >= 0)
        r = sd_bus_attach_event(*bus, event_loop(), SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = connection->opened(connection->userdata);
    if (r >= 0)
        r = sd_bus_add_filter(*bus, NULL, on_any_message, &connection->stall);
    if (r >= 0)
        r = sd_bus_match_signal_async(*bus, NULL, "org.freedesktop.DBus.Local", NULL,
                                      "org.freedesktop.DBus.Local", "Disconnected", on_disconnected,
                                      NULL, connection);
    if (r >= 0)
        r = sd_bus_request_name_async(*bus, NULL, BUS_NAME, name_flags, on_name_reply, connection);
    if (r < 0)
        retry_later(connection, strerror(-r));
}

void connection_start(struct connection *connection)
{
    if (connection->state == CONNECTION_TRYING && !connection->bus)
        timer_set(&connection->retry, 0);
}

void connection_init(struct connection *connection)
{
    timer_init(&connection->retry, CLOCK_MONOTONIC, open_bus, connection);
    stall_init(&connection->stall, on_stalled, connection);
}

int connection_check_privilege(struct connection *connection, const char *operation,
                               sd_bus_error *error)
{
    int r = connection->state == CONNECTION_STALLED
                ? -ETIMEDOUT
                : stall_ask_if_privileged(&connection->stall, connection->bus);

    if (r == 0)
        return sd_bus_error_setf(error, SD_BUS_ERROR_ACCESS_DENIED, "only root may %s", operation);
    return r;
}

void connection_done(struct connection *connection)
{
    if (connection->state == CONNECTION_NAMED)
        bus_flush_unless_stalled(connection->bus);
    connection->bus = sd_bus_close_unref(connection->bus);
    stall_done(&connection->stall);
    timer_done(&connection->retry);
}
