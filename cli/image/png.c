// SPDX-License-Identifier: MIT
#include <png.h>

#include "image/image.h"

#define OPAQUE 128

struct pixel {
    uint8_t red, green, blue, alpha;
};

int png_decode(const uint8_t *data, size_t size, struct image *image, struct reason *why)
{
    _cleanup_(png_image_free) png_image png = {.version = PNG_IMAGE_VERSION};

    if (!png_image_begin_read_from_memory(&png, data, size))
        return FAIL(why, -EBADMSG, "the PNG is damaged: %s", png.message);
    if (image_set_size(image, png.width, png.height, why) < 0)
        return -EMSGSIZE;

    _cleanup_free_ struct pixel *pixels = NEW(struct pixel, (size_t)png.width * png.height);
    png.format = PNG_FORMAT_RGBA;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    if (!png_image_finish_read(&png, NULL, pixels, 0, NULL))
        return FAIL(why, -EBADMSG, "the PNG is damaged: %s", png.message);

    uint32_t *columns = image_add_frame(image, 0);
    const struct pixel *pixel = pixels;
    for (unsigned y = 0; y < image->height; y++)
        for (unsigned x = 0; x < image->width; x++, pixel++)
            if (pixel->alpha >= OPAQUE &&
                image_is_lit(image, pixel->red, pixel->green, pixel->blue))
                columns[x] |= BIT(y);
    return 0;
}
