// SPDX-License-Identifier: MIT
/*
 * A handle's connection to the bus, and its subscription, through restarts and reloads.
 *
 *              open                 the panel tells its name
 *   CLOSED ───────────► ASKING ─────────────────────────────► READY
 *      ▲                 ▲  │ no daemon, or no such panel       │
 *      │                 │  ▼                                   │
 *      │ the bus is lost └─ WAITING ◄───── the daemon leaves ───┘
 *
 * A new daemon or a reload leads to ASKING, since the default panel may now be another one. Losing
 * the bus leads to CLOSED from any state. Without a subscription, opening leads straight to READY.
 */
#pragma once

#include "poller.h"
#include "queue.h"

#define CONNECTION_MATCHES 6

enum connection_state {
    CONNECTION_CLOSED,
    CONNECTION_ASKING,
    CONNECTION_WAITING,
    CONNECTION_READY,
};

struct connection {
    bool user_bus;
    char path[PANEL_PATH_SIZE]; /* where calls go; it may be the default panel's alias */

    enum connection_state state;
    sd_bus *bus;
    pid_t pid;         /* of the process that the descriptors belong to */
    uint64_t retry_us; /* when to leave CLOSED or WAITING without an event, or NEVER */
    bool was_lost;
    uint64_t grace_us; /* until when the daemon may still be reconnecting to a restarted bus */

    unsigned wanted;                   /* the interests of the subscription */
    char signal_path[PANEL_PATH_SIZE]; /* the panel's own path, as last reported */
    sd_bus_slot *matches[CONNECTION_MATCHES], *question;
    int error; /* to be returned instead of the next event */
    struct queue queue;
    struct poller poller;
};

void connection_init(struct connection *connection, bool user_bus, const char *path);
void connection_done(struct connection *connection);

/* Makes `bus` ready for a call. This is the only function here that may block. */
int connection_prepare_call(struct connection *connection);

/* Subscribes to the signals of the named panel. Returns false if it was already subscribed. */
bool connection_subscribe(struct connection *connection, unsigned interests, const char *name);

/* Returns the descriptor that is readable whenever connection_next_event() has work. */
int connection_get_fd(struct connection *connection);

/* Does the work that is due. Returns 1 with an event, 0 without, -EACCES or -EBUSY. */
int connection_next_event(struct connection *connection, const struct ledpanel_event **ret);

/* A call also reads the signals that precede its reply, so this must follow every call. */
void connection_update_poller(struct connection *connection);
