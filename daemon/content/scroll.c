// SPDX-License-Identifier: MIT
#include "content/scroll.h"

#include "common/alloc.h"
#include "common/time.h"

#define DIGIT_STEP_MS 300
#define COLUMN_STEP_MS 70
#define PAUSE_US USEC_PER_SEC
#define LOOP_GAP "   "

const char *const overflow_names[OVERFLOWS] = {"scroll", "clip", "error", "once", "loop"};

void scroll_init(struct scroll *scroll, const struct shape *shape, const char *plain,
                 const struct text_style *style, enum overflow overflow, unsigned step_ms)
{
    unsigned usual_ms = shape->kind == CELL_COLUMN ? COLUMN_STEP_MS : DIGIT_STEP_MS;

    *scroll = (struct scroll){
        .plain = xasprintf("%s%s", plain, overflow == OVERFLOW_LOOP ? LOOP_GAP : ""),
        .overflow = overflow,
        .step_us = (step_ms ?: shape->scroll_ms ?: usual_ms) * USEC_PER_MSEC,
        .last = overflow == OVERFLOW_CLIP ? 0 : text_last_position(shape, plain, style),
    };
    /*
     * Regions step at multiples of their own step time, whenever they were started. Their steps
     * then coincide as often as possible, and share one transfer. Waiting for that multiple
     * shortens the pause at the end by up to one step, so slow steps are not aligned.
     */
    scroll->grid_us = shape->is_region && scroll->step_us <= PAUSE_US / 2 ? scroll->step_us : 1;
    /* A second copy of the text scrolls in after the end of the first. */
    if (overflow == OVERFLOW_LOOP) {
        scroll->loop_length = text_count_positions(shape, scroll->plain, style);
        append_string(&scroll->plain, "", "%s" LOOP_GAP, plain);
    }
}

void scroll_done(struct scroll *scroll)
{
    free(TAKE_PTR(scroll->plain));
}

static uint64_t pause_us(const struct scroll *scroll)
{
    return MAX(PAUSE_US, scroll->step_us);
}

/* A round is a pause at the start, one step for each position between, and a pause at the end. */
uint64_t scroll_round_us(const struct scroll *scroll)
{
    return 2 * pause_us(scroll) + (MAX(scroll->last, 1) - 1) * scroll->step_us;
}

/* *ret_next_us is the time since the start at which the next step comes, or NEVER. */
static unsigned position_after(const struct scroll *scroll, uint64_t elapsed_us,
                               uint64_t *ret_next_us)
{
    if (scroll->overflow == OVERFLOW_LOOP) {
        *ret_next_us = (elapsed_us / scroll->step_us + 1) * scroll->step_us;
        return (unsigned)(elapsed_us / scroll->step_us % scroll->loop_length);
    }

    bool repeats = scroll->overflow != OVERFLOW_ONCE && scroll->last > 0;
    uint64_t phase_us = repeats ? elapsed_us % scroll_round_us(scroll) : elapsed_us;
    uint64_t position =
        phase_us < pause_us(scroll)
            ? 0
            : MIN(1 + (phase_us - pause_us(scroll)) / scroll->step_us, scroll->last);

    if (position < scroll->last)
        *ret_next_us = elapsed_us - phase_us + pause_us(scroll) + position * scroll->step_us;
    else
        *ret_next_us = repeats ? elapsed_us - phase_us + scroll_round_us(scroll) : NEVER;
    return (unsigned)position;
}

unsigned scroll_position(const struct scroll *scroll, uint64_t started_us, uint64_t now,
                         uint64_t *next_us)
{
    uint64_t grid_now = now - now % scroll->grid_us, step_us;
    unsigned position = position_after(scroll, grid_now - MIN(grid_now, started_us), &step_us);

    if (step_us != NEVER)
        *next_us = MIN(*next_us, roundup(MIN(now, started_us) + step_us, scroll->grid_us));
    return position;
}
