// SPDX-License-Identifier: MIT
#include "device.h"

#include "common/log.h"
#include "common/time.h"
#include "topics.h"

#define RETRY_US (5 * USEC_PER_SEC)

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
    /* With LEDPANEL_WANT_NO_START, the subscription is kept even if the call fails. */
    ledpanel_subscribe(device->panel,
                       LEDPANEL_WANT_INPUT | LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_NO_START);
    device->refresh_us = 0;
}

/* A daemon or panel that is absent causes an event when it returns. One that hangs does not. */
static void note_presence(struct device *device, int result)
{
    bool needs_retry = result < 0 && result != -ECONNREFUSED && result != -ENODEV;

    device->is_present = result >= 0;
    device->is_published = false;
    device->refresh_us = needs_retry ? now_us(CLOCK_MONOTONIC) + RETRY_US : NEVER;
}

/* Unlike other commands, a notification does not wait for the panel: it would be out of date. */
static int notify(struct device *device, const struct message *message, struct reason *why)
{
    if (message->is_retained)
        return FAIL(why, -EINVAL,
                    "a notification must not be retained" REMEDY
                    "delete it by publishing an empty retained message");
    if (!device->is_present)
        return FAIL(why, -ECONNREFUSED, "ledpaneld is not serving the panel");

    int r = command_notify(device->panel, message, why);
    if (r != -ETIMEDOUT)
        return r;
    log_warning("A notification on %s may be shown late: %s", message->topic, why->text);
    note_presence(device, r);
    return 0;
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

/* The lowest layer comes first, so that overlapping texts keep their order. */
static void restore_lost_text(struct device *device, const struct ledpanel_info *before)
{
    for (size_t i = before->n_layers; i-- > 0;) {
        const struct ledpanel_layer *layer = &before->layers[i];

        LIST_FOR_EACH (entity, device->entities) {
            char name[NAME_SIZE];

            layer_of_region(entity->id.name, name);
            if (is_text(entity) && streq(name, layer->name) &&
                !streq(layer->text, text_of_region(device->info, entity->id.name)))
                commands_restore_text(&device->commands, &entity->id, layer->text);
        }
    }
}

static void refresh(struct device *device)
{
    struct ledpanel_info *before = device->info, *info = NULL;
    int r = ledpanel_get_info(device->panel, &info);

    /* The guesses of `ledpanelctl setup` must not replace the panel's entities. */
    note_presence(device, r >= 0 && info->on_trial ? -ENODEV : r);
    if (!device->is_present) {
        ledpanel_info_free(info);
        return;
    }
    device->info = info;

    /* A text that is missing after a restart was lost. At any other time, it was cleared. */
    if (!before || before->start_usec != info->start_usec) {
        entities_update(&device->entities, info);
        device->is_announced = false;
        if (before)
            restore_lost_text(device, before);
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
    } else if (event->type == LEDPANEL_EVENT_SWITCH && event->usec >= device->broker->opened_us &&
               (entity = find_input(device, ENTITY_SWITCH, event->name))) {
        /* The next snapshot could miss a short pulse, and the last one is now out of date. */
        device_publish_state(device, entity, event->value ? "ON" : "OFF");
        device->refresh_us = 0;
    }
}

void device_take_events(struct device *device, bool may_publish)
{
    const struct ledpanel_event *event;

    while (ledpanel_next_event(device->panel, &event, 0) > 0) {
        if (event->type == LEDPANEL_EVENT_CHANGED) {
            device->refresh_us = 0;
            continue;
        }
        /* The change before a key may have been the start or the end of a grab. */
        if (device->refresh_us == 0 && event->type != LEDPANEL_EVENT_SWITCH)
            refresh(device);
        if (may_publish && device->is_present)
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
        int r = commands_run(&device->commands, device->panel, device->topic);

        if (r == -ETIMEDOUT)
            note_presence(device, r);
        else
            refresh(device);
        /* The daemon was restarted meanwhile. Its state is published once its text is back. */
        if (device->is_present && device->commands) {
            device->refresh_us = 0;
            return;
        }
    }
    if (may_publish && !device->is_published)
        device_publish(device);
}
