// SPDX-License-Identifier: MIT
#include "content/content.h"

#include "common/time.h"
#include "common/utf8.h"

const char *const content_kind_names[CONTENT_KINDS] = {
    "text", "number", "clock", "timer", "segments", "frames", "spinner", "bar", "leds"};

struct moment moment_now(void)
{
    /*
     * The wall clock is read first, so that a wake-up time computed from both clocks is never too
     * early.
     */
    uint64_t wall_us = now_us(CLOCK_REALTIME);

    return (struct moment){.boot_us = now_us(CLOCK_BOOTTIME), .wall_us = wall_us};
}

uint64_t clock_format_at(const char *format, struct moment now, char text[CLOCK_TEXT_SIZE])
{
    return now.boot_us + clock_format(format, now.zone, now.wall_us, text) - now.wall_us;
}

int content_set_text(struct content *content, const char *text, struct reason *why)
{
    if (strlen(text) > TEXT_MAX)
        return FAIL(why, -E2BIG, "the text has %zu bytes, but the limit is %d", strlen(text),
                    TEXT_MAX);
    if (!utf8_is_valid(text))
        return FAIL(why, -EINVAL, "the text is not UTF-8");
    COPY_STRING(content->text, text);
    return 0;
}

void content_set_bar(struct content *content, double percent)
{
    content->number.value = percent;
    snprintf(content->text, sizeof(content->text), "%g%%", percent);
}

/*
 * A script may repeatedly set a long text that contains a changing number. If each update restarted
 * the scroll, the end of the text would never be shown.
 */
static bool is_update_of(const char *a, const char *b)
{
    unsigned length = 0, n_new = 0;

    for (; *a && *b; length++)
        n_new += utf8_next(&a) != utf8_next(&b);
    return !*a && !*b && 4 * n_new <= length;
}

static bool masks_equal(const struct masks *a, const struct masks *b)
{
    return a->n_cells == b->n_cells && a->n_frames == b->n_frames &&
           (a->n_cells == 0 || memcmp(a->cells, b->cells, masks_count(a) * sizeof(*a->cells)) == 0);
}

bool content_continues(const struct content *a, const struct content *b)
{
    return a->kind == b->kind && a->kind != CONTENT_TIMER && a->scroll_ms == b->scroll_ms &&
           a->frame_ms == b->frame_ms && a->overflow == b->overflow &&
           a->overflow != OVERFLOW_ONCE && is_update_of(a->text, b->text) &&
           masks_equal(&a->masks, &b->masks) &&
           memcmp(&a->frame_times, &b->frame_times, sizeof(a->frame_times)) == 0;
}

uint64_t content_timer_us(const struct content *content, uint64_t now)
{
    uint64_t elapsed_us = content->paused ? 0 : now - MIN(now, content->started_us);

    return content->counts_up ? content->timer_us + elapsed_us
                              : content->timer_us - MIN(content->timer_us, elapsed_us);
}

uint64_t content_ends_us(const struct content *content)
{
    return content->kind == CONTENT_TIMER && !content->counts_up && !content->paused
               ? content->started_us + content->timer_us
               : NEVER;
}
