// SPDX-License-Identifier: MIT
#pragma once

#include <ledpanel.h>

#include "config.h"

/* Serves the panels of the daemon on `bus` until SIGTERM or SIGINT, and returns the exit status. */
int bridge_run(const struct config *config, enum ledpanel_bus bus);
