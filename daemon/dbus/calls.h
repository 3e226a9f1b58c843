// SPDX-License-Identifier: MIT
/* Calls that change a panel. Each gets its reply once its result has been sent to the chip. */
#pragma once

#include "dbus/clients.h"

#define CALLS_PER_CLIENT_MAX 256
#define CALLS_MAX 4096

struct call {
    struct call *next;
    sd_bus_message *message;
    struct panel *panel; /* NULL for a reload, which waits for all panels */
    struct client *client;
    uint64_t serial;             /* of the panel's state that has the call's result */
    int late_error;              /* to be returned although the call took effect */
    char layer[LAYER_NAME_SIZE]; /* the layer that it set, if any */
    bool is_bound;
    bool is_for_parts; /* It does not matter to this call whether the chip is online. */
    struct reason why;
};

struct calls {
    struct clients *clients;
    struct call *first, **end;
    unsigned count;
    struct throttle batch;
};

void calls_init(struct calls *calls, struct clients *clients);
void calls_done(struct calls *calls);

/* Calls `action` to read the arguments and make the request, and replies now or later. */
int calls_run(struct calls *calls, sd_bus_message *message, struct panel *panel,
              int (*action)(struct call *), sd_bus_error *error);

/* Answers a reload that has succeeded, once the panels have started. */
int calls_finish_reload(struct calls *calls, sd_bus_message *message);

/*
 * Replies to the calls whose result has reached a panel's chip or has failed. With NULL, replies to
 * reloads.
 */
void calls_answer(struct calls *calls, struct panel *panel);

/*
 * For a panel that is being removed. Its calls wait for `successor` instead, if that has kept their
 * result.
 */
void calls_hand_over(struct calls *calls, struct panel *panel, struct panel *successor);

/* Forgets the calls of one client, or of all clients if it is NULL. */
void calls_drop(struct calls *calls, const struct client *client);
