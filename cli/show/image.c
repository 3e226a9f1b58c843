// SPDX-License-Identifier: MIT
/* The verb image. */
#include "image/image.h"

#include "base/verbs.h"
#include "show/show.h"

#define FILE_SIZE_MAX ((size_t)4 * 1024 * 1024)

static void image_done(struct image *image)
{
    free(image->columns);
}

static int read_image(const char *path, struct image *image, struct reason *why)
{
    _cleanup_(fclosep) FILE *file = fopen(streq(path, "-") ? "/dev/stdin" : path, "re");
    _cleanup_free_ uint8_t *data = NEW(uint8_t, FILE_SIZE_MAX + 1);
    size_t size = file ? fread(data, 1, FILE_SIZE_MAX + 1, file) : 0;

    if (!file || ferror(file))
        return FAIL(why, -EIO, "cannot read the file: %m");
    if (memcmp(data, "\x89PNG", 4) != 0 && memcmp(data, "GIF8", 4) != 0)
        return FAIL(why, -EBADMSG, "this is not a PNG or GIF file" REMEDY "convert it to PNG");

    /* A large file is most likely a large picture, and the decoder's reason then says more. */
    int r = (*data == 'G' ? gif_decode : png_decode)(data, size, image, why);
    return size > FILE_SIZE_MAX && r != -EMSGSIZE
               ? FAIL(why, -E2BIG, "the file is larger than 4 MiB")
               : r;
}

static int send_image(struct request *request)
{
    const struct image *image = request->data;
    struct ledpanel_masks frames[FRAMES_MAX];
    _cleanup_free_ char *times = NULL;

    if (image->n_frames == 1)
        return ledpanel_show_segments(request->panel, image->columns, image->width,
                                      request->options);
    for (size_t i = 0; i < image->n_frames; i++) {
        frames[i] = (struct ledpanel_masks){image->columns + i * image->width, image->width};
        append_string(&times, ",", "%u", image->frame_ms[i]);
    }
    if (!option(request->command, "frame"))
        ledpanel_options_set_string(request->options, "frame-times", times);
    return ledpanel_show_frames(request->panel, frames, image->n_frames, request->options);
}

int verb_image(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    struct ledpanel_region area;
    _cleanup_(image_done) struct image image = {&area, option(command, "invert")};
    struct reason why;

    if (check_wait_can_end(command))
        return EXIT_USAGE;
    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        find_area(command, info, &area))
        return EXIT_FAILURE;
    if (!streq(info->kind, "matrix"))
        return print_error(EXIT_FAILURE,
                           "only a matrix can show a picture, and panel '%s' has digits",
                           info->name);
    if (read_image(command->words[0], &image, &why) < 0)
        return print_error(EXIT_FAILURE, "%s: %s", command->words[0], why.text);

    /* Like text, it is centred vertically. The daemon aligns it horizontally. */
    for (size_t i = 0; i < (size_t)image.n_frames * image.width; i++)
        image.columns[i] <<= (area.rows - image.height) / 2;
    if (image.n_frames == 1)
        set_option(command, "frame", NULL);
    return show_data(command, send_image, &image);
}
