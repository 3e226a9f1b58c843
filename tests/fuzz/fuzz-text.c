// SPDX-License-Identifier: MIT
/* Any content on any display lights wired LEDs only, and its next change lies in the future. */
#include <assert.h>
#include <math.h>

#include "common/alloc.h"
#include "content/font.h"
#include "content/number.h"
#include "content/render.h"

struct choices {
    uint8_t cell_kind, n_cells, n_rows, kind, align, overflow, flags, scroll_ms;
    uint32_t points, colons, boot_ms, timer_ms, wall_s;
    double number, scale;
};

static struct shape shape_of(const struct choices *choices)
{
    struct shape shape = {.kind = choices->cell_kind % 3,
                          .n_cells = 1 + choices->n_cells % CELLS_MAX,
                          .n_rows = 1 + choices->n_rows % 32};
    unsigned point = point_bit(shape.kind);

    shape.font = &built_in_fonts[choices->cell_kind / 3 % FONT_STYLES];
    shape.is_region = choices->cell_kind >= 128;
    shape.n_cells = shape.kind == CELL_COLUMN ? 2 * shape.n_cells - choices->n_cells % 2
                                              : MIN(shape.n_cells, DIGIT_CELLS_MAX);
    for (unsigned i = 0; i < shape.n_cells; i++)
        shape.wired[i] = shape.kind == CELL_COLUMN
                             ? BITS(0, shape.n_rows - 1)
                             : BITS(0, point - 1) | (choices->points >> i % 32 & 1) << point |
                                   (choices->colons >> i % 32 & 1) << CELL_COLON;
    return shape;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const enum content_kind kinds[] = {CONTENT_TEXT,  CONTENT_NUMBER,  CONTENT_CLOCK,
                                              CONTENT_TIMER, CONTENT_SPINNER, CONTENT_BAR};
    struct choices choices;
    struct rendering shown;
    struct reason why;

    if (size < sizeof(choices))
        return 0;
    memcpy(&choices, data, sizeof(choices));

    _cleanup_free_ char *text =
        check_alloc(strndup((const char *)data + sizeof(choices), size - sizeof(choices)));
    struct shape shape = shape_of(&choices);
    struct moment now = {choices.boot_ms * UINT64_C(1000), choices.wall_s * UINT64_C(1000000),
                         choices.n_rows % 3};
    struct content content = {
        .kind = kinds[choices.kind % ELEMENTSOF(kinds)],
        .align = choices.align % 4,
        .overflow = choices.overflow % OVERFLOWS,
        .blink = choices.flags & 1,
        .blink_colon = choices.flags & 2,
        .counts_up = choices.flags & 4,
        .paused = choices.flags & 16,
        .blinking_digits.words = {choices.flags >> 5},
        .scroll_ms = choices.scroll_ms,
        .number = {.value = choices.number,
                   .scale = isnormal(choices.scale) ? choices.scale : 0,
                   .decimals = choices.scroll_ms % 22 - 1,
                   .zero_pad = choices.flags & 8},
        .timer_us = choices.timer_ms * UINT64_C(1000),
    };

    if (content.kind == CONTENT_NUMBER && strlen(text) < UNIT_SIZE)
        COPY_STRING(content.number.unit, text);
    if (content.kind == CONTENT_NUMBER)
        number_format(&shape, &content.number, content.align, content.text, &why);
    else if (content_set_text(&content, text, &why) < 0)
        return 0;
    if (content_check(&content, &shape, now, &why) < 0)
        return 0;

    content_render(&content, &shape, now, &shown);
    assert(shown.next_us > now.boot_us);
    for (unsigned i = 0; i < CELLS_MAX; i++)
        assert((shown.cells[i] & ~shape.wired[i]) == 0);
    return 0;
}
