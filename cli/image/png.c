// SPDX-License-Identifier: MIT
/* This does not use libpng's simplified API, which garbles interlaced 16-bit files in 1.6.39. */
#include <png.h>

#include "image/image.h"

#define OPAQUE 128

struct pixel {
    uint8_t red, green, blue, alpha;
};

struct decoder {
    FILE *file;
    png_structp png;
    png_infop info;
    struct pixel *pixels;
};

static void decoder_done(struct decoder *decoder)
{
    png_destroy_read_struct(&decoder->png, &decoder->info, NULL);
    fclose(decoder->file);
    free(decoder->pixels);
}

static void on_error(png_structp png, const char *message)
{
    reason_set(png_get_error_ptr(png), "the PNG is damaged: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
}

static int read_pixels(struct decoder *decoder, struct image *image, struct reason *why)
{
    png_structp png = decoder->png;

    if (setjmp(png_jmpbuf(png)))
        return -EBADMSG;
    png_init_io(png, decoder->file);
    png_read_info(png, decoder->info);
    if (image_set_size(image, png_get_image_width(png, decoder->info),
                       png_get_image_height(png, decoder->info), why) < 0)
        return -EMSGSIZE;

    decoder->pixels = NEW(struct pixel, (size_t)image->width * image->height);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, UINT8_MAX, PNG_FILLER_AFTER);
    for (int n_passes = png_set_interlace_handling(png); n_passes > 0; n_passes--)
        for (size_t y = 0; y < image->height; y++)
            png_read_row(png, (png_bytep)(decoder->pixels + y * image->width), NULL);
    return 0;
}

int png_decode(const uint8_t *data, size_t size, struct image *image, struct reason *why)
{
    _cleanup_(decoder_done) struct decoder decoder = {
        .file = check_alloc(fmemopen((void *)data, size, "r")),
        .png =
            check_alloc(png_create_read_struct(PNG_LIBPNG_VER_STRING, why, on_error, on_warning)),
    };

    decoder.info = check_alloc(png_create_info_struct(decoder.png));

    int r = read_pixels(&decoder, image, why);
    if (r < 0)
        return r;

    uint32_t *columns = image_add_frame(image, 0);
    const struct pixel *pixel = decoder.pixels;
    for (unsigned y = 0; y < image->height; y++)
        for (unsigned x = 0; x < image->width; x++, pixel++)
            if (pixel->alpha >= OPAQUE &&
                image_is_lit(image, pixel->red, pixel->green, pixel->blue))
                columns[x] |= BIT(y);
    return 0;
}
