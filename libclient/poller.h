// SPDX-License-Identifier: MIT
/* One descriptor that never changes, and is readable when a socket is ready or an alarm is due. */
#pragma once

#include "base.h"

struct poller {
    int fd, alarm_fd; /* -1 until they are needed */
    int socket_fd;    /* the poller's own copy, or -1 */
};

#define POLLER_CLOSED ((struct poller){-1, -1, -1})

int poller_open(struct poller *poller);
void poller_close(struct poller *poller);

/*
 * For a child of fork(): replaces the inherited descriptors with new ones that have the same
 * numbers.
 */
void poller_unshare(struct poller *poller);

/* Waits for poll(2)'s `events` on a socket (or on none, if it is -1), and for a monotonic time. */
void poller_set(struct poller *poller, int socket_fd, int events, uint64_t due_us);
