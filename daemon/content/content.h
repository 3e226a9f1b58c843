// SPDX-License-Identifier: MIT
/* Something to show. render.h says how it looks. */
#pragma once

#include "content/clock.h"
#include "content/masks.h"
#include "content/number.h"
#include "content/scroll.h"

#define TEXT_MAX 1024
#define FRAME_MS_MIN 10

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
    struct number number;    /* of a bar, only the value counts */
    char zone[ZONE_SIZE];    /* of a clock, if that is not the panel's */
    struct masks masks;
    struct led_set leds;
    uint64_t timer_us;   /* the time on a timer at `started_us` */
    uint64_t longest_us; /* the most that has been on it, which gives its figures their places */
    uint64_t started_us; /* the origin of scrolling, of frames and of a timer */
};

/* How a clock looks while the system's time may be wrong. */
enum clock_doubt {
    DOUBT_SHOW,
    DOUBT_BLINK,
    DOUBT_DASHES,
};

/* Durations are on CLOCK_BOOTTIME, so that they go on through a suspend. */
struct moment {
    uint64_t boot_us, wall_us;
    enum clock_doubt doubt;
    const char *zone; /* NULL for the system's */
};

struct moment moment_now(void);

/* Copies text in: -E2BIG if it is too long, -EINVAL if it is not UTF-8. */
int content_set_text(struct content *content, const char *text, struct reason *why);

/* True if `b` is so much like `a` that it should carry on where `a` is, and not start again. */
bool content_continues(const struct content *a, const struct content *b);

/* The time on a timer at `now`. */
uint64_t content_timer_us(const struct content *content, uint64_t now);

/* When a timer reaches zero, or NEVER. */
uint64_t content_ends_us(const struct content *content);

/* template.c: text with values in it: {NAME}, {NAME:WIDTH}, and {{ or }} for a brace. */

/* Gives a value's text, or NULL for one that cannot be had. It may refuse the name. */
typedef int template_lookup(void *userdata, const char *name, const char **ret, struct reason *why);

/* What does not fit into TEXT_MAX bytes is cut off. */
int template_expand(const char *template, const struct shape *shape, template_lookup *lookup,
                    void *userdata, char text[TEXT_MAX + 1], struct reason *why);
