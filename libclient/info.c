// SPDX-License-Identifier: MIT
/* A snapshot of a panel's properties. Its strings and masks point into the reply. */
#include "private.h"

struct snapshot {
    struct ledpanel_info info;
    sd_bus_message *reply;
};

#define FIELD(name) offsetof(struct ledpanel_info, name)

static const struct property {
    const char *name, *type;
    size_t offset;
} properties[] = {
    {"Name", "s", FIELD(name)},
    {"StartTime", "t", FIELD(start_usec)},
    {"OnTrial", "b", FIELD(on_trial)},
    {"Chip", "s", FIELD(chip)},
    {"Kind", "s", FIELD(kind)},
    {"State", "s", FIELD(state)},
    {"Problem", "s", FIELD(problem)},
    {"Text", "s", FIELD(text)},
    {"Digits", "u", FIELD(digits)},
    {"Rows", "u", FIELD(rows)},
    {"Brightness", "u", FIELD(brightness)},
    {"BrightnessLimit", "u", FIELD(brightness_limit)},
    {"MaxBrightness", "u", FIELD(max_brightness)},
    {"Enabled", "b", FIELD(enabled)},
    {"Segments", "au", FIELD(segments)},
    {"Wired", "au", FIELD(wired)},
    {"Layers", "a(sisssbt)", FIELD(layers)},
    {"Timers", "a(sstb)", FIELD(timers)},
    {"Regions", "a(suuuu)", FIELD(regions)},
    {"LayerRegions", "a{ss}", FIELD(layer_regions)},
    {"Fonts", "as", FIELD(fonts)},
    {"Pages", "as", FIELD(pages)},
    {"Page", "s", FIELD(page)},
    {"Warnings", "a{ss}", FIELD(warnings)},
    {"Indicators", "a{ss}", FIELD(indicators)},
    {"Lit", "as", FIELD(lit)},
    {"Pwms", "a{su}", FIELD(pwms)},
    {"Keys", "as", FIELD(keys)},
    {"Pressed", "as", FIELD(pressed)},
    {"Encoders", "as", FIELD(encoders)},
    {"Switches", "a{sb}", FIELD(switches)},
    {"GrabbedBy", "s", FIELD(grabbed_by)},
    {"Leds", "as", FIELD(leds)},
    {"Settings", "a{ss}", FIELD(settings)},
    {"Remedies", "a{ss}", FIELD(remedies)},
    {"Values", "a{ss}", FIELD(values)},
    {"ClientValues", "a(sddi)", FIELD(client_values)},
    {"Choices", "a(ss)", FIELD(choices)},
    {"Conditions", "a{sb}", FIELD(conditions)},
    {"HiddenPages", "a{ss}", FIELD(hidden_pages)},
    {"Lines", "a{ss}", FIELD(lines)},
    {"Wire", "a{st}", FIELD(wire)},
    {"ShownSegments", "au", FIELD(shown_segments)},
    {"ShownIndicators", "as", FIELD(shown_indicators)},
    {"ShownLeds", "as", FIELD(shown_leds)},
    {"Violations", "a{su}", FIELD(violations)},
};

#define FOR_EACH_PROPERTY(p) \
    for (const struct property *p = properties; p < properties + ELEMENTSOF(properties); p++)

static bool holds_items(const struct property *property)
{
    return equal(property->type, "as") || equal(property->type, "a(ss)") ||
           (property->type[1] == '{' && property->offset != FIELD(wire));
}

/* Adds a copy of an element to an array that the snapshot owns. Returns 1, or -ENOMEM. */
static int append(void *array_field, size_t *count, const void *element, size_t size)
{
    char *array = reallocarray(*(void **)array_field, *count + 1, size);

    if (!array)
        return -ENOMEM;
    memcpy(array + (*count)++ * size, element, size);
    *(void **)array_field = array;
    return 1;
}

static int read_items(sd_bus_message *reply, const char *type, struct ledpanel_items *list)
{
    struct ledpanel_item item = {.text = ""};
    void *value = strstr(type, "ss") ? (void *)&item.text : &item.number;
    int r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 && (r = sd_bus_message_read(reply, type, &item.name, value)) > 0)
        r = append(&list->items, &list->count, &item, sizeof(item));
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_layers(sd_bus_message *reply, const char *type, struct ledpanel_info *info)
{
    struct ledpanel_layer layer;
    int bound, r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 &&
           (r = sd_bus_message_read(reply, type, &layer.name, &layer.priority, &layer.kind,
                                    &layer.text, &layer.owner, &bound, &layer.left_ms)) > 0) {
        layer.bound = bound;
        r = append(&info->layers, &info->n_layers, &layer, sizeof(layer));
    }
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_timers(sd_bus_message *reply, const char *type, struct ledpanel_info *info)
{
    struct ledpanel_timer timer;
    int paused, r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 && (r = sd_bus_message_read(reply, type, &timer.layer, &timer.id,
                                             &timer.milliseconds, &paused)) > 0) {
        timer.paused = paused;
        r = append(&info->timers, &info->n_timers, &timer, sizeof(timer));
    }
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_regions(sd_bus_message *reply, const char *type, struct ledpanel_info *info)
{
    struct ledpanel_region region;
    int r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 && (r = sd_bus_message_read(reply, type, &region.name, &region.left, &region.top,
                                             &region.digits, &region.rows)) > 0)
        r = append(&info->regions, &info->n_regions, &region, sizeof(region));
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_client_values(sd_bus_message *reply, const char *type, struct ledpanel_info *info)
{
    struct ledpanel_client_value value;
    int r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 && (r = sd_bus_message_read(reply, type, &value.name, &value.low, &value.high,
                                             &value.decimals)) > 0)
        r = append(&info->client_values, &info->n_client_values, &value, sizeof(value));
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_wire(sd_bus_message *reply, const char *type, struct ledpanel_wire *wire)
{
    const char *name;
    int64_t value;
    int r = sd_bus_message_enter_container(reply, 'a', type);

    while (r > 0 && (r = sd_bus_message_read(reply, type, &name, &value)) > 0) {
        wire->hz = equal(name, "hz") ? value : wire->hz;
        wire->rise_ns = equal(name, "rise_ns") ? value : wire->rise_ns;
        wire->frames = equal(name, "frames") ? value : wire->frames;
        wire->failed = equal(name, "failed") ? value : wire->failed;
    }
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int read_value(sd_bus_message *reply, const struct property *property,
                      struct ledpanel_info *info)
{
    void *field = (char *)info + property->offset;
    int r, flag = 0;

    if (holds_items(property))
        return read_items(reply, property->type + 1, field);
    if (property->offset == FIELD(layers))
        return read_layers(reply, property->type + 1, info);
    if (property->offset == FIELD(timers))
        return read_timers(reply, property->type + 1, info);
    if (property->offset == FIELD(regions))
        return read_regions(reply, property->type + 1, info);
    if (property->offset == FIELD(client_values))
        return read_client_values(reply, property->type + 1, info);
    if (property->offset == FIELD(wire))
        return read_wire(reply, property->type + 1, field);
    if (equal(property->type, "au")) {
        struct ledpanel_masks *list = field;

        r = sd_bus_message_read_array(reply, 'u', (const void **)&list->masks, &list->count);
        list->count /= sizeof(*list->masks);
        return r;
    }
    if (!equal(property->type, "b"))
        return sd_bus_message_read(reply, property->type, field);
    r = sd_bus_message_read(reply, "b", &flag);
    *(bool *)field = flag;
    return r;
}

static int read_property(sd_bus_message *reply, struct ledpanel_info *info)
{
    const char *name;
    int r = sd_bus_message_read(reply, "s", &name);

    if (r < 0)
        return r;
    info->simulated |= equal(name, "Violations");
    FOR_EACH_PROPERTY (property) {
        if (!equal(name, property->name))
            continue;
        r = sd_bus_message_enter_container(reply, 'v', property->type);
        if (r >= 0)
            r = read_value(reply, property, info);
        return r < 0 ? r : sd_bus_message_exit_container(reply);
    }
    return sd_bus_message_skip(reply, "v");
}

int ledpanel_get_info_of(struct ledpanel *panel, const char *name, struct ledpanel_info **ret)
{
    _cleanup_message_ sd_bus_message *request = NULL;
    sd_bus_message *reply = NULL;
    int r = call_new(panel, name, PROPERTIES_INTERFACE, "GetAll", &request);

    if (r == 0)
        r = call_send(panel, name, request, sd_bus_message_append(request, "s", ""), &reply);
    if (r < 0)
        return r;

    struct snapshot *snapshot = malloc(sizeof(*snapshot));
    if (!snapshot) {
        sd_bus_message_unref(reply);
        return fail(panel, -ENOMEM, "out of memory");
    }
    *snapshot = (struct snapshot){
        .info = {.name = "",
                 .chip = "",
                 .kind = "",
                 .state = "",
                 .problem = "",
                 .text = "",
                 .page = "",
                 .grabbed_by = "",
                 .wire = {-1, -1, -1, -1},
                 .brightness_limit = UINT32_MAX},
        .reply = reply,
    };

    r = sd_bus_message_enter_container(reply, 'a', "{sv}");
    while (r >= 0 && (r = sd_bus_message_enter_container(reply, 'e', "sv")) > 0) {
        r = read_property(reply, &snapshot->info);
        if (r >= 0)
            r = sd_bus_message_exit_container(reply);
    }
    if (r < 0) {
        ledpanel_info_free(&snapshot->info);
        return fail(panel, r, "the panel's properties cannot be read: %s", strerror(-r));
    }
    /* An older daemon does not have this property. */
    snapshot->info.brightness_limit =
        MIN(snapshot->info.brightness_limit, snapshot->info.max_brightness);
    *ret = &snapshot->info;
    return 0;
}

int ledpanel_get_info(struct ledpanel *panel, struct ledpanel_info **ret)
{
    return ledpanel_get_info_of(panel, panel->name, ret);
}

void ledpanel_info_free(struct ledpanel_info *info)
{
    if (!info)
        return;
    FOR_EACH_PROPERTY (property)
        if (holds_items(property))
            free((void *)((struct ledpanel_items *)((char *)info + property->offset))->items);
    free((void *)info->layers);
    free((void *)info->timers);
    free((void *)info->regions);
    free((void *)info->client_values);
    sd_bus_message_unref(((struct snapshot *)info)->reply);
    free(info);
}
