// SPDX-License-Identifier: MIT
/* Helpers for the library. Unlike those in common/, they must not abort when memory runs out. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/protocol.h"
#include "common/time.h"
#include "ledpanel.h"

#define _cleanup_message_ _cleanup_(sd_bus_message_unrefp)

/* Like streq(), but `a` may be NULL, as many fields of a message can be. */
static inline bool equal(const char *a, const char *b)
{
    return a && streq(a, b);
}
