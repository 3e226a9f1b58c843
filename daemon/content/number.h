// SPDX-License-Identifier: MIT
#pragma once

#include "common/parse.h"
#include "content/text.h"

#define UNIT_SIZE 33
#define NUMBER_TEXT_SIZE (DIGIT_CELLS_MAX + UNIT_SIZE)
#define DECIMALS_AUTO (-1) /* as many as the value has */

struct number {
    double value;
    double scale;  /* 0 for none */
    double offset; /* added after the scale */
    int decimals;
    bool zero_pad;
    char unit[UNIT_SIZE];
};

/* Rejects a unit that would look like part of the number. */
int number_check_unit(const struct shape *shape, const char *unit, struct reason *why);

/*
 * Writes the scaled value with all its decimals, for any display. Returns -ERANGE if it is too
 * large.
 */
int number_write(const struct number *number, char text[NUMBER_TEXT_SIZE]);

/*
 * Writes the scaled value and its unit, with as many of the decimals as fit the display, rounded
 * half away from zero. If it cannot be shown, writes dashes and returns -ERANGE.
 */
int number_format(const struct shape *shape, const struct number *number, enum align align,
                  char text[NUMBER_TEXT_SIZE], struct reason *why);

/* The style in which the result must be drawn. */
struct text_style number_style(enum align align);
