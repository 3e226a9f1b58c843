// SPDX-License-Identifier: MIT
/*
 * Opens the lines of the panels' parts, and starts a thread for each panel that has any. A part
 * whose lines are unavailable is a warning and is retried, while the other parts keep working.
 */
#include "manager/private.h"

#include "panel/owner.h"

static void stop_thread(struct panel *panel)
{
    struct worker *worker = TAKE_PTR(panel_link(panel)->parts_worker);

    if (worker)
        worker_stop(worker);
}

/* The configuration has been checked by the lines' names, but two names may mean one line. */
static const char *find_user(struct panel *panel, const struct gpio_address *line)
{
    const struct panel_config *config = panel_config(panel);

    for (enum wire_role role = 0; role < WIRE_ROLES; role++)
        if (gpio_address_equal(&panel_lines(panel)[role], line))
            return wire_role_names[role];
    for (unsigned i = 0; i < config->n_parts; i++)
        for (unsigned j = 0; panel_part_lines(panel, i) && j < config->parts[i].n_lines; j++)
            if (gpio_address_equal(&panel_part_lines(panel, i)[j], line))
                return config->parts[i].setting;
    return NULL;
}

static int find_line(const struct panel_set *set, const struct gpio_name *name,
                     struct gpio_address *ret, struct reason *why)
{
    int r = set->backend->find(set->backend, name, ret, why);

    if (r < 0)
        return r;
    FOR_EACH_PANEL (panel, set) {
        const char *user = find_user(panel, ret);

        if (user)
            return FAIL(why, -EBUSY,
                        "GPIO line %s is already used by %s of panel '%s'" REMEDY
                        "choose another line",
                        name->text, user, panel_config(panel)->name);
    }
    return *ret->holder ? FAIL(why, -EBUSY, LINE_HELD_FORMAT, name->text, ret->holder) : 0;
}

static int open_part(const struct panel_set *set, struct panel *panel, struct part *part,
                     struct reason *why)
{
    struct gpio_single *lines[PART_LINES_MAX] = {0};
    int r = 0;

    for (unsigned i = 0; r == 0 && i < part->config->n_lines; i++)
        r = find_line(set, &part->config->lines[i], &part->addresses[i], why);
    if (r == 0)
        r = part_open_lines(part->config, set->backend, part->addresses, lines, why);
    if (r < 0)
        return r;
    stop_thread(panel);
    memcpy(part->lines, lines, sizeof(lines));
    return 0;
}

static void start_thread(const struct panel_set *set, struct panel *panel)
{
    struct panel_link *link = panel_link(panel);
    bool has_open_part = false;
    struct reason why;

    if (link->parts_worker)
        return;
    FOR_EACH_PART (part, link->parts)
        has_open_part |= part->lines[0] != NULL;
    if (has_open_part && parts_start(link->parts, set->event_fd, &link->parts_worker, &why) == 0)
        return;
    FOR_EACH_PART (part, link->parts) {
        if (part->lines[0])
            panel_set_part_problem(panel, part, &why);
        part_close(part);
    }
    panel_release_keys(panel);
}

bool connect_parts(const struct panel_set *set, struct panel *panel)
{
    struct parts *parts = panel_link(panel)->parts;
    bool are_all_open = true;
    struct reason why;

    if (!parts)
        return true;
    FOR_EACH_PART (part, parts)
        if (!part->lines[0])
            panel_set_part_problem(panel, part,
                                   open_part(set, panel, part, &why) < 0 ? &why : NULL);
    start_thread(set, panel);
    FOR_EACH_PART (part, parts)
        are_all_open &= part->lines[0] != NULL;
    return are_all_open;
}

bool collect_parts(const struct panel_set *set, struct panel *panel)
{
    bool has_failed = false;
    struct reason why;

    if (!panel_link(panel)->parts_worker)
        return true;
    FOR_EACH_PART (part, panel_link(panel)->parts) {
        if (part->error == 0)
            continue;
        stop_thread(panel);
        reason_set(&why, "its GPIO chip has failed or was removed: %s", strerror(-part->error));
        panel_set_part_problem(panel, part, &why);
        part_close(part);
        has_failed = true;
    }
    start_thread(set, panel);
    set->listener->progressed(set->listener, panel);
    return !has_failed;
}

/* Releasing the line for a reload would make a relay drop out for a moment. */
static void hand_over(struct part *part, struct parts *heirs)
{
    FOR_EACH_PART (heir, heirs) {
        if (heir->config->kind == PART_INDICATOR &&
            heir->config->is_active_high == part->config->is_active_high &&
            gpio_name_equal(heir->config->lines, part->config->lines)) {
            heir->lines[0] = TAKE_PTR(part->lines[0]);
            heir->addresses[0] = part->addresses[0];
        }
    }
}

void disconnect_parts(struct panel *panel, struct panel *successor)
{
    if (!panel_link(panel)->parts)
        return;
    stop_thread(panel);
    FOR_EACH_PART (part, panel_link(panel)->parts) {
        if (part->config->kind == PART_INDICATOR && successor && panel_link(successor)->parts)
            hand_over(part, panel_link(successor)->parts);
        part_close(part);
    }
    panel_release_keys(panel);
}
