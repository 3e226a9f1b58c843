// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "panel/private.h"

static void on_reading(void *userdata)
{
    panel_update(userdata, 0);
}

void panel_pause(struct panel *panel)
{
    panel_flush(panel);
    panel->is_paused = true;
}

void panel_inherit(struct panel *panel, const struct panel *predecessor)
{
    values_inherit(panel, predecessor);
    pages_inherit(panel, predecessor);
    bound_controls_inherit(panel, predecessor);
}

struct panel *panel_new(struct panel_config *config, struct panel_listener *listener,
                        bool makes_input_device)
{
    struct panel *panel = NEW(struct panel, 1);

    panel->config = config;
    panel->listener = listener;
    panel->state.started_us = now_us(CLOCK_MONOTONIC);
    reason_set(&panel->state.problem, "its first frame has not been sent yet");
    panel->state.controls =
        (struct panel_controls){.brightness = config->brightness, .enabled = true};
    config->idle.started_us = moment_now().boot_us;
    values_init(panel);
    panel->conditions = NEW(struct condition, config->n_conditions);
    timer_init(&panel->condition_timer, CLOCK_BOOTTIME, conditions_act, panel);
    timer_init(&panel->value_timer, CLOCK_BOOTTIME, values_act, panel);
    panel->on_reading = on_reading;
    panel->rotations = NEW(struct rotation, config->n_regions);
    for (unsigned i = 0; i < config->n_regions; i++)
        panel->rotations[i].current = -1;
    panel->views = NEW(struct view, config->n_regions);
    port_init(&panel->link.port, &config->port);
    if (config->n_parts > 0) {
        panel->link.parts = NEW(struct parts, 1);
        parts_init(panel->link.parts, config->parts, config->n_parts, &config->part_scan);
    }
    timer_init(&panel->redraw, CLOCK_BOOTTIME, panel_redraw, panel);
    saving_init(panel);
    panel_inputs_init(panel, makes_input_device);
    return panel;
}

void panel_free(struct panel *panel)
{
    saving_done(panel);
    panel_inputs_done(panel);
    if (panel->link.parts)
        parts_done(panel->link.parts);
    free(panel->link.parts);
    values_done(panel);
    free(panel->conditions);
    timer_done(&panel->condition_timer);
    timer_done(&panel->value_timer);
    timer_done(&panel->redraw);
    for (unsigned i = 0; i < panel->config->n_regions; i++)
        view_done(&panel->views[i]);
    free(panel->views);
    free(panel->rotations);
    layers_remove(&panel->state.controls.layers, "*");
    panel_config_free(panel->config);
    free(panel);
}

const struct panel_config *panel_config(const struct panel *panel)
{
    return panel->config;
}

const struct panel_state *panel_state(const struct panel *panel)
{
    return &panel->state;
}

struct panel_link *panel_link(struct panel *panel)
{
    return &panel->link;
}

bool panel_is_stuck(const struct panel *panel, uint64_t limit_ns)
{
    const struct panel_link *link = &panel->link;

    return (link->worker && !worker_is_alive(link->worker, limit_ns)) ||
           (link->parts_worker && !worker_is_alive(link->parts_worker, limit_ns));
}
