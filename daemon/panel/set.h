// SPDX-License-Identifier: MIT
/* The running panels, and what they have in common. */
#pragma once

#include "base/timer.h"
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
    struct {
        char name[NAME_SIZE], *records;
    } displaced; /* what clients had set on the panel whose place that has taken */
    int news_fd;
    sd_event_source *news;
    struct timer retry;
    uint64_t backoff_us;
    struct chip_in_use *chips_in_use;
    size_t n_chips_in_use;
    struct watch network, block_devices, host_name, wall_clock, time_zone, clock_sync;
};

#define FOR_EACH_PANEL(item, set)                                                        \
    for (struct panel *const *item##_link = (set)->panels, *item; (item = *item##_link); \
         item##_link++)

struct panel *panels_find(const struct panel_set *set, const char *name);

/* Has each panel work out again what it should show, and signal what it still owes. */
void panels_update(struct panel_set *set);

/* For after a suspend, in which any chip may have lost power. */
void panels_resume(struct panel_set *set);

/* Blanks the panels for a suspend, apart from those with `on-stop = keep`; or brings them back. */
void panels_set_asleep(struct panel_set *set, bool is_asleep);
