// SPDX-License-Identifier: MIT
/* The terminal as a full screen with single key strokes. */
#pragma once

#include "base/command.h"

enum {
    STROKE_UP = 0x100,
    STROKE_DOWN,
    STROKE_RIGHT,
    STROKE_LEFT,
};

/* Returns a descriptor that tells of signals, which must now go to terminal_handle_signal(). */
int terminal_enter(void);
void terminal_leave(void);

/* Returns false if the signal asks the program to end. */
bool terminal_handle_signal(int fd);

/* Around each picture. It replaces the last one without flicker. */
void terminal_begin_picture(void);
void terminal_end_picture(void);

/* Reads what was typed. Returns the number of strokes, which is 0 at the end of the input. */
size_t terminal_read(int *strokes, size_t most);

/* draw.c: A picture of a panel, in characters. */

/* The keyboard keys for a simulated panel's keys and then its switches, in order. */
#define HOTKEYS "1234567890abcdefghijklmnoprstuvwxyz-"

struct canvas {
    FILE *out;
    unsigned width; /* of the terminal */
    bool colour;    /* without it, unlit segments are left out */
    bool hotkeys;
};

struct canvas canvas_on(FILE *out);
void draw_panel(const struct canvas *canvas, const struct ledpanel_info *info);

/* For a question about what is lit, where there is no real panel to look at. */
void draw_if_simulated(struct ledpanel *panel);
