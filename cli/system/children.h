// SPDX-License-Identifier: MIT
/* Child processes, none of which outlives this one. */
#pragma once

#include <signal.h>

#include "base/command.h"

/*
 * Forks, and returns an exit status in the new process, which has no children. The new process
 * adopts orphans, and blocks termination signals until it waits for them. The original process
 * forwards signals to it, and exits with its status.
 */
int children_init(void);

/*
 * Starts a program. If `log` is 0 or more, the program is a server: it writes to `log`, and is
 * detached from the terminal. Returns -1 after printing an error.
 */
pid_t child_start(const char *const *argv, int log);

/*
 * Returns -1 if the child is still running after the timeout, or else its status as a shell reports
 * it.
 */
int child_await(pid_t child, int timeout_ms);

/* Terminates a child, or all children if `which` is 0. Kills them if necessary. */
void children_end(pid_t which);
