// SPDX-License-Identifier: MIT
#include "device.h"

#include "common/log.h"
#include "common/time.h"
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
    free(device->discovery);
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
        device_publish_state(device, entity, event->value ? "ON" : "OFF");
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
        device_publish(device);
}
