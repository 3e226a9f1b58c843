// SPDX-License-Identifier: MIT
/* Computes the state of the chip from what clients have set. */
#include "panel/private.h"
#include "sources/sources.h"

#define AHEAD_MAX_US (3 * USEC_PER_SEC)

int panel_mode_for_leds(const struct panel *panel, const struct led_set *leds, struct reason *why)
{
    const struct port_config *port = &panel->config->port;
    struct pin_usage with_panel = port->options.used, alone = {0};

    led_set_add_usage(leds, &with_panel);
    led_set_add_usage(leds, &alone);
    if (alone.pins[PIN_GRID] & ~port->chip->banks[PIN_GRID].pins ||
        alone.pins[PIN_SEG] & ~port->chip->banks[PIN_SEG].pins)
        return FAIL(why, -EINVAL, "%s does not have these LEDs", panel->config->chip_name);

    int mode = chip_choose_mode(port->chip, &with_panel, why);
    return mode >= 0 || port->chip->driver->derive_mode ? mode
                                                        : chip_choose_mode(port->chip, &alone, why);
}

/*
 * The wire thread reports each new serial number, which wakes this thread. Animation frames
 * therefore keep the same serial number.
 */
static void submit(struct panel *panel, bool is_animation_step)
{
    panel->request.serial += !is_animation_step;
    panel->is_unreported = is_animation_step || panel->request.n_steps > 0;
    port_submit(&panel->link.port, &panel->request);
    if (panel->link.worker && !panel->is_held)
        worker_wake(panel->link.worker);
}

void panel_hold(struct panel *panel, bool held)
{
    if (panel->is_held && !held && panel->link.worker)
        worker_wake(panel->link.worker);
    panel->is_held = held;
}

/*
 * After an animation, the chip may hold any of its steps, so even an unchanged state is sent again.
 */
static void request_state(struct panel *panel, const struct chip_state *state,
                          bool is_animation_step)
{
    if (panel->request.serial == 0 || panel->is_unreported || panel->request.n_steps > 0 ||
        memcmp(state, &panel->request.state, sizeof(*state)) != 0) {
        panel->request.state = *state;
        submit(panel, is_animation_step);
    }
}

/* Turning the display off does not affect these indicators, so an alarm still sounds at night. */
static void light_parts(struct panel *panel, uint32_t indicators)
{
    uint32_t lit = panel->is_asleep ? 0 : indicators;

    if (panel->link.parts && atomic_exchange(&panel->link.parts->lit, lit) != lit &&
        panel->link.parts_worker)
        worker_wake(panel->link.parts_worker);
}

void panel_resend(struct panel *panel)
{
    if (panel->link.parts_worker) {
        panel->link.parts->n_checks++;
        worker_wake(panel->link.parts_worker);
    }
    panel->request.n_resends++;
    submit(panel, false);
}

uint64_t panel_serial(const struct panel *panel)
{
    return panel->request.serial;
}

bool panel_has_sent(const struct panel *panel, uint64_t serial)
{
    const struct parts *parts = panel->link.parts_worker ? panel->link.parts : NULL;

    if (parts && (parts->written != parts->lit || parts->n_checked != parts->n_checks))
        return false;
    return !panel->link.worker || panel->link.status.serial >= serial;
}

static unsigned run_layer_clocks(struct panel *panel, uint64_t now)
{
    struct layers *layers = &panel->state.controls.layers;
    unsigned changes = 0;

    LIST_FOR_EACH (layer, layers->top) {
        if (layer_played_us(layer) <= MIN(now, layer->expires_us))
            layers_note_ended(layers, layer->id);
        if (layer->end_announced ||
            content_ends_us(&layer->content) > MIN(now, layer_removal_us(layer)))
            continue;
        layers_note_ended(layers, layer->id);
        layer->end_announced = panel->listener->timer_ended(panel->listener, panel, layer->name);
        changes |= layer->end_announced ? CHANGED_LAYERS : 0;
    }
    return layers_expire(layers, now) ? CHANGED_LAYERS : changes;
}

static struct moment panel_now(const struct panel *panel)
{
    struct moment now = moment_now();

    now.unsynced = panel->is_time_unsynced ? panel->config->unsynced_clock : UNSYNCED_SHOW;
    now.zone = panel->config->zone;
    return now;
}

/*
 * Returns the time at which the picture next changes, or when the whole panel must be updated
 * again.
 */
static uint64_t compose(struct panel *panel, struct moment now, struct frame *frame,
                        struct ram_bits *ram)
{
    uint64_t next_us = views_compose(panel->views, panel->n_views, now, frame->cells);

    frame->indicators = indicators_lit(panel, now, &next_us);
    layout_encode(&panel->config->layout, frame, ram);
    return MIN(next_us, panel->full_update_us);
}

/*
 * Waking a thread costs far more than drawing, so the next frames are drawn now, and the wire
 * thread shows each at its time. Returns the time at which the first frame after those is due.
 */
static uint64_t draw_ahead(struct panel *panel, struct moment now, uint64_t next_us)
{
    uint64_t suspended_us = now_us(CLOCK_BOOTTIME) - now_us(CLOCK_MONOTONIC);
    uint64_t end_us = MIN(panel->full_update_us, now.boot_us + AHEAD_MAX_US);
    struct port_request *request = &panel->request;
    const struct view *top = panel->views;

    /* A step does not update the panel's text, which is that of the top view. */
    if (top->content.kind == CONTENT_CLOCK || top->content.kind == CONTENT_TIMER)
        end_us = MIN(end_us, top->shown.next_us);
    for (; request->n_steps < STEPS_AHEAD_MAX && next_us < end_us; request->n_steps++) {
        struct port_step *step = &request->steps[request->n_steps];
        struct frame *frame = &panel->step_frames[request->n_steps];

        now.wall_us += next_us - now.boot_us;
        now.boot_us = next_us;
        step->due_ns = (next_us - suspended_us) * NSEC_PER_USEC;
        next_us = compose(panel, now, frame, step->ram);
        /* A step only reaches the chip, so this thread must be awake when a part changes. */
        if ((frame->indicators ^ panel->frame.indicators) & panel->config->part_indicators)
            return now.boot_us;
    }
    return next_us;
}

const struct frame *panel_frame(const struct panel *panel)
{
    unsigned n_shown = panel->request.n_steps;

    while (n_shown > 0 && panel->request.steps[n_shown - 1].due_ns > now_ns(CLOCK_MONOTONIC))
        n_shown--;
    return n_shown > 0 ? &panel->step_frames[n_shown - 1] : &panel->frame;
}

/*
 * Content that names LEDs by their pins bypasses the layout. It covers the whole display, so it is
 * the lowest view, and only the regions above it keep what `frame` has.
 */
static void add_leds(const struct panel *panel, struct frame *frame, struct chip_state *state)
{
    const struct layout *layout = &panel->config->layout;
    const struct view *view = &panel->views[panel->n_views - 1];
    struct ram_bits covered[CHIPS_MAX];
    struct frame regions = {0};
    struct reason unused;

    for (const struct view *above = panel->views; above < view; above++)
        for (unsigned i = 0; i < above->region->shape.n_cells; i++)
            regions.cells[above->region->left + i] |= region_bits(above->region);
    layout_encode(layout, &regions, covered);
    frame->indicators = 0;
    layout_encode(layout, frame, state->ram);
    for (unsigned chip = 0; chip < layout->n_chips && !view->shown.dark; chip++) {
        struct ram_bits lit = ram_bits_of(panel->config->port.chip, &view->content.leds);

        ram_bits_remove(&lit, &covered[chip]);
        ram_bits_add(&state->ram[chip], &lit);
    }
    *frame = layout_decode(layout, state->ram);
    state->mode = (uint8_t)panel_mode_for_leds(panel, &view->content.leds, &unused);
}

static void draw(struct panel *panel, struct moment now, unsigned changes, bool is_animation_step)
{
    const struct panel_config *config = panel->config;
    const struct panel_controls *controls = &panel->state.controls;
    bool has_leds = panel->views[panel->n_views - 1].content.kind == CONTENT_LEDS;
    const struct rendering *shown = &panel->views->shown;
    unsigned brightness = MIN(controls->brightness, panel_brightness_limit(panel));
    struct chip_state state = {.mode = config->mode,
                               .brightness = (uint8_t)brightness,
                               .on = controls->enabled && !panel->is_asleep};
    bool is_watched = panel->listener->is_watched(panel->listener, panel);
    struct frame frame = {0};
    uint64_t next_us = compose(panel, now, &frame, state.ram);
    uint32_t lit_parts = frame.indicators & config->part_indicators;

    changes |= indicators_note_steady(panel, frame.indicators);
    if (has_leds) {
        add_leds(panel, &frame, &state);
        frame.indicators |= lit_parts;
    }
    if (!panel->is_asleep)
        memcpy(state.pwm, controls->pwms, sizeof(state.pwm));

    /* Changes that are caused only by the passing of time are signalled only to watchers. */
    if ((changes || is_watched) && (memcmp(&frame, panel_frame(panel), sizeof(frame)) != 0 ||
                                    !streq(shown->text, panel->state.text)))
        changes |= CHANGED_FRAME;
    panel->frame = frame;
    COPY_STRING(panel->state.text, shown->text);

    panel->request.n_steps = 0;
    if (is_animation_step && !is_watched && !has_leds)
        next_us = draw_ahead(panel, now, next_us);
    request_state(panel, &state, is_animation_step);
    light_parts(panel, lit_parts);

    timer_set(&panel->redraw, next_us);
    if (changes & CHANGED_CONTROLS)
        throttle_request(&panel->save);
    if (changes)
        panel->listener->changed(panel->listener, panel, changes);
}

void panel_update(struct panel *panel, unsigned changes)
{
    bool is_time_unsynced = panel->config->unsynced_clock != UNSYNCED_SHOW && !clock_is_synced();
    uint64_t next_us = NEVER;

    if (panel->is_paused)
        return;
    changes |= panel->is_time_unsynced != is_time_unsynced ? CHANGED_WARNINGS : 0;
    panel->is_time_unsynced = is_time_unsynced;

    struct moment now = panel_now(panel);
    changes |= run_layer_clocks(panel, now.boot_us);
    changes |= power_update(panel, now, &next_us);
    changes |= notifications_update(panel, now);
    /* The conditions decide which pages are shown, and therefore which other values are needed. */
    uint32_t tested = conditions_values(panel);
    changes |= values_update(panel, tested, tested, now, &next_us);
    changes |= conditions_update(panel, now, &next_us);
    changes |= pages_update(panel, ~tested, indicators_values(panel), now, &next_us);
    timer_set(&panel->value_timer, values_with_due_action(panel) ? panel->value_actions_us : NEVER);

    panel->full_update_us = MIN(next_us, layers_due_us(&panel->state.controls.layers, now.boot_us));
    views_update(panel);
    draw(panel, now, changes, false);
}

void panel_redraw(void *userdata)
{
    struct panel *panel = userdata;
    struct moment now = panel_now(panel);

    if (panel->is_paused || now.boot_us >= panel->full_update_us)
        panel_update(panel, 0);
    else
        draw(panel, now, 0, true);
}

void panel_redraw_soon(struct panel *panel)
{
    timer_set(&panel->redraw, 0);
}

void panel_refresh_sources(struct panel *panel)
{
    values_expire(panel);
    panel_update(panel, indicators_refresh_devices(panel));
}

void panel_set_asleep(struct panel *panel, bool is_asleep)
{
    bool was_asleep = panel->is_asleep;

    panel->is_asleep = is_asleep && panel->config->on_stop != ON_STOP_KEEP;
    panel_update(panel, 0);
    if (was_asleep && !is_asleep)
        panel_resend(panel);
}

void panel_apply_on_stop(struct panel *panel)
{
    const struct panel_config *config = panel->config;
    struct chip_state state = {.mode = config->mode,
                               .brightness = (uint8_t)panel->state.controls.brightness};
    struct frame frame = {0};
    struct rendering shown;

    if (config->on_stop == ON_STOP_KEEP)
        return;
    if (config->on_stop == ON_STOP_TEXT) {
        content_render(&config->stop_text, &config->layout.shape, moment_now(), &shown);
        memcpy(frame.cells, shown.cells, sizeof(frame.cells));
        /* One of the PWM outputs may be the backlight, without which the text cannot be read. */
        memcpy(state.pwm, panel->state.controls.pwms, sizeof(state.pwm));
        state.on = true;
    }
    layout_encode(&config->layout, &frame, state.ram);
    panel->request.n_steps = 0;
    request_state(panel, &state, false);
}
