// SPDX-License-Identifier: MIT
/* Finds the default route of the main table, which is not affected by a VPN's routing rules. */
#pragma once

#include <netinet/in.h>

#include "common/macros.h"

/* Fields that the route does not have are empty or 0. */
struct route {
    char link[16];
    in_addr_t gateway, source;
};

/*
 * Returns the route with the lowest metric among those whose link has a carrier. This never blocks.
 */
struct route route_find_default(void);
