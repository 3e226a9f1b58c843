// SPDX-License-Identifier: MIT
/* A device remembers each retained message that the broker has, and publishes the differences. */
#include "device.h"
#include "discovery.h"
#include "topics.h"

void device_forget_published(struct device *device)
{
    LIST_FOR_EACH (entity, device->entities)
        free(TAKE_PTR(entity->published));
    free(TAKE_PTR(device->status));
    device->is_announced = device->is_published = false;
}

static void remember(char **published, const char *payload)
{
    free(*published);
    *published = xstrdup(payload);
}

void device_collect_state(struct device *device, const char *topic, const struct message *message)
{
    struct entity_id id;
    bool is_command;

    if (streq(topic, "status"))
        remember(&device->status, message->payload);
    else if (entity_parse_topic(topic, &id, &is_command) && !is_command &&
             entity_traits[id.kind].has_state)
        remember(&entities_get(&device->entities, &id)->published, message->payload);
}

void device_collect_discovery(struct device *device, const struct message *message)
{
    remember(&device->discovery, message->payload);
}

/* An empty payload removes the retained message. */
static void publish(struct device *device, const char *topic, char **published, const char *payload)
{
    if (*published && streq(*published, payload))
        return;
    broker_publish(device->broker, topic, payload, true);
    remember(published, payload);
}

void device_publish_state(struct device *device, struct entity *entity, const char *payload)
{
    _cleanup_free_ char *topic = entity_topic(device->topic, &entity->id);

    publish(device, topic, &entity->published, payload);
}

static void publish_status(struct device *device, const char *payload)
{
    _cleanup_free_ char *topic = xasprintf("%s/status", device->topic);

    publish(device, topic, &device->status, payload);
}

static void publish_discovery(struct device *device, const char *payload)
{
    _cleanup_free_ char *id = device_id(device->broker->config, device->name);
    _cleanup_free_ char *topic = discovery_topic(device->broker->config, id);

    /* Home Assistant remembers the last message even if the broker has lost it. */
    broker_publish(device->broker, topic, payload, true);
    remember(&device->discovery, payload);
}

/* A wider filter would also match states, such as that of a value that is called "set". */
static void subscribe_to_commands(struct device *device)
{
    for (const struct entity_traits *traits = entity_traits; traits < entity_traits + ENTITY_KINDS;
         traits++) {
        _cleanup_free_ char *filter =
            xasprintf("%s/%s%s/%s", device->topic, traits->word, traits->has_name ? "/+" : "",
                      traits->has_state ? "set" : "#");

        if (traits->takes_commands)
            broker_subscribe(device->broker, filter, true);
    }
}

static void announce(struct device *device)
{
    const struct config *config = device->broker->config;

    subscribe_to_commands(device);
    if (config->discovery_prefix) {
        _cleanup_free_ char *message = discovery_build(config, device->info, device->entities);
        _cleanup_free_ char *removals = discovery_with_removals(device->discovery, message);

        if (removals)
            publish_discovery(device, removals);
        publish_discovery(device, message);
    }
    device->is_announced = true;
}

static void publish_states(struct device *device)
{
    for (struct entity **link = &device->entities, *entity; (entity = *link);) {
        if (entity->exists && entity_traits[entity->id.kind].has_state) {
            _cleanup_free_ char *state = entity_state(&entity->id, device->info);

            device_publish_state(device, entity, state);
        } else if (entity->published) {
            device_publish_state(device, entity, "");
            free(TAKE_PTR(entity->published));
        }
        /* If it returns, its retained command must not be applied a second time. */
        if (entity->exists || entity->has_had_command)
            link = &entity->next;
        else
            *link = entity_free(entity);
    }
}

void device_publish(struct device *device)
{
    bool is_online = device->is_present && streq(device->info->state, "online");

    if (device->info && !device->is_announced)
        announce(device);
    if (device->is_present)
        publish_states(device);
    publish_status(device, is_online ? "online" : "offline");
    device->is_published = true;
}

void device_repeat(struct device *device)
{
    _cleanup_free_ char *discovery = TAKE_PTR(device->discovery);
    _cleanup_free_ char *status = TAKE_PTR(device->status);

    if (discovery)
        publish_discovery(device, discovery);
    LIST_FOR_EACH (entity, device->entities) {
        _cleanup_free_ char *state = TAKE_PTR(entity->published);

        if (state)
            device_publish_state(device, entity, state);
    }
    if (status)
        publish_status(device, status);
}

void device_withdraw(struct device *device)
{
    if (device->discovery)
        publish_discovery(device, "");
    LIST_FOR_EACH (entity, device->entities)
        entity->exists = false;
    publish_states(device);
    publish_status(device, "");
}
