// SPDX-License-Identifier: MIT
/* The running panels, and what they have in common. */
#pragma once

#include "base/timer.h"
#include "config/config.h"
#include "panel/panel.h"
#include "sources/sources.h"

struct panel_set {
    const char *config_path;
    struct gpio_backend *backend;
    struct panel_listener *listener;
    bool makes_input_devices;
    /* Optional. It is called with each new configuration, before any new line is opened. */
    void (*configured)(void *userdata);
    void *userdata;

    struct panel *panels[PANELS_MAX + 1]; /* in the order of the configuration, then NULL */
    char *trial;                          /* the section that is on trial, if any */
    struct panel *displaced;     /* the panel that the trial replaced; paused and disconnected */
    struct config without_trial; /* the last configuration that loaded without errors */
    bool is_asleep;
    bool is_starting; /* until the listener's `started` has been called */
    struct timer start_limit;
    int event_fd;
    sd_event_source *worker_events;
    struct timer retry;
    uint64_t backoff_us;
    struct chip_in_use *chips_in_use;
    size_t n_chips_in_use;
    struct watch network, block_devices, gpio_chips, host_name, wall_clock, time_zone, clock_sync;
};

#define FOR_EACH_PANEL(item, set)                                                        \
    for (struct panel *const *item##_slot = (set)->panels, *item; (item = *item##_slot); \
         item##_slot++)

struct panel *panels_find(const struct panel_set *set, const char *name);

/* Makes each panel recompute what it should show, and emit any pending signals. */
void panels_update(struct panel_set *set);

/* Removes the layers that are bound to a client. */
void panels_forget_client(struct panel_set *set, const char *client);

/* Call this after a suspend, during which any chip may have lost power. */
void panels_resume(struct panel_set *set);

/* Blanks the panels for a suspend, except those with `on-stop = keep`, or restores them. */
void panels_set_asleep(struct panel_set *set, bool is_asleep);

/* connect.c */

/*
 * Opens the lines of every panel that has none, and waits briefly for their first frames. If some
 * take longer, `is_starting` stays set.
 */
void connect_panels(struct panel_set *set);

/* Sends what is pending. Then closes a panel's lines, and those of the panels that share any. */
void disconnect_panel(struct panel_set *set, struct panel *panel);

/* parts.c. Closes a panel's parts. An optional `successor` takes over the indicators that it has
 * too. */
void disconnect_parts(struct panel *panel, struct panel *successor);

/* reload.c: starts, reloads and stops the set of panels. */

/* Fill in the set's first group of fields first. This takes ownership of the panels in `config`. */
int manager_start(struct panel_set *set, struct config *config, struct reason *why);

/* Shows `on-stop` on every panel, and releases the lines. */
void manager_stop(struct panel_set *set);

/*
 * Reads all files first, and then replaces the panels. On failure nothing changes, and *ret_errors
 * is set. After -EINPROGRESS, call this again when the listener's `font_loaded` has been called.
 */
int manager_reload(struct panel_set *set, char **ret_errors);

/*
 * Reloads with an additional section, which replaces any earlier trial section. With "", the trial
 * ends even if the reload is rejected.
 */
int manager_try(struct panel_set *set, const char *section, char **ret_errors);
