// SPDX-License-Identifier: MIT
/* The inside of a panel, and what its files offer each other. */
#pragma once

#include "base/timer.h"
#include "input/input.h"
#include "panel/owner.h"
#include "sources/readers.h"

/* A value as it was last read. */
struct value {
    struct reading reading;
    int result; /* of that reading */
    struct formatted_value shown;
    double count; /* for a rate: the counter, and when it was that */
    uint64_t counted_us;
    struct job *job; /* while a thread reads it */
    uint64_t asked_us, due_us;
    bool is_wanted, has_text;
    bool is_known;         /* it has a text, or has been found to be missing */
    bool is_given;         /* a client has set or unset it, at `asked_us` */
    struct reason problem; /* empty if the last reading was good */
};

/* Whether a condition is on is in the panel's state. */
struct condition {
    const struct test *obstacle; /* what keeps it off */
    unsigned n_owed;             /* how many of its last changes have not had their action */
    bool is_announced;           /* clients have heard of the command that is owed */
    bool is_held_back;           /* its action waits, as there have been too many */
    bool is_sent_away;           /* its `while` pages are, until it has been off */
    bool is_edited;              /* Its tests have changed, and have not been evaluated since. */
    uint64_t spent_until_us;
};

/* No client can give a layer this name. */
#define WHILE_LAYER "(while)"

struct pages {
    int current;            /* among those that take turns; negative if there are none */
    struct content content; /* of that one */
    bool is_in_view;
    uint64_t shown_us;          /* how much of its turn it had when it was covered */
    uint32_t unannounced;       /* the pages that have changed, and wait for their notice */
    uint64_t hashes[PAGES_MAX]; /* of the last whole text of each of those */
};

/* Whether the display is on follows from what a client has said, and from the schedule. */
struct power {
    bool client_off, client_on, schedule_off;
    unsigned entry_began; /* of the entry in force, as in struct schedule_slot; 0 for none yet */
    struct moment looked; /* when the schedule was last looked at, to notice a jump of the time */
    int64_t zone_offset_s;
};

struct panel {
    struct panel_config *config;
    struct panel_listener *listener;
    struct panel_state state;
    uint32_t sources_lit;   /* the indicators whose link or device is there */
    uint32_t links_missing; /* the indicators whose pattern matches no link at all */
    uint32_t non_numbers;   /* the values that a condition needs as numbers, but that are not */
    bool doubts_time;       /* `unsynced-clock` is in effect */
    struct value *values;
    struct condition *conditions;
    struct timer condition_timer;
    struct pages pages;
    struct power power;
    bool is_asleep;
    struct timer redraw;
    void (*on_reading)(void *panel); /* runs panel_update() when a value has been read */
    uint64_t review_us;   /* until then, only the motion of what is in view changes anything */
    struct scroll scroll; /* of what is in view */
    struct throttle save;
    uint64_t saved_frames_sum;
    bool is_paused; /* requests take effect, but nothing is sent or signalled */

    struct panel_link link;
    struct port_request request; /* the last one that was submitted */
    bool is_unreported;          /* it is or has motion, of which the wire thread tells nothing */
    bool is_held;
    struct frame frame;                        /* of that request */
    struct frame step_frames[STEPS_AHEAD_MAX]; /* and of its steps */

    struct key_tracker keys;
    struct timer key_timer;
    bool has_switches;
    uint32_t unintended_keys; /* see struct input_sample */
    uint32_t holding;         /* the keys whose press has yet to run its action */
    uint64_t pressed_us[CHIP_KEYS_MAX];
    struct libevdev_uinput *uinput;
    bool lacks_uinput;
};

/* display.c. The callback of `redraw`. */
void panel_redraw(void *userdata);

/*
 * The updates below are parts of panel_update(). They lower *next_us to when they need it again,
 * and return what they have changed.
 */

/* values.c. Of the values in the mask `among`, it reads the wanted ones when they are due. */
unsigned values_update(struct panel *panel, uint32_t among, uint32_t wanted, uint64_t now,
                       uint64_t *next_us);
void values_init(struct panel *panel);
void values_give(struct panel *panel, unsigned index, const char *text, uint64_t when_us);
void values_expire(struct panel *panel); /* those whose changes the kernel announces */
void values_inherit(struct panel *panel, const struct panel *ancestor);
void values_done(struct panel *panel);

/* client-values.c. As panel_set_value(), for a text that was set earlier. See struct reading. */
int panel_give_value(struct panel *panel, const char *name, const char *text, bool is_scaled,
                     uint64_t when_us, struct reason *why);

/* conditions.c */
uint32_t conditions_values(const struct panel *panel); /* they need these all the time */
unsigned conditions_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* condition-actions.c. The callback of `condition_timer`. */
void conditions_act(void *userdata);

/* power.c */
unsigned power_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* indicators.c */
uint32_t indicators_values(const struct panel *panel); /* those that they need now */
uint32_t indicators_lit(const struct panel *panel, struct moment now, uint64_t *next_us);
unsigned indicators_look_at_devices(struct panel *panel);

/* pages.c. It calls values_update(), for the values of the pages and for `other_values`. */
unsigned pages_update(struct panel *panel, uint32_t among, uint32_t other_values, struct moment now,
                      uint64_t *next_us);
void pages_turn(struct panel *panel);

/* Gives that layer its old place. The next update removes it if its page no longer applies. */
void pages_restore_while_layer(struct panel *panel, struct layer *layer);
void pages_inherit(struct panel *panel, const struct panel *ancestor);

/* Gives a layer the content of its page as it is now, and with no timeout, the time of a notice. */
void pages_fill_layer(const struct panel *panel, struct layer *layer, struct moment now);

/* actions.c */

/* The action with the longest hold up to `held_us`, or NULL. */
const struct action_config *actions_find(const struct panel *panel, enum action_trigger trigger,
                                         unsigned input, uint64_t held_us);
void actions_carry_out(struct panel *panel, const struct action_config *action); /* takes NULL */

void actions_on_key(struct panel *panel, unsigned key, enum key_action action, uint64_t usec);
void actions_on_input(struct panel *panel, enum action_trigger trigger, unsigned input);

/* Runs the actions of the keys that have been held long enough, and returns when to call again. */
uint64_t actions_tick(struct panel *panel, uint64_t usec);

/* inputs.c */

void panel_inputs_init(struct panel *panel, bool makes_device);
void panel_inputs_done(struct panel *panel);
