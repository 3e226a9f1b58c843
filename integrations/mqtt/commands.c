// SPDX-License-Identifier: MIT
#include "commands.h"

#include "common/alloc.h"
#include "common/log.h"
#include "common/utf8.h"
#include "json.h"

/* This leaves room for a text whose characters are all escaped in JSON. */
#define PAYLOAD_BYTES_MAX 8192
#define NOTIFICATION_SECONDS_MAX 86400

typedef int command_function(struct ledpanel *panel, const struct command *command);

struct command {
    struct command *next;
    command_function *run;
    struct entity_id id;
    unsigned number;
    char text[];
};

DEFINE_CLEANUP(struct ledpanel_options *, ledpanel_options_free)

static int set_enabled(struct ledpanel *panel, const struct command *command)
{
    return ledpanel_set_enabled(panel, command->number);
}

static int set_brightness(struct ledpanel *panel, const struct command *command)
{
    return ledpanel_set_brightness(panel, command->number);
}

static int set_text(struct ledpanel *panel, const struct command *command)
{
    _cleanup_(ledpanel_options_freep) struct ledpanel_options *options =
        check_alloc(ledpanel_options_new());
    char layer[NAME_SIZE];

    layer_of_region(command->id.name, layer);
    if (!*command->text)
        return ledpanel_clear(panel, layer);
    return ledpanel_options_set_string(options, "layer", layer)
               ?: ledpanel_options_set_string(options, "region", command->id.name)
               ?: ledpanel_show_text(panel, command->text, options);
}

static int set_value(struct ledpanel *panel, const struct command *command)
{
    return *command->text ? ledpanel_set_scaled_value(panel, command->id.name, command->text)
                          : ledpanel_set_value(panel, command->id.name, NULL);
}

static int set_indicator(struct ledpanel *panel, const struct command *command)
{
    return ledpanel_set_indicator(panel, command->id.name, command->text);
}

/* Returns the link to the waiting command of this kind, or to the end of the queue. */
static struct command **find(struct command **link, command_function *run,
                             const struct entity_id *id)
{
    while (*link && !((*link)->run == run && streq((*link)->id.name, id->name)))
        link = &(*link)->next;
    return link;
}

static void remove_at(struct command **link)
{
    struct command *command = *link;

    *link = command->next;
    free(command);
}

/* The order is kept, because the newer of two overlapping texts is on top. */
static void push(struct command **queue, command_function *run, const struct entity_id *id,
                 unsigned number, const char *text)
{
    struct command *command = check_alloc(malloc(sizeof(*command) + strlen(text) + 1));

    *command = (struct command){.run = run, .id = *id, .number = number};
    memcpy(command->text, text, strlen(text) + 1);

    struct command **older = find(queue, run, id);
    if (*older)
        remove_at(older);
    *find(queue, run, id) = command;
}

/* Returns a copy of the payload, without the line end that a shell or a template leaves. */
static char *read_payload(const struct message *message, struct reason *why)
{
    size_t size = message->size;

    if (size > PAYLOAD_BYTES_MAX) {
        reason_set(why, "the payload has %zu bytes, and the limit is %d", size, PAYLOAD_BYTES_MAX);
        return NULL;
    }
    if (strlen(message->payload) != size || !utf8_is_valid(message->payload)) {
        reason_set(why, "the payload is not UTF-8 text");
        return NULL;
    }
    while (size > 0 && strchr("\r\n", message->payload[size - 1]))
        size--;
    return check_alloc(strndup(message->payload, size));
}

static bool is_json(const char *text)
{
    return text[strspn(text, " \t\r\n")] == '{';
}

/* Returns NULL unless the text is an object that has only the given keys. */
static cJSON *parse_object(const char *text, const char *const *keys, size_t n_keys,
                           struct reason *why)
{
    _cleanup_json_ cJSON *object = cJSON_ParseWithOpts(text, NULL, true);
    const cJSON *member;

    if (!object) {
        reason_set(why, "the payload starts with '{', but is not valid JSON");
        return NULL;
    }
    cJSON_ArrayForEach (member, object)
        if (parse_choice(member->string, keys, n_keys, why) < 0)
            return NULL;
    return TAKE_PTR(object);
}

static bool is_whole_number(const cJSON *json, int low, int high)
{
    return cJSON_IsNumber(json) && json->valuedouble == json->valueint && json->valueint >= low &&
           json->valueint <= high;
}

static int add_light(struct command **queue, const struct ledpanel_info *info,
                     const struct entity_id *id, char *text, struct reason *why)
{
    /* Home Assistant can send the last two for any light, and they are ignored. */
    static const char *const keys[] = {"state", "brightness", "transition", "flash"};
    static const char *const states[] = {"OFF", "ON"};
    _cleanup_json_ cJSON *object = NULL;
    int highest = (int)info->max_brightness + 1;

    if (!is_json(text)) {
        object = cJSON_CreateObject();
        cJSON_AddStringToObject(object, "state", trim(text));
    } else if (!(object = parse_object(text, keys, ELEMENTSOF(keys), why))) {
        return -EINVAL;
    }

    const cJSON *state = cJSON_GetObjectItem(object, "state");
    const cJSON *brightness = cJSON_GetObjectItem(object, "brightness");
    int is_on = state ? parse_choice(cJSON_GetStringValue(state) ?: "", states, 2, why) : 0;
    if (is_on < 0)
        return is_on;
    if (brightness && !is_whole_number(brightness, 1, highest))
        return FAIL(why, -ERANGE, "'brightness' takes a whole number from 1 to %d", highest);
    if (brightness)
        push(queue, set_brightness, id, (unsigned)brightness->valueint - 1, "");
    if (state)
        push(queue, set_enabled, id, (unsigned)is_on, "");
    return 0;
}

static int add_choice(struct command **queue, const struct ledpanel_info *info,
                      const struct entity_id *id, const char *text, struct reason *why)
{
    _cleanup_free_ char *known = NULL;

    FOR_EACH_ITEM (choice, info->choices) {
        if (!streq(choice->name, id->name))
            continue;
        if (strcaseeq(choice->text, text) || strcaseeq(choice_payload(choice->text), text)) {
            push(queue, set_value, id, 0, choice->text);
            return 0;
        }
        append_string(&known, ", ", "%s", choice->text);
    }
    return FAIL(why, -EINVAL, "'%.40s' is not one of the value's choices: %s", text, known);
}

/* The daemon checks this too, but by then an invalid command would have replaced a valid one. */
static int add_value(struct command **queue, const struct ledpanel_info *info,
                     const struct entity_id *id, char *text, struct reason *why)
{
    const struct ledpanel_client_value *value = value_find(info, id->name);
    double number;

    if (strlen(text) > VALUE_MAX)
        return FAIL(why, -E2BIG, "a value has at most %d bytes", VALUE_MAX);
    if (*text && streq(value_platform(info, id->name), "select"))
        return add_choice(queue, info, id, trim(text), why);
    if (*text && value->decimals >= 0) {
        text = trim(text);
        if (!text_is_number(text, &number))
            return FAIL(why, -EINVAL, "'%.40s' is not a number", text);
        if (number < value->low || number > value->high)
            return FAIL(why, -ERANGE, "%.40s is outside the range from %g to %g", text, value->low,
                        value->high);
    }
    push(queue, set_value, id, 0, text);
    return 0;
}

int commands_add(struct command **queue, const struct ledpanel_info *info,
                 const struct entity_id *id, const struct message *message, struct reason *why)
{
    static const char *const indicator_states[] = {"ON", "OFF", "BLINK", "AUTO"};
    _cleanup_free_ char *text = read_payload(message, why);

    if (!text)
        return -EINVAL;
    if (id->kind == ENTITY_LIGHT)
        return add_light(queue, info, id, text, why);
    if (id->kind == ENTITY_VALUE)
        return add_value(queue, info, id, text, why);
    if (id->kind == ENTITY_INDICATOR) {
        int state = parse_choice(trim(text), indicator_states, ELEMENTSOF(indicator_states), why);

        if (state >= 0)
            push(queue, set_indicator, id, 0, indicator_states[state]);
        return MIN(state, 0);
    }
    if (strlen(text) > TEXT_MAX)
        return FAIL(why, -E2BIG, "a text has at most %d bytes", TEXT_MAX);
    push(queue, set_text, id, 0, text);
    return 0;
}

void commands_restore_text(struct command **queue, const struct entity_id *id, const char *text)
{
    if (!*find(queue, set_text, id))
        push(queue, set_text, id, 0, text);
}

/* An offline panel keeps the change, so that is not a failure. */
static bool has_failed(int result)
{
    return result < 0 && result != -EHOSTDOWN;
}

int commands_run(struct command **queue, struct ledpanel *panel, const char *panel_topic)
{
    for (; *queue; remove_at(queue)) {
        int r = (*queue)->run(panel, *queue);

        if (r == -ECONNREFUSED || r == -ECONNRESET || r == -ETIMEDOUT)
            return r;
        if (has_failed(r)) {
            _cleanup_free_ char *topic = entity_topic(panel_topic, &(*queue)->id);

            log_warning("Cannot set %s: %s", topic, ledpanel_error(panel));
        }
    }
    return 0;
}

void commands_clear(struct command **queue)
{
    while (*queue)
        remove_at(queue);
}

static int read_notification_options(const cJSON *object, struct ledpanel_options *options,
                                     struct reason *why)
{
    const cJSON *seconds = cJSON_GetObjectItem(object, "seconds");
    const cJSON *repeat = cJSON_GetObjectItem(object, "repeat");
    const cJSON *blink = cJSON_GetObjectItem(object, "blink");
    const cJSON *region = cJSON_GetObjectItem(object, "region");

    if (seconds && !(cJSON_IsNumber(seconds) && seconds->valuedouble >= 0.001 &&
                     seconds->valuedouble <= NOTIFICATION_SECONDS_MAX))
        return FAIL(why, -ERANGE, "'seconds' takes a number from 0.001 to %d",
                    NOTIFICATION_SECONDS_MAX);
    if (repeat && !is_whole_number(repeat, 1, ROUNDS_MAX))
        return FAIL(why, -ERANGE, "'repeat' takes a whole number from 1 to %d", ROUNDS_MAX);
    if (blink && !cJSON_IsBool(blink))
        return FAIL(why, -EINVAL, "'blink' takes true or false");
    if (region && !cJSON_IsString(region))
        return FAIL(why, -EINVAL, "'region' takes a string");

    if (seconds)
        ledpanel_options_set_number(options, "timeout-ms", (int64_t)(seconds->valuedouble * 1000));
    if (repeat)
        ledpanel_options_set_number(options, "repeat", repeat->valueint);
    if (region)
        ledpanel_options_set_string(options, "region", region->valuestring);
    return ledpanel_options_set_flag(options, "blink", cJSON_IsTrue(blink));
}

int command_notify(struct ledpanel *panel, const struct message *message, struct reason *why)
{
    static const char *const keys[] = {"text", "seconds", "repeat", "blink", "region"};
    _cleanup_(ledpanel_options_freep) struct ledpanel_options *options =
        check_alloc(ledpanel_options_new());
    _cleanup_free_ char *payload = read_payload(message, why);
    _cleanup_json_ cJSON *object = NULL;
    const char *text = payload;

    if (!payload)
        return -EINVAL;
    if (is_json(payload)) {
        object = parse_object(payload, keys, ELEMENTSOF(keys), why);
        if (!object || read_notification_options(object, options, why) < 0)
            return -EINVAL;
        text = cJSON_GetStringValue(cJSON_GetObjectItem(object, "text"));
    }
    if (!text || !*text)
        return FAIL(why, -EINVAL, "the notification has no text%s",
                    object ? "; 'text' takes a string" : "");

    int r = ledpanel_notify(panel, text, options);
    return has_failed(r) ? FAIL(why, r, "%s", ledpanel_error(panel)) : 0;
}
