// SPDX-License-Identifier: MIT
/* The private state of a panel, and the interfaces between the files of panel/. */
#pragma once

#include "base/timer.h"
#include "content/view.h"
#include "input/input.h"
#include "panel/owner.h"
#include "sources/readers.h"
#include "store/persistent.h"

/* A value as it was last read. */
struct value {
    struct reading reading;
    int result; /* of that reading */
    struct formatted_value shown;
    double count; /* for a rate: the last counter value, and its time */
    uint64_t counted_us;
    struct job *job; /* while a thread reads it */
    uint64_t asked_us, due_us;
    bool is_wanted, has_text;
    bool is_known;         /* it has a text, or has been found to be missing */
    bool is_given;         /* a client has set or unset it, at `asked_us` */
    struct reason problem; /* empty if the last reading was good */
    /* The values_hash() for which its action was last run, and last signalled to clients. */
    uint64_t acted_hash, signalled_hash;
};

/* Whether a condition is on is in the panel's state. */
struct condition {
    const struct test *failing_test; /* the test that keeps it off */
    unsigned n_pending;              /* the number of changes whose action has not run yet */
    bool is_announced;               /* the pending command has been signalled to clients */
    bool is_rate_limited;            /* its action is delayed by the rate limit */
    bool is_dismissed;               /* its `while` pages are hidden until it turns off */
    bool is_edited; /* Its tests have changed, and have not been evaluated since. */
    uint64_t spent_until_us;
};

/* No client can give a layer a name in parentheses. */
#define WHILE_LAYER "(while)"
#define FEEDBACK_LAYER "(changed)"

/* The rotating pages of one region. */
struct rotation {
    int current;            /* the current page; negative if there is none */
    struct content content; /* of that page */
    bool is_visible;
    uint64_t shown_us; /* how long it had been shown when it was covered */
};

/* The state of the `changed` pages. */
struct pages {
    uint32_t unannounced;       /* the changed pages that are waiting to be shown */
    uint32_t primed;            /* the changed pages whose first text, or its absence, is known */
    uint64_t hashes[PAGES_MAX]; /* of the last complete text of each `changed` page */
};

/* Whether the display is on depends on both the clients' requests and the schedule. */
struct power {
    bool client_off, client_on, schedule_off;
    bool has_scheduled_level; /* no client has changed the brightness since the entry began */
    unsigned entry_began;     /* of the current entry, as in struct schedule_slot; or 0 */
    struct moment looked;     /* when the schedule was last checked, to detect a time jump */
    int64_t zone_offset_s;
};

/* The clients to which controls are bound. A control that is not bound has an empty name. */
struct bound_controls {
    char indicator_clients[INDICATORS_MAX][CLIENT_NAME_SIZE];
    char limit_client[CLIENT_NAME_SIZE];
    unsigned brightness_limit;
};

struct panel {
    struct panel_config *config;
    struct panel_listener *listener;
    struct panel_state state;
    uint32_t sources_lit;   /* the indicators whose link or device is present */
    uint32_t steadily_lit;  /* the indicators that were last signalled as lit, without blinking */
    uint32_t links_missing; /* the indicators whose pattern matches no link at all */
    uint32_t non_numbers;   /* the values that a condition needs as numbers, but that are not */
    bool is_time_unsynced;  /* `unsynced-clock` is in effect */
    uint32_t settled_fonts; /* the font files that it has seen loaded, or failed */
    struct value *values;
    struct condition *conditions;
    struct timer condition_timer;
    struct timer value_timer;
    uint64_t value_actions_us; /* the earliest time at which the actions of values run again */
    struct pages pages;
    struct rotation *rotations; /* one for each region */
    struct power power;
    struct bound_controls bound;
    bool is_asleep;
    struct timer redraw;
    void (*on_reading)(void *panel); /* runs panel_update() when a value has been read */
    uint64_t full_update_us;         /* until then, only the visible content's animation changes */
    struct view *views;              /* what is visible, from top to bottom */
    unsigned n_views;
    struct throttle save;
    uint64_t saved_frames_sum;
    struct persistent *persistent; /* NULL without `persist` */
    uint64_t loaded_hash; /* of the records that it has restored from there, until they change */
    bool is_paused;       /* requests take effect, but nothing is sent or signalled */

    struct panel_link link;
    struct port_request request; /* the last one that was submitted */
    bool is_unreported; /* it is part of an animation, which the wire thread does not report */
    bool is_held;       /* see panel_hold() */
    struct frame frame; /* of that request */
    struct frame step_frames[STEPS_AHEAD_MAX]; /* and of its steps */

    struct key_tracker keys;
    struct timer key_timer;
    uint32_t known_switches;
    uint64_t unintended_keys; /* see struct input_sample */
    uint64_t holding;         /* the keys whose press has yet to run its action */
    uint64_t grabbed_keys;    /* those that were down during a grab, until they are released */
    uint64_t pressed_us[KEYS_MAX];
    struct libevdev_uinput *uinput;
    bool lacks_uinput;
};

/* requests.c. Like panel_show(), but it also accepts a name in parentheses. */
int panel_put_layer(struct panel *panel, struct layer *layer, struct reason *why);

int check_brightness(const struct panel_config *config, unsigned level, struct reason *why);
uint32_t indicators_match(const struct panel_config *config, const char *pattern);

/* Call this when the width of text has changed, because a font has been loaded. */
void panel_refit_layers(struct panel *panel);

/* bound-controls.c. The first returns what it has changed. */
unsigned bound_controls_release(struct panel *panel, const char *client);
void bound_controls_inherit(struct panel *panel, const struct panel *predecessor);

/* stack.c: which layers and rotating pages cover each other. A region is an index. */

unsigned layer_region(const struct panel *panel, const struct layer *layer);
struct shape layer_shape(const struct panel *panel, const struct layer *layer);
bool layer_overlaps(const struct panel *panel, const struct layer *layer, unsigned region);

/* Returns a region's layer for a role such as NOTICE_LAYER, or NULL. */
struct layer *stack_find_role(const struct panel *panel, unsigned region, const char *role);

/* Returns the highest layer that covers any part of a region, or NULL. */
struct layer *stack_top_over(const struct panel *panel, unsigned region);

/*
 * Returns the time until which a region is covered completely by the layers above `layer`, or 0 if
 * it is not. If `layer` is NULL, all layers count.
 */
uint64_t stack_covered_until(const struct panel *panel, unsigned region, const struct layer *layer);

/* The same for the rotating pages of a region, which those of later regions can cover too. */
uint64_t stack_rotation_covered_until(const struct panel *panel, unsigned region);

/* Lists the layers that are at least partly visible, from the top, and returns their number. */
unsigned stack_list_visible(const struct panel *panel, struct layer *ret[1 + REGIONS_MAX]);

/* views.c. Sets the views, and the visible page, after any change of the layers or the pages. */
void views_update(struct panel *panel);

/* display.c. The callback of `redraw`. */
void panel_redraw(void *userdata);

/*
 * The functions below are parts of panel_update(). They lower *next_us to the time at which they
 * need to run again, and return what they have changed.
 */

/* values.c. Reads those values in the mask `among` that are needed and due. */
unsigned values_update(struct panel *panel, uint32_t among, uint32_t wanted, struct moment now,
                       uint64_t *next_us);
void values_init(struct panel *panel);
void values_give(struct panel *panel, unsigned index, const char *text, uint64_t when_us);
void values_expire(struct panel *panel); /* those whose changes the kernel announces */
void values_inherit(struct panel *panel, const struct panel *predecessor);
void values_done(struct panel *panel);

/* Identifies a value's current text together with its action, and is never 0. */
uint64_t values_hash(const struct panel *panel, unsigned index);

/* Returns the values whose `changed` action has something to do. */
uint32_t values_with_due_action(const struct panel *panel);

/* value-actions.c. The callback of `value_timer`. */
void values_act(void *userdata);

/* client-values.c. Like panel_set_value(), for a text that was set earlier. See struct reading. */
int panel_give_value(struct panel *panel, const char *name, const char *text, bool is_scaled,
                     uint64_t when_us, struct reason *why);

/* conditions.c */
uint32_t conditions_values(const struct panel *panel); /* the values that are always needed */
unsigned conditions_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* condition-actions.c. The callback of `condition_timer`. */
void conditions_act(void *userdata);

/* power.c */
unsigned power_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* notifications.c */
unsigned notifications_update(struct panel *panel, struct moment now);
struct layer *notifications_find_visible(const struct panel *panel, unsigned region);
struct layer *notifications_find_last(const struct panel *panel, unsigned region);

/* indicators.c */
uint32_t indicators_values(const struct panel *panel); /* the values that are needed now */
uint32_t indicators_lit(const struct panel *panel, struct moment now, uint64_t *next_us);
unsigned indicators_refresh_devices(struct panel *panel);
unsigned indicators_note_steady(struct panel *panel, uint32_t lit); /* it ignores blinking */

/* page-content.c */

/* Sets the content's kind and text, and leaves its display options unchanged. */
void page_fill(const struct panel *panel, const struct page_config *page, const struct shape *shape,
               struct content *content);

/* Gives a layer the current content of its page, and the default duration if it has no timeout. */
void page_fill_layer(const struct panel *panel, struct layer *layer, struct moment now);

/* Puts a page in its region's layer for `role`. Returns whether that succeeded. */
bool page_show(struct panel *panel, const struct page_config *page, const char *role, int priority,
               struct moment now);

static inline bool page_is_allowed(const struct panel *panel, const struct page_config *page)
{
    return page->condition < 0 || panel->state.conditions & BIT(page->condition);
}

/* changed-pages.c. The update returns whether it has added a layer. */
uint32_t changed_pages_values(const struct panel *panel); /* the values that are always needed */
bool changed_pages_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* rotation.c. The first returns the values that are needed, and the second uses their texts. */
uint32_t rotations_take_turns(struct panel *panel, struct moment now, uint64_t *next_us);
void rotations_fill(struct panel *panel, struct moment now, uint64_t *next_us);
void rotations_inherit(struct panel *panel, const struct panel *predecessor);
void rotation_turn(struct panel *panel, unsigned region);

/* pages.c. It calls values_update(), for the values of the pages and for `other_values`. */
unsigned pages_update(struct panel *panel, uint32_t among, uint32_t other_values, struct moment now,
                      uint64_t *next_us);

/* Restores that layer's position. The next update removes it if its page no longer applies. */
void pages_restore_while_layer(struct panel *panel, struct layer *layer);
void pages_inherit(struct panel *panel, const struct panel *predecessor);

/* actions.c */

/* The action with the longest hold up to `held_us`, or NULL. */
const struct action_config *actions_find(const struct panel *panel, enum action_trigger trigger,
                                         unsigned input, uint64_t held_us);
void actions_carry_out(struct panel *panel, const struct action_config *action); /* accepts NULL */

void actions_on_key(struct panel *panel, unsigned key, enum key_action action, uint64_t usec);
void actions_on_input(struct panel *panel, enum action_trigger trigger, unsigned input);

/*
 * Runs the actions of the keys that have been held long enough, and returns the time of the next
 * call.
 */
uint64_t actions_tick(struct panel *panel, uint64_t usec);

/* snapshot.c. Returns the records that survive a reboot. The caller frees them. */
char *panel_snapshot_for_reboot(const struct panel *panel);

/* saving.c */
void saving_init(struct panel *panel);
void saving_done(struct panel *panel);

/* inputs.c */

void panel_inputs_init(struct panel *panel, bool makes_device);
void panel_inputs_done(struct panel *panel);
