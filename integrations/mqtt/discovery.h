// SPDX-License-Identifier: MIT
/* The message that describes a panel to Home Assistant. The caller frees each result. */
#pragma once

#include "config.h"
#include "entities.h"

char *discovery_build(const struct config *config, const struct ledpanel_info *info,
                      const struct entity *entities);

/*
 * Home Assistant keeps an entity that merely disappears from the message. This returns the message
 * `after`, with the entries that remove what only `before` has, or NULL if there are none.
 */
char *discovery_with_removals(const char *before, const char *after);
