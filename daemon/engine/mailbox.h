// SPDX-License-Identifier: MIT
/*
 * Passes the newest value from one thread to another without blocking either. The owner provides
 * three slots, and the mailbox tells each side which slot it may use.
 */
#pragma once

#include <stdatomic.h>

#include "common/macros.h"

#define MAILBOX_SLOTS 3
#define MAILBOX_FRESH 4U

struct mailbox {
    unsigned writing, reading;
    atomic_uint between;
};

static inline void mailbox_init(struct mailbox *box)
{
    box->writing = 0;
    box->reading = 1;
    atomic_init(&box->between, 2);
}

/* Publishes slot `writing`. */
static inline void mailbox_post(struct mailbox *box)
{
    box->writing = atomic_exchange(&box->between, box->writing | MAILBOX_FRESH) & ~MAILBOX_FRESH;
}

/* Returns whether slot `reading` now holds something new. */
static inline bool mailbox_collect(struct mailbox *box)
{
    if (!(atomic_load(&box->between) & MAILBOX_FRESH))
        return false;
    box->reading = atomic_exchange(&box->between, box->reading) & ~MAILBOX_FRESH;
    return true;
}
