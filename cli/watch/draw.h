// SPDX-License-Identifier: MIT
/* A picture of a panel, in characters. */
#pragma once
#include "base/command.h"

/* The keyboard keys for a simulated panel's keys and then its switches, in order. */
#define HOTKEYS "1234567890abcdefghijklmnoprstuvwxyz-"

struct canvas {
    unsigned width; /* of the terminal */
    bool colour;    /* without it, unlit segments are left out */
    bool hotkeys;
};

void draw_panel(const struct canvas *canvas, const struct ledpanel_info *info);
