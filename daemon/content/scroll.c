// SPDX-License-Identifier: MIT
#include "content/scroll.h"

#include "common/alloc.h"
#include "common/time.h"

#define DIGIT_STEP_MS 300
#define COLUMN_STEP_MS 70
#define PAUSE_US USEC_PER_SEC
#define LOOP_GAP "   "

const char *const overflow_names[OVERFLOWS] = {"scroll", "clip", "error", "once", "loop"};

static uint64_t step_us(const struct scroll *scroll)
{
    unsigned usual_ms = scroll->shape->kind == CELL_COLUMN ? COLUMN_STEP_MS : DIGIT_STEP_MS;

    return (scroll->step_ms ?: usual_ms) * USEC_PER_MSEC;
}

static uint64_t pause_us(const struct scroll *scroll)
{
    return MAX(PAUSE_US, step_us(scroll));
}

static unsigned last_position(const struct scroll *scroll)
{
    return scroll->overflow == OVERFLOW_CLIP
               ? 0
               : text_last_position(scroll->shape, scroll->plain, scroll->style);
}

/* A round is a pause at the start, one step for each position between, and a pause at the end. */
static uint64_t round_us(const struct scroll *scroll, unsigned last)
{
    return 2 * pause_us(scroll) + (MAX(last, 1) - 1) * step_us(scroll);
}

uint64_t scroll_round_us(const struct scroll *scroll)
{
    return round_us(scroll, last_position(scroll));
}

static uint64_t draw_loop(const struct scroll *scroll, uint64_t elapsed_us, uint32_t *cells)
{
    _cleanup_free_ char *once = xasprintf("%s" LOOP_GAP, scroll->plain);
    _cleanup_free_ char *twice = xasprintf("%s%s", once, once);
    unsigned n_positions = text_count_positions(scroll->shape, once, scroll->style);
    uint64_t step = elapsed_us / step_us(scroll);

    text_draw_window(scroll->shape, twice, scroll->style, (unsigned)(step % n_positions), cells);
    return (step + 1) * step_us(scroll);
}

uint64_t scroll_draw(const struct scroll *scroll, uint64_t elapsed_us, uint32_t *cells)
{
    if (scroll->overflow == OVERFLOW_LOOP)
        return draw_loop(scroll, elapsed_us, cells);

    unsigned last = last_position(scroll);
    bool repeats = scroll->overflow != OVERFLOW_ONCE && last > 0;
    uint64_t phase_us = repeats ? elapsed_us % round_us(scroll, last) : elapsed_us;
    uint64_t position = phase_us < pause_us(scroll)
                            ? 0
                            : MIN(1 + (phase_us - pause_us(scroll)) / step_us(scroll), last);

    text_draw_window(scroll->shape, scroll->plain, scroll->style, (unsigned)position, cells);
    if (position < last)
        return elapsed_us - phase_us + pause_us(scroll) + position * step_us(scroll);
    return repeats ? elapsed_us - phase_us + round_us(scroll, last) : NEVER;
}
