// SPDX-License-Identifier: MIT
#pragma once

#include "config/syntax.h"

/* Adds the settings of a panel's `module` that the panel does not set itself. */
int module_apply(struct document *document, struct section *panel, const char *config_path,
                 struct config_errors *errors);
