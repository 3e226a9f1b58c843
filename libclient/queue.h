// SPDX-License-Identifier: MIT
/* The events that the caller has not read yet, and the keys that were reported as pressed. */
#pragma once

#include "base.h"

#define HELD_KEYS_MAX 48
#define EVENT_NAME_SIZE 64

struct queue {
    struct queued_event *first, *last;
    struct queued_event *taken; /* what the caller's last event points into */
    char held[HELD_KEYS_MAX][EVENT_NAME_SIZE];
    unsigned n_held;
};

/* Adds a copy of an event. If memory runs out, the event is lost. */
void queue_push(struct queue *queue, struct ledpanel_event event);

/* Returns false if the signal does not correspond to an event. */
bool queue_push_signal(struct queue *queue, sd_bus_message *signal);

/* Queues a release for each pressed key. Use this when the daemon can no longer send them. */
void queue_release_keys(struct queue *queue);

/* Returns the oldest event, which is valid until the next call, or NULL. */
const struct ledpanel_event *queue_take(struct queue *queue);

void queue_done(struct queue *queue);
