// SPDX-License-Identifier: MIT
/* All panels: their configuration, their lines, and what they follow in the system. */
#pragma once

#include "config/config.h"
#include "panel/panel.h"
#include "sim/trace.h"
#include "sources/sources.h"

struct manager {
    const char *config_path;
    struct gpio_backend *backend;
    struct sim *sim;     /* NULL on hardware */
    struct trace *trace; /* optional */
    struct panel_listener *listener;

    struct panel *panels; /* in the order of the configuration */
    int news_fd;
    sd_event_source *news;
    struct timer retry;
    uint64_t backoff_us;
    struct watch links, block_devices, wall_clock, time_zone;
};

/* Fill in the first group of fields before this. It takes over the panels of `config`. */
int manager_start(struct manager *manager, struct config *config, struct reason *why);

/* Shows `on-stop` everywhere, and lets go of the lines. */
void manager_stop(struct manager *manager);

/* Reads everything first, then swaps. On failure nothing changes, and *ret_errors says why. */
int manager_reload(struct manager *manager, char **ret_errors);

struct panel *manager_find_panel(const struct manager *manager, const char *name);

/* After a suspend, any chip may have lost power. */
void manager_resume(struct manager *manager);

/* connect.c: opens the lines of every panel that has none, and retries those that fail. */
void manager_connect(struct manager *manager);

/* Closes the lines of a panel until the next retry. Those that shared any go on without it. */
void manager_lose_lines(struct manager *manager, struct panel *failed);
/* Closes a panel's lines, and with them those of the panels that share any. */
void manager_disconnect(struct manager *manager, struct panel *panel);
