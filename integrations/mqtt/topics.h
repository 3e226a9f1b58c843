// SPDX-License-Identifier: MIT
/* The names of the topics that do not belong to an entity. The caller frees each result. */
#pragma once

#include "common/alloc.h"
#include "config.h"

/* Returns PREFIX/NODE/LEVEL, where LEVEL is "status", a panel's name or a wildcard. */
static inline char *node_topic(const struct config *config, const char *level)
{
    return xasprintf("%s/%s/%s", config->prefix, config->node, level);
}

/* A panel's name has no "_", so an ID can be split into its node and its panel in only one way. */
static inline char *device_id(const struct config *config, const char *panel)
{
    return xasprintf("ledpanel_%s_%s", config->node, panel);
}

static inline char *discovery_topic(const struct config *config, const char *id)
{
    return xasprintf("%s/device/%s/config", config->discovery_prefix, id);
}
