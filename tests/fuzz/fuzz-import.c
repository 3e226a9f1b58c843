// SPDX-License-Identifier: MIT
/* For any source, the output must be exactly one section, with the requested name. */
#include <assert.h>

#include "import/source.h"

static struct gpio_chip_size periphs = {"periphs-banks", 85};
static const struct machine machine = {.chips = &periphs, .n_chips = 1};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    _cleanup_(fclosep) FILE *stream = size > 0 ? fmemopen((void *)data, size, "r") : NULL;
    _cleanup_(boards_done) struct boards boards = {0};
    struct reason why;

    if (!stream || source_read_stream(stream, "source", &boards, &why) < 0)
        return 0;
    for (size_t i = 0; i < boards.count; i++) {
        board_renumber(&boards.items[i], &machine);

        _cleanup_free_ char *text = board_format(&boards.items[i], "front");
        assert(strstr(text, "\n[panel front]\n") && !strstr(strstr(text, "\n[") + 1, "\n["));
        assert(!strpbrk(text, "\r\033") && !strstr(text, "\naction"));
    }
    return 0;
}
