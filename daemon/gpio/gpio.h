// SPDX-License-Identifier: MIT
/* GPIO lines, whatever is behind them: libgpiod or the simulator. */
#pragma once

#include "common/reason.h"

#define GPIO_LINES_MAX 32
#define GPIO_NAME_SIZE 64

/* A line as the user spells it. */
struct gpio_name {
    char text[2 * GPIO_NAME_SIZE];
    char chip[GPIO_NAME_SIZE]; /* a label, device name or path; empty if `text` is a line name */
    unsigned offset;
};

/* A line as the back end knows it. All spellings of one line give the same address. */
struct gpio_address {
    char chip[GPIO_NAME_SIZE];
    unsigned offset;
    char holder[GPIO_NAME_SIZE]; /* who had the line when it was looked up; empty if nobody */
};

struct gpio_line {
    struct gpio_address address;
    bool open_drain; /* with pull-up bias; otherwise push-pull */
};

/* Opened lines, numbered in the order of the request. All start high. */
struct gpio {
    /* Sets the lines in `mask`, in no particular order among themselves. */
    int (*set)(struct gpio *gpio, uint32_t mask, uint32_t levels);
    /* Returns the level on an open-drain line's pin. */
    int (*get)(struct gpio *gpio, unsigned line);
    void (*close)(struct gpio *gpio);

    /* Time comes with the lines, so that a simulation can run on a clock of its own. */
    uint64_t (*now_ns)(struct gpio *gpio);
    void (*wait_until)(struct gpio *gpio, uint64_t when_ns);

    /*
     * Optional, for a back end that another thread uses too. Whole frames go between these two.
     * `claim` never waits: it returns false if the caller should try again shortly.
     */
    bool (*claim)(struct gpio *gpio);
    void (*unclaim)(struct gpio *gpio);
};

struct gpio_backend {
    int (*find)(struct gpio_backend *backend, const struct gpio_name *name,
                struct gpio_address *ret, struct reason *why);
    int (*open)(struct gpio_backend *backend, const struct gpio_line *lines, unsigned n_lines,
                struct gpio **ret, struct reason *why);
};

int gpio_name_parse(const char *text, struct gpio_name *ret, struct reason *why);

/* True if the spelling alone shows that two names are one line. */
bool gpio_name_equal(const struct gpio_name *a, const struct gpio_name *b);

static inline bool gpio_address_equal(const struct gpio_address *a, const struct gpio_address *b)
{
    return a->offset == b->offset && streq(a->chip, b->chip);
}

/* `now_ns` and `wait_until` on CLOCK_MONOTONIC. */
uint64_t gpio_real_now_ns(struct gpio *gpio);
void gpio_real_wait_until(struct gpio *gpio, uint64_t when_ns);

/* The kernel's GPIO character devices. */
extern struct gpio_backend gpio_kernel;
