// SPDX-License-Identifier: MIT
/* The connection to the bus, which may become available late, and may be lost and restored. */
#pragma once

#include "dbus/stall.h"

enum connection_state {
    CONNECTION_TRYING,  /* the first attempt is pending or in progress */
    CONNECTION_NAMED,   /* the daemon owns its name */
    CONNECTION_STALLED, /* the same bus is about to get a new connection */
    CONNECTION_LOST,    /* there is no bus, and so there are no clients */
};

struct connection {
    bool user_bus;
    int (*opened)(void *userdata);   /* puts the objects on a new `bus` */
    void (*changed)(void *userdata); /* `state` is now NAMED or LOST */
    void *userdata;

    enum connection_state state;
    sd_bus *bus;
    struct timer retry;
    uint64_t backoff_us;
    struct stall stall;
    bool has_warned, has_stalled; /* since the daemon last owned its name */
};

/* Fill in the first group of fields before this. */
void connection_init(struct connection *connection);
void connection_done(struct connection *connection);

/* Schedules the first attempt to connect, unless it has already been made. */
void connection_start(struct connection *connection);

/*
 * Fails unless the current message is from root or from the daemon's own user. This queries the
 * bus, and returns -ETIMEDOUT if the bus has stalled.
 */
int connection_check_privilege(struct connection *connection, const char *operation,
                               sd_bus_error *error);
