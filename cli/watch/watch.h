// SPDX-License-Identifier: MIT
/* Full-screen terminal output, and input of single keystrokes. */
#pragma once

#include "base/command.h"

enum {
    STROKE_UP = 0x100,
    STROKE_DOWN,
    STROKE_RIGHT,
    STROKE_LEFT,
};

/* Returns a signal descriptor. Pass it to terminal_handle_signal() when it is readable. */
int terminal_enter(void);
void terminal_leave(void);

/* Returns false if the signal asks the program to end. */
bool terminal_handle_signal(int fd);

/* Call these around each picture, so that it replaces the previous one without flicker. */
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
    bool colour;    /* without colour, unlit segments are omitted */
    bool hotkeys;
};

struct canvas canvas_on(FILE *out);
void draw_panel(const struct canvas *canvas, const struct ledpanel_info *info);

/*
 * Draws a simulated panel before a question about what is lit, since there is no real panel to see.
 */
void draw_if_simulated(struct ledpanel *panel);
