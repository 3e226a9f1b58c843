// SPDX-License-Identifier: MIT
/*
 * libledpanel: shows things on the panels of ledpaneld, and receives their keys.
 *
 * A function that returns int gives 0 or more on success. On failure it gives a negative errno, and
 * ledpanel_error() has the cause in words. Any function that talks to the daemon can give the first
 * three errors on the left, and any that changes a panel also the last one:
 *
 *   -ECONNREFUSED  no bus, or no daemon on it     -EINVAL      a bad argument or option
 *   -EACCES        not in the group ledpanel      -ERANGE      a value is out of range
 *   -ENODEV        no such panel                  -EMSGSIZE    it does not fit the display
 *   -ENOENT        no such indicator, key, ...    -EOPNOTSUPP  the panel cannot do it
 *   -E2BIG         a limit was reached            -EBADMSG     a bad configuration
 *   -EHOSTDOWN     the panel is offline; the change is kept and shows when it is back
 *
 * -ETIMEDOUT and -ECONNRESET mean that the daemon or the bus went during the call, which may or may
 * not have taken effect.
 *
 * Pointers. Strings are UTF-8, and whatever you pass in is copied or used before the call returns.
 * You free what ledpanel_new(), ledpanel_options_new() and ledpanel_get_info*() give you. Every
 * other pointer that you get belongs to the handle: its function says how long it lasts, and none
 * outlasts ledpanel_free().
 *
 * Blocking. A function that talks to the daemon waits for the answer, for up to 25 s, and a change
 * is on the wire when it returns. The first one after a restart of the bus also gives the daemon up
 * to 3 s to get there. These never wait: ledpanel_new(), ledpanel_free(), ledpanel_error(),
 * ledpanel_get_fd(), ledpanel_info_free() and the functions of options. ledpanel_next_event() waits
 * no longer than its timeout.
 *
 * Threads. A handle and its snapshots are for one thread at a time. Handles have nothing in common.
 * A child of fork() may use or free a handle: it gets a connection of its own, and the parent's
 * events and bound layers stay with the parent.
 */
#ifndef LEDPANEL_H
#define LEDPANEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the library that is running, such as "0.3.0". */
const char *ledpanel_version(void);

/* The handle */

struct ledpanel;

enum ledpanel_bus {
    LEDPANEL_BUS_SYSTEM = 0,
    LEDPANEL_BUS_USER = 1
};

/*
 * Makes a handle for the named panel, or for the default one if `name` is NULL. It connects at its
 * first use, and again after a restart of the bus. Returns NULL if memory runs out.
 */
struct ledpanel *ledpanel_new(enum ledpanel_bus bus, const char *name);

/* Bound layers go with the handle. Accepts NULL. */
void ledpanel_free(struct ledpanel *panel);

/* Why the last call failed. The text lasts until the next call on the handle. */
const char *ledpanel_error(const struct ledpanel *panel);

/* The daemon */

/*
 * Returns the number of panels, or an error of the connection. The names, with the default panel
 * first, last until this succeeds again.
 */
int ledpanel_list(struct ledpanel *panel, const char *const **ret_names);

/*
 * Has the daemon read its configuration again. After -EBADMSG it runs on unchanged, and
 * ledpanel_error() has a line for each mistake.
 */
int ledpanel_reload(struct ledpanel *panel);

/*
 * Runs one more section of configuration, in place of any panel of the same name, until this handle
 * is freed or tries another. "" ends it. Each call reads the files again too, and gives -EBADMSG
 * for a mistake. -EACCES if the caller is not root, and -E2BIG while another client has a trial.
 */
int ledpanel_try_section(struct ledpanel *panel, const char *section);

/*
 * Options of the show functions, such as "layer", "priority" and "timeout-ms". org.ledpanel1(5)
 * lists them with their types. The daemon checks them when they are used.
 */

struct ledpanel_options;

/* Makes an empty set of options. Returns NULL if memory runs out. */
struct ledpanel_options *ledpanel_options_new(void);

/* Frees a set of options. Accepts NULL. */
void ledpanel_options_free(struct ledpanel_options *options);

/* Sets an option that takes a string, in place of any earlier value. Fails with -ENOMEM only. */
int ledpanel_options_set_string(struct ledpanel_options *options, const char *name,
                                const char *value);

/* Sets one that takes a whole number, such as "priority". Fails with -ENOMEM only. */
int ledpanel_options_set_number(struct ledpanel_options *options, const char *name, int64_t value);

/* Sets one that takes any number, such as "scale". Fails with -ENOMEM only. */
int ledpanel_options_set_double(struct ledpanel_options *options, const char *name, double value);

/* Sets one that is true or false, such as "blink". Fails with -ENOMEM only. */
int ledpanel_options_set_flag(struct ledpanel_options *options, const char *name, bool value);

/*
 * Content. `options` may be NULL. Each of the show functions gives -EINVAL or -ERANGE for a bad
 * option, -E2BIG for too many layers, and -EOPNOTSUPP if the display cannot show such content.
 */

/* In a digit's mask, bit 0 is segment a, and this bit is the colon after the digit. */
#define LEDPANEL_COLON 0x80000000U

/*
 * Shows text, which scrolls if it is too long. -E2BIG above 1024 bytes, and -EMSGSIZE if it does
 * not fit and "overflow" is "error".
 */
int ledpanel_show_text(struct ledpanel *panel, const char *text,
                       const struct ledpanel_options *options);

/* Shows a number, right-aligned. One that does not fit gives dashes on the panel, and -EMSGSIZE. */
int ledpanel_show_number(struct ledpanel *panel, double value,
                         const struct ledpanel_options *options);

/*
 * Shows the time. `format` is for strftime(3), and NULL means "%H:%M". -EINVAL if it has no field,
 * or an unknown one.
 */
int ledpanel_show_clock(struct ledpanel *panel, const char *format,
                        const struct ledpanel_options *options);

/* Counts down to zero, or up with the option "up". -ERANGE above 10000 hours. */
int ledpanel_show_timer(struct ledpanel *panel, uint64_t milliseconds,
                        const struct ledpanel_options *options);

/*
 * Changes the timer in the layer that the options name, or starts one. -ENOENT if there is none and
 * the time is negative, and -ERANGE if the sum is above 10000 hours.
 */
int ledpanel_add_to_timer(struct ledpanel *panel, int64_t milliseconds,
                          const struct ledpanel_options *options);

/* Stops a timer where it is. NULL is the layer "default". -ENOENT if it has no timer. */
int ledpanel_pause_timer(struct ledpanel *panel, const char *layer);

/* Lets a paused timer run on. NULL is the layer "default". -ENOENT if it has no timer. */
int ledpanel_resume_timer(struct ledpanel *panel, const char *layer);

/* Pauses a running timer, and lets a paused one run on. The rest is as for those two. */
int ledpanel_toggle_timer(struct ledpanel *panel, const char *layer);

/* Shows a level as a bar. -ERANGE unless it is from 0 to 100. */
int ledpanel_show_bar(struct ledpanel *panel, double percent,
                      const struct ledpanel_options *options);

/*
 * Lights one mask a digit. On a matrix it is one a column, with bit 0 on top. -EMSGSIZE for too
 * many masks, and -ERANGE for a bit that the display does not have.
 */
int ledpanel_show_segments(struct ledpanel *panel, const uint32_t *masks, size_t n_masks,
                           const struct ledpanel_options *options);

struct ledpanel_masks {
    const uint32_t *masks;
    size_t count;
};

/*
 * Loops frames of masks in the daemon, each for "frame-ms". The errors are those of
 * ledpanel_show_segments(), -EINVAL for no frame, and -E2BIG for more than 256.
 */
int ledpanel_show_frames(struct ledpanel *panel, const struct ledpanel_masks *frames,
                         size_t n_frames, const struct ledpanel_options *options);

/*
 * Shows a light that runs round the display, a step every "frame-ms". It has no errors of its own.
 */
int ledpanel_show_spinner(struct ledpanel *panel, const struct ledpanel_options *options);

/*
 * Lights LEDs by their pins, such as "grid1/seg3", whatever the layout. -EINVAL if the chip lacks
 * one, or cannot light them together.
 */
int ledpanel_show_leds(struct ledpanel *panel, const char *const *leds, size_t n_leds,
                       const struct ledpanel_options *options);

/* Shows a page of the configuration as a notice. -ENOENT if there is no such page. */
int ledpanel_show_page(struct ledpanel *panel, const char *name,
                       const struct ledpanel_options *options);

/* Moves on to the next page in turn. -ENOENT if the panel has no pages that take turns. */
int ledpanel_next_page(struct ledpanel *panel);

/*
 * Removes a layer. NULL is the layer "default", and "*" is every layer. One that is not there is no
 * error, but a bad name is -EINVAL.
 */
int ledpanel_clear(struct ledpanel *panel, const char *layer);

enum ledpanel_layer_state {
    LEDPANEL_LAYER_PRESENT = 1, /* it has not been replaced, cleared or timed out */
    LEDPANEL_LAYER_ENDED = 2    /* it has run to its end, whether or not it is still there */
};

/*
 * Returns these flags for the layer that was shown with the option "id". An unknown id gives 0, and
 * no error. Give each such layer an id that no other has had: the answer then holds through
 * restarts of the bus and the daemon.
 */
int ledpanel_get_layer_state(struct ledpanel *panel, const char *id);

/* Controls */

/* Sets the level. 0 is the dimmest, and still lit. -ERANGE above the panel's `max_brightness`. */
int ledpanel_set_brightness(struct ledpanel *panel, unsigned level);

/* Goes some levels up, or with a negative number down. It stops at either end, without an error. */
int ledpanel_step_brightness(struct ledpanel *panel, int steps);

/* Turns the display on or off. Layers and keys go on meanwhile. It has no errors of its own. */
int ledpanel_set_enabled(struct ledpanel *panel, bool enabled);

/* Turns the display on if it is off, and off if it is on. It has no errors of its own. */
int ledpanel_toggle(struct ledpanel *panel);

/*
 * Sets the indicators that match `name`, which may be a pattern such as "led*". -ENOENT if none
 * does. -EINVAL unless `state` is "on", "off", "blink", "auto" or "toggle".
 */
int ledpanel_set_indicator(struct ledpanel *panel, const char *name, const char *state);

/* Sets a PWM output from 0, always low, to 63, always high. -ENOENT or -ERANGE. */
int ledpanel_set_pwm(struct ledpanel *panel, const char *name, unsigned value);

/*
 * Gives a text to a value that is defined as `client`, or with NULL makes it missing. -ENOENT if
 * there is no such value, -EINVAL if it needs a number, -ERANGE outside its range, and -E2BIG above
 * 254 bytes.
 */
int ledpanel_set_value(struct ledpanel *panel, const char *name, const char *text);

/*
 * Adds to such a value, and stops at the ends of its range. A missing one counts as 0. -ENOENT if
 * there is no such value, -EINVAL if it is no number, and -ERANGE if the sum is too large.
 */
int ledpanel_add_to_value(struct ledpanel *panel, const char *name, double amount);

/* State */

struct ledpanel_item {
    const char *name;
    const char *text; /* "" unless the list has a text for each name */
    unsigned number;
};

struct ledpanel_items {
    const struct ledpanel_item *items;
    size_t count;
};

struct ledpanel_layer {
    const char *name, *kind, *text, *owner;
    int priority;
    bool bound;
    uint64_t left_ms; /* 0 if it has no timeout */
};

struct ledpanel_timer {
    const char *layer, *id;
    uint64_t milliseconds; /* the time on it */
    bool paused;
};

/* How the wire is doing. What the chip or the bus cannot tell is -1. */
struct ledpanel_wire {
    int64_t hz;             /* the clock rate in use */
    int64_t rise_ns;        /* the rise time that was last measured on the data line */
    int64_t frames, failed; /* sent since the panel started, and those of them that went wrong */
};

/* Only the library makes these, as later versions add fields at the end. No string is NULL. */
struct ledpanel_info {
    const char *name, *chip;
    const char *kind;  /* "7-segment", "14-segment" or "matrix" */
    const char *state; /* "online" or "offline" */
    const char *problem, *text;
    unsigned digits, rows; /* on a matrix, `digits` counts the columns */
    unsigned brightness, max_brightness;
    bool enabled, simulated;

    struct ledpanel_masks segments, wired; /* what is lit, and what has an LED */
    const struct ledpanel_layer *layers;   /* the one that shows comes first */
    size_t n_layers;
    struct ledpanel_items indicators; /* text: the state that was set */
    struct ledpanel_items lit;        /* the indicators that shine now */
    struct ledpanel_items pwms;       /* number: the value */
    struct ledpanel_items keys, pressed, encoders;
    struct ledpanel_items switches; /* number: 1 if on */
    struct ledpanel_items leds;     /* all that ledpanel_show_leds() accepts */
    struct ledpanel_items settings; /* the configuration; text: the value */

    /* On a simulated panel: what the chip model shows, and the datasheet rules broken so far. */
    struct ledpanel_masks shown_segments;
    struct ledpanel_items shown_indicators, shown_leds;
    struct ledpanel_items violations; /* number: how often */

    const struct ledpanel_timer *timers; /* of those layers that are timers */
    size_t n_timers;
    struct ledpanel_items pages;
    const char *page;               /* the one in view, or "" */
    struct ledpanel_items warnings; /* what does not work as configured; text: why */

    /* Since version 0.3. */
    struct ledpanel_items lines; /* "clk" and the others that were found; text: LABEL:OFFSET */
    struct ledpanel_wire wire;
    struct ledpanel_items remedies;     /* for "problem" and for warnings; text: what to do */
    struct ledpanel_items values;       /* those in use; text: the value, or "" if it is missing */
    struct ledpanel_items conditions;   /* number: 1 if on */
    struct ledpanel_items hidden_pages; /* text: why the page is not showing */
};

/*
 * Takes a snapshot. All that it points to lasts until you free it, also without the handle. -ENOMEM
 * if memory runs out.
 */
int ledpanel_get_info(struct ledpanel *panel, struct ledpanel_info **ret);

/* The same for any panel, over this handle's connection. NULL is the default panel. */
int ledpanel_get_info_of(struct ledpanel *panel, const char *name, struct ledpanel_info **ret);

/* Frees a snapshot. Accepts NULL. */
void ledpanel_info_free(struct ledpanel_info *info);

/* Events */

enum ledpanel_interest {
    LEDPANEL_WANT_INPUT = 1,    /* keys, switches and encoders */
    LEDPANEL_WANT_TIMERS = 2,   /* LEDPANEL_EVENT_TIMER_DONE */
    LEDPANEL_WANT_CHANGES = 4,  /* LEDPANEL_EVENT_CHANGED */
    LEDPANEL_WANT_FRAMES = 8,   /* that too, and also for each step of a scroll, blink or clock */
    LEDPANEL_WANT_RUNS = 16,    /* LEDPANEL_EVENT_RUN */
    LEDPANEL_WANT_NO_START = 32 /* a daemon that is stopped is waited for, and not started */
};

/* Ignore types that you do not know: later versions may add some. */
enum ledpanel_event_type {
    LEDPANEL_EVENT_KEY = 1,        /* action: "press", "release", "long" or "repeat" */
    LEDPANEL_EVENT_SWITCH = 2,     /* action: "on" or "off"; value: 1 or 0 */
    LEDPANEL_EVENT_TURN = 3,       /* action: "turn"; value: detents */
    LEDPANEL_EVENT_TIMER_DONE = 4, /* name: the layer */
    LEDPANEL_EVENT_CHANGED = 5,    /* the state is new, or the daemon has come or gone */
    LEDPANEL_EVENT_RUN = 6         /* name: an action whose command is due, such as "power.3s" */
};

/* Later versions add fields at the end. No string is NULL. */
struct ledpanel_event {
    enum ledpanel_event_type type;
    const char *name, *action;
    int value;
    uint64_t usec; /* of an input: CLOCK_MONOTONIC at the scan */
};

/*
 * Adds to the events that the handle receives. They go on after a restart of the daemon or the bus.
 * It has no errors of its own.
 */
int ledpanel_subscribe(struct ledpanel *panel, unsigned interests);

/*
 * Returns 1 and an event, which lasts until this is called again, or 0 if none came in time. A
 * timeout of -1 waits for ever, and a signal ends the wait with -EINTR. -EINVAL without a
 * subscription. Every key press gets its release, even if the daemon dies.
 */
int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms);

/*
 * Returns a descriptor for your own event loop, or an error such as -EMFILE. When it is readable,
 * call ledpanel_next_event() with a timeout of 0 until that returns 0. It belongs to the handle,
 * and never changes.
 */
int ledpanel_get_fd(struct ledpanel *panel);

/* The simulator. On a real panel these give -EOPNOTSUPP. */

/* Presses or releases a key, by its name or its position. -ENOENT if there is none. */
int ledpanel_sim_set_key(struct ledpanel *panel, const char *key, bool pressed);

/* Sets a switch. -ENOENT if there is none of this name. */
int ledpanel_sim_set_switch(struct ledpanel *panel, const char *name, bool on);

/* Turns an encoder, backwards if `detents` is negative. -ENOENT, or -ERANGE above 10000. */
int ledpanel_sim_turn(struct ledpanel *panel, const char *name, int detents, unsigned per_second);

/*
 * Causes a fault. ledpanelctl(1) lists them, and what `amount` means to each. -EINVAL for an
 * unknown one, and -ERANGE for an amount above 1000.
 */
int ledpanel_sim_inject(struct ledpanel *panel, const char *fault, unsigned amount);

#ifdef __cplusplus
}
#endif

#endif
