// SPDX-License-Identifier: MIT
/* The inside of a panel. Each file below uses only those that are listed before it. */
#pragma once

#include "base/timer.h"
#include "engine/worker.h"
#include "input/keys.h"
#include "panel/panel.h"
#include "sources/job.h"

/* A value as it was last read. */
struct value {
    struct reading reading;
    struct job *job; /* while a thread reads it */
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
    bool is_restoring; /* requests take effect, but nothing is sent or signalled yet */

    /* The way to the chip. */
    struct port port;
    struct port_request request;
    struct port_status status;
    struct worker *worker; /* NULL while the lines are not open */
    bool is_held, has_written;
    struct gpio_address lines[WIRE_ROLES];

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
void values_expire(struct panel *panel, const struct reader *reader);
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

/* After a reload, a page that has been announced is not announced again. */
void pages_inherit(struct panel *panel, const struct panel *ancestor);

/* Gives a layer the content of its page as it is now, and with no timeout, the time of a notice. */
void pages_fill_layer(const struct panel *panel, struct layer *layer, struct moment now);

/* display.c */

/* Works out what should show, and sends it if it is new. `changes` is what the caller changed. */
void panel_update(struct panel *panel, unsigned changes);
void panel_apply_on_stop(struct panel *panel);

/* requests.c and timers.c are in panel.h */

/* snapshot.c */

/* Bound layers, and the names of clients, are of use only to the same process. Caller frees. */
char *panel_snapshot(const struct panel *panel, bool with_clients);

/* Makes the requests of a snapshot on a new panel, and leaves out those that no longer fit. */
void panel_restore(struct panel *panel, char *records);

/* actions.c */

void actions_on_key(struct panel *panel, unsigned key, enum key_action action, uint64_t usec);
void actions_on_input(struct panel *panel, enum action_trigger trigger, unsigned input);

/* Runs the actions of the keys that have been held long enough, and returns when to call again. */
uint64_t actions_tick(struct panel *panel, uint64_t usec);

/* inputs.c */

void panel_inputs_init(struct panel *panel, bool makes_device);
void panel_inputs_done(struct panel *panel);
void panel_collect_inputs(struct panel *panel);
void panel_release_keys(struct panel *panel);

/* health.c */

/* Takes in the wire thread's status. Returns false if the GPIO lines themselves have failed. */
bool panel_collect_status(struct panel *panel);
void panel_set_problem(struct panel *panel, const struct reason *problem); /* NULL means online */

/* panel.c */

/* The panel takes over the configuration. */
struct panel *panel_new(struct panel_config *config, struct panel_listener *listener,
                        bool makes_input_device);
void panel_free(struct panel *panel);
void panel_save(const struct panel *panel);
