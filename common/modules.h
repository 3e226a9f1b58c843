// SPDX-License-Identifier: MIT
/*
 * A module is a file NAME.conf with the settings of a ready-made board. Its first line is a comment
 * that describes it. Nothing else lists the modules: the daemon, `setup` and the completion all
 * look for these files, the user's own before those that ledpanel ships.
 */
#pragma once

#include "common/folder.h"

/* Adds the path of each module that a configuration at `config_path` can use. */
void modules_list(const char *config_path, struct paths *ret);

/* The caller frees it. */
char *module_name(const char *path);
