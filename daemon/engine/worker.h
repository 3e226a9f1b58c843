// SPDX-License-Identifier: MIT
/*
 * A real-time thread that serves one task: the wire of some chips, or the parts of a panel. Once
 * started it never allocates, logs or waits for the main thread.
 */
#pragma once

#include "common/reason.h"

struct task {
    const char *thread_name;
    int input_fd; /* the task is also served whenever this is readable; or -1 */
    /* Returns the time of the next call. It signals new status or input on `event_fd`. */
    uint64_t (*serve)(struct task *task, int event_fd);
    void (*close)(struct task *task);
};

struct worker;

/* Starts the thread. The worker closes the task, even if this fails. */
int worker_start(struct task *task, int event_fd, struct worker **ret, struct reason *why);

/* Serves the task one last time, then closes it and frees the worker. */
void worker_stop(struct worker *worker);

void worker_wake(struct worker *worker);

/* False if the thread has been stuck in one round for longer than `limit_ns`. */
bool worker_is_alive(const struct worker *worker, uint64_t limit_ns);
bool worker_is_real_time(const struct worker *worker);
