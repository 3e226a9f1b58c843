// SPDX-License-Identifier: MIT
/* A Linux input device for the keys, switches and encoders that have an input code. */
#pragma once

#include "config/panel-config.h"

struct libevdev_uinput;

/* NULL if the panel has no codes, or after a warning. The calls below accept that. */
struct libevdev_uinput *uinput_open(const struct panel_config *config, bool *ret_is_refused);
void uinput_close(struct libevdev_uinput *device);

void uinput_send(struct libevdev_uinput *device, struct input_code input, int value);
void uinput_turn(struct libevdev_uinput *device, const struct encoder_config *encoder, int detents);
