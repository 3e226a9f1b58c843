// SPDX-License-Identifier: MIT
/* The interfaces between the files of ledpanel-actions. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/reason.h"
#include "config/config.h"

/* commands.c: runs the commands of actions, one at a time for each action. */

/*
 * Runs the action's command now, or when the earlier ones have ended. `value` becomes
 * $LEDPANEL_VALUE unless it is empty. SIGCHLD must be blocked.
 */
void commands_request(const struct panel_config *panel, const struct action_config *action,
                      const char *value);

/* After a reload, drops the queued runs of commands that are no longer in the configuration. */
void commands_check_waiting(const struct config *config);
void commands_done(void);

/* trust.c: checks the configuration files and the senders of signals. */

/* Rejects a file that anyone but root could write or replace. */
int trust_file(const char *path, struct reason *why);

/*
 * Whether a signal comes from the daemon, running as root, as its own user or as this program's
 * user.
 */
bool trust_sender(sd_bus_message *signal);
