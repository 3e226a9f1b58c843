// SPDX-License-Identifier: MIT
/*
 * One panel, as it appears on the broker. A device remembers each retained message that the broker
 * has for it, and publishes only the differences. It can also stand for a panel that is known only
 * from such messages, so that they can be removed.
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
    uint64_t info_us;           /* when that was taken */
    uint64_t refresh_us;        /* when to take the next one, or NEVER */
    bool is_present;            /* whether the last attempt succeeded */
    struct entity *entities;
    struct command *commands;

    char *status, *discovery; /* what the broker has, or NULL */
    bool is_announced;        /* It has sent its discovery and subscriptions for this `info`. */
    bool is_published;        /* The same for its states. */
    bool has_restored_text;
};

struct device *device_new(struct broker *broker, const char *name);

/* Frees a device, and returns the next one. */
struct device *device_free(struct device *device);

/* Starts to follow the daemon's panel, unless it already does. */
void device_attach(struct device *device, enum ledpanel_bus bus);

/* Forgets what the broker has. For a new connection, the two functions below then collect that. */
void device_forget_published(struct device *device);

/* `topic` is what follows the panel's name. */
void device_collect_state(struct device *device, const char *topic, const struct message *message);
void device_collect_discovery(struct device *device, const struct message *message);

/* Handles a message on one of its topics, if that is a command. */
void device_receive(struct device *device, const char *topic, const struct message *message);

/* Call the first when the panel's descriptor is readable, and the second in every round. */
void device_take_events(struct device *device, bool may_publish);
void device_run(struct device *device, bool may_publish);

/* Publishes all its retained messages again. */
void device_repeat(struct device *device);

/* Removes the device and its states from the broker. */
void device_withdraw(struct device *device);
