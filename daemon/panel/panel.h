// SPDX-License-Identifier: MIT
/*
 * A running panel: what clients have set, and how that reaches its chip. It does not depend on
 * D-Bus.
 */
#pragma once

#include "config/panel-config.h"
#include "content/layers.h"

enum indicator_state {
    INDICATOR_AUTO,
    INDICATOR_OFF,
    INDICATOR_ON,
    INDICATOR_BLINK,
    INDICATOR_STATES,
};

/* The last word, "toggle", is a request and never a state. */
extern const char *const indicator_state_names[INDICATOR_STATES + 1];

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
    CHANGED_WARNINGS = 1 << 9,
    CHANGED_CONDITIONS = 1 << 10,
    CHANGED_GIVEN = 1 << 11, /* a value that clients give */
    CHANGED_GRAB = 1 << 12,

    CHANGED_CONTROLS = CHANGED_LAYERS | CHANGED_BRIGHTNESS | CHANGED_ENABLED | CHANGED_INDICATORS |
                       CHANGED_PWMS | CHANGED_CONDITIONS | CHANGED_GIVEN,
};

/* The layers and the controls: everything that clients can set, and that survives a restart. */
struct panel_controls {
    struct layers layers;
    unsigned brightness;
    bool enabled;
    enum indicator_state indicators[INDICATORS_MAX];
    uint8_t pwms[CHIP_PWMS];
};

/* The client that has grabbed the keys, named as in a layer. Without a grab, both are empty. */
struct grab {
    char client[CLIENT_NAME_SIZE], owner[OWNER_SIZE];
};

/* The current state of a panel. Only panel/ changes this. */
struct panel_state {
    uint64_t started_us; /* on CLOCK_MONOTONIC */
    bool online;
    struct reason problem; /* empty while it is online */
    struct panel_controls controls;
    char text[CLOCK_TEXT_SIZE];
    char page[NAME_SIZE]; /* the visible page, if any */
    uint64_t pressed;     /* These are numbered as in the configuration. */
    uint32_t switches, conditions;
    struct grab grab;
};

struct panel;

/* The callbacks of the code that serves the panels to clients. */
struct panel_listener {
    void (*added)(struct panel_listener *, struct panel *);
    /*
     * After a reload, `successor` continues with what is still valid. It is NULL if there is none.
     */
    void (*removing)(struct panel_listener *, struct panel *, struct panel *successor);
    /*
     * After a start or a reload, each panel's first frame has been sent, has failed or has timed
     * out.
     */
    void (*started)(struct panel_listener *);
    void (*font_loaded)(struct panel_listener *); /* or has failed to load */
    void (*changed)(struct panel_listener *, struct panel *, unsigned changes);
    bool (*is_watched)(struct panel_listener *, const struct panel *); /* frame by frame */
    void (*progressed)(struct panel_listener *, struct panel *);       /* see panel_has_sent() */
    void (*key)(struct panel_listener *, struct panel *, const char *name, const char *action,
                uint64_t usec);
    void (*switched)(struct panel_listener *, struct panel *, const char *name, bool on,
                     uint64_t usec);
    void (*turned)(struct panel_listener *, struct panel *, const char *name, int detents,
                   uint64_t usec);
    /*
     * An action with a command has come due. `setting` is what follows "action." in its name. For a
     * `changed` action, `value` is the text that the command may see, or "". Otherwise it is NULL.
     */
    void (*run)(struct panel_listener *, struct panel *, const char *setting, const char *value);
    bool (*can_run)(struct panel_listener *); /* whether such a command would be run now */
    /*
     * Returns false if the signal cannot be sent now. It is then called again at the next update.
     */
    bool (*timer_ended)(struct panel_listener *, struct panel *, const char *layer);
};

const struct panel_config *panel_config(const struct panel *panel);
const struct panel_state *panel_state(const struct panel *panel);

/* Returns the highest level that is shown, which is the chip's unless a client has limited it. */
unsigned panel_brightness_limit(const struct panel *panel);

/* Returns the frame that is shown now. */
const struct frame *panel_frame(const struct panel *panel);

/* Frames that have been drawn ahead are not signalled, so a new watcher needs this. */
void panel_redraw_soon(struct panel *panel);

/* Whether one of its threads has been in one round for longer than `limit_ns`. */
bool panel_is_stuck(const struct panel *panel, uint64_t limit_ns);

struct port_health panel_wire_health(struct panel *panel);

/* Returns the panel's lines by wire role. A line that is not available has no chip name. */
const struct gpio_address *panel_lines(const struct panel *panel);

/* Returns the lines of one of the configuration's parts, or NULL while they are not open. */
const struct gpio_address *panel_part_lines(const struct panel *panel, unsigned index);

/* Calls `callback` for each feature that does not work as configured, although the panel is online.
 */
void panel_list_warnings(const struct panel *panel, bool commands_are_run,
                         void (*callback)(void *userdata, const char *name,
                                          const struct reason *why),
                         void *userdata);

/* A value's text, or NULL while it is missing; and whether a page, condition or client needs it. */
const char *panel_value_text(const struct panel *panel, unsigned index);
bool panel_uses_value(const struct panel *panel, unsigned index);

/* Explains why an automatic page is not visible. Returns false if nothing hides it. */
bool panel_page_is_hidden(const struct panel *panel, unsigned index, struct reason *why);

/* Each new state of the chip gets the next serial number. This returns the latest. */
uint64_t panel_serial(const struct panel *panel);

/* Whether the state with this serial number has reached the chip and the parts, or failed to. */
bool panel_has_sent(const struct panel *panel, uint64_t serial);

/* While a panel is held, its changes do not wake the wire thread, so they are merged. */
void panel_hold(struct panel *panel, bool held);

/* Sends the whole state again. An offline chip is retried immediately. */
void panel_resend(struct panel *panel);

/* The chip's mode for a set of LEDs, or -EINVAL. */
int panel_mode_for_leds(const struct panel *panel, const struct led_set *leds, struct reason *why);

/*
 * Returns 1 if all indicators that match are parts, 0 if any is on the chip, or -EHOSTDOWN if the
 * line of one is unavailable.
 */
int panel_check_indicator_lines(const struct panel *panel, const char *pattern, struct reason *why);

/*
 * Looks up a layer's region, which defaults to that of its page. A layer without a name gets that
 * of its role in the region. The DEFAULT_LAYER of a region has the region's own name.
 */
int panel_place_layer(const struct panel *panel, struct layer *layer, const char *role,
                      struct reason *why);

/* The functions below are requests. A request that fails changes nothing. */

/*
 * A layer that names a page gets its content from that page. Returns 1 and a reason if a number
 * does not fit and is shown as dashes.
 */
int panel_show(struct panel *panel, struct layer *layer, struct reason *why);

/* Queues a text. This sets the layer's name, and the default for a count or time that is 0. */
int panel_notify(struct panel *panel, struct layer *layer, struct reason *why);

/* `name` is a region, or "". If a notification is visible there, this dismisses it instead. */
int panel_next_page(struct panel *panel, const char *name, struct reason *why);
int panel_clear(struct panel *panel, const char *layer, struct reason *why);
int panel_set_brightness(struct panel *panel, unsigned level, struct reason *why);
void panel_step_brightness(struct panel *panel, int steps); /* it stops at either end */
void panel_set_enabled(struct panel *panel, bool enabled);
int panel_set_indicator(struct panel *panel, const char *pattern, const char *state,
                        struct reason *why);
int panel_set_pwm(struct panel *panel, const char *name, unsigned value, struct reason *why);

/* Like panel_set_indicator(), but the indicators return to "auto" when the client disconnects. */
int panel_bind_indicator(struct panel *panel, const char *pattern, const char *state,
                         const char *client, struct reason *why);

/* The limit replaces any earlier one, and is removed when the client disconnects. */
int panel_limit_brightness(struct panel *panel, unsigned level, const char *client,
                           struct reason *why);

/*
 * A NULL text makes the value missing. An addition then starts from 0. Additions stop at the ends
 * of the range.
 */
int panel_set_value(struct panel *panel, const char *name, const char *text, struct reason *why);
int panel_add_to_value(struct panel *panel, const char *name, double amount, struct reason *why);

/* Sets a value to the number that is displayed, which is the result of its scale and offset. */
int panel_set_scaled_value(struct panel *panel, const char *name, const char *text,
                           struct reason *why);

/* These return -ENOENT if the layer has no timer. A timer without an id gets `id`. */
int panel_pause_timer(struct panel *panel, const char *name, bool paused, struct reason *why);
int panel_toggle_timer(struct panel *panel, const char *name, struct reason *why);
int panel_add_to_timer(struct panel *panel, const char *name, const char *id, int64_t us,
                       struct reason *why);

/* Returns -EBUSY if another client has the grab. */
int panel_grab(struct panel *panel, const char *client, const char *owner, struct reason *why);

/* This does nothing unless the client has the grab. */
void panel_ungrab(struct panel *panel, const char *client);

/* Makes the commands of `changed` actions due again, for the next ledpanel-actions that starts. */
void panel_forget_commands(struct panel *panel);

/* Gives the layers and the grab of a client a new `owner`. */
void panel_describe_client(struct panel *panel, const char *client, const char *owner);

/*
 * Removes the bound layers, the bound controls and the grab of a client that has disconnected. Its
 * other layers remain, without a client.
 */
void panel_forget_client(struct panel *panel, const char *client);
