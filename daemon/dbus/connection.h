// SPDX-License-Identifier: MIT
/* The connection to the bus, which may come late, and may go and come back. */
#pragma once

#include "dbus/stall.h"

enum connection_state {
    CONNECTION_TRYING,  /* the first attempt is to come, or under way */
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
    bool has_warned, has_stalled; /* since the daemon last had its name */
};

/* Fill in the first group of fields before this. */
void connection_init(struct connection *connection);
void connection_done(struct connection *connection);

/* Has the event loop make the first attempt to connect, unless that has been made. */
void connection_start(struct connection *connection);

/*
 * Fails unless the current message is from root or from the daemon's own user. The bus is asked
 * that, and a stalled one gives -ETIMEDOUT.
 */
int connection_check_privilege(struct connection *connection, const char *deed,
                               sd_bus_error *error);
