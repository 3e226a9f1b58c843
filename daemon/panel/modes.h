// SPDX-License-Identifier: MIT
/* An AIP1721 must keep its mode for as long as it has power, with or without a panel on it. */
#pragma once

#include "config/config.h"
#include "panel/set.h"

/* Remembers the modes that the running panels have sent, and reports any that would change. */
void modes_check(struct panel_set *set, const struct config *config, struct config_errors *errors);
