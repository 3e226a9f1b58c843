// SPDX-License-Identifier: MIT
/*
 * One panel, as it appears on the broker. A device can also stand for a panel that is known only
 * from its retained messages, so that they can be removed.
 */
#pragma once

#include "commands.h"

struct device {
    struct device *next;
    char name[NAME_SIZE];
    struct broker *broker;
    char *topic; /* PREFIX/NODE/PANEL */

    struct ledpanel *panel;     /* NULL until the daemon has listed it */
    struct ledpanel_info *info; /* the last snapshot, or NULL */
    uint64_t refresh_us;        /* when to take the next one, or NEVER */
    bool is_present;            /* whether the last attempt succeeded */
    struct entity *entities;
    struct command *commands;

    char *status;      /* what the broker has, or NULL */
    char *discovery;   /* what Home Assistant has last seen, or NULL */
    bool is_announced; /* It has sent its discovery and subscriptions for this `info`. */
    bool is_published; /* The same for its states. */
    bool has_restored_text;
};

struct device *device_new(struct broker *broker, const char *name);

/* Frees a device, and returns the next one. */
struct device *device_free(struct device *device);

/* Starts to follow the daemon's panel, unless it already does. */
void device_attach(struct device *device, enum ledpanel_bus bus);

/* Handles a message on one of its topics, if that is a command. */
void device_receive(struct device *device, const char *topic, const struct message *message);

/* Call this when the panel's descriptor is readable. */
void device_take_events(struct device *device, bool may_publish);

/* Takes a snapshot if one is due, runs the waiting commands, and publishes what has changed. */
void device_run(struct device *device, bool may_publish);

/* retained.c */

/* Forgets which states the broker has, so that a new connection can collect them. */
void device_forget_published(struct device *device);

/* `topic` is what follows the panel's name. */
void device_collect_state(struct device *device, const char *topic, const struct message *message);
void device_collect_discovery(struct device *device, const struct message *message);

/* These publish a message only if the broker does not have it. */
void device_publish(struct device *device);
void device_publish_state(struct device *device, struct entity *entity, const char *payload);

/* Publishes all its retained messages again. */
void device_repeat(struct device *device);

/* Removes the device and its states from the broker. */
void device_withdraw(struct device *device);
