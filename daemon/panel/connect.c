// SPDX-License-Identifier: MIT
/* Finds out which panels share lines, and gives each such group one wire thread. */
#include "panel/manager.h"

#define FOR_EACH_LINE(role, panel)                           \
    for (enum wire_role role = 0; role < WIRE_ROLES; role++) \
        if (*(panel)->lines[role].chip)

static bool has_lines(const struct panel *panel)
{
    return *panel->lines[WIRE_CLK].chip;
}

static bool uses_line(const struct panel *panel, const struct gpio_address *line)
{
    FOR_EACH_LINE (role, panel)
        if (gpio_address_equal(&panel->lines[role], line))
            return true;
    return false;
}

static bool share_a_line(const struct panel *a, const struct panel *b)
{
    FOR_EACH_LINE (role, a)
        if (uses_line(b, &a->lines[role]))
            return true;
    return false;
}

static void stop_worker(struct manager *manager, struct worker *worker)
{
    struct port_status stale;

    worker_stop(worker);
    LIST_FOR_EACH (panel, manager->panels) {
        if (panel->worker == worker) {
            panel->worker = NULL;
            port_collect_status(&panel->port, &stale);
        }
    }
}

void manager_disconnect(struct manager *manager, struct panel *panel)
{
    if (panel->worker)
        stop_worker(manager, panel->worker);
}

static int check_line(const struct manager *manager, const struct panel *panel, enum wire_role role,
                      struct reason *why)
{
    const struct gpio_address *line = &panel->lines[role];
    bool ours = false;

    LIST_FOR_EACH (other, manager->panels) {
        FOR_EACH_LINE (other_role, other) {
            if ((other == panel && other_role == role) ||
                !gpio_address_equal(line, &other->lines[other_role]))
                continue;
            if (check_line_sharing(panel->config, role, other->config, other_role, why) < 0)
                return -EINVAL;
            ours |= other->worker != NULL;
        }
    }
    if (*line->holder && !ours)
        return FAIL(why, -EBUSY, "GPIO line %s is held by %s", panel->config->lines[role].text,
                    line->holder);
    return 0;
}

static int find_lines(struct manager *manager, struct panel *panel, struct reason *why)
{
    for (enum wire_role role = 0; role < WIRE_ROLES; role++) {
        const struct gpio_name *name = &panel->config->lines[role];

        if (!*name->text)
            continue;

        int r = manager->backend->find(manager->backend, name, &panel->lines[role], why);
        if (r == 0)
            r = check_line(manager, panel, role, why);
        if (r < 0)
            return r;
    }
    return 0;
}

static void give_up(struct panel *panel, const struct reason *why)
{
    memset(panel->lines, 0, sizeof(panel->lines));
    panel_set_problem(panel, why->text);
    panel->listener->progressed(panel->listener, panel);
}

/* Starts one thread for `first` and every panel that shared lines lead to. */
static void start_group(struct manager *manager, struct panel *first)
{
    struct port_wiring members[PANELS_MAX];
    struct panel *group[PANELS_MAX] = {first};
    struct worker *worker = NULL;
    unsigned n = 1;
    struct reason why;

    for (unsigned i = 0; i < n; i++) {
        manager_disconnect(manager, group[i]);
        members[i].port = &group[i]->port;
        memcpy(members[i].lines, group[i]->lines, sizeof(members[i].lines));

        LIST_FOR_EACH (other, manager->panels) {
            unsigned known = 0;

            while (known < n && group[known] != other)
                known++;
            if (known == n && share_a_line(group[i], other))
                group[n++] = other;
        }
    }

    int r = worker_start(manager->backend, members, n, manager->news_fd, &worker, &why);
    for (unsigned i = 0; i < n; i++) {
        group[i]->worker = worker;
        group[i]->status.serial = 0;
        if (r < 0)
            give_up(group[i], &why);
    }
}

static void start_groups(struct manager *manager)
{
    LIST_FOR_EACH (panel, manager->panels)
        if (!panel->worker && has_lines(panel))
            start_group(manager, panel);
}

void manager_lose_lines(struct manager *manager, struct panel *failed)
{
    manager_disconnect(manager, failed);
    memset(failed->lines, 0, sizeof(failed->lines));
    panel_release_keys(failed);
    start_groups(manager);
    timer_set(&manager->retry, now_us(CLOCK_MONOTONIC) + manager->backoff_us);
}

void manager_connect(struct manager *manager)
{
    bool all_connected = true;
    struct reason why;

    /* A GPIO chip may have come back under another number. */
    LIST_FOR_EACH (panel, manager->panels)
        if (!panel->worker)
            memset(panel->lines, 0, sizeof(panel->lines));
    LIST_FOR_EACH (panel, manager->panels)
        if (!panel->worker && find_lines(manager, panel, &why) < 0)
            give_up(panel, &why);
    start_groups(manager);

    LIST_FOR_EACH (panel, manager->panels)
        all_connected &= panel->worker != NULL;
    manager->backoff_us = next_backoff_us(manager->backoff_us);
    timer_set(&manager->retry,
              all_connected ? NEVER : now_us(CLOCK_MONOTONIC) + manager->backoff_us);
}
