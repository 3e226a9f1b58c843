// SPDX-License-Identifier: MIT
/* The other services that the daemon minds: logind, for a suspend, and ledpanel-actions. */
#pragma once

#include "dbus/objects.h"

void neighbours_init(struct objects *objects);
void neighbours_done(struct objects *objects);

/* Call this for each new connection. */
int neighbours_follow(struct objects *objects);
