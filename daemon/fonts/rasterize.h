// SPDX-License-Identifier: MIT
/* Turns a font file into bitmaps. */
#pragma once

#include "content/font.h"

struct font_request {
    const char *path;
    unsigned pixels;   /* 0 for the largest size that fits */
    unsigned max_rows; /* of the display */
};

/*
 * Draws every character of the open file. This can take seconds, and may run in any thread. After a
 * failure, *ret must still be freed.
 */
int font_rasterize(int fd, const struct font_request *request, struct bitmaps *ret,
                   struct reason *why);
