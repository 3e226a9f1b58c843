// SPDX-License-Identifier: MIT
#include "dbus/private.h"

#include "common/alloc.h"

#define LEDS_MAX 512
#define LED_NAME_MAX 64
#define TIMER_MAX_MS ((int64_t)(TIMER_MAX_US / USEC_PER_MSEC))

static int put(struct call *call, struct layer *layer,
               int (*request)(struct panel *, struct layer *, struct reason *))
{
    unsigned n_others = 0;

    FOR_EACH_PANEL (panel, call->client->clients->panels)
        LIST_FOR_EACH (other, panel_state(panel)->controls.layers.top)
            n_others += streq(other->client, call->client->name) &&
                        !(panel == call->panel && streq(other->name, layer->name));
    if (n_others >= LAYERS_PER_CLIENT_MAX)
        return FAIL(&call->why, -E2BIG, "a client has at most %d layers; clear some of them",
                    LAYERS_PER_CLIENT_MAX);

    COPY_STRING(layer->client, call->client->name);
    COPY_STRING(layer->owner, call->client->description);
    call->is_bound = layer->bound;

    int r = request(call->panel, layer, &call->why);
    COPY_STRING(call->layer, layer->name);
    call->late_error = r > 0 ? -EMSGSIZE : 0;
    return MIN(r, 0);
}

static int show(struct call *call, struct layer *layer)
{
    return put(call, layer, panel_show);
}

/* Reads a method's one argument of a basic type, and then its options. */
static int read_call(struct call *call, char type, void *ret_argument, enum content_kind kind,
                     struct layer *ret)
{
    return sd_bus_message_read_basic(call->message, type, ret_argument) <= 0
               ? -EINVAL
               : options_read(call, kind, "", ret);
}

static int show_string(struct call *call, enum content_kind kind, const char *if_empty)
{
    struct layer layer;
    const char *text;

    return read_call(call, 's', &text, kind, &layer)
               ?: content_set_text(&layer.content, *text ? text : if_empty, &call->why) ?: show(call, &layer);
}

static int show_text(struct call *call)
{
    return show_string(call, CONTENT_TEXT, "");
}

static int notify(struct call *call)
{
    struct layer layer;
    const char *text;
    int r = read_call(call, 's', &text, CONTENT_TEXT, &layer)
                ?: content_set_text(&layer.content, text, &call->why);

    /* A notification replaces no layer, and gets its name when it is queued. */
    *layer.name = '\0';
    return r ?: put(call, &layer, panel_notify);
}

static int show_clock(struct call *call)
{
    return show_string(call, CONTENT_CLOCK, CLOCK_DEFAULT_FORMAT);
}

static int show_value(struct call *call, enum content_kind kind)
{
    struct layer layer;
    double value;
    int r = read_call(call, 'd', &value, kind, &layer);

    if (r < 0)
        return r;
    layer.content.number.value = value;
    return show(call, &layer);
}

static int show_number(struct call *call)
{
    return show_value(call, CONTENT_NUMBER);
}

static int show_bar(struct call *call)
{
    return show_value(call, CONTENT_BAR);
}

static int show_timer(struct call *call)
{
    struct layer layer;
    uint64_t ms;
    int r = read_call(call, 't', &ms, CONTENT_TIMER, &layer);

    if (r < 0)
        return r;
    if (ms > (uint64_t)TIMER_MAX_MS)
        return FAIL(&call->why, -ERANGE, "the limit for a timer is " TIMER_MAX_TEXT);
    layer.content.timer_us = ms * USEC_PER_MSEC;
    return show(call, &layer);
}

static int show_segments(struct call *call)
{
    struct masks masks = {.cell_kind = panel_config(call->panel)->layout.shape.kind};
    struct layer layer;
    size_t size;
    int r = sd_bus_message_read_array(call->message, 'u', (const void **)&masks.cells, &size) < 0
                ? -EINVAL
                : options_read(call, CONTENT_SEGMENTS, "", &layer);

    if (r < 0)
        return r;
    masks.n_cells = (unsigned)(size / sizeof(*masks.cells));
    layer.content.masks = masks;
    return show(call, &layer);
}

static int show_leds(struct call *call)
{
    struct layer layer;
    struct led_set all = {0}, one;
    const char *name;
    int r = sd_bus_message_enter_container(call->message, 'a', "s");

    for (unsigned count = 0; r >= 0 && (r = sd_bus_message_read(call->message, "s", &name)) > 0;
         count++) {
        if (count == LEDS_MAX || strlen(name) > LED_NAME_MAX)
            return FAIL(&call->why, -E2BIG, "the limit is %d names of %d bytes each", LEDS_MAX,
                        LED_NAME_MAX);
        r = led_set_parse(panel_config(call->panel)->port.chip, name, &one, &call->why);
        for (size_t grid = 0; grid < ELEMENTSOF(all.segs); grid++)
            all.segs[grid] |= one.segs[grid];
    }
    if (r < 0 || sd_bus_message_exit_container(call->message) < 0)
        return -EINVAL;
    r = options_read(call, CONTENT_LEDS, "", &layer);
    layer.content.leds = all;
    return r ?: show(call, &layer);
}

static int show_frames(struct call *call)
{
    struct masks masks = {.cell_kind = panel_config(call->panel)->layout.shape.kind};
    const uint32_t *frames[FRAMES_MAX + 1];
    size_t sizes[FRAMES_MAX + 1];
    struct layer layer;
    int r = sd_bus_message_enter_container(call->message, 'a', "au");

    while (r > 0 && (r = sd_bus_message_read_array(call->message, 'u',
                                                   (const void **)&frames[masks.n_frames],
                                                   &sizes[masks.n_frames])) > 0) {
        masks.n_cells = MAX(masks.n_cells, (unsigned)(sizes[masks.n_frames] / sizeof(uint32_t)));
        if (++masks.n_frames > FRAMES_MAX)
            return FAIL(&call->why, -E2BIG, "the limit is %d frames", FRAMES_MAX);
        if (masks.n_cells > CELLS_MAX)
            return masks_check(&masks, &panel_config(call->panel)->layout.shape, &call->why);
    }
    if (r < 0 || sd_bus_message_exit_container(call->message) < 0 || masks.n_frames == 0)
        return FAIL(&call->why, -EINVAL, "there is no frame to show");
    r = options_read(call, CONTENT_FRAMES, "", &layer);
    if (r < 0)
        return r;

    /* A frame that is shorter than the others is blank on the right. */
    _cleanup_free_ uint32_t *cells = NEW(uint32_t, masks_count(&masks));
    for (size_t i = 0; i < masks.n_frames; i++)
        memcpy(cells + i * masks.n_cells, frames[i], sizes[i]);
    layer.content.masks = masks;
    layer.content.masks.cells = cells;
    return show(call, &layer);
}

static int show_spinner(struct call *call)
{
    struct layer layer;

    return options_read(call, CONTENT_SPINNER, "", &layer) ?: show(call, &layer);
}

static int show_page(struct call *call)
{
    struct layer layer;
    const char *name;

    if (sd_bus_message_read(call->message, "s", &name) <= 0 ||
        check_name("page", name, &call->why) < 0)
        return -EINVAL;
    return options_read(call, CONTENT_TEXT, name, &layer) ?: show(call, &layer);
}

static int add_to_timer(struct call *call)
{
    struct layer layer;
    int64_t ms;
    int r = read_call(call, 'x', &ms, CONTENT_TIMER, &layer);

    if (r < 0)
        return r;
    if (ms > TIMER_MAX_MS || ms < -TIMER_MAX_MS)
        return FAIL(&call->why, -ERANGE, "the limit for a timer is " TIMER_MAX_TEXT);
    r = panel_add_to_timer(call->panel, layer.name, layer.id, ms * 1000, &call->why);
    if (r != -ENOENT || ms < 0)
        return r;
    layer.content.timer_us = (uint64_t)ms * USEC_PER_MSEC;
    return show(call, &layer);
}

WIRE_METHOD(show_text)
WIRE_METHOD(show_number)
WIRE_METHOD(show_bar)
WIRE_METHOD(show_clock)
WIRE_METHOD(show_timer)
WIRE_METHOD(show_segments)
WIRE_METHOD(show_frames)
WIRE_METHOD(show_spinner)
WIRE_METHOD(show_leds)
WIRE_METHOD(add_to_timer)
WIRE_METHOD(show_page)
WIRE_METHOD(notify)
