// SPDX-License-Identifier: MIT
/* The verbs status and list, as text and as JSON. */
#include <inttypes.h>

#include "base/verbs.h"

enum item_value {
    NO_VALUE,
    TEXT_VALUE,
    OPTIONAL_TEXT_VALUE, /* an empty text means that it is missing */
    NUMBER_VALUE,
    FLAG_VALUE,
};

static const char *json_flag(bool value)
{
    return value ? "true" : "false";
}

static void json_items(const char *field, const struct ledpanel_items *list, enum item_value value)
{
    printf(",\"%s\":%c", field, value == NO_VALUE ? '[' : '{');
    for (size_t i = 0; i < list->count; i++) {
        const struct ledpanel_item *item = &list->items[i];

        fputs(i ? "," : "", stdout);
        print_json_string(item->name);
        fputs(value == NO_VALUE ? "" : ":", stdout);
        if (value == OPTIONAL_TEXT_VALUE && !*item->text)
            fputs("null", stdout);
        else if (value == TEXT_VALUE || value == OPTIONAL_TEXT_VALUE)
            print_json_string(item->text);
        else if (value == NUMBER_VALUE)
            printf("%u", item->number);
        else if (value == FLAG_VALUE)
            fputs(json_flag(item->number), stdout);
    }
    putchar(value == NO_VALUE ? ']' : '}');
}

/* The choices of one value are consecutive items. */
static void json_choices(const struct ledpanel_items *list)
{
    fputs(",\"choices\":{", stdout);
    for (size_t i = 0; i < list->count; i++) {
        if (i > 0 && streq(list->items[i].name, list->items[i - 1].name)) {
            putchar(',');
        } else {
            fputs(i > 0 ? "]," : "", stdout);
            print_json_string(list->items[i].name);
            fputs(":[", stdout);
        }
        print_json_string(list->items[i].text);
    }
    fputs(list->count > 0 ? "]}" : "}", stdout);
}

static void json_masks(const char *field, const struct ledpanel_masks *list)
{
    printf(",\"%s\":[", field);
    for (size_t i = 0; i < list->count; i++)
        printf("%s%" PRIu32, i ? "," : "", list->masks[i]);
    putchar(']');
}

static const struct ledpanel_timer *find_timer(const struct ledpanel_info *info, const char *layer)
{
    for (size_t i = 0; i < info->n_timers; i++)
        if (streq(info->timers[i].layer, layer))
            return &info->timers[i];
    return NULL;
}

static void json_layers(const struct ledpanel_info *info)
{
    fputs(",\"layers\":[", stdout);
    for (size_t i = 0; i < info->n_layers; i++) {
        const struct ledpanel_layer *layer = &info->layers[i];
        const struct ledpanel_timer *timer = find_timer(info, layer->name);
        const struct ledpanel_item *region = find_item(&info->layer_regions, layer->name);

        printf("%s{\"name\":", i ? "," : "");
        print_json_string(layer->name);
        print_json_field("kind", layer->kind);
        print_json_field("text", layer->text);
        print_json_field("owner", layer->owner);
        if (region)
            print_json_field("region", region->text);
        if (timer)
            printf(",\"timer_ms\":%" PRIu64 ",\"paused\":%s", timer->milliseconds,
                   json_flag(timer->paused));
        printf(",\"priority\":%d,\"bound\":%s,\"left_ms\":%" PRIu64 "}", layer->priority,
               json_flag(layer->bound), layer->left_ms);
    }
    putchar(']');
}

static void json_regions(const struct ledpanel_info *info)
{
    fputs(",\"regions\":{", stdout);
    for (size_t i = 0; i < info->n_regions; i++) {
        const struct ledpanel_region *region = &info->regions[i];

        fputs(i ? "," : "", stdout);
        print_json_string(region->name);
        printf(":{\"left\":%u,\"top\":%u,\"digits\":%u,\"rows\":%u}", region->left, region->top,
               region->digits, region->rows);
    }
    putchar('}');
}

static void json_count(const char *start, int64_t count)
{
    if (count < 0)
        printf("%snull", start);
    else
        printf("%s%" PRId64, start, count);
}

static void json_wire(const struct ledpanel_wire *wire)
{
    json_count(",\"wire\":{\"hz\":", wire->hz);
    json_count(",\"rise_ns\":", wire->rise_ns);
    json_count(",\"frames\":", wire->frames);
    json_count(",\"failed\":", wire->failed);
    putchar('}');
}

static void print_json(const struct ledpanel_info *info)
{
    fputs("{\"name\":", stdout);
    print_json_string(info->name);
    print_json_field("chip", info->chip);
    print_json_field("kind", info->kind);
    print_json_field("state", info->state);
    print_json_field("problem", info->problem);
    print_json_field("text", info->text);
    printf(",\"digits\":%u,\"rows\":%u,\"brightness\":%u,\"max_brightness\":%u,\"enabled\":%s,"
           "\"simulated\":%s",
           info->digits, info->rows, info->brightness, info->max_brightness,
           json_flag(info->enabled), json_flag(info->simulated));
    print_json_field("page", info->page);
    json_items("pages", &info->pages, NO_VALUE);
    json_items("hidden_pages", &info->hidden_pages, TEXT_VALUE);
    json_items("values", &info->values, OPTIONAL_TEXT_VALUE);
    json_choices(&info->choices);
    json_items("conditions", &info->conditions, FLAG_VALUE);
    json_items("warnings", &info->warnings, TEXT_VALUE);
    json_items("lines", &info->lines, TEXT_VALUE);
    json_wire(&info->wire);
    json_masks("segments", &info->segments);
    json_layers(info);
    json_regions(info);
    json_items("fonts", &info->fonts, NO_VALUE);
    json_items("indicators", &info->indicators, TEXT_VALUE);
    json_items("lit", &info->lit, NO_VALUE);
    json_items("pwms", &info->pwms, NUMBER_VALUE);
    json_items("keys", &info->keys, NO_VALUE);
    json_items("pressed", &info->pressed, NO_VALUE);
    json_items("switches", &info->switches, FLAG_VALUE);
    json_items("encoders", &info->encoders, NO_VALUE);
    print_json_field("grabbed_by", info->grabbed_by);
    printf(",\"brightness_limit\":%u", info->brightness_limit);
    if (info->simulated) {
        json_masks("shown_segments", &info->shown_segments);
        json_items("shown_leds", &info->shown_leds, NO_VALUE);
        json_items("violations", &info->violations, NUMBER_VALUE);
    }
    putchar('}');
}

static void print_items(const char *title, const struct ledpanel_items *list, enum item_value value)
{
    if (list->count == 0)
        return;
    printf("%12s: ", title);
    for (size_t i = 0; i < list->count; i++) {
        const struct ledpanel_item *item = &list->items[i];

        print_clean("%s%s", i ? ", " : "", item->name);
        if (value == NUMBER_VALUE)
            printf(" %u", item->number);
        else if (value == OPTIONAL_TEXT_VALUE)
            print_clean(*item->text ? " \"%s\"" : " missing%s", item->text);
        else if (value != NO_VALUE)
            print_clean(" %s", value == TEXT_VALUE ? item->text : item->number ? "on" : "off");
    }
    putchar('\n');
}

static void print_layers(const struct ledpanel_info *info)
{
    for (size_t i = 0; i < info->n_layers; i++) {
        const struct ledpanel_layer *layer = &info->layers[i];
        const struct ledpanel_timer *timer = find_timer(info, layer->name);
        const struct ledpanel_item *region = find_item(&info->layer_regions, layer->name);

        print_clean("%13s %s: %s", i ? "" : "Layers:", layer->name, layer->kind);
        if (*layer->text)
            print_clean(" \"%s\"", layer->text);
        if (timer)
            printf(" %s %.1f s", timer->paused ? "paused at" : "at",
                   (double)timer->milliseconds / 1000);
        if (region)
            print_clean(" in %s", region->text);
        print_clean(", priority %d, %s %s", layer->priority, layer->bound ? "bound to" : "set by",
                    layer->owner);
        if (layer->left_ms)
            printf(", %.1f s left", (double)layer->left_ms / 1000);
        putchar('\n');
    }
}

/* Positions are counted as in the configuration. */
static void print_regions(const struct ledpanel_info *info)
{
    for (size_t i = 0; i < info->n_regions; i++) {
        const struct ledpanel_region *region = &info->regions[i];

        print_clean("%13s %s: %s %u-%u", i ? "" : "Regions:", region->name,
                    region->rows ? "columns" : "digits", region->left + 1,
                    region->left + region->digits);
        if (region->rows)
            printf(", rows %u-%u", region->top + 1, region->top + region->rows);
        putchar('\n');
    }
}

static bool has_points(const struct ledpanel_info *info)
{
    for (size_t i = 0; i < info->wired.count; i++)
        if (info->wired.masks[i] & BIT(streq(info->kind, "7-segment") ? 7 : 14))
            return true;
    return false;
}

static void print_display(const struct ledpanel_info *info)
{
    if (info->digits == 0)
        fputs("no digits", stdout);
    else if (streq(info->kind, "matrix"))
        printf("%ux%u matrix", info->digits, info->rows);
    else
        print_clean("%u x %s%s", info->digits, info->kind,
                    has_points(info) ? "" : " without points");
}

static void print_status(const struct ledpanel_info *info)
{
    _cleanup_free_ char *wire = describe_wire(&info->wire);

    print_clean("%s: %s%s, ", info->name, info->simulated ? "simulated " : "", info->chip);
    print_display(info);
    printf("\n%12s: ", "State");
    print_clean("%s%s%s", info->state, *info->problem ? ": " : "", info->problem);
    printf("\n%12s: %s\n%12s: ", "Wire", wire, "Shows");
    print_clean("\"%s\"%s", info->text,
                info->enabled ? ""
                : find_item(&info->settings, "brightness-at")
                    ? " (the display was turned off by a client or by brightness-at)"
                    : " (the display is off)");
    if (*info->page)
        print_clean(", which is the page %s", info->page);
    printf("\n%12s: %u of %u", "Brightness", info->brightness, info->max_brightness);
    if (info->brightness_limit < info->max_brightness)
        printf(", limited to %u by a client", info->brightness_limit);
    putchar('\n');
    print_regions(info);
    print_items("Fonts", &info->fonts, NO_VALUE);
    print_layers(info);
    print_items("Pages", &info->pages, NO_VALUE);
    for (size_t i = 0; i < info->hidden_pages.count; i++)
        print_line("%13s %s: %s", i ? "" : "Not showing:", info->hidden_pages.items[i].name,
                   info->hidden_pages.items[i].text);
    print_items("Values", &info->values, OPTIONAL_TEXT_VALUE);
    print_items("Conditions", &info->conditions, FLAG_VALUE);
    print_items("Indicators", &info->indicators, TEXT_VALUE);
    print_items("Lit", &info->lit, NO_VALUE);
    print_items("PWM", &info->pwms, NUMBER_VALUE);
    print_items("Keys", &info->keys, NO_VALUE);
    print_items("Pressed", &info->pressed, NO_VALUE);
    print_items("Switches", &info->switches, FLAG_VALUE);
    print_items("Encoders", &info->encoders, NO_VALUE);
    if (*info->grabbed_by)
        print_line("%12s: %s", "Grabbed by", info->grabbed_by);
    print_items("Rules broken", &info->violations, NUMBER_VALUE);
    for (size_t i = 0; i < info->warnings.count; i++) {
        print_line("%12s: %s: %s", "Warning", info->warnings.items[i].name,
                   info->warnings.items[i].text);
    }
}

int verb_status(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

    if (report(command->panel, ledpanel_get_info(command->panel, &info)))
        return EXIT_FAILURE;
    if (option(command, "json")) {
        print_json(info);
        putchar('\n');
    } else {
        print_status(info);
    }
    return EXIT_SUCCESS;
}

int verb_list(struct command *command)
{
    bool json = option(command, "json");
    const char *const *names;
    int n_panels = ledpanel_list(command->panel, &names);

    if (n_panels < 0)
        return report(command->panel, n_panels);
    if (n_panels == 0 && !json)
        return print_error(EXIT_SUCCESS, "no panel is configured; " RUN_SETUP);

    fputs(json ? "[" : "", stdout);
    for (int i = 0; i < n_panels; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (report(command->panel, ledpanel_get_info_of(command->panel, names[i], &info)))
            return EXIT_FAILURE;
        if (json) {
            fputs(i ? "," : "", stdout);
            print_json(info);
        } else {
            print_clean("%-12s %-8s %-8s ", info->name, info->chip, info->state);
            print_display(info);
            putchar('\n');
        }
    }
    fputs(json ? "]\n" : "", stdout);
    return EXIT_SUCCESS;
}
