// SPDX-License-Identifier: MIT
/* --wait and --bound: the command stays with its own layer, and not with a later namesake. */
#pragma once

#include "base/command.h"

struct follower {
    struct command *command;
    char id[NAME_SIZE];
};

/* Call this before the layer is shown. It gives the layer an id, and starts to listen. */
int follower_start(struct follower *follower, struct command *command,
                   struct ledpanel_options *options);

/* These return the exit status. */
int follower_await_end(const struct follower *follower);
int follower_await_removal(const struct follower *follower);

/* The name of the layer that a command sets. */
const char *layer_of(const struct command *command);
