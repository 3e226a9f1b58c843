// SPDX-License-Identifier: MIT
/* Passes the input samples of the chip and the parts to the listener and the input device. */
#include "input/input.h"
#include "panel/private.h"

static void on_key(void *userdata, unsigned index, enum key_action action, uint64_t usec)
{
    static const int input_values[] = {
        [KEY_ACTION_RELEASE] = 0, [KEY_ACTION_PRESS] = 1, [KEY_ACTION_REPEAT] = 2};
    struct panel *panel = userdata;
    const struct button_config *key = &panel->config->keys[index];
    bool is_grabbed = *panel->state.grab.client || panel->grabbed_keys & BIT64(index);

    panel->state.pressed = panel->keys.pressed;
    panel->grabbed_keys =
        (panel->grabbed_keys | (is_grabbed ? BIT64(index) : 0)) & panel->keys.pressed;
    if (action != KEY_ACTION_LONG && !is_grabbed)
        uinput_send(panel->uinput, key->input, input_values[action]);
    panel->listener->key(panel->listener, panel, key->name, key_action_names[action], usec);
    if (action == KEY_ACTION_PRESS || action == KEY_ACTION_RELEASE)
        panel->listener->changed(panel->listener, panel, CHANGED_PRESSED);
    if (!is_grabbed)
        actions_on_key(panel, index, action, usec);
}

static void take_switches(struct panel *panel, const struct input_sample *sample)
{
    uint32_t changed = (panel->state.switches ^ sample->switches) & sample->known_switches;
    uint32_t known_before = panel->known_switches;

    panel->state.switches ^= changed;
    panel->known_switches |= sample->known_switches;
    FOR_EACH_BIT (pin, changed) {
        const struct button_config *config = &panel->config->switches[pin];
        bool on = sample->switches & BIT(pin);

        uinput_send(panel->uinput, config->input, on);
        if (known_before & BIT(pin)) { /* a switch's initial position is not an event */
            panel->listener->switched(panel->listener, panel, config->name, on, sample->usec);
            actions_on_input(panel, on ? TRIGGER_SWITCH_ON : TRIGGER_SWITCH_OFF, pin);
        }
        panel->listener->changed(panel->listener, panel, CHANGED_SWITCHES);
    }
}

static void take_turn(struct panel *panel, unsigned index, int detents, uint64_t usec)
{
    const struct encoder_config *encoder = &panel->config->encoders[index];
    bool is_grabbed = *panel->state.grab.client;

    if (!is_grabbed)
        uinput_turn(panel->uinput, encoder, detents);
    panel->listener->turned(panel->listener, panel, encoder->name, detents, usec);
    for (int n = 0; n < abs(detents) && !is_grabbed; n++)
        actions_on_input(panel, detents > 0 ? TRIGGER_TURN_UP : TRIGGER_TURN_DOWN, index);
}

static void take_keys(struct panel *panel, uint64_t mask, const struct input_sample *sample)
{
    panel->unintended_keys = (panel->unintended_keys & ~mask) | sample->unintended;
    key_tracker_update(&panel->keys, (panel->keys.pressed & ~mask) | sample->keys, sample->usec);
}

static void take_samples(struct panel *panel, struct scanner *scanner)
{
    struct input_sample sample;

    while (scanner_pop(scanner, &sample)) {
        take_keys(panel, scanner->plan.keys, &sample);
        take_switches(panel, &sample);
        for (unsigned i = 0; i < ENCODERS_MAX; i++)
            if (sample.detents[i] != 0)
                take_turn(panel, i, sample.detents[i], sample.usec);
    }
}

void panel_collect_inputs(struct panel *panel)
{
    take_samples(panel, &panel->link.port.scanner);
    if (panel->link.parts)
        take_samples(panel, &panel->link.parts->scanner);

    uint64_t now = now_us(CLOCK_MONOTONIC), repeat_us = key_tracker_tick(&panel->keys, now);
    uint64_t action_us = actions_tick(panel, now);
    timer_set(&panel->key_timer, MIN(repeat_us, action_us));
}

/* This reads the queue before it repeats a key, because the key may have been released by now. */
static void on_key_timer(void *userdata)
{
    panel_collect_inputs(userdata);
}

static void release_keys_of(struct panel *panel, struct scanner *scanner)
{
    struct input_sample released = {now_us(CLOCK_MONOTONIC), .unintended = scanner->plan.keys};

    panel_collect_inputs(panel);
    scanner_release_all(scanner, now_ns(CLOCK_MONOTONIC));
    take_keys(panel, scanner->plan.keys, &released);
}

/* A thread that is still running queues the release itself. */
void panel_release_keys(struct panel *panel)
{
    if (!panel->link.worker)
        release_keys_of(panel, &panel->link.port.scanner);
    if (panel->link.parts && !panel->link.parts_worker)
        release_keys_of(panel, &panel->link.parts->scanner);
}

void panel_inputs_init(struct panel *panel, bool makes_device)
{
    panel->keys = (struct key_tracker){
        .long_press_us = panel->config->long_press_us,
        .repeat_us = panel->config->repeat_us,
        .emit = on_key,
        .userdata = panel,
    };
    timer_init(&panel->key_timer, CLOCK_MONOTONIC, on_key_timer, panel);
    panel->uinput = makes_device ? uinput_open(panel->config, &panel->lacks_uinput) : NULL;
}

void panel_inputs_done(struct panel *panel)
{
    timer_done(&panel->key_timer);
    uinput_close(panel->uinput);
}
