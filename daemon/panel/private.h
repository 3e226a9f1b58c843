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
    int result;              /* of that reading */
    char text[READING_SIZE]; /* the reading in the value's format */
    struct job *job;         /* while a thread reads it */
    uint64_t asked_us, due_us;
    bool is_wanted, has_text;
    struct reason problem; /* empty if the last reading was good */
};

struct pages {
    int current;            /* among those that take turns; negative if there are none */
    struct content content; /* of that one */
    bool is_in_view;
    uint64_t shown_us;          /* how much of its turn it had before it was covered */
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
    bool doubts_time;       /* `unsynced-clock` is in effect */
    struct value *values;
    struct pages pages;
    struct power power;
    bool is_asleep;
    struct timer redraw;
    struct throttle save;
    bool is_paused; /* requests take effect, but nothing is sent or signalled */

    struct panel_link link;
    struct port_request request; /* the last one that was submitted */
    bool is_held;

    struct key_tracker keys;
    struct timer key_timer;
    bool has_switches;
    uint32_t unintended_keys; /* see struct input_sample */
    uint32_t holding;         /* the keys whose press has yet to run its action */
    uint64_t pressed_us[CHIP_KEYS_MAX];
    struct libevdev_uinput *uinput;
    bool lacks_uinput;
};

/*
 * The next four are parts of panel_update(). They lower *next_us to when they need it again, and
 * return what they have changed.
 */

/* values.c. Reads the values in the mask `wanted` when they are due, and no others. */
unsigned values_update(struct panel *panel, uint32_t wanted, uint64_t now, uint64_t *next_us);
void values_expire(struct panel *panel); /* those whose changes the kernel announces */
void values_inherit(struct panel *panel, const struct panel *ancestor);
void values_done(struct panel *panel);

/* power.c */
unsigned power_update(struct panel *panel, struct moment now, uint64_t *next_us);

/* indicators.c */
uint32_t indicators_values(const struct panel *panel); /* those that they need now */
uint32_t indicators_lit(const struct panel *panel, struct moment now, uint64_t *next_us);
unsigned indicators_look_at_devices(struct panel *panel);

/* pages.c. It calls values_update(), for the values of the pages and for `other_values`. */
unsigned pages_update(struct panel *panel, uint32_t other_values, struct moment now,
                      uint64_t *next_us);
void pages_turn(struct panel *panel);
void pages_inherit(struct panel *panel, const struct panel *ancestor);

/* Gives a layer the content of its page as it is now, and with no timeout, the time of a notice. */
void pages_fill_layer(const struct panel *panel, struct layer *layer, struct moment now);

/* actions.c */

void actions_on_key(struct panel *panel, unsigned key, enum key_action action, uint64_t usec);
void actions_on_input(struct panel *panel, enum action_trigger trigger, unsigned input);

/* Runs the actions of the keys that have been held long enough, and returns when to call again. */
uint64_t actions_tick(struct panel *panel, uint64_t usec);

/* inputs.c */

void panel_inputs_init(struct panel *panel, bool makes_device);
void panel_inputs_done(struct panel *panel);
