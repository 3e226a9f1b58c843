// SPDX-License-Identifier: MIT
#include "connection.h"

#include <poll.h>
#include <sys/socket.h>

#define RETRY_US (250 * USEC_PER_MSEC)
/*
 * The daemon tries to reconnect at least every 2 s, so it is back on a restarted bus within this
 * time.
 */
#define GRACE_US (3 * USEC_PER_SEC)
#define GRACE_STEP_US (20 * USEC_PER_MSEC)
#define WANT_ANY_CHANGE (LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_FRAMES)

static void enter(struct connection *connection, enum connection_state state, bool retry)
{
    connection->question = sd_bus_slot_unref(connection->question);
    connection->state = state;
    connection->retry_us = retry ? now_us(CLOCK_MONOTONIC) + RETRY_US : NEVER;
}

static void announce_change(struct connection *connection)
{
    if (connection->wanted & (WANT_ANY_CHANGE | LEDPANEL_WANT_PANELS))
        queue_push(&connection->queue, (struct ledpanel_event){.type = LEDPANEL_EVENT_CHANGED});
}

static void close_bus(struct connection *connection)
{
    for (unsigned i = 0; i < CONNECTION_MATCHES; i++)
        connection->matches[i] = sd_bus_slot_unref(connection->matches[i]);
    enter(connection, CONNECTION_CLOSED, true);
    connection->bus = sd_bus_close_unref(connection->bus);
}

static void lose_bus(struct connection *connection)
{
    poller_set(&connection->poller, -1, 0, NEVER);
    close_bus(connection);
    connection->was_lost = true;
    queue_release_keys(&connection->queue);
    announce_change(connection);
}

/*
 * After a fork, the child must not use or shut down its parent's connection. It drops its copies
 * and reconnects.
 */
static void notice_fork(struct connection *connection)
{
    if (connection->pid == getpid())
        return;
    connection->pid = getpid();
    poller_unshare(&connection->poller);
    close_bus(connection);
    queue_done(&connection->queue);
    connection->wanted &= ~(unsigned)LEDPANEL_WANT_GRAB;
    connection->retry_us = 0;
}

/* A daemon that was stopped on purpose must not be started by these calls. */
static sd_bus_message *new_quiet_call(struct connection *connection, const char *path,
                                      const char *interface, const char *member)
{
    sd_bus_message *call = NULL;

    if (sd_bus_message_new_method_call(connection->bus, &call, BUS_NAME, path, interface, member) >=
        0)
        sd_bus_message_set_auto_start(call, false);
    return call;
}

static int on_grab_reply(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
    struct connection *connection = userdata;

    if (sd_bus_message_is_method_error(reply, BUS_NAME ".Error.Busy") > 0 &&
        connection->wanted & LEDPANEL_WANT_GRAB) {
        connection->wanted &= ~(unsigned)LEDPANEL_WANT_GRAB;
        connection->error = -EBUSY;
    }
    return 1;
}

/* A new daemon has no grabs, and a reload may have made another panel the default one. */
static void renew_grab(struct connection *connection, const char *name)
{
    _cleanup_message_ sd_bus_message *grab =
        new_quiet_call(connection, connection->path, INPUT_INTERFACE, "Grab");
    char path[PANEL_PATH_SIZE];

    panel_path_of(name, path);
    if (!streq(path, connection->signal_path)) {
        _cleanup_message_ sd_bus_message *ungrab =
            new_quiet_call(connection, connection->signal_path, INPUT_INTERFACE, "Ungrab");

        sd_bus_send(connection->bus, ungrab, NULL);
    }
    sd_bus_call_async(connection->bus, NULL, grab, on_grab_reply, connection, 0);
}

static int on_name(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
    const sd_bus_error *error = sd_bus_message_get_error(reply);
    struct connection *connection = userdata;
    const char *name;

    if (error || sd_bus_message_read(reply, "v", "s", &name) <= 0) {
        /*
         * An absent daemon or panel sends a signal when it returns. After any other error, only a
         * retry helps.
         */
        bool is_unavailable = error && sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN,
                                                              SD_BUS_ERROR_NAME_HAS_NO_OWNER,
                                                              SD_BUS_ERROR_UNKNOWN_OBJECT);

        if (sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED))
            connection->error = -EACCES;
        enter(connection, CONNECTION_WAITING, !is_unavailable);
        return 1;
    }
    if (connection->wanted & LEDPANEL_WANT_GRAB)
        renew_grab(connection, name);
    connection_subscribe(connection, 0, name);
    enter(connection, CONNECTION_READY, false);
    if (connection->wanted & LEDPANEL_WANT_FRAMES) {
        _cleanup_message_ sd_bus_message *watch =
            new_quiet_call(connection, connection->path, PANEL_INTERFACE, "Watch");

        sd_bus_send(connection->bus, watch, NULL);
    }
    announce_change(connection);
    return 1;
}

static void ask_name(struct connection *connection)
{
    _cleanup_message_ sd_bus_message *call =
        new_quiet_call(connection, connection->path, PROPERTIES_INTERFACE, "Get");

    enter(connection, CONNECTION_ASKING, false);
    if (sd_bus_message_append(call, "ss", PANEL_INTERFACE, "Name") < 0 ||
        sd_bus_call_async(connection->bus, &connection->question, call, on_name, connection, 0) < 0)
        enter(connection, CONNECTION_WAITING, true);
}

static int on_signal(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
    struct connection *connection = userdata;
    const char *name, *before = "", *after = "";

    /* The bus checks the sender of a broadcast, but anyone may address a signal to us. */
    if (sd_bus_message_get_destination(signal) || queue_push_signal(&connection->queue, signal))
        return 0;
    if (sd_bus_message_is_signal(signal, NULL, "NameOwnerChanged") > 0)
        sd_bus_message_read(signal, "sss", &name, &before, &after);
    if (*before) {
        queue_release_keys(&connection->queue);
        enter(connection, CONNECTION_WAITING, false);
    }
    if (*after || equal(sd_bus_message_get_path(signal), MANAGER_PATH))
        ask_name(connection);
    if (sd_bus_message_is_signal(signal, INPUT_INTERFACE, NULL) <= 0)
        announce_change(connection);
    return 0;
}

/* Each new match is added before the old one is removed, so that no signal is missed. */
static void set_matches(struct connection *connection)
{
    const struct {
        unsigned interests;
        const char *path, *interface, *member;
    } rules[CONNECTION_MATCHES] = {
        {~0U, NULL, NULL, NULL},
        {~0U, MANAGER_PATH, PROPERTIES_INTERFACE, NULL},
        {LEDPANEL_WANT_INPUT, connection->signal_path, INPUT_INTERFACE, NULL},
        {LEDPANEL_WANT_TIMERS, connection->signal_path, PANEL_INTERFACE, "TimerDone"},
        {LEDPANEL_WANT_RUNS, connection->signal_path, PANEL_INTERFACE, "Run"},
        {WANT_ANY_CHANGE, connection->signal_path, PROPERTIES_INTERFACE, NULL},
    };

    for (unsigned i = 0; i < CONNECTION_MATCHES; i++) {
        sd_bus_slot *old = TAKE_PTR(connection->matches[i]), **slot = &connection->matches[i];

        if (!rules[i].path)
            sd_bus_add_match_async(connection->bus, slot, OWNER_MATCH(BUS_NAME), on_signal, NULL,
                                   connection);
        else if (rules[i].interests & connection->wanted)
            sd_bus_match_signal_async(connection->bus, slot, BUS_NAME, rules[i].path,
                                      rules[i].interface, rules[i].member, on_signal, NULL,
                                      connection);
        sd_bus_slot_unref(old);
    }
}

bool connection_subscribe(struct connection *connection, unsigned interests, const char *name)
{
    char path[PANEL_PATH_SIZE];

    panel_path_of(name, path);
    if (!streq(path, connection->signal_path))
        queue_release_keys(&connection->queue);
    else if (!(interests & ~connection->wanted))
        return false;
    COPY_STRING(connection->signal_path, path);
    connection->wanted |= interests;
    if (connection->wanted)
        set_matches(connection);
    return true;
}

static int open_bus(struct connection *connection)
{
    int r = (connection->user_bus ? sd_bus_open_user : sd_bus_open_system)(&connection->bus);

    enter(connection, r < 0 ? CONNECTION_CLOSED : CONNECTION_READY, r < 0);
    if (r < 0)
        return r;
    connection->grace_us = connection->was_lost ? now_us(CLOCK_MONOTONIC) + GRACE_US : 0;
    if (connection->wanted) {
        set_matches(connection);
        ask_name(connection);
    }
    return 0;
}

/* Handles one message. Returns false if there was none. */
static bool process(struct connection *connection)
{
    int r = connection->bus ? sd_bus_process(connection->bus, NULL) : 0;

    if (connection->bus && (r < 0 || sd_bus_is_open(connection->bus) <= 0))
        lose_bus(connection);
    return r != 0;
}

static bool has_hung_up(sd_bus *bus)
{
    return sd_bus_is_open(bus) <= 0 ||
           poll(&(struct pollfd){.fd = sd_bus_get_fd(bus), .events = POLLRDHUP}, 1, 0) > 0;
}

static bool daemon_is_missing(sd_bus *bus)
{
    return sd_bus_call_method(bus, BUS_DRIVER, "GetNameOwner", NULL, NULL, "s", BUS_NAME) == -ENXIO;
}

int connection_prepare_call(struct connection *connection)
{
    notice_fork(connection);
    /*
     * A call that is lost in a dead socket cannot be repeated, because it may have taken effect. So
     * this checks for a hang-up first.
     */
    while (connection->bus && has_hung_up(connection->bus))
        if (!process(connection))
            lose_bus(connection);

    int r = connection->bus ? 0 : open_bus(connection);
    while (r == 0 && now_us(CLOCK_MONOTONIC) < connection->grace_us &&
           daemon_is_missing(connection->bus))
        usleep(GRACE_STEP_US);
    connection->grace_us = 0;
    connection_update_poller(connection);
    return r;
}

void connection_update_poller(struct connection *connection)
{
    uint64_t due_us = NEVER;

    if (!connection->wanted)
        return;
    if (connection->queue.first ||
        (connection->bus && sd_bus_get_timeout(connection->bus, &due_us) < 0))
        due_us = 0;
    poller_set(&connection->poller, connection->bus ? sd_bus_get_fd(connection->bus) : -1,
               connection->bus ? MAX(sd_bus_get_events(connection->bus), 0) : 0,
               MIN(due_us, connection->retry_us));
}

int connection_get_fd(struct connection *connection)
{
    notice_fork(connection);

    int r = poller_open(&connection->poller);
    connection_update_poller(connection);
    return r < 0 ? r : connection->poller.fd;
}

int connection_next_event(struct connection *connection, const struct ledpanel_event **ret)
{
    notice_fork(connection);
    if (now_us(CLOCK_MONOTONIC) >= connection->retry_us) {
        if (connection->state == CONNECTION_CLOSED)
            open_bus(connection);
        else
            ask_name(connection);
    }
    while (!connection->queue.first && !connection->error && process(connection))
        ;

    const struct ledpanel_event *event = queue_take(&connection->queue);
    connection_update_poller(connection);
    if (event) {
        *ret = event;
        return 1;
    }

    int error = connection->error;
    connection->error = 0;
    return error;
}

void connection_init(struct connection *connection, bool user_bus, const char *path)
{
    *connection =
        (struct connection){.user_bus = user_bus, .pid = getpid(), .poller = POLLER_CLOSED};
    COPY_STRING(connection->path, path);
}

void connection_done(struct connection *connection)
{
    /*
     * Closing is not enough to remove bound layers while a forked child has a copy of the socket.
     */
    if (connection->bus && connection->pid == getpid())
        shutdown(sd_bus_get_fd(connection->bus), SHUT_RDWR);
    close_bus(connection);
    poller_close(&connection->poller);
    queue_done(&connection->queue);
}
