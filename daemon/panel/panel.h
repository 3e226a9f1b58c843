// SPDX-License-Identifier: MIT
/* A running panel: what clients have set, and how that reaches its chip. It knows no D-Bus. */
#pragma once

#include "base/timer.h"
#include "config/panel-config.h"
#include "content/layers.h"
#include "engine/worker.h"
#include "input/keys.h"

enum indicator_state {
    INDICATOR_AUTO,
    INDICATOR_OFF,
    INDICATOR_ON,
    INDICATOR_BLINK,
    INDICATOR_STATES,
};

extern const char *const indicator_state_names[INDICATOR_STATES];

enum panel_change {
    CHANGED_STATE = 1 << 0,
    CHANGED_LAYERS = 1 << 1,
    CHANGED_BRIGHTNESS = 1 << 2,
    CHANGED_ENABLED = 1 << 3,
    CHANGED_INDICATORS = 1 << 4,
    CHANGED_PWMS = 1 << 5,
    CHANGED_PRESSED = 1 << 6,
    CHANGED_SWITCHES = 1 << 7,
    CHANGED_FRAME = 1 << 8,
    CHANGED_ANIMATION = 1 << 9, /* the frame, by the mere passing of time */

    CHANGED_SETTINGS =
        CHANGED_LAYERS | CHANGED_BRIGHTNESS | CHANGED_ENABLED | CHANGED_INDICATORS | CHANGED_PWMS,
};

/* What clients can set, and what outlives a restart. */
struct panel_settings {
    struct layers layers;
    unsigned brightness;
    bool enabled;
    enum indicator_state indicators[INDICATORS_MAX];
    uint8_t pwms[CHIP_PWMS];
};

struct panel;

/* Set by whoever serves the panels to clients. */
struct panel_listener {
    void (*added)(struct panel_listener *, struct panel *);
    void (*removing)(struct panel_listener *, struct panel *);
    void (*changed)(struct panel_listener *, struct panel *, unsigned changes);
    void (*progressed)(struct panel_listener *, struct panel *); /* see panel_has_sent() */
    void (*key)(struct panel_listener *, struct panel *, const char *name, const char *action,
                uint64_t usec);
    void (*switched)(struct panel_listener *, struct panel *, const char *name, bool on,
                     uint64_t usec);
    void (*turned)(struct panel_listener *, struct panel *, const char *name, int detents,
                   uint64_t usec);
    /* Returns false if nobody can be told now; it is then called again at the next update. */
    bool (*timer_ended)(struct panel_listener *, struct panel *, const char *layer);
};

struct panel {
    struct panel *next;
    struct panel_config *config;
    struct panel_listener *listener;
    struct panel_settings settings;
    uint32_t sources_lit; /* the indicators whose link or device is there */
    struct throttle save;

    /* What shows now. */
    struct frame frame;
    char text[CLOCK_TEXT_SIZE];
    struct timer redraw;

    /* The way to the chip. */
    struct port port;
    struct port_request request;
    struct port_status status;
    struct worker *worker; /* NULL while the lines are not open */
    bool is_held;
    struct gpio_address lines[WIRE_ROLES];
    struct sim_device *sim;
    bool online;
    struct reason problem;

    struct key_tracker keys;
    struct timer key_timer;
    uint32_t switches;
    bool has_switches;
    struct libevdev_uinput *uinput;

    unsigned unannounced; /* the listener's: changes that it has yet to signal */
};

/* panel.c. The panel takes over the configuration. */
struct panel *panel_new(struct panel_config *config, struct panel_listener *listener);
void panel_free(struct panel *panel);

/* Works out what should show, and sends it if it is new. `changes` is what the caller changed. */
void panel_update(struct panel *panel, unsigned changes);
void panel_resend(struct panel *panel);
/* While a panel is held, its changes do not wake the wire thread, and so they merge. */
void panel_hold(struct panel *panel, bool held);
void panel_apply_on_stop(struct panel *panel);

/* Whether the request with this serial has reached the chip, or failed to. */
bool panel_has_sent(const struct panel *panel, uint64_t serial);

/* The chip's mode for a set of LEDs, or -EINVAL. */
int panel_mode_for_leds(const struct panel *panel, const struct led_set *leds, struct reason *why);

/* requests.c. A request that fails changes nothing. */
int panel_show(struct panel *panel, const struct layer *layer, struct reason *why);
int panel_check_layer(const struct panel *panel, const struct layer *layer, struct reason *why);
int panel_clear(struct panel *panel, const char *layer, struct reason *why);
int panel_set_brightness(struct panel *panel, unsigned level, struct reason *why);
void panel_set_enabled(struct panel *panel, bool enabled);
int panel_set_indicator(struct panel *panel, const char *name, const char *state,
                        struct reason *why);
int panel_set_pwm(struct panel *panel, const char *name, unsigned value, struct reason *why);

/* Finds a name in an array of structures that each start with one. `what` is for the message. */
int panel_find_name(const struct panel *panel, const char *what, const char *name,
                    const void *items, size_t n_items, size_t item_size, struct reason *why);
#define PANEL_FIND(panel, what, name, array, why) \
    panel_find_name(panel, what, name, array, ELEMENTSOF(array), sizeof((array)[0]), why)

/* health.c. Takes in the wire thread's status; returns false if the lines have failed. */
bool panel_collect_status(struct panel *panel);
void panel_set_problem(struct panel *panel, const char *problem); /* NULL means online */

/* inputs.c */
void panel_inputs_init(struct panel *panel);
void panel_inputs_done(struct panel *panel);
void panel_collect_inputs(struct panel *panel);
void panel_release_keys(struct panel *panel);
