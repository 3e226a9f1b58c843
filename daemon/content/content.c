// SPDX-License-Identifier: MIT
#include "content/content.h"

#include "common/time.h"
#include "common/utf8.h"
#include "content/font.h"

#define BLINK_HALF_US (USEC_PER_SEC / 2)
#define SCROLL_DIGIT_MS 300
#define SCROLL_COLUMN_MS 70
#define SCROLL_PAUSE_US USEC_PER_SEC

const char *const content_kind_names[CONTENT_KINDS] = {"text",  "number",   "clock",
                                                       "timer", "segments", "leds"};
const char *const overflow_names[OVERFLOWS] = {"scroll", "clip", "error"};

struct moment moment_now(void)
{
    /* In this order, a wake-up computed from the wall clock is never early. */
    uint64_t wall_us = now_us(CLOCK_REALTIME);

    return (struct moment){now_us(CLOCK_BOOTTIME), wall_us};
}

bool blink_is_lit(struct moment now, uint64_t *next_us)
{
    *next_us = MIN(*next_us, now.boot_us + BLINK_HALF_US - now.wall_us % BLINK_HALF_US);
    return now.wall_us / BLINK_HALF_US % 2 == 0;
}

int content_set_text(struct content *content, const char *text, struct reason *why)
{
    if (strlen(text) > TEXT_MAX)
        return FAIL(why, -E2BIG, "the text has %zu bytes, and the limit is %d", strlen(text),
                    TEXT_MAX);
    if (!utf8_is_valid(text))
        return FAIL(why, -EINVAL, "the text is not UTF-8");
    COPY_STRING(content->text, text);
    return 0;
}

bool content_continues(const struct content *a, const struct content *b)
{
    return a->kind == b->kind && a->kind != CONTENT_TIMER && a->scroll_ms == b->scroll_ms &&
           a->overflow == b->overflow && streq(a->text, b->text);
}

uint64_t content_ends_us(const struct content *content)
{
    return content->kind == CONTENT_TIMER && !content->counts_up
               ? content->started_us + content->timer_us
               : NEVER;
}

static struct text_style style_of(const struct content *content)
{
    bool is_time = content->kind == CONTENT_CLOCK || content->kind == CONTENT_TIMER;

    if (content->kind == CONTENT_NUMBER)
        return number_style(content->align);
    return (struct text_style){.align = content->align, .colons_optional = is_time};
}

/* Counting down rounds up, so that zero appears when the time is over. */
static uint64_t timer_seconds(const struct content *content, uint64_t now, uint64_t *next_us)
{
    uint64_t elapsed_us = now - MIN(now, content->started_us);

    if (content->counts_up) {
        *next_us = now + USEC_PER_SEC - (content->timer_us + elapsed_us) % USEC_PER_SEC;
        return (content->timer_us + elapsed_us) / USEC_PER_SEC;
    }
    if (elapsed_us >= content->timer_us)
        return 0;

    uint64_t left_us = content->timer_us - elapsed_us;
    *next_us = now + (left_us - 1) % USEC_PER_SEC + 1;
    return howmany(left_us, USEC_PER_SEC);
}

static void write_text(const struct content *content, const struct shape *shape, struct moment now,
                       struct rendering *out)
{
    struct text_style style = style_of(content);

    if (content->kind == CONTENT_CLOCK)
        out->next_us =
            now.boot_us + clock_format(content->text, now.wall_us, out->text) - now.wall_us;
    else if (content->kind == CONTENT_TIMER)
        timer_format(shape, timer_seconds(content, now.boot_us, &out->next_us), &style, out->text);
    else
        COPY_STRING(out->text, content->text);
}

/* A round is a pause at the start, one step for each position between, and a pause at the end. */
static unsigned scroll_position(const struct content *content, const struct shape *shape,
                                unsigned last, uint64_t now, uint64_t *next_us)
{
    uint64_t step_us = USEC_PER_MSEC * (content->scroll_ms
                                            ?: shape->kind == CELL_COLUMN ? SCROLL_COLUMN_MS
                                                                          : SCROLL_DIGIT_MS);
    uint64_t pause_us = MAX(SCROLL_PAUSE_US, step_us),
             round_us = 2 * pause_us + (last - 1) * step_us;
    uint64_t phase_us = (now - MIN(now, content->started_us)) % round_us;
    uint64_t position = phase_us < pause_us ? 0 : MIN(1 + (phase_us - pause_us) / step_us, last);

    *next_us = MIN(*next_us,
                   now - phase_us + (position == last ? round_us : pause_us + position * step_us));
    return (unsigned)position;
}

static void draw_text(const struct content *content, const struct shape *shape, struct moment now,
                      struct rendering *out)
{
    _cleanup_free_ char *plain = plain_text(out->text);
    struct text_style style = style_of(content);

    if (content->blink_colon && strchr(plain, ':'))
        style.hide_colons = !blink_is_lit(now, &out->next_us);
    if (text_draw_whole(shape, plain, &style, out->cells))
        return;

    unsigned last =
        content->overflow == OVERFLOW_CLIP ? 0 : text_last_position(shape, plain, &style);
    text_draw_window(shape, plain, &style,
                     last ? scroll_position(content, shape, last, now.boot_us, &out->next_us) : 0,
                     out->cells);
}

void content_render(const struct content *content, const struct shape *shape, struct moment now,
                    struct rendering *ret)
{
    memset(ret->cells, 0, sizeof(ret->cells));
    ret->text[0] = '\0';
    ret->next_us = NEVER;
    if (content->kind == CONTENT_SEGMENTS) {
        masks_draw(&content->masks, shape, content->align, ret->cells);
    } else if (content->kind != CONTENT_LEDS && shape->n_cells > 0) {
        write_text(content, shape, now, ret);
        draw_text(content, shape, now, ret);
    }
    ret->dark = content->blink && !blink_is_lit(now, &ret->next_us);
    for (unsigned i = 0; i < CELLS_MAX; i++)
        ret->cells[i] &= ret->dark ? 0 : shape->wired[i];
}

int content_check(const struct content *content, const struct shape *shape, struct moment now,
                  struct reason *why)
{
    struct text_style style = style_of(content);
    struct rendering rendering;

    if (content->kind == CONTENT_LEDS)
        return 0;
    if (shape->n_cells == 0)
        return FAIL(why, -EOPNOTSUPP,
                    "this panel has no digits; give it 'digits' in the configuration");
    if (content->kind == CONTENT_SEGMENTS)
        return masks_check(&content->masks, shape, why);
    if (shape->kind == CELL_COLUMN && shape->n_rows < DOT_FONT_HEIGHT)
        return FAIL(why, -EOPNOTSUPP, "text needs %d rows, and this matrix has %u", DOT_FONT_HEIGHT,
                    shape->n_rows);

    int r = content->kind == CONTENT_CLOCK ? clock_check_format(content->text, why) : 0;
    if (r < 0 || content->overflow != OVERFLOW_ERROR)
        return r;

    write_text(content, shape, now, &rendering);
    _cleanup_free_ char *plain = plain_text(rendering.text);
    if (!text_draw_whole(shape, plain, &style, rendering.cells))
        return FAIL(why, -EMSGSIZE, "the text does not fit %u %s", shape->n_cells,
                    cells_word(shape));
    return 0;
}
