// SPDX-License-Identifier: MIT
/* Turns a picture file into frames of column masks. */
#pragma once

#include "base/command.h"
#include "common/protocol.h"

struct image {
    /* The caller sets these. */
    const struct ledpanel_region *area;
    bool is_inverted;

    unsigned width, height, n_frames;
    uint32_t *columns; /* frame after frame; the caller frees them, even after a failure */
    unsigned frame_ms[FRAMES_MAX];
};

/* png.c and gif.c. The reason does not name the file. */
int png_decode(const uint8_t *data, size_t size, struct image *image, struct reason *why);
int gif_decode(const uint8_t *data, size_t size, struct image *image, struct reason *why);

/* pixels.c. A decoder calls this first, so that a picture that is too large is never decoded. */
int image_set_size(struct image *image, unsigned width, unsigned height, struct reason *why);

/* Returns the columns of the new frame, which are dark. */
uint32_t *image_add_frame(struct image *image, unsigned ms);

bool image_is_lit(const struct image *image, uint8_t red, uint8_t green, uint8_t blue);
