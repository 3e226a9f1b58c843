// SPDX-License-Identifier: MIT
/* Whom ledpanel-actions believes: its files, and the sender of a signal. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/reason.h"

/* Refuses a file that anyone but root could write or replace. */
int trust_file(const char *path, struct reason *why);

/* Whether a signal comes from the daemon, running as root, as its own user or as we do. */
bool trust_sender(sd_bus_message *signal);
