// SPDX-License-Identifier: MIT
/*
 * The programs that own something in the daemon: a layer, a control, a watch, a grab, a pending
 * call or the trial. All of these are released in one place, when the bus reports that the client
 * has disconnected.
 */
#pragma once

#include "dbus/vtable.h"
#include "manager/manager.h"

#define CLIENTS_MAX 400

struct client {
    struct client *next;
    struct clients *clients;
    char name[CLIENT_NAME_SIZE], description[OWNER_SIZE];
    sd_bus_slot *departure, *pid_query;
    unsigned n_calls; /* that are waiting for a panel */
    char (*watched)[NAME_SIZE];
    size_t n_watched;
};

struct clients {
    struct panel_set *panels;
    void (*leaving)(void *userdata, struct client *client);
    void *userdata;

    struct client *first;
    unsigned count;
};

/* Finds the sender of a call, or adds it. */
int clients_get(struct clients *clients, sd_bus_message *call, struct client **ret,
                struct reason *why);

/* Moves the clients over to a new connection to the same bus. */
void clients_follow_on(struct clients *clients, sd_bus *bus);
void clients_drop_all(struct clients *clients);

bool clients_watch(const struct clients *clients, const struct panel *panel);
void client_set_watching(struct client *client, const struct panel *panel, bool watching);
