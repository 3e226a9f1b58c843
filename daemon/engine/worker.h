// SPDX-License-Identifier: MIT
/*
 * A wire thread: it owns a set of lines and serves the ports on them. Once started it never
 * allocates, logs or waits for the main thread.
 */
#pragma once

#include "engine/attach.h"

struct worker;

/*
 * Opens the lines and starts the thread, which signals new status or input on the eventfd
 * `event_fd`.
 */
int worker_start(struct gpio_backend *backend, const struct port_wiring *members,
                 unsigned n_members, int event_fd, struct worker **ret, struct reason *why);

/* Sends what was submitted last, then closes the lines and frees the worker. */
void worker_stop(struct worker *worker);

void worker_wake(struct worker *worker);

/* False if the thread has been stuck in one round for longer than `limit_ns`. */
bool worker_is_alive(const struct worker *worker, uint64_t limit_ns);
bool worker_is_real_time(const struct worker *worker);
