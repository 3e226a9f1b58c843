// SPDX-License-Identifier: MIT
/* Each frame of a GIF is a patch on what the previous frame has left behind. */
#include <gif_lib.h>

#include "image/image.h"

/* Like browsers, this plays a frame with a delay of 10 ms or less at this speed. */
#define DEFAULT_FRAME_MS 100

struct input {
    const uint8_t *data;
    size_t size;
    bool has_too_many_frames, has_patch_outside;
};

static bool is_outside(const GifFileType *gif, const GifImageDesc *place)
{
    return place->Left + place->Width > gif->SWidth || place->Top + place->Height > gif->SHeight;
}

/* giflib has no limits of its own, so its input ends as soon as it has seen one being exceeded. */
static int read_input(GifFileType *gif, GifByteType *buffer, int wanted)
{
    struct input *input = gif->UserData;
    size_t count = MIN((size_t)wanted, input->size);

    input->has_too_many_frames |= gif->ImageCount > FRAMES_MAX;
    input->has_patch_outside |=
        gif->ImageCount > 0 && is_outside(gif, &gif->SavedImages[gif->ImageCount - 1].ImageDesc);
    if (input->has_too_many_frames || input->has_patch_outside)
        return 0;
    memcpy(buffer, input->data, count);
    input->data += count;
    input->size -= count;
    return (int)count;
}

static void close_gif(GifFileType **gif)
{
    if (*gif)
        DGifCloseFile(*gif, NULL);
}

static bool apply_patch(const struct image *image, const SavedImage *patch,
                        const ColorMapObject *colours, int transparent, uint32_t *columns)
{
    const GifImageDesc *place = &patch->ImageDesc;
    const GifByteType *index = patch->RasterBits;

    for (int y = place->Top; y < place->Top + place->Height; y++) {
        for (int x = place->Left; x < place->Left + place->Width; x++, index++) {
            if (*index == transparent)
                continue;
            if (!colours || *index >= colours->ColorCount)
                return false;

            GifColorType colour = colours->Colors[*index];
            columns[x] &= ~BIT(y);
            columns[x] |= image_is_lit(image, colour.Red, colour.Green, colour.Blue) ? BIT(y) : 0;
        }
    }
    return true;
}

/* `canvas` is what the next frame starts from. */
static bool add_frame(GifFileType *gif, int index, struct image *image, uint32_t *canvas)
{
    const SavedImage *patch = &gif->SavedImages[index];
    const GifImageDesc *place = &patch->ImageDesc;
    GraphicsControlBlock control;

    DGifSavedExtensionToGCB(gif, index, &control);

    uint32_t *columns = image_add_frame(
        image, control.DelayTime > 1 ? 10 * (unsigned)control.DelayTime : DEFAULT_FRAME_MS);
    memcpy(columns, canvas, image->width * sizeof(*canvas));
    if (!apply_patch(image, patch, place->ColorMap ?: gif->SColorMap, control.TransparentColor,
                     columns))
        return false;
    if (control.DisposalMode != DISPOSE_PREVIOUS)
        memcpy(canvas, columns, image->width * sizeof(*canvas));
    for (int i = 0; control.DisposalMode == DISPOSE_BACKGROUND && i < place->Width; i++)
        canvas[place->Left + i] &= ~BITS(place->Top, place->Top + place->Height - 1);
    return true;
}

int gif_decode(const uint8_t *data, size_t size, struct image *image, struct reason *why)
{
    struct input input = {data, size};
    int error = 0;
    _cleanup_(close_gif) GifFileType *gif = DGifOpen(&input, read_input, &error);

    if (!gif)
        return FAIL(why, -EBADMSG, "the GIF is damaged: %s", GifErrorString(error));
    if (image_set_size(image, (unsigned)gif->SWidth, (unsigned)gif->SHeight, why) < 0)
        return -EMSGSIZE;

    bool is_read = DGifSlurp(gif) == GIF_OK;
    if (input.has_too_many_frames)
        return FAIL(why, -E2BIG, "the GIF has more than %d frames", FRAMES_MAX);
    if (input.has_patch_outside)
        return FAIL(why, -EBADMSG, "the GIF is damaged: a frame lies outside the picture");
    if (!is_read)
        return FAIL(why, -EBADMSG, "the GIF is damaged: %s",
                    GifErrorString(gif->Error) ?: "a frame is empty");

    _cleanup_free_ uint32_t *canvas = NEW(uint32_t, image->width);
    for (int i = 0; i < gif->ImageCount; i++)
        if (!add_frame(gif, i, image, canvas))
            return FAIL(why, -EBADMSG, "the GIF is damaged: a colour is not in its palette");
    return 0;
}
