// SPDX-License-Identifier: MIT
/* Helpers for the library. It must not abort when memory runs out, as those in common/ would. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/protocol.h"
#include "common/time.h"
#include "ledpanel.h"

#define _cleanup_message_ _cleanup_(sd_bus_message_unrefp)

/* As streq(), but `a` may be NULL, as many fields of a message may. */
static inline bool equal(const char *a, const char *b)
{
    return a && streq(a, b);
}
