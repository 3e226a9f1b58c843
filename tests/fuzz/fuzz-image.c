// SPDX-License-Identifier: MIT
/* Any file is either refused, or gives frames that fit the area. */
#include <assert.h>

#include "image/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct image image = {&(struct ledpanel_region){"", .digits = 40, .rows = 32}};
    struct reason why;

    if (size > 0 && (*data == 'G' ? gif_decode : png_decode)(data, size, &image, &why) == 0) {
        assert(image.n_frames >= 1 && image.n_frames <= FRAMES_MAX && image.width <= 40);
        for (unsigned i = 0; i < image.n_frames * image.width; i++)
            assert((image.columns[i] & ~BITS(0, image.height - 1)) == 0);
    }
    free(image.columns);
    return 0;
}
