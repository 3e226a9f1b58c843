// SPDX-License-Identifier: MIT
#include "store/records.h"

#include "common/time.h"

static const struct field control_fields[] = {
    FIELD("name", STRING, struct saved_control, name),
    FIELD("value", STRING, struct saved_control, value),
    FIELD("basis", U64, struct saved_control, basis),
    {0},
};

static const struct field layer_fields[] = {
    FIELD("name", STRING, struct layer, name),
    FIELD("id", STRING, struct layer, id),
    FIELD("page", STRING, struct layer, page),
    FIELD("priority", INT, struct layer, priority),
    FIELD("expires", U64, struct layer, expires_us),
    FIELD("owner", STRING, struct layer, owner),
    FIELD("client", STRING, struct layer, client),
    FIELD("bound", FLAG, struct layer, bound),
    FIELD("announced", FLAG, struct layer, end_announced),
    CHOICE_FIELD("kind", content_kind_names, struct layer, content.kind),
    CHOICE_FIELD("align", align_names, struct layer, content.align),
    CHOICE_FIELD("overflow", overflow_names, struct layer, content.overflow),
    FIELD("blink", FLAG, struct layer, content.blink),
    FIELD("blink-colon", FLAG, struct layer, content.blink_colon),
    FIELD("scroll-ms", UNSIGNED, struct layer, content.scroll_ms),
    FIELD("blink-mask", UNSIGNED, struct layer, content.blink_mask),
    FIELD("frame-ms", UNSIGNED, struct layer, content.frame_ms),
    FIELD("frames", UNSIGNED, struct layer, content.masks.n_frames),
    FIELD("started", U64, struct layer, content.started_us),
    FIELD("text", STRING, struct layer, content.text),
    FIELD("value", DOUBLE, struct layer, content.number.value),
    FIELD("scale", DOUBLE, struct layer, content.number.scale),
    FIELD("unit", STRING, struct layer, content.number.unit),
    FIELD("decimals", INT, struct layer, content.number.decimals),
    FIELD("zero-pad", FLAG, struct layer, content.number.zero_pad),
    FIELD("timer", U64, struct layer, content.timer_us),
    FIELD("paused", FLAG, struct layer, content.paused),
    FIELD("up", FLAG, struct layer, content.counts_up),
    CHOICE_FIELD("display", cell_kind_names, struct layer, content.masks.cell_kind),
    {0},
};

/* What a missing field means. Files rely on it, so it must never change. */
static const struct layer default_layer = {
    .expires_us = NEVER,
    .content = {.number.decimals = DECIMALS_AUTO, .masks.cell_kind = CELL_SEVEN},
};

void record_write_control(FILE *out, const char *type, const char *name, const char *value,
                          uint64_t basis)
{
    struct saved_control control = {.basis = basis};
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
    if (masks_count(&content->masks) > 0)
        record_add_masks(&record, "masks", content->masks.cells, masks_count(&content->masks));
    if (content->kind == CONTENT_LEDS)
        record_add_masks(&record, "leds", content->leds.segs, ELEMENTSOF(content->leds.segs));
    record_end(&record, out);
}

bool record_read_layer(const char *line, struct layer *ret, uint32_t masks[MASKS_MAX])
{
    struct content *content = &ret->content;
    int n_masks = record_read_masks(line, "masks", masks, MASKS_MAX);

    *ret = default_layer;
    if (n_masks < 0 || !record_read_fields(line, layer_fields, ret) ||
        record_read_masks(line, "leds", content->leds.segs, ELEMENTSOF(content->leds.segs)) < 0)
        return false;
    content->masks.cells = masks;
    content->masks.n_cells = (unsigned)n_masks / MAX(content->masks.n_frames, 1);
    return content->masks.n_frames <= FRAMES_MAX && content->timer_us <= INT64_MAX &&
           content->started_us <= INT64_MAX;
}
