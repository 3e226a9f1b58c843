// SPDX-License-Identifier: MIT
/*
 * Detects when the bus has stopped reading from the daemon.
 *
 * dbus-daemon charges a message to its sender until the receiver has read it, and stops reading
 * from a sender that is over its quota. So one client that never reads would silence the daemon for
 * everyone. A new connection has a new quota, and the bus drops messages for a client whose queue
 * is full.
 */
#pragma once

#include "base/timer.h"
#include "dbus/vtable.h"

struct stall {
    void (*stalled)(void *userdata);
    void *userdata;
    sd_bus *bus;
    struct timer check;
    bool is_checking;
};

void stall_init(struct stall *stall, void (*stalled)(void *), void *userdata);
void stall_done(struct stall *stall);

/* Sets the connection to watch, or NULL for none. */
void stall_watch(struct stall *stall, sd_bus *bus);

/* Schedules a check of the connection. An idle daemon cannot stall, so it makes no checks. */
void stall_note_traffic(struct stall *stall);

/* Like sd_bus_query_sender_privilege() for the current message, but detects a stalled bus. */
int stall_ask_if_privileged(struct stall *stall, sd_bus *bus);

/* Like sd_bus_flush(), but gives up on a stalled bus. */
void bus_flush_unless_stalled(sd_bus *bus);

/* Whether messages wait to be handled. */
bool bus_has_input(sd_bus *bus);
