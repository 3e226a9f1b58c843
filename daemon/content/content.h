// SPDX-License-Identifier: MIT
/* Something to show, and how it looks at any moment. */
#pragma once

#include "content/clock.h"
#include "content/masks.h"
#include "content/number.h"

#define TEXT_MAX 1024
#define SCROLL_MS_MIN 10

enum content_kind {
    CONTENT_TEXT,
    CONTENT_NUMBER,
    CONTENT_CLOCK,
    CONTENT_TIMER,
    CONTENT_SEGMENTS,
    CONTENT_LEDS,
    CONTENT_KINDS,
};

enum overflow {
    OVERFLOW_SCROLL,
    OVERFLOW_CLIP,
    OVERFLOW_ERROR,
    OVERFLOWS,
};

extern const char *const content_kind_names[CONTENT_KINDS], *const overflow_names[OVERFLOWS];

struct content {
    enum content_kind kind;
    enum align align;
    enum overflow overflow;
    bool blink, blink_colon, counts_up;
    unsigned scroll_ms; /* 0 for the display's default */

    char text[TEXT_MAX + 1]; /* the text, the formatted number or the clock format */
    struct number number;
    struct masks masks;
    struct led_set leds;
    uint64_t timer_us;   /* where a timer starts */
    uint64_t started_us; /* the origin of scrolling and of a timer */
};

/* Durations are on CLOCK_BOOTTIME, so that they go on through a suspend. */
struct moment {
    uint64_t boot_us, wall_us;
};

struct rendering {
    uint32_t cells[CELLS_MAX];
    char text[CLOCK_TEXT_SIZE];
    bool dark;        /* in the dark half of a blink */
    uint64_t next_us; /* when it will look different, or NEVER */
};

struct moment moment_now(void);

/* All blinking follows the wall clock's seconds, and so is in phase. Lowers *next_us to suit. */
bool blink_is_lit(struct moment now, uint64_t *next_us);

/* Copies text in: -E2BIG if it is too long, -EINVAL if it is not UTF-8. */
int content_set_text(struct content *content, const char *text, struct reason *why);

/* Checks content against a display. -EMSGSIZE if it does not fit and may not overflow. */
int content_check(const struct content *content, const struct shape *shape, struct moment now,
                  struct reason *why);

/* True if `b` would only repeat `a`, which should then carry on undisturbed. */
bool content_continues(const struct content *a, const struct content *b);

/* When a timer reaches zero, or NEVER. */
uint64_t content_ends_us(const struct content *content);

void content_render(const struct content *content, const struct shape *shape, struct moment now,
                    struct rendering *ret);
