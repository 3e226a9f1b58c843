// SPDX-License-Identifier: MIT
#include "store/records.h"

#include "common/time.h"

static const struct field control_fields[] = {
    {FIELD("name", STRING, struct saved_control, name)},
    {FIELD("value", STRING, struct saved_control, value)},
    {FIELD("basis", U64, struct saved_control, settings_hash)},
    {0},
};

#define LAYER(name, type, member) FIELD(name, type, struct layer, member)
#define CONTENT(name, type, member) FIELD(name, type, struct layer, content.member)
#define ANY_KIND BITS(0, CONTENT_KINDS - 1)
#define NOT_LEDS (ANY_KIND & ~BIT(CONTENT_LEDS))
#define WITH_COLONS (BIT(CONTENT_TEXT) | BIT(CONTENT_CLOCK) | BIT(CONTENT_TIMER))
#define NUMBERS BIT(CONTENT_NUMBER)

const struct field layer_fields[] = {
    // clang-format off
    /* The options of the Show methods, with the kinds of content that take them, and their limits. */
    {LAYER("name", STRING, name), ANY_KIND, .option = "layer", .is_name = true},
    {LAYER("region", STRING, region), NOT_LEDS | FOR_NOTIFY},
    {CONTENT("font", STRING, font), WITH_COLONS | NUMBERS | FOR_NOTIFY, .is_name = true},
    {LAYER("id", STRING, id), ANY_KIND | FOR_NOTIFY, .is_name = true},
    {LAYER("priority", INT, priority), ANY_KIND, INT32_MIN, INT32_MAX},
    {LAYER("expires", U64, expires_us), ANY_KIND, 0, UINT32_MAX, .option = "timeout-ms"},
    {LAYER("bound", FLAG, bound), ANY_KIND},
    {CHOICE_FIELD("align", align_names, struct layer, content.align), ANY_KIND | FOR_NOTIFY},
    {CONTENT("blink", FLAG, blink), ANY_KIND | FOR_NOTIFY},
    {CHOICE_FIELD("overflow", overflow_names, struct layer, content.overflow), ANY_KIND},
    {CONTENT("scroll-ms", UNSIGNED, scroll_ms), ANY_KIND | FOR_NOTIFY, SCROLL_MS_MIN, UINT32_MAX},
    {CONTENT("decimals", INT, number.decimals), NUMBERS, 0, DECIMALS_MAX},
    {CONTENT("zero-pad", FLAG, number.zero_pad), NUMBERS},
    {CONTENT("blink-colon", FLAG, blink_colon), WITH_COLONS},
    {CONTENT("up", FLAG, counts_up), BIT(CONTENT_TIMER)},
    {CONTENT("blink-mask", DIGIT_MASK, blinking_digits), NOT_LEDS, 0, UINT32_MAX},
    {CONTENT("blink-digits", DIGITS, blinking_digits), NOT_LEDS},
    {CONTENT("scale", DOUBLE, number.scale), NUMBERS},
    {CONTENT("offset", DOUBLE, number.offset), NUMBERS, -1},
    {CONTENT("zone", STRING, zone), BIT(CONTENT_CLOCK)},
    {CONTENT("unit", STRING, number.unit), NUMBERS},
    {CONTENT("frame-ms", UNSIGNED, frame_ms), BIT(CONTENT_FRAMES) | BIT(CONTENT_SPINNER), FRAME_MS_MIN, UINT32_MAX},
    {CONTENT("frame-times", TIMES, frame_times), BIT(CONTENT_FRAMES)},
    {LAYER("repeat", UNSIGNED, n_rounds), FOR_NOTIFY, 1, ROUNDS_MAX},
    {LAYER("least-ms", UNSIGNED, least_ms), FOR_NOTIFY, 1, UINT32_MAX, .option = "timeout-ms"},

    /* These are saved too, but are not options. */
    {LAYER("page", STRING, page)},
    {LAYER("owner", STRING, owner)},
    {LAYER("client", STRING, client)},
    {LAYER("announced", FLAG, end_announced)},
    {CHOICE_FIELD("kind", content_kind_names, struct layer, content.kind)},
    {CONTENT("frames", UNSIGNED, masks.n_frames)},
    {LAYER("frames-hash", U64, frames_hash)},
    {CONTENT("started", U64, started_us)},
    {CONTENT("text", STRING, text)},
    {CONTENT("value", DOUBLE, number.value)},
    {CONTENT("timer", U64, timer_us)},
    {CONTENT("longest", U64, longest_us)},
    {CONTENT("paused", FLAG, paused)},
    {CHOICE_FIELD("display", cell_kind_names, struct layer, content.masks.cell_kind)},
    {0},
    // clang-format on
};

/* The value of each missing field. Saved files rely on these, so they must never change. */
static const struct layer default_layer = {
    .expires_us = NEVER,
    .content = {.number.decimals = DECIMALS_AUTO, .masks.cell_kind = CELL_SEVEN},
};

void record_write_control(FILE *out, const char *type, const char *name, const char *value,
                          uint64_t basis)
{
    struct saved_control control = {.settings_hash = basis};
    struct record record;

    COPY_STRING(control.name, name);
    COPY_STRING(control.value, value);
    record_begin(&record, type);
    record_add_fields(&record, control_fields, &control, &(struct saved_control){0});
    record_end(&record, out);
}

bool record_read_control(const char *line, struct saved_control *ret)
{
    *ret = (struct saved_control){0};
    return record_read_fields(line, control_fields, ret);
}

void record_write_layer(FILE *out, const struct layer *layer)
{
    const struct content *content = &layer->content;
    struct record record;

    record_begin(&record, "layer");
    record_add_fields(&record, layer_fields, layer, &default_layer);
    if (masks_count(&content->masks) > 0 && !layer->frames_hash)
        record_add_masks(&record, "masks", content->masks.cells, masks_count(&content->masks));
    if (content->kind == CONTENT_LEDS)
        record_add_masks(&record, "leds", content->leds.segs, ELEMENTSOF(content->leds.segs));
    record_end(&record, out);
}

bool record_read_layer(const char *line, const char *panel, struct layer *ret,
                       uint32_t masks[MASKS_MAX])
{
    struct content *content = &ret->content;
    int n_masks = record_read_masks(line, "masks", masks, MASKS_MAX);

    *ret = default_layer;
    if (n_masks < 0 || !record_read_fields(line, layer_fields, ret) ||
        record_read_masks(line, "leds", content->leds.segs, ELEMENTSOF(content->leds.segs)) < 0)
        return false;
    if (ret->frames_hash && (n_masks = frames_load(panel, ret->frames_hash, masks)) < 0)
        return false;
    content->masks.cells = masks;
    content->masks.n_cells = (unsigned)n_masks / MAX(content->masks.n_frames, 1);
    return content->masks.n_frames <= FRAMES_MAX && content->timer_us <= INT64_MAX &&
           content->started_us <= INT64_MAX;
}
