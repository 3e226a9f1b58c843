// SPDX-License-Identifier: MIT
/* Events that wait for the caller, and the keys that the caller has been told are down. */
#pragma once

#include "base.h"

#define HELD_KEYS_MAX 32
#define EVENT_NAME_SIZE 64

struct queue {
    struct queued_event *first, *last;
    struct queued_event *taken; /* what the caller's last event points into */
    char held[HELD_KEYS_MAX][EVENT_NAME_SIZE];
    unsigned n_held;
};

/* Copies an event in. If memory runs out, it is lost. */
void queue_push(struct queue *queue, struct ledpanel_event event);

/* Returns false if the signal is none of those that carry an event of their own. */
bool queue_push_signal(struct queue *queue, sd_bus_message *signal);

/* For when the daemon can no longer send these releases. */
void queue_release_keys(struct queue *queue);

/* Returns the oldest event, which lasts until the next call of this, or NULL. */
const struct ledpanel_event *queue_take(struct queue *queue);

void queue_done(struct queue *queue);
