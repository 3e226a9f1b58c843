// SPDX-License-Identifier: MIT
/* From the options of the command line to those of the library. */
#pragma once

#include "base/command.h"

/* Returns the exit status. */
int fill_options(const struct command *command, struct ledpanel_options *options);

/* The name of the layer that a command sets. */
const char *layer_of(const struct command *command);

/* Whether the command's layer goes when it has been shown once. */
bool shows_once(const struct command *command);
