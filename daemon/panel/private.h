// SPDX-License-Identifier: MIT
/* The inside of a panel. Each file below uses only those that are listed before it. */
#pragma once

#include "base/timer.h"
#include "engine/worker.h"
#include "input/keys.h"
#include "panel/panel.h"

struct panel {
    struct panel_config *config;
    struct panel_listener *listener;
    struct panel_state state;
    uint32_t sources_lit; /* the indicators whose link or device is there */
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
    struct libevdev_uinput *uinput;
};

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

/* inputs.c */

void panel_inputs_init(struct panel *panel);
void panel_inputs_done(struct panel *panel);
void panel_collect_inputs(struct panel *panel);
void panel_release_keys(struct panel *panel);

/* health.c */

/* Takes in the wire thread's status. Returns false if the GPIO lines themselves have failed. */
bool panel_collect_status(struct panel *panel);
void panel_set_problem(struct panel *panel, const char *problem); /* NULL means online */

/* panel.c */

/* The panel takes over the configuration. */
struct panel *panel_new(struct panel_config *config, struct panel_listener *listener);
void panel_free(struct panel *panel);
void panel_save(const struct panel *panel);
