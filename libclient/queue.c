// SPDX-License-Identifier: MIT
#include "queue.h"

struct queued_event {
    struct queued_event *next;
    struct ledpanel_event event;
    char name[EVENT_NAME_SIZE], action[EVENT_NAME_SIZE];
};

static void track_key(struct queue *queue, const struct ledpanel_event *key)
{
    for (unsigned i = 0; i < queue->n_held && equal(key->action, "release"); i++)
        if (equal(queue->held[i], key->name))
            memmove(queue->held[i], queue->held[--queue->n_held], EVENT_NAME_SIZE);
    if (equal(key->action, "press") && queue->n_held < HELD_KEYS_MAX)
        copy_string(queue->held[queue->n_held++], EVENT_NAME_SIZE, key->name);
}

void queue_push(struct queue *queue, struct ledpanel_event event)
{
    if (event.type == LEDPANEL_EVENT_CHANGED && queue->first &&
        queue->last->event.type == LEDPANEL_EVENT_CHANGED)
        return;

    struct queued_event *entry = calloc(1, sizeof(*entry));
    if (!entry)
        return;
    COPY_STRING(entry->name, event.name ?: "");
    COPY_STRING(entry->action, event.action ?: "");
    entry->event = event;
    entry->event.name = entry->name;
    entry->event.action = entry->action;
    *(queue->first ? &queue->last->next : &queue->first) = entry;
    queue->last = entry;
    if (event.type == LEDPANEL_EVENT_KEY)
        track_key(queue, &entry->event);
}

bool queue_push_signal(struct queue *queue, sd_bus_message *signal)
{
    const char *member = sd_bus_message_get_member(signal);
    struct ledpanel_event event = {0};

    if (equal(member, "Key")) {
        event.type = LEDPANEL_EVENT_KEY;
        sd_bus_message_read(signal, "sst", &event.name, &event.action, &event.usec);
    } else if (equal(member, "Switch")) {
        event.type = LEDPANEL_EVENT_SWITCH;
        sd_bus_message_read(signal, "sbt", &event.name, &event.value, &event.usec);
        event.action = event.value ? "on" : "off";
    } else if (equal(member, "Turn")) {
        event.type = LEDPANEL_EVENT_TURN;
        sd_bus_message_read(signal, "sit", &event.name, &event.value, &event.usec);
        event.action = "turn";
    } else if (equal(member, "TimerDone")) {
        event.type = LEDPANEL_EVENT_TIMER_DONE;
        sd_bus_message_read(signal, "s", &event.name);
    } else if (equal(member, "Run")) {
        event.type = LEDPANEL_EVENT_RUN;
        sd_bus_message_read(signal, "s", &event.name);
    } else {
        return false;
    }
    queue_push(queue, event);
    return true;
}

void queue_release_keys(struct queue *queue)
{
    while (queue->n_held > 0)
        queue_push(queue, (struct ledpanel_event){LEDPANEL_EVENT_KEY, queue->held[--queue->n_held],
                                                  "release", 0, now_us(CLOCK_MONOTONIC)});
}

const struct ledpanel_event *queue_take(struct queue *queue)
{
    free(queue->taken);
    queue->taken = queue->first;
    if (!queue->taken)
        return NULL;
    queue->first = queue->taken->next;
    return &queue->taken->event;
}

void queue_done(struct queue *queue)
{
    while (queue_take(queue))
        ;
    queue->n_held = 0;
}
