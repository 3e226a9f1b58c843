// SPDX-License-Identifier: MIT
/* Runs the commands of actions, one at a time for each action. */
#pragma once

#include "config/config.h"

/* Runs the action's command now, or when the earlier ones have ended. SIGCHLD must be blocked. */
void commands_request(const struct panel_config *panel, const struct action_config *action);

/* Forgets the commands that wait, as the configuration that they came from is no more. */
void commands_forget_waiting(void);
void commands_done(void);
