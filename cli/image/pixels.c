// SPDX-License-Identifier: MIT
#include "image/image.h"

#define BRIGHT 128

int image_set_size(struct image *image, unsigned width, unsigned height, struct reason *why)
{
    const struct ledpanel_region *area = image->area;

    if (width > area->digits || height > area->rows)
        return FAIL(why, -EMSGSIZE,
                    "the picture has %ux%u pixels, but the %s has only %ux%u" REMEDY
                    "scale it down or crop it",
                    width, height, *area->name ? "region" : "display", area->digits, area->rows);
    if (width == 0 || height == 0)
        return FAIL(why, -EBADMSG, "the picture has no pixels");
    image->width = width;
    image->height = height;
    image->columns = NEW(uint32_t, (size_t)FRAMES_MAX * width);
    return 0;
}

uint32_t *image_add_frame(struct image *image, unsigned ms)
{
    image->frame_ms[image->n_frames] = ms;
    return image->columns + (size_t)image->n_frames++ * image->width;
}

/* The strongest channel decides, because the luminance would lose a red or a blue icon. */
bool image_is_lit(const struct image *image, uint8_t red, uint8_t green, uint8_t blue)
{
    return image->is_inverted ? MIN(MIN(red, green), blue) < BRIGHT
                              : MAX(MAX(red, green), blue) >= BRIGHT;
}
