// SPDX-License-Identifier: MIT
/* The other programs that the command line runs. */
#pragma once

#include <systemd/sd-bus.h>

#include "base/command.h"

/* The path of ledpaneld or ledpanel-actions, also in a build tree. The caller frees it. */
char *program_path(const char *name);

/*
 * Runs a program and returns its exit status. *ret_output has its standard output and standard
 * error.
 */
int program_run(const char *const *argv, char **ret_output);

/* All that has been written to a memory file. The caller frees it. */
char *read_back(int fd);

/* The configuration of the daemon that the command line talks to. */
const char *config_path_in_use(void);

int open_bus(enum ledpanel_bus which, sd_bus **ret);

/* The unique name of the connection that has a name, or "". The caller frees it. */
char *name_owner(sd_bus *bus, const char *name);

/* This does not start the daemon, as a call to the daemon itself would. */
bool name_is_owned(sd_bus *bus, const char *name);

/* The same, for a caller that has no other use for a connection. */
bool name_is_owned_on(enum ledpanel_bus which, const char *name);

/*
 * Whether the running daemon is in simulation mode, even if it has no panels. This does not start
 * it.
 */
bool daemon_is_simulated(enum ledpanel_bus which);
