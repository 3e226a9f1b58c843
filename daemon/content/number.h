// SPDX-License-Identifier: MIT
#pragma once

#include "content/text.h"

#define NUMBER_TEXT_SIZE 80
#define DECIMALS_MAX 20
#define DECIMALS_AUTO (-1) /* as many as the value has */

struct number {
    double value;
    int decimals;
    bool zero_pad;
};

/*
 * Writes the number with as many of the decimals as fit the display, rounded half away from zero.
 * If it cannot be shown, writes dashes and returns -ERANGE.
 */
int number_format(const struct shape *shape, const struct number *number, enum align align,
                  char text[NUMBER_TEXT_SIZE], struct reason *why);

/* The style in which the result must be drawn. */
struct text_style number_style(enum align align);
