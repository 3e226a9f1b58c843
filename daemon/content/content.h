// SPDX-License-Identifier: MIT
/* Content for a display. render.h draws it. */
#pragma once

#include "content/clock.h"
#include "content/masks.h"
#include "content/number.h"
#include "content/scroll.h"

enum content_kind {
    /* These four are drawn as text. */
    CONTENT_TEXT,
    CONTENT_NUMBER,
    CONTENT_CLOCK,
    CONTENT_TIMER,

    CONTENT_SEGMENTS,
    CONTENT_FRAMES,
    CONTENT_SPINNER,
    CONTENT_BAR,
    CONTENT_LEDS,
    CONTENT_KINDS,
};

extern const char *const content_kind_names[CONTENT_KINDS];

struct content {
    enum content_kind kind;
    enum align align;
    enum overflow overflow;
    bool blink, blink_colon, counts_up, paused;
    struct digit_set blinking_digits;
    unsigned scroll_ms, frame_ms; /* 0 for the display's default */

    char text[TEXT_MAX + 1]; /* the text, the formatted number or the clock format */
    struct number number;    /* a bar uses only the value */
    char zone[ZONE_SIZE];    /* a clock's time zone, if it is not the panel's */
    char font[NAME_SIZE];    /* if it is not the region's */
    struct masks masks;
    struct frame_times frame_times; /* if there are any, they replace `frame_ms` */
    struct led_set leds;
    uint64_t timer_us;   /* the time on a timer at `started_us` */
    uint64_t longest_us; /* the timer's highest value, which fixes the position of its digits */
    uint64_t started_us; /* the origin of scrolling, of frames and of a timer */
};

/* How a clock looks while the system's time may be wrong. */
enum unsynced_style {
    UNSYNCED_SHOW,
    UNSYNCED_BLINK,
    UNSYNCED_DASHES,
};

/* Durations use CLOCK_BOOTTIME, so that they continue during a suspend. */
struct moment {
    uint64_t boot_us, wall_us;
    enum unsynced_style unsynced;
    const char *zone; /* NULL for the system's */
};

struct moment moment_now(void);

/* Like clock_format(), but it returns the time of the next change on CLOCK_BOOTTIME. */
uint64_t clock_format_at(const char *format, struct moment now, char text[CLOCK_TEXT_SIZE]);

/* Copies the text. Returns -E2BIG if it is too long, or -EINVAL if it is not UTF-8. */
int content_set_text(struct content *content, const char *text, struct reason *why);

/* Sets the length of a bar, and the text that describes it. */
void content_set_bar(struct content *content, double percent);

/*
 * Whether `b` is so similar to `a` that it should continue from a's position instead of restarting.
 */
bool content_continues(const struct content *a, const struct content *b);

/* The time on a timer at `now`. */
uint64_t content_timer_us(const struct content *content, uint64_t now);

/* When a timer reaches zero, or NEVER. */
uint64_t content_ends_us(const struct content *content);

/* template.c: text with values in it: {NAME}, {NAME:WIDTH}, and {{ or }} for a brace. */

/* Gives a value's text, or NULL if the value is missing. It may also reject the name. */
typedef int template_lookup(void *userdata, const char *name, const char **ret, struct reason *why);

/* The result is truncated to TEXT_MAX bytes. */
int template_expand(const char *template, const struct shape *shape, template_lookup *lookup,
                    void *userdata, char text[TEXT_MAX + 1], struct reason *why);

static inline bool content_is_text(const struct content *content)
{
    return content->kind <= CONTENT_TIMER;
}
