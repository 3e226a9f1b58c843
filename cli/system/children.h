// SPDX-License-Identifier: MIT
/* Child processes, none of which outlives this one. */
#pragma once

#include <signal.h>

#include "base/command.h"

/*
 * Returns an exit status, in a new process that has no children yet. Orphans come to that, and the
 * signals that end it wait to be taken. The old process passes signals on, and ends as the new one.
 */
int children_init(void);

/*
 * Starts a program. One with a `log` of 0 or more is a server: it writes there, and is out of the
 * terminal's reach. Returns -1 after a message.
 */
pid_t child_start(const char *const *argv, int log);

/* Returns -1 if the child still runs after the time, and else an exit status as a shell gives it.
 */
int child_await(pid_t child, int timeout_ms);

/* Ends a child, with force if need be; or with 0, every one. */
void children_end(pid_t which);
