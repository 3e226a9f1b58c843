// SPDX-License-Identifier: MIT
#include "content/render.h"

#include "common/alloc.h"
#include "common/time.h"
#include "content/font.h"
#include "content/text.h"

#define BLINK_HALF_US (USEC_PER_SEC / 2)
#define FRAME_MS 100
#define DOT_SPINNER_FRAME_MS 40

bool blink_is_lit(struct moment now, uint64_t *next_us)
{
    *next_us = MIN(*next_us, now.boot_us + BLINK_HALF_US - now.wall_us % BLINK_HALF_US);
    return now.wall_us / BLINK_HALF_US % 2 == 0;
}

static uint64_t elapsed_us(const struct content *content, struct moment now)
{
    return now.boot_us - MIN(now.boot_us, content->started_us);
}

static struct text_style style_of(const struct content *content, const struct shape *shape)
{
    bool is_time = content->kind == CONTENT_CLOCK || content->kind == CONTENT_TIMER;

    if (content->kind == CONTENT_NUMBER)
        return number_style(content->align);
    return (struct text_style){
        .align = is_time && is_wide_matrix(shape) ? content->align ?: ALIGN_CENTER : content->align,
        .colons_optional = is_time};
}

/* Counting down rounds up, so that zero appears when the time is over. */
static uint64_t timer_seconds(const struct content *content, uint64_t now, uint64_t *next_us)
{
    uint64_t us = content_timer_us(content, now);

    if (!content->paused && content->counts_up)
        *next_us = now + USEC_PER_SEC - us % USEC_PER_SEC;
    else if (!content->paused && us > 0)
        *next_us = now + (us - 1) % USEC_PER_SEC + 1;
    return content->counts_up ? us / USEC_PER_SEC : howmany(us, USEC_PER_SEC);
}

/* A timer that began with hours leaves their digits blank, so that its seconds do not move. */
static char *pad_timer(const struct content *content, const struct shape *shape,
                       const struct text_style *style, const char *text)
{
    char longest[CLOCK_TEXT_SIZE], *padded = xstrdup("");

    timer_format(shape, howmany(content->longest_us, USEC_PER_SEC), style, longest);

    bool has_hours = strchr(longest, ':') != strrchr(longest, ':');
    bool has_lost_colon = strchr(text, ':') == strrchr(text, ':');
    for (size_t i = strlen(text) + has_lost_colon; has_hours && i < strlen(longest); i++)
        append_string(&padded, "", BLANK_DIGIT);
    append_string(&padded, "", "%s", text);
    return padded;
}

/* Fills in `out->text`, and returns its plain form, which the caller frees. */
static char *write_text(const struct content *content, const struct shape *shape, struct moment now,
                        struct rendering *out)
{
    struct text_style style = style_of(content, shape);

    if (*content->zone)
        now.zone = content->zone;
    if (content->kind == CONTENT_CLOCK && now.unsynced == UNSYNCED_DASHES) {
        clock_format_dashes(content->text, out->text);
        return plain_text(shape, out->text);
    }
    if (content->kind == CONTENT_CLOCK)
        out->next_us = clock_format_at(content->text, now, out->text);
    else if (content->kind == CONTENT_TIMER)
        timer_format(shape, timer_seconds(content, now.boot_us, &out->next_us), &style, out->text);
    else
        COPY_STRING(out->text, content->text);

    if (content->kind == CONTENT_CLOCK && content->align == ALIGN_AUTO) {
        char steady[CLOCK_TEXT_SIZE];

        clock_format_steady(content->text, now.zone, now.wall_us, steady);
        _cleanup_free_ char *plain = plain_text(shape, steady);
        if (text_draw_whole(shape, plain, &style, out->cells))
            return TAKE_PTR(plain);
    }
    if (content->kind == CONTENT_TIMER && content->align == ALIGN_AUTO) {
        _cleanup_free_ char *padded = pad_timer(content, shape, &style, out->text);

        return plain_text(shape, padded);
    }
    return plain_text(shape, out->text);
}

static void draw_text(const struct content *content, const struct shape *shape, struct moment now,
                      struct scroll *scroll, struct rendering *out)
{
    struct text_style style = style_of(content, shape);
    _cleanup_free_ char *plain = NULL;

    /* The text of a clock or a timer changes over time. */
    if (content->kind != CONTENT_TEXT)
        scroll_done(scroll);
    if (scroll->plain)
        COPY_STRING(out->text, content->text);
    else
        plain = write_text(content, shape, now, out);
    if (content->blink_colon && strchr(scroll->plain ?: plain ?: "", ':'))
        style.hide_colons = !blink_is_lit(now, &out->next_us);
    if (plain && text_draw_whole(shape, plain, &style, out->cells))
        return;
    if (plain)
        scroll_init(scroll, shape, plain, &style, content->overflow, content->scroll_ms);

    unsigned position = scroll_position(scroll, content->started_us, now.boot_us, &out->next_us);
    text_draw_window(shape, scroll->plain, &style, position, &scroll->cursor, out->cells);
}

static unsigned count_frames(const struct content *content, const struct shape *shape)
{
    return content->kind == CONTENT_SPINNER ? spinner_count_frames(shape) : content->masks.n_frames;
}

static uint64_t frame_us(const struct content *content, const struct shape *shape, unsigned frame)
{
    bool is_dots = content->kind == CONTENT_SPINNER && shape->kind == CELL_COLUMN;

    if (frame < content->frame_times.count)
        return content->frame_times.ms[frame] * USEC_PER_MSEC;
    return (content->frame_ms ?: is_dots ? DOT_SPINNER_FRAME_MS : FRAME_MS) * USEC_PER_MSEC;
}

static uint64_t all_frames_us(const struct content *content, const struct shape *shape)
{
    uint64_t total_us = 0;

    for (unsigned frame = count_frames(content, shape); frame-- > 0;)
        total_us += frame_us(content, shape, frame);
    return total_us;
}

static unsigned find_frame(const struct content *content, const struct shape *shape,
                           struct moment now, uint64_t *next_us)
{
    uint64_t round_us = all_frames_us(content, shape);
    unsigned frame = 0;

    if (round_us <= frame_us(content, shape, 0))
        return 0;

    uint64_t phase_us = elapsed_us(content, now) % round_us;
    while (phase_us >= frame_us(content, shape, frame))
        phase_us -= frame_us(content, shape, frame++);
    *next_us = now.boot_us + frame_us(content, shape, frame) - phase_us;
    return frame;
}

static void draw_picture(const struct content *content, const struct shape *shape,
                         struct moment now, struct rendering *out)
{
    unsigned frame = find_frame(content, shape, now, &out->next_us);

    COPY_STRING(out->text, content->text);
    if (content->kind == CONTENT_BAR)
        bar_draw(shape, content->number.value, content->align, out->cells);
    else if (content->kind == CONTENT_SPINNER)
        spinner_draw(shape, frame, out->cells);
    else
        masks_draw(&content->masks, shape, content->align, frame, out->cells);
}

/* Counts from 1, and returns 0 if no digit blinks. */
static unsigned last_blinking_digit(const struct content *content)
{
    const struct digit_set *set = &content->blinking_digits;

    for (unsigned i = ELEMENTSOF(set->words); i-- > 0;)
        if (set->words[i])
            return 32 * (i + 1) - (unsigned)__builtin_clz(set->words[i]);
    return 0;
}

void content_animate(const struct content *content, const struct shape *shape, struct moment now,
                     struct scroll *scroll, struct rendering *ret)
{
    memset(ret->cells, 0, sizeof(ret->cells));
    ret->text[0] = '\0';
    ret->next_us = NEVER;
    if (content_is_text(content) && shape->n_cells > 0)
        draw_text(content, shape, now, scroll, ret);
    else if (content->kind != CONTENT_LEDS && shape->n_cells > 0)
        draw_picture(content, shape, now, ret);

    bool blinks =
        content->blink || (content->kind == CONTENT_CLOCK && now.unsynced == UNSYNCED_BLINK);
    unsigned last_blinking = last_blinking_digit(content);
    bool is_dark_half = (blinks || last_blinking > 0) && !blink_is_lit(now, &ret->next_us);
    ret->dark = blinks && is_dark_half;
    for (unsigned i = 0; i < shape->n_cells; i++)
        ret->cells[i] &= ret->dark ? 0 : shape->wired[i];
    /* A colon belongs to neither of its two digits, so it does not blink with them. */
    for (unsigned i = 0; is_dark_half && i < last_blinking; i++)
        ret->cells[i] &= digit_set_has(&content->blinking_digits, i) ? BIT(CELL_COLON) : UINT32_MAX;
}

void content_render(const struct content *content, const struct shape *shape, struct moment now,
                    struct rendering *ret)
{
    _cleanup_(scroll_done) struct scroll scroll = {0};

    content_animate(content, shape, now, &scroll, ret);
}

uint64_t content_round_us(const struct content *content, const struct shape *shape,
                          struct moment now)
{
    struct text_style style = style_of(content, shape);
    struct rendering scratch;

    if (!content_is_text(content))
        return all_frames_us(content, shape);

    _cleanup_free_ char *plain = write_text(content, shape, now, &scratch);
    _cleanup_(scroll_done) struct scroll scroll = {0};
    if (text_draw_whole(shape, plain, &style, scratch.cells))
        return 0;
    scroll_init(&scroll, shape, plain, &style, content->overflow, content->scroll_ms);
    return scroll_round_us(&scroll);
}

static int check_blinking_digits(const struct content *content, const struct shape *shape,
                                 struct reason *why)
{
    unsigned last = last_blinking_digit(content);

    if (last > 0 && shape->kind == CELL_COLUMN)
        return FAIL(why, -EOPNOTSUPP, "a matrix has no digits that can blink individually");
    if (last > shape->n_cells)
        return FAIL(why, -ERANGE, "digit %u cannot blink, because the %s has %u digits", last,
                    shape_word(shape), shape->n_cells);
    return 0;
}

static int check_text(const struct content *content, const struct shape *shape, struct moment now,
                      struct reason *why)
{
    if (*content->font && !font_find(shape, content->font, why))
        return shape->kind == CELL_COLUMN ? -ENOENT : -EOPNOTSUPP;
    if (shape->kind == CELL_COLUMN &&
        font_check_height(*content->font ? shape->font : font_of(shape), shape, why) < 0)
        return -EOPNOTSUPP;
    if (*content->zone && zone_check(content->zone, why) < 0)
        return -EINVAL;

    int r = content->kind == CONTENT_CLOCK ? clock_check_format(content->text, why)
                                           : number_check_unit(shape, content->number.unit, why);
    if (r == 0 && content->overflow == OVERFLOW_ERROR && content_round_us(content, shape, now) > 0)
        return FAIL(why, -EMSGSIZE, "the text does not fit %u %s", shape->n_cells,
                    cells_word(shape));
    return r;
}

int content_check(const struct content *content, const struct shape *shape, struct moment now,
                  struct reason *why)
{
    double percent = content->number.value;

    if (content->kind == CONTENT_LEDS)
        return 0;
    if (shape->n_cells == 0)
        return FAIL(why, -EOPNOTSUPP,
                    "this panel has no digits" REMEDY "set 'digits' in its configuration");

    int r = check_blinking_digits(content, shape, why);
    if (r < 0 || content->kind == CONTENT_SPINNER)
        return r;
    if (content->kind == CONTENT_BAR)
        return percent >= 0 && percent <= 100
                   ? 0
                   : FAIL(why, -ERANGE, "a bar must be between 0%% and 100%%, not %g%%", percent);
    if (content->frame_times.count > 0 && content->frame_times.count != content->masks.n_frames)
        return FAIL(why, -EINVAL, "there are %u frames, but 'frame-times' lists %u",
                    content->masks.n_frames, content->frame_times.count);
    return content_is_text(content) ? check_text(content, shape, now, why)
                                    : masks_check(&content->masks, shape, why);
}
