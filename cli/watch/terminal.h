// SPDX-License-Identifier: MIT
/* The terminal as a full screen with single key strokes. */
#pragma once
#include "common/macros.h"

enum {
    STROKE_UP = 0x100,
    STROKE_DOWN,
    STROKE_RIGHT,
    STROKE_LEFT,
};

unsigned terminal_width(void);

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
