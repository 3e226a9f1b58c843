// SPDX-License-Identifier: MIT
/* Pictures that the daemon draws to suit the display. */
#pragma once

#include "content/text.h"

/* A digit has two steps, its left side and then its right. A matrix has one a column. */
void bar_draw(const struct shape *shape, double percent, enum align align, uint32_t *cells);

/* A spinner runs clockwise round the edge of the display. */
unsigned spinner_count_frames(const struct shape *shape);
void spinner_draw(const struct shape *shape, unsigned frame, uint32_t *cells);
