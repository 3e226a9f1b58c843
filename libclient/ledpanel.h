// SPDX-License-Identifier: MIT
/*
 * libledpanel shows content on the panels of ledpaneld, and receives their key events.
 *
 * A function that returns int returns 0 or more on success. On failure it returns a negative errno,
 * and ledpanel_error() describes the cause. Any function that talks to the daemon can return
 * -ECONNREFUSED, -EACCES and -ENODEV, and any that changes a panel can also return -EHOSTDOWN.
 *
 *   -ECONNREFUSED  no bus, or no daemon on it     -EINVAL      an invalid argument or option
 *   -EACCES        not in the group ledpanel      -ERANGE      a value is out of range
 *   -ENODEV        no such panel                  -EMSGSIZE    the content does not fit
 *   -ENOENT        no such indicator, key, ...    -EOPNOTSUPP  the panel does not support it
 *   -E2BIG         a limit was reached            -EBADMSG     an invalid configuration
 *   -EHOSTDOWN     the panel is offline; the change is kept, and shown when it is online again
 *   -EBUSY         another client has grabbed the keys
 *
 * -ETIMEDOUT and -ECONNRESET mean that the daemon or the bus stopped during the call. The call may
 * or may not have taken effect.
 *
 * Pointers. Strings are UTF-8, and arguments are copied or used before the call returns. You must
 * free the results of ledpanel_new(), ledpanel_options_new() and ledpanel_get_info*(). Every other
 * returned pointer belongs to the handle. Its function says how long it is valid, and none is valid
 * after ledpanel_free().
 *
 * Blocking. A function that talks to the daemon waits up to 25 s for the reply, and a change has
 * been sent to the chip when it returns. The first call after a restart of the bus also waits up to
 * 3 s for the daemon to reconnect. These never block: ledpanel_new(), ledpanel_free(),
 * ledpanel_error(), ledpanel_get_fd(), ledpanel_info_free() and the options functions.
 * ledpanel_next_event() blocks for no longer than its timeout.
 *
 * Threads. Only one thread at a time may use a handle and its snapshots. Different handles share no
 * state. A child of fork() may use or free a handle. It then gets its own connection, and the
 * parent's events, grab and bound layers stay with the parent.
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
 * Creates a handle for the named panel, or for the default panel if `name` is NULL. The handle
 * connects when it is first used, and reconnects after a restart of the bus. Returns NULL if memory
 * runs out.
 */
struct ledpanel *ledpanel_new(enum ledpanel_bus bus, const char *name);

/* Frees a handle, which removes its bound layers. Accepts NULL. */
void ledpanel_free(struct ledpanel *panel);

/* Describes why the last call failed. The text is valid until the next call on the handle. */
const char *ledpanel_error(const struct ledpanel *panel);

/* The daemon */

/*
 * Returns the number of panels, or a connection error. The names start with the default panel, and
 * are valid until this function next succeeds.
 */
int ledpanel_list(struct ledpanel *panel, const char *const **ret_names);

/*
 * Reloads the daemon's configuration. After -EBADMSG, the daemon continues unchanged, and
 * ledpanel_error() has a line for each error.
 */
int ledpanel_reload(struct ledpanel *panel);

/*
 * Runs an additional configuration section, which replaces any panel of the same name, until this
 * handle is freed or tries another section. "" ends the trial. Each call also reloads the files,
 * and returns -EBADMSG for an error. Returns -EACCES if the caller is not root, and -E2BIG while
 * another client has a trial.
 */
int ledpanel_try_section(struct ledpanel *panel, const char *section);

/*
 * Options of the show functions, such as "layer", "priority" and "timeout-ms". org.ledpanel1(5)
 * lists them with their types. The daemon checks them when they are used.
 */

struct ledpanel_options;

/* Creates an empty set of options. Returns NULL if memory runs out. */
struct ledpanel_options *ledpanel_options_new(void);

/* Frees a set of options. Accepts NULL. */
void ledpanel_options_free(struct ledpanel_options *options);

/* Sets a string option, replacing any earlier value. Fails only with -ENOMEM. */
int ledpanel_options_set_string(struct ledpanel_options *options, const char *name,
                                const char *value);

/* Sets an integer option, such as "priority". Fails only with -ENOMEM. */
int ledpanel_options_set_number(struct ledpanel_options *options, const char *name, int64_t value);

/* Sets a floating-point option, such as "scale". Fails only with -ENOMEM. */
int ledpanel_options_set_double(struct ledpanel_options *options, const char *name, double value);

/* Sets a boolean option, such as "blink". Fails only with -ENOMEM. */
int ledpanel_options_set_flag(struct ledpanel_options *options, const char *name, bool value);

/*
 * Content. `options` may be NULL. Each show function returns -EINVAL or -ERANGE for an invalid
 * option, -ENOENT for an unknown region or font, -E2BIG for too many layers, and -EOPNOTSUPP if the
 * display cannot show such content.
 */

/* In a digit's mask, bit 0 is segment a, and this bit is the colon after the digit. */
#define LEDPANEL_COLON 0x80000000U

/*
 * Shows text, which scrolls if it is too long. Returns -E2BIG for more than 1024 bytes, and
 * -EMSGSIZE if the text does not fit and "overflow" is "error".
 */
int ledpanel_show_text(struct ledpanel *panel, const char *text,
                       const struct ledpanel_options *options);

/*
 * Shows a number, right-aligned. If it does not fit, the panel shows dashes and this returns
 * -EMSGSIZE.
 */
int ledpanel_show_number(struct ledpanel *panel, double value,
                         const struct ledpanel_options *options);

/*
 * Shows the time. `format` is a strftime(3) format, and NULL means "%H:%M". Returns -EINVAL if it
 * has no fields, or an unknown field.
 */
int ledpanel_show_clock(struct ledpanel *panel, const char *format,
                        const struct ledpanel_options *options);

/* Counts down to zero, or up with the option "up". Returns -ERANGE above 10000 hours. */
int ledpanel_show_timer(struct ledpanel *panel, uint64_t milliseconds,
                        const struct ledpanel_options *options);

/*
 * Adds time to the timer in the layer that the options name, or starts a timer. Returns -ENOENT if
 * there is no timer and the time is negative, and -ERANGE if the sum is above 10000 hours.
 */
int ledpanel_add_to_timer(struct ledpanel *panel, int64_t milliseconds,
                          const struct ledpanel_options *options);

/* Pauses a timer. NULL means the layer "default". Returns -ENOENT if the layer has no timer. */
int ledpanel_pause_timer(struct ledpanel *panel, const char *layer);

/* Resumes a paused timer. NULL means the layer "default". Returns -ENOENT if it has no timer. */
int ledpanel_resume_timer(struct ledpanel *panel, const char *layer);

/* Pauses a running timer, or resumes a paused one. The argument and the errors are as above. */
int ledpanel_toggle_timer(struct ledpanel *panel, const char *layer);

/* Shows a percentage as a bar. Returns -ERANGE unless it is from 0 to 100. */
int ledpanel_show_bar(struct ledpanel *panel, double percent,
                      const struct ledpanel_options *options);

/*
 * Shows one bit mask per digit, or one per matrix column with bit 0 at the top. Returns -EMSGSIZE
 * for too many masks, and -ERANGE for a bit that the display does not have.
 */
int ledpanel_show_segments(struct ledpanel *panel, const uint32_t *masks, size_t n_masks,
                           const struct ledpanel_options *options);

struct ledpanel_masks {
    const uint32_t *masks;
    size_t count;
};

/*
 * Plays frames of masks in a loop, each for "frame-ms" or as listed in "frame-times". Returns the
 * errors of ledpanel_show_segments(), -EINVAL if there are no frames, and -E2BIG for more than 256.
 */
int ledpanel_show_frames(struct ledpanel *panel, const struct ledpanel_masks *frames,
                         size_t n_frames, const struct ledpanel_options *options);

/*
 * Shows a segment that circles the display, with one step every "frame-ms". It has no additional
 * errors.
 */
int ledpanel_show_spinner(struct ledpanel *panel, const struct ledpanel_options *options);

/*
 * Lights LEDs by their pins, such as "grid1/seg3", regardless of the layout. Returns -EINVAL if the
 * chip lacks one of them, or cannot light them together.
 */
int ledpanel_show_leds(struct ledpanel *panel, const char *const *leds, size_t n_leds,
                       const struct ledpanel_options *options);

/* Shows a configured page for a limited time. Returns -ENOENT if there is no such page. */
int ledpanel_show_page(struct ledpanel *panel, const char *name,
                       const struct ledpanel_options *options);

/*
 * Queues a text that is shown completely, after the earlier notifications. The options are "id",
 * "region", "font", "timeout-ms", "repeat", "blink", "align" and "scroll-ms". Returns -E2BIG if the
 * queue is full.
 */
int ledpanel_notify(struct ledpanel *panel, const char *text,
                    const struct ledpanel_options *options);

/*
 * Dismisses the visible notification, or else goes to the next rotating page. Returns -ENOENT if
 * there is neither.
 */
int ledpanel_next_page(struct ledpanel *panel);

/* The same for the pages of a region. Also returns -ENOENT if there is no such region. */
int ledpanel_next_page_in(struct ledpanel *panel, const char *region);

/*
 * Removes a layer. NULL means the layer "default", and "*" means every layer. A layer that does not
 * exist is not an error, but an invalid name returns -EINVAL.
 */
int ledpanel_clear(struct ledpanel *panel, const char *layer);

enum ledpanel_layer_state {
    LEDPANEL_LAYER_PRESENT = 1, /* it has not been replaced, cleared or timed out */
    LEDPANEL_LAYER_ENDED = 2    /* it has ended, whether or not it still exists */
};

/*
 * Returns these flags for the layer that was shown with the option "id". An unknown id returns 0,
 * and is not an error. If you give each such layer a unique id, the result stays correct across
 * restarts of the bus and the daemon.
 */
int ledpanel_get_layer_state(struct ledpanel *panel, const char *id);

/* Controls */

/*
 * Sets the brightness. Level 0 is dim but still lit. Returns -ERANGE above the panel's
 * `max_brightness`.
 */
int ledpanel_set_brightness(struct ledpanel *panel, unsigned level);

/*
 * Changes the brightness by a positive or negative number of levels. It stops at either end without
 * an error.
 */
int ledpanel_step_brightness(struct ledpanel *panel, int steps);

/*
 * Turns the display on or off. Layers and keys keep working while it is off. It has no additional
 * errors.
 */
int ledpanel_set_enabled(struct ledpanel *panel, bool enabled);

/* Toggles the display between on and off. It has no additional errors. */
int ledpanel_toggle(struct ledpanel *panel);

/*
 * Sets the indicators that match `name`, which may be a pattern such as "led*". Returns -ENOENT if
 * none matches, and -EINVAL unless `state` is "on", "off", "blink", "auto" or "toggle".
 */
int ledpanel_set_indicator(struct ledpanel *panel, const char *name, const char *state);

/*
 * Like ledpanel_set_indicator(), but the indicators return to "auto" when this handle disconnects
 * or the daemon restarts.
 */
int ledpanel_bind_indicator(struct ledpanel *panel, const char *name, const char *state);

/*
 * Dims the display to at most this level, until this handle disconnects or the daemon restarts. The
 * brightness itself and its schedule do not change. `max_brightness` removes the limit, and a
 * higher level returns -ERANGE.
 */
int ledpanel_limit_brightness(struct ledpanel *panel, unsigned level);

/* Sets a PWM output, from 0 (always low) to 63 (always high). Can return -ENOENT or -ERANGE. */
int ledpanel_set_pwm(struct ledpanel *panel, const char *name, unsigned value);

/*
 * Sets a value that is defined as `client`, or makes it missing if the text is NULL. Returns
 * -ENOENT if there is no such value, -EINVAL if it needs a number, -ERANGE outside its range, and
 * -E2BIG for more than 254 bytes.
 */
int ledpanel_set_value(struct ledpanel *panel, const char *name, const char *text);

/*
 * The same, but a number is the one that is displayed: the result of the value's `field`, `scale`
 * and `offset`. The text must not be NULL.
 */
int ledpanel_set_scaled_value(struct ledpanel *panel, const char *name, const char *text);

/*
 * Adds to such a value, and stops at the ends of its range. A missing value counts as 0. Returns
 * -ENOENT if there is no such value, -EINVAL if it is not a number, and -ERANGE if the sum is too
 * large.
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
    uint64_t milliseconds; /* the timer's current time */
    bool paused;
};

/* A named part of the display, for the option "region". Positions count from 0. */
struct ledpanel_region {
    const char *name;
    unsigned left, top;
    unsigned digits, rows; /* as in struct ledpanel_info */
};

/* A value that clients can set. The numbers are those that are displayed. */
struct ledpanel_client_value {
    const char *name;
    double low, high; /* infinite if it has no range */
    int decimals;     /* how many its definition suggests, or -1 if it need not be a number */
};

/* Wire statistics. A field is -1 if it cannot be measured on this chip or bus. */
struct ledpanel_wire {
    int64_t hz;             /* the clock rate in use */
    int64_t rise_ns;        /* the rise time that was last measured on the data line */
    int64_t frames, failed; /* the frames sent since the panel started, and how many failed */
};

/*
 * Only the library may allocate these, because later versions add fields at the end. No string is
 * NULL.
 */
struct ledpanel_info {
    const char *name, *chip;
    const char *kind;  /* "7-segment", "14-segment" or "matrix" */
    const char *state; /* "online" or "offline" */
    const char *problem, *text;
    unsigned digits, rows; /* on a matrix, `digits` counts the columns */
    unsigned brightness, max_brightness;
    bool enabled, simulated;

    struct ledpanel_masks segments, wired; /* what is lit, and what has an LED */
    const struct ledpanel_layer *layers;   /* from top to bottom */
    size_t n_layers;
    struct ledpanel_items indicators; /* text: the state that was set */
    struct ledpanel_items lit;        /* the indicators that are lit now */
    struct ledpanel_items pwms;       /* number: the value */
    struct ledpanel_items keys, pressed, encoders;
    struct ledpanel_items switches; /* number: 1 if on */
    struct ledpanel_items leds;     /* all that ledpanel_show_leds() accepts */
    struct ledpanel_items settings; /* the configuration; text: the value */

    /*
     * For a simulated panel: what the chip model displays, and the violations of datasheet rules so
     * far.
     */
    struct ledpanel_masks shown_segments;
    struct ledpanel_items shown_indicators, shown_leds;
    struct ledpanel_items violations; /* number: how often */

    const struct ledpanel_timer *timers; /* of those layers that are timers */
    size_t n_timers;
    struct ledpanel_items pages;
    const char *page;               /* the visible page, or "" */
    struct ledpanel_items warnings; /* what does not work as configured; text: why */

    /* Since version 0.3. */
    struct ledpanel_items lines; /* "clk" and the others that were found; text: LABEL:OFFSET */
    struct ledpanel_wire wire;
    struct ledpanel_items remedies;     /* for "problem" and for warnings; text: what to do */
    struct ledpanel_items values;       /* those in use; text: the value, or "" if it is missing */
    struct ledpanel_items conditions;   /* number: 1 if on */
    struct ledpanel_items hidden_pages; /* text: why the page is not showing */

    /* Since version 0.4. */
    const char *grabbed_by; /* a description of the client that has grabbed the keys, or "" */
    struct ledpanel_items choices; /* one item per choice; name: the value, text: the choice */
    const struct ledpanel_region *regions;
    size_t n_regions;
    struct ledpanel_items layer_regions; /* the layers that are in a region; text: the region */
    struct ledpanel_items fonts;         /* all that the option "font" accepts */
    const struct ledpanel_client_value *client_values;
    size_t n_client_values;
    uint64_t start_usec;       /* CLOCK_MONOTONIC when the panel was started or last reconfigured */
    bool on_trial;             /* It comes from ledpanel_try_section(). */
    unsigned brightness_limit; /* `max_brightness`, unless a client has limited the brightness */
};

/*
 * Takes a snapshot. It is valid until you free it, even after the handle is freed. Returns -ENOMEM
 * if memory runs out.
 */
int ledpanel_get_info(struct ledpanel *panel, struct ledpanel_info **ret);

/* The same for any panel, over this handle's connection. NULL is the default panel. */
int ledpanel_get_info_of(struct ledpanel *panel, const char *name, struct ledpanel_info **ret);

/* Frees a snapshot. Accepts NULL. */
void ledpanel_info_free(struct ledpanel_info *info);

/* Events */

enum ledpanel_interest {
    LEDPANEL_WANT_INPUT = 1,     /* keys, switches and encoders */
    LEDPANEL_WANT_TIMERS = 2,    /* LEDPANEL_EVENT_TIMER_DONE */
    LEDPANEL_WANT_CHANGES = 4,   /* LEDPANEL_EVENT_CHANGED */
    LEDPANEL_WANT_FRAMES = 8,    /* the same, and also for each step of a scroll, blink or clock */
    LEDPANEL_WANT_RUNS = 16,     /* LEDPANEL_EVENT_RUN */
    LEDPANEL_WANT_NO_START = 32, /* wait for a stopped daemon instead of starting it */
    LEDPANEL_WANT_GRAB = 64,     /* the input, and a grab of the keys; see ledpanel_subscribe() */
    LEDPANEL_WANT_PANELS = 128   /* LEDPANEL_EVENT_CHANGED, only if the list of panels may be new */
};

/* Ignore types that you do not know: later versions may add some. */
enum ledpanel_event_type {
    LEDPANEL_EVENT_KEY = 1,        /* action: "press", "release", "long" or "repeat" */
    LEDPANEL_EVENT_SWITCH = 2,     /* action: "on" or "off"; value: 1 or 0 */
    LEDPANEL_EVENT_TURN = 3,       /* action: "turn"; value: detents */
    LEDPANEL_EVENT_TIMER_DONE = 4, /* name: the layer */
    LEDPANEL_EVENT_CHANGED = 5,    /* the state changed, or the daemon started or stopped */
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
 * Subscribes to additional events. The subscription survives a restart of the daemon or the bus.
 *
 * During a grab, the panel's keys and encoders run no actions and send no input codes. It lasts
 * until ledpanel_ungrab() or ledpanel_free(). Returns -EBUSY if another client has the grab. If
 * another client gets it first after a restart, ledpanel_next_event() returns -EBUSY once.
 */
int ledpanel_subscribe(struct ledpanel *panel, unsigned interests);

/*
 * Ends this handle's grab, if it has one, and keeps the subscription. It has no additional errors.
 */
int ledpanel_ungrab(struct ledpanel *panel);

/*
 * Returns 1 and an event, which is valid until the next call of this function, or 0 on a timeout. A
 * timeout of -1 waits forever, and a signal interrupts the wait with -EINTR. Returns -EINVAL
 * without a subscription. Every key press is followed by a release, even if the daemon dies.
 */
int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms);

/*
 * Returns a descriptor for your own event loop, or an error such as -EMFILE. When it is readable,
 * call ledpanel_next_event() with a timeout of 0 until that returns 0. It belongs to the handle,
 * and never changes.
 */
int ledpanel_get_fd(struct ledpanel *panel);

/* The simulator. On a real panel, these return -EOPNOTSUPP. */

/* Presses or releases a key, given by name or position. Returns -ENOENT if there is no such key. */
int ledpanel_sim_set_key(struct ledpanel *panel, const char *key, bool pressed);

/* Sets a switch. Returns -ENOENT if there is no such switch. */
int ledpanel_sim_set_switch(struct ledpanel *panel, const char *name, bool on);

/*
 * Turns an encoder, backwards if `detents` is negative. Can return -ENOENT, or -ERANGE above 10000.
 */
int ledpanel_sim_turn(struct ledpanel *panel, const char *name, int detents, unsigned per_second);

/*
 * Injects a fault. docs/simulator.md lists the faults, and the meaning of `amount` for each.
 * Returns -EINVAL for an unknown fault, and -ERANGE for an amount above 1000.
 */
int ledpanel_sim_inject(struct ledpanel *panel, const char *fault, unsigned amount);

#ifdef __cplusplus
}
#endif

#endif
