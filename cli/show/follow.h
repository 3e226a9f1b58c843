// SPDX-License-Identifier: MIT
/* --wait and --bound: the command stays with its own layer, and not with a later namesake. */
#pragma once

#include "base/command.h"

/* Call this before the layer is shown. It starts to listen. */
int follow_start(struct command *command);

/* Makes an id that no other layer has had. */
void follow_make_id(char id[NAME_SIZE]);

/* These return the exit status. */
int follow_await_end(const struct command *command, const char *id);
int follow_await_removal(const struct command *command, const char *id);
