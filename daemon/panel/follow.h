// SPDX-License-Identifier: MIT
/* Keeps the panels in step with the system: its links, block devices, clock and time zone. */
#pragma once

#include "panel/set.h"

void follow_init(struct panel_set *set);

/* Watches what the present panels need and nothing else, and brings each panel up to date. */
void follow_update(struct panel_set *set);
