// SPDX-License-Identifier: MIT
/* Turns sets of pressed keys into events. The time is always an argument. */
#pragma once

#include "chips/chip.h"
#include "config/panel-config.h"

enum key_action {
    KEY_ACTION_PRESS,
    KEY_ACTION_RELEASE,
    KEY_ACTION_LONG,
    KEY_ACTION_REPEAT,
};

extern const char *const key_action_names[];

struct key_tracker {
    uint64_t long_press_us, repeat_us; /* 0 is off */
    void (*emit)(void *userdata, unsigned key, enum key_action action, uint64_t usec);
    void *userdata;

    uint64_t pressed, repeating;
    uint64_t due_us[KEYS_MAX];
};

void key_tracker_update(struct key_tracker *tracker, uint64_t pressed, uint64_t usec);

/* Emits the long presses and repeats that are due, and returns the time of the next one. */
uint64_t key_tracker_tick(struct key_tracker *tracker, uint64_t usec);

/* uinput.c: A Linux input device for the keys, switches and encoders that have an input code. */
struct libevdev_uinput;

/* NULL if the panel has no codes, or after a warning. The calls below accept that. */
struct libevdev_uinput *uinput_open(const struct panel_config *config, bool *ret_is_refused);
void uinput_close(struct libevdev_uinput *device);

void uinput_send(struct libevdev_uinput *device, struct input_code input, int value);
void uinput_turn(struct libevdev_uinput *device, const struct encoder_config *encoder, int detents);
