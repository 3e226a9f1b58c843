// SPDX-License-Identifier: MIT
#include "entities.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>

#include "common/alloc.h"
#include "common/hash.h"

#define LAYER "mqtt"
/* Home Assistant shows a number or a choice with this state as unknown. */
#define UNKNOWN_STATE "None"

// clang-format off
const struct entity_traits entity_traits[ENTITY_KINDS] = {
    [ENTITY_LIGHT] = {"light", .has_state = true, .takes_commands = true},
    [ENTITY_TEXT] = {"text", .has_state = true, .takes_commands = true},
    [ENTITY_REGION] = {"region", .has_name = true, .has_state = true, .takes_commands = true},
    [ENTITY_NOTIFY] = {"notify", .takes_commands = true},
    [ENTITY_VALUE] = {"value", .has_name = true, .has_state = true, .takes_commands = true},
    [ENTITY_INDICATOR] = {"indicator", .has_name = true, .has_state = true, .takes_commands = true},
    [ENTITY_KEY] = {"key", .has_name = true},
    [ENTITY_ENCODER] = {"encoder", .has_name = true},
    [ENTITY_SWITCH] = {"switch", .has_name = true, .has_state = true},
};
// clang-format on

struct entity_id entity_id_of(enum entity_kind kind, const char *name)
{
    struct entity_id id = {kind};

    COPY_STRING(id.name, name);
    for (char *c = id.name; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_", *c))
            *c = '.';
    return id;
}

bool entity_parse_topic(const char *topic, struct entity_id *ret, bool *ret_is_command)
{
    _cleanup_free_ char *copy = xstrdup(topic);
    char *rest = copy;
    const char *word = strsep(&rest, "/");

    for (enum entity_kind kind = 0; kind < ENTITY_KINDS; kind++) {
        const struct entity_traits *traits = &entity_traits[kind];

        if (!streq(word, traits->word))
            continue;

        const char *name = traits->has_name ? strsep(&rest, "/") : "";
        *ret = entity_id_of(kind, name ?: "");
        *ret_is_command = traits->takes_commands && (rest || !traits->has_state);
        return name && streq(name, ret->name) &&
               (!rest || (traits->takes_commands && streq(rest, "set")));
    }
    return false;
}

char *entity_topic(const char *panel_topic, const struct entity_id *id)
{
    const struct entity_traits *traits = &entity_traits[id->kind];

    return xasprintf("%s/%s%s%s", panel_topic, traits->word, traits->has_name ? "/" : "", id->name);
}

struct entity *entities_find(struct entity *list, const struct entity_id *id)
{
    LIST_FOR_EACH (entity, list)
        if (entity->id.kind == id->kind && streq(entity->id.name, id->name))
            return entity;
    return NULL;
}

struct entity *entities_get(struct entity **list, const struct entity_id *id)
{
    struct entity *entity = entities_find(*list, id);

    if (entity)
        return entity;
    while (*list)
        list = &(*list)->next;
    *list = NEW(struct entity, 1);
    (*list)->id = *id;
    return *list;
}

static void add(struct entity **list, enum entity_kind kind, const char *name)
{
    struct entity_id id = entity_id_of(kind, name);

    entities_get(list, &id)->exists = true;
}

static void add_items(struct entity **list, enum entity_kind kind, struct ledpanel_items items)
{
    FOR_EACH_ITEM (item, items)
        add(list, kind, item->name);
}

void entities_update(struct entity **list, const struct ledpanel_info *info)
{
    LIST_FOR_EACH (entity, *list)
        entity->exists = false;
    add(list, ENTITY_LIGHT, "");
    if (info->digits > 0) {
        add(list, ENTITY_TEXT, "");
        add(list, ENTITY_NOTIFY, "");
    }
    for (size_t i = 0; i < info->n_regions; i++)
        add(list, ENTITY_REGION, info->regions[i].name);
    for (size_t i = 0; i < info->n_client_values; i++)
        add(list, ENTITY_VALUE, info->client_values[i].name);
    add_items(list, ENTITY_INDICATOR, info->indicators);
    add_items(list, ENTITY_KEY, info->keys);
    add_items(list, ENTITY_ENCODER, info->encoders);
    add_items(list, ENTITY_SWITCH, info->switches);
    add_items(list, ENTITY_SWITCH, info->conditions);
}

struct entity *entity_free(struct entity *entity)
{
    struct entity *next = entity->next;

    free(entity->published);
    free(entity);
    return next;
}

void layer_of_region(const char *region, char ret[NAME_SIZE])
{
    if (snprintf(ret, NAME_SIZE, LAYER "%s%s", *region ? "-" : "", region) >= NAME_SIZE)
        snprintf(ret, NAME_SIZE, LAYER "-%.18s-%08" PRIx32, region,
                 (uint32_t)hash_string(HASH_START, region));
}

const char *text_of_region(const struct ledpanel_info *info, const char *region)
{
    char layer[NAME_SIZE];

    layer_of_region(region, layer);
    for (size_t i = 0; i < info->n_layers; i++)
        if (streq(info->layers[i].name, layer))
            return info->layers[i].text;
    return "";
}

static const struct ledpanel_item *find_item(struct ledpanel_items items, const char *name)
{
    FOR_EACH_ITEM (item, items)
        if (streq(item->name, name))
            return item;
    return NULL;
}

const struct ledpanel_client_value *value_find(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_client_value *value = info->client_values;

    while (!streq(value->name, name))
        value++;
    return value;
}

const char *value_platform(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_client_value *value = value_find(info, name);

    if (find_item(info->choices, name))
        return "select";
    /* Home Assistant rejects a range that has only one number. */
    return isfinite(value->low) && value->low < value->high ? "number" : "text";
}

const char *choice_payload(const char *choice)
{
    return strcaseeq(choice, UNKNOWN_STATE) ? "(" UNKNOWN_STATE ")" : choice;
}

static char *value_state(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_client_value *value = value_find(info, name);
    const struct ledpanel_item *item = find_item(info->values, name);
    const char *text = item ? item->text : "";
    double number;

    if (streq(value_platform(info, name), "text"))
        return xstrdup(text);
    /* A number can be rounded beyond its range, and Home Assistant would then reject it. */
    if (text_is_number(text, &number) && (number < value->low || number > value->high))
        return xasprintf("%.15g", MIN(MAX(number, value->low), value->high));
    return xstrdup(*text ? choice_payload(text) : UNKNOWN_STATE);
}

/* An indicator that blinks counts as on. */
static bool indicator_is_on(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_item *item = find_item(info->indicators, name);
    const char *state = item ? item->text : "off";

    return streq(state, "auto") ? find_item(info->lit, name) != NULL : !streq(state, "off");
}

static bool switch_is_on(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_item *item =
        find_item(info->switches, name) ?: find_item(info->conditions, name);

    return item && item->number;
}

char *entity_state(const struct entity_id *id, const struct ledpanel_info *info)
{
    if (id->kind == ENTITY_LIGHT)
        return xasprintf("{\"state\":\"%s\",\"brightness\":%u}", info->enabled ? "ON" : "OFF",
                         info->brightness + 1);
    if (id->kind == ENTITY_VALUE)
        return value_state(info, id->name);
    if (id->kind == ENTITY_INDICATOR)
        return xstrdup(indicator_is_on(info, id->name) ? "ON" : "OFF");
    if (id->kind == ENTITY_SWITCH)
        return xstrdup(switch_is_on(info, id->name) ? "ON" : "OFF");
    return xstrdup(text_of_region(info, id->name));
}
