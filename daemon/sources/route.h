// SPDX-License-Identifier: MIT
/* The default route of the main table, which the routing rules of a VPN leave alone. */
#pragma once

#include <netinet/in.h>

#include "common/macros.h"

/* What the route does not have is empty or 0. */
struct route {
    char link[16];
    in_addr_t gateway, source;
};

/* The one with the lowest metric among those whose link has a carrier. This never waits. */
struct route route_find_default(void);
