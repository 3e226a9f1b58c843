// SPDX-License-Identifier: MIT
/* Content that a client provides as bit masks of segments. */
#pragma once

#include "common/protocol.h"
#include "content/text.h"

#define MASKS_MAX ((size_t)FRAMES_MAX * CELLS_MAX)

struct masks {
    enum cell_kind cell_kind;   /* of the display that they are meant for */
    unsigned n_cells, n_frames; /* 0 frames for a still picture */
    const uint32_t *cells;      /* frame after frame */
};

/* The time of each frame of an animation whose frames are not equally long. */
struct frame_times {
    unsigned count;
    unsigned ms[FRAMES_MAX];
};

static inline size_t masks_count(const struct masks *masks)
{
    return (size_t)masks->n_cells * MAX(masks->n_frames, 1);
}

int masks_check(const struct masks *masks, const struct shape *shape, struct reason *why);
void masks_draw(const struct masks *masks, const struct shape *shape, enum align align,
                unsigned frame, uint32_t *cells);

/* Parses milliseconds that are separated by commas. Returns false if the text is no such list. */
bool frame_times_parse(const char *text, struct frame_times *ret);
