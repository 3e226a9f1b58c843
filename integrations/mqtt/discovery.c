// SPDX-License-Identifier: MIT
#include "discovery.h"

#include "json.h"
#include "topics.h"

/* These are the limits of Home Assistant. */
#define TEXT_LENGTH_MAX 255
#define SHORTENED_TEXT "{{ value[:255] }}"
static const double steps[] = {1, 0.1, 0.01, 0.001};

static void add_strings(cJSON *object, const char *key, const char *const *strings, size_t count)
{
    cJSON_AddItemToObject(object, key, cJSON_CreateStringArray(strings, (int)count));
}

static const char *describe_text(cJSON *component)
{
    cJSON_AddNumberToObject(component, "max", TEXT_LENGTH_MAX);
    cJSON_AddStringToObject(component, "value_template", SHORTENED_TEXT);
    return "text";
}

static const char *describe_value(cJSON *component, const struct ledpanel_info *info,
                                  const char *name)
{
    const struct ledpanel_client_value *value = value_find(info, name);
    const char *platform = value_platform(info, name);

    if (streq(platform, "number")) {
        cJSON_AddNumberToObject(component, "min", value->low);
        cJSON_AddNumberToObject(component, "max", value->high);
        cJSON_AddNumberToObject(component, "step",
                                steps[MIN((size_t)value->decimals, ELEMENTSOF(steps) - 1)]);
    } else if (streq(platform, "select")) {
        cJSON *options = cJSON_AddArrayToObject(component, "options");

        FOR_EACH_ITEM (choice, info->choices)
            if (streq(choice->name, name))
                cJSON_AddItemToArray(options, cJSON_CreateString(choice_payload(choice->text)));
    } else {
        cJSON_AddNumberToObject(component, "max", VALUE_MAX);
    }
    return platform;
}

/* Adds the keys that depend on the platform, and returns the platform. */
static const char *describe(cJSON *component, const struct ledpanel_info *info,
                            const struct entity_id *id)
{
    static const char *const key_events[] = {"press", "release", "long", "repeat"};
    static const char *const encoder_events[] = {"up", "down"};

    /* A region often has the same name as the value that it shows. */
    _cleanup_free_ char *name =
        xasprintf("%s%s", id->name, id->kind == ENTITY_REGION ? " text" : "");

    if (*name)
        cJSON_AddStringToObject(component, "name", name);
    switch (id->kind) {
    case ENTITY_LIGHT:
        cJSON_AddNullToObject(component, "name");
        cJSON_AddStringToObject(component, "schema", "json");
        cJSON_AddTrueToObject(component, "brightness");
        cJSON_AddNumberToObject(component, "brightness_scale", info->max_brightness + 1);
        return "light";
    case ENTITY_TEXT:
        cJSON_AddStringToObject(component, "name", "Text");
        return describe_text(component);
    case ENTITY_REGION:
        return describe_text(component);
    case ENTITY_NOTIFY:
        cJSON_AddStringToObject(component, "name", "Notification");
        return "notify";
    case ENTITY_VALUE:
        return describe_value(component, info, id->name);
    case ENTITY_INDICATOR:
        return "switch";
    case ENTITY_KEY:
        cJSON_AddStringToObject(component, "device_class", "button");
        add_strings(component, "event_types", key_events, ELEMENTSOF(key_events));
        return "event";
    case ENTITY_ENCODER:
        add_strings(component, "event_types", encoder_events, ELEMENTSOF(encoder_events));
        return "event";
    case ENTITY_SWITCH:
    case ENTITY_KINDS:
        break;
    }
    return "binary_sensor";
}

/* The key includes the platform, so a value that becomes a select is a new entity. */
static void add_component(cJSON *components, const char *device, const char *panel_topic,
                          const struct ledpanel_info *info, const struct entity_id *id)
{
    const struct entity_traits *traits = &entity_traits[id->kind];
    cJSON *component = cJSON_CreateObject();
    const char *platform = describe(component, info, id);
    _cleanup_free_ char *key =
        xasprintf("%s_%s%s%s", platform, traits->word, *id->name ? "_" : "", id->name);
    _cleanup_free_ char *unique_id = xasprintf("%s:%s", device, key);
    _cleanup_free_ char *topic = entity_topic(panel_topic, id);
    _cleanup_free_ char *command_topic = xasprintf("%s%s", topic, traits->has_state ? "/set" : "");

    cJSON_AddStringToObject(component, "platform", platform);
    cJSON_AddStringToObject(component, "unique_id", unique_id);
    if (id->kind != ENTITY_NOTIFY)
        cJSON_AddStringToObject(component, "state_topic", topic);
    if (traits->takes_commands)
        cJSON_AddStringToObject(component, "command_topic", command_topic);
    cJSON_AddItemToObject(components, key, component);
}

static void add_availability(cJSON *root, const struct config *config, const char *panel_topic)
{
    char *topics[] = {node_topic(config, "status"), xasprintf("%s/status", panel_topic)};
    cJSON *list = cJSON_AddArrayToObject(root, "availability");

    for (size_t i = 0; i < ELEMENTSOF(topics); i++) {
        cJSON *entry = cJSON_CreateObject();

        cJSON_AddStringToObject(entry, "topic", topics[i]);
        cJSON_AddItemToArray(list, entry);
        free(topics[i]);
    }
    cJSON_AddStringToObject(root, "availability_mode", "all");
}

char *discovery_build(const struct config *config, const struct ledpanel_info *info,
                      const struct entity *entities)
{
    _cleanup_free_ char *id = device_id(config, info->name);
    _cleanup_free_ char *name = xasprintf("%s %s", config->node, info->name);
    _cleanup_free_ char *panel_topic = node_topic(config, info->name);
    _cleanup_json_ cJSON *root = cJSON_CreateObject();
    cJSON *device = cJSON_AddObjectToObject(root, "device");
    cJSON *origin = cJSON_AddObjectToObject(root, "origin");

    add_strings(device, "identifiers", (const char *[]){id}, 1);
    cJSON_AddStringToObject(device, "name", name);
    cJSON_AddStringToObject(device, "model", info->chip);
    cJSON_AddStringToObject(origin, "name", "ledpanel-mqtt");
    cJSON_AddStringToObject(origin, "sw_version", PROJECT_VERSION);
    add_availability(root, config, panel_topic);

    cJSON *components = cJSON_AddObjectToObject(root, "components");
    LIST_FOR_EACH (entity, entities)
        if (entity->exists)
            add_component(components, id, panel_topic, info, &entity->id);
    return cJSON_PrintUnformatted(root);
}

char *discovery_with_removals(const char *before, const char *after)
{
    _cleanup_json_ cJSON *old_root = cJSON_Parse(before);
    _cleanup_json_ cJSON *root = cJSON_Parse(after);
    const cJSON *old_components = cJSON_GetObjectItem(old_root, "components"), *old;
    cJSON *components = cJSON_GetObjectItem(root, "components");
    bool has_removals = false;

    cJSON_ArrayForEach (old, old_components) {
        const char *platform = cJSON_GetStringValue(cJSON_GetObjectItem(old, "platform"));

        if (platform && old->string && !cJSON_HasObjectItem(components, old->string)) {
            cJSON_AddStringToObject(cJSON_AddObjectToObject(components, old->string), "platform",
                                    platform);
            has_removals = true;
        }
    }
    return has_removals ? cJSON_PrintUnformatted(root) : NULL;
}
