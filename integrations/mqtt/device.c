// SPDX-License-Identifier: MIT
#include "device.h"

#include "common/log.h"
#include "common/time.h"
#include "discovery.h"
#include "topics.h"

struct device *device_new(struct broker *broker, const char *name)
{
    struct device *device = NEW(struct device, 1);

    COPY_STRING(device->name, name);
    device->broker = broker;
    device->topic = node_topic(broker->config, name);
    device->refresh_us = NEVER;
    return device;
}

struct device *device_free(struct device *device)
{
    struct device *next = device->next;

    device_forget_published(device);
    while (device->entities)
        device->entities = entity_free(device->entities);
    commands_clear(&device->commands);
    ledpanel_info_free(device->info);
    ledpanel_free(device->panel);
    free(device->topic);
    free(device);
    return next;
}

void device_attach(struct device *device, enum ledpanel_bus bus)
{
    if (device->panel)
        return;
    device->panel = check_alloc(ledpanel_new(bus, device->name));
    /* With the last flag, the subscription is kept even if the call fails. */
    ledpanel_subscribe(device->panel,
                       LEDPANEL_WANT_INPUT | LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_NO_START);
    device->refresh_us = 0;
}

void device_forget_published(struct device *device)
{
    LIST_FOR_EACH (entity, device->entities)
        free(TAKE_PTR(entity->published));
    free(TAKE_PTR(device->status));
    free(TAKE_PTR(device->discovery));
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

static void publish_state(struct device *device, struct entity *entity, const char *payload)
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

    publish(device, topic, &device->discovery, payload);
}

/* A wider filter would also match states, such as that of a value that is called "set". */
static void subscribe_to_commands(struct device *device, bool is_wanted)
{
    for (const struct entity_traits *traits = entity_traits; traits < entity_traits + ENTITY_KINDS;
         traits++) {
        _cleanup_free_ char *filter =
            xasprintf("%s/%s%s/%s", device->topic, traits->word, traits->has_name ? "/+" : "",
                      traits->has_state ? "set" : "#");

        if (traits->takes_commands)
            broker_subscribe(device->broker, filter, is_wanted);
    }
}

static void announce(struct device *device)
{
    const struct config *config = device->broker->config;

    subscribe_to_commands(device, true);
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

            publish_state(device, entity, state);
        } else if (entity->published) {
            publish_state(device, entity, "");
        }
        if (entity->exists)
            link = &entity->next;
        else
            *link = entity_free(entity);
    }
}

static void publish_all(struct device *device)
{
    if (device->is_present && !device->is_announced)
        announce(device);
    if (device->is_present)
        publish_states(device);
    publish_status(device, device->is_present && streq(device->info->state, "online") ? "online"
                                                                                      : "offline");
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
            publish_state(device, entity, state);
    }
    if (status)
        publish_status(device, status);
}

void device_withdraw(struct device *device)
{
    subscribe_to_commands(device, false);
    if (device->discovery)
        publish_discovery(device, "");
    LIST_FOR_EACH (entity, device->entities)
        entity->exists = false;
    publish_states(device);
    publish_status(device, "");
}

/* Unlike other commands, a notification does not wait for the daemon, as it would be out of date.
 */
static int notify(struct device *device, const struct message *message, struct reason *why)
{
    if (message->is_retained)
        return FAIL(why, -EINVAL, "a notification must not be retained");
    if (!device->is_present)
        return FAIL(why, -ECONNREFUSED, "ledpaneld is not running");
    return command_notify(device->panel, message, why);
}

void device_receive(struct device *device, const char *topic, const struct message *message)
{
    struct entity_id id;
    struct reason why;
    bool is_command;
    int r = 0;

    if (!entity_parse_topic(topic, &id, &is_command) || !is_command)
        return;

    /* A retained command arrives at each subscription, and must not undo later changes. */
    struct entity *entity = entities_find(device->entities, &id);
    if (!entity || !entity->exists)
        r = FAIL(&why, -ENOENT, "the panel has no such %s", entity_traits[id.kind].word);
    else if (id.kind == ENTITY_NOTIFY)
        r = notify(device, message, &why);
    else if (!message->is_retained || !entity->has_had_command)
        r = commands_add(&device->commands, device->info, &id, message, &why);
    if (r < 0)
        log_warning("Ignoring a message on %s: %s", message->topic, why.text);
    else
        entity->has_had_command = true;
}

static bool is_text(const struct entity *entity)
{
    return entity->exists && (entity->id.kind == ENTITY_TEXT || entity->id.kind == ENTITY_REGION);
}

static void refresh(struct device *device)
{
    struct ledpanel_info *before = device->info;
    int r = ledpanel_get_info(device->panel, &device->info);

    /* A daemon or panel that is absent causes an event when it returns. One that hangs does not. */
    device->info_us = now_us(CLOCK_MONOTONIC);
    device->refresh_us =
        r >= 0 || r == -ECONNREFUSED || r == -ENODEV ? NEVER : device->info_us + USEC_PER_SEC;
    device->is_present = r >= 0;
    device->is_published = false;
    if (r < 0)
        return;

    /* A text that is missing after a restart was lost. At any other time, it was cleared. */
    if (!before || before->start_usec != device->info->start_usec) {
        entities_update(&device->entities, device->info);
        device->is_announced = false;
        LIST_FOR_EACH (entity, device->entities) {
            const char *text =
                before && is_text(entity) ? text_of_region(before, entity->id.name) : "";

            if (*text && !streq(text, text_of_region(device->info, entity->id.name)))
                commands_restore_text(&device->commands, &entity->id, text);
        }
    }
    ledpanel_info_free(before);
}

/* After a reboot, only the broker still has the text. */
static void restore_published_text(struct device *device)
{
    LIST_FOR_EACH (entity, device->entities)
        if (is_text(entity) && entity->published && !*text_of_region(device->info, entity->id.name))
            commands_restore_text(&device->commands, &entity->id, entity->published);
    device->has_restored_text = true;
}

static struct entity *find_input(struct device *device, enum entity_kind kind, const char *name)
{
    struct entity_id id = entity_id_of(kind, name);

    return entities_find(device->entities, &id);
}

static void publish_event(struct device *device, const struct entity *entity, const char *payload)
{
    _cleanup_free_ char *topic = entity_topic(device->topic, &entity->id);

    broker_publish(device->broker, topic, payload, false);
}

/*
 * Input from before the connection is dropped. So is input during a grab, which is meant for a menu
 * and not for automations.
 */
static void publish_input(struct device *device, const struct ledpanel_event *event)
{
    bool is_wanted = event->usec >= device->broker->opened_us && !*device->info->grabbed_by;
    _cleanup_free_ char *payload = NULL;
    struct entity *entity;

    if (event->type == LEDPANEL_EVENT_KEY &&
        (entity = find_input(device, ENTITY_KEY, event->name))) {
        if (streq(event->action, "press"))
            entity->is_pressed = is_wanted;
        payload = xasprintf("{\"event_type\":\"%s\"}", event->action);
        if (entity->is_pressed)
            publish_event(device, entity, payload);
        entity->is_pressed &= !streq(event->action, "release");
    } else if (event->type == LEDPANEL_EVENT_TURN && is_wanted &&
               (entity = find_input(device, ENTITY_ENCODER, event->name))) {
        payload = xasprintf("{\"event_type\":\"%s\",\"detents\":%d}",
                            event->value > 0 ? "up" : "down", abs(event->value));
        publish_event(device, entity, payload);
    } else if (event->type == LEDPANEL_EVENT_SWITCH &&
               event->usec >= MAX(device->info_us, device->broker->opened_us) &&
               (entity = find_input(device, ENTITY_SWITCH, event->name))) {
        /* The next snapshot could miss a short pulse. */
        publish_state(device, entity, event->value ? "ON" : "OFF");
    }
}

void device_take_events(struct device *device, bool may_publish)
{
    const struct ledpanel_event *event;

    while (ledpanel_next_event(device->panel, &event, 0) > 0) {
        if (event->type == LEDPANEL_EVENT_CHANGED)
            device->refresh_us = 0;
        else if (may_publish && device->info)
            publish_input(device, event);
    }
}

void device_run(struct device *device, bool may_publish)
{
    if (device->refresh_us <= now_us(CLOCK_MONOTONIC))
        refresh(device);
    if (device->is_present && may_publish && !device->has_restored_text)
        restore_published_text(device);
    if (device->is_present && device->commands) {
        commands_run(&device->commands, device->panel, device->topic);
        refresh(device);
        /* A command is waiting only if the daemon has just been restarted. */
        if (device->is_present && device->commands) {
            device->refresh_us = 0;
            return;
        }
    }
    if (may_publish && !device->is_published)
        publish_all(device);
}
