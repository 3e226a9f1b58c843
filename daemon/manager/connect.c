// SPDX-License-Identifier: MIT
/*
 * Finds and opens the panels' lines. Panels that share a line form a group, which has one wire
 * thread. When a member is added or removed, the thread is stopped and the group is formed again. A
 * panel whose lines are unavailable is offline, and is retried with a growing delay.
 *
 * A start or a reload is complete once every panel has sent its first frame, because only then is
 * each panel's state known. A slow or hung wire is given FIRST_FRAME_MAX_US for that.
 */
#include "manager/private.h"

#include <poll.h>
#include <sys/eventfd.h>

#include "config/config.h"
#include "panel/owner.h"

#define FIRST_FRAME_WAIT_MS 200
#define FIRST_FRAME_MAX_US (3 * USEC_PER_SEC)

#define FOR_EACH_LINE(role, panel)                           \
    for (enum wire_role role = 0; role < WIRE_ROLES; role++) \
        if (*panel_link(panel)->lines[role].chip)

static bool has_lines(struct panel *panel)
{
    return *panel_link(panel)->lines[WIRE_CLK].chip || *panel_link(panel)->lines[WIRE_BUS].chip;
}

static bool uses_line(struct panel *panel, const struct gpio_address *line)
{
    FOR_EACH_LINE (role, panel)
        if (gpio_address_equal(&panel_link(panel)->lines[role], line))
            return true;
    return false;
}

static bool share_a_line(struct panel *a, struct panel *b)
{
    FOR_EACH_LINE (role, a)
        if (uses_line(b, &panel_link(a)->lines[role]))
            return true;
    return false;
}

static void stop_worker(struct panel_set *set, struct worker *worker)
{
    struct port_status stale;

    worker_stop(worker);
    FOR_EACH_PANEL (panel, set) {
        if (panel_link(panel)->worker == worker) {
            panel_link(panel)->worker = NULL;
            port_collect_status(&panel_link(panel)->port, &stale);
        }
    }
}

void disconnect_panel(struct panel_set *set, struct panel *panel)
{
    if (panel_link(panel)->worker)
        stop_worker(set, panel_link(panel)->worker);
}

static int check_line(const struct panel_set *set, struct panel *panel, enum wire_role role,
                      struct reason *why)
{
    const struct gpio_address *line = &panel_link(panel)->lines[role];
    bool ours = false;

    FOR_EACH_PANEL (other, set) {
        FOR_EACH_LINE (other_role, other) {
            if ((other == panel && other_role == role) ||
                !gpio_address_equal(line, &panel_link(other)->lines[other_role]))
                continue;
            if (check_line_sharing(panel_config(panel), role, panel_config(other), other_role,
                                   why) < 0)
                return -EINVAL;
            ours |= panel_link(other)->worker != NULL;
        }
    }
    if (*line->holder && !ours)
        return FAIL(why, -EBUSY, LINE_HELD_FORMAT, panel_config(panel)->lines[role].text,
                    line->holder);
    return 0;
}

/*
 * Finds `first` and every panel that shares lines with it, directly or indirectly. Returns their
 * number.
 */
static unsigned collect_group(const struct panel_set *set, struct panel *first,
                              struct panel *group[PANELS_MAX])
{
    unsigned n = 1;

    group[0] = first;
    for (unsigned i = 0; i < n; i++) {
        FOR_EACH_PANEL (other, set) {
            unsigned known = 0;

            while (known < n && group[known] != other)
                known++;
            if (known == n && share_a_line(group[i], other))
                group[n++] = other;
        }
    }
    return n;
}

/*
 * The configuration has checked this limit by the lines' names. Two names may mean one line, so it
 * is checked again by address.
 */
static int check_group_size(const struct panel_set *set, struct panel *panel, struct reason *why)
{
    struct panel *group[PANELS_MAX];
    unsigned n_panels = collect_group(set, panel, group), n_lines = 0;

    for (unsigned i = 0; i < n_panels; i++) {
        FOR_EACH_LINE (role, group[i]) {
            unsigned first_user = 0;

            while (!uses_line(group[first_user], &panel_link(group[i])->lines[role]))
                first_user++;
            n_lines += first_user == i;
        }
    }
    return check_shared_line_count(n_lines, why);
}

static int find_lines(struct panel_set *set, struct panel *panel, struct reason *why)
{
    for (enum wire_role role = 0; role < WIRE_ROLES; role++) {
        const struct gpio_name *name = &panel_config(panel)->lines[role];

        if (!*name->text)
            continue;

        int r = set->backend->find(set->backend, name, &panel_link(panel)->lines[role], why);
        if (r == 0)
            r = check_line(set, panel, role, why);
        if (r < 0)
            return r;
    }
    return check_transfer_size(&panel_config(panel)->port, &panel_link(panel)->lines[WIRE_BUS], why)
               ?: check_group_size(set, panel, why);
}

static void give_up(struct panel_set *set, struct panel *panel, const struct reason *why)
{
    memset(panel_link(panel)->lines, 0, sizeof(panel_link(panel)->lines));
    panel_set_problem(panel, why);
    set->listener->progressed(set->listener, panel);
}

/* Panels that share a line share one thread. */
static void start_group(struct panel_set *set, struct panel *first)
{
    struct port_wiring members[PANELS_MAX] = {0};
    struct panel *group[PANELS_MAX];
    struct worker *worker = NULL;
    unsigned n = collect_group(set, first, group);
    struct reason why;

    for (unsigned i = 0; i < n; i++) {
        disconnect_panel(set, group[i]);
        members[i].port = &panel_link(group[i])->port;
        memcpy(members[i].lines, panel_link(group[i])->lines, sizeof(members[i].lines));
    }

    int r = ports_start(set->backend, members, n, set->event_fd, &worker, &why);
    for (unsigned i = 0; i < n; i++) {
        panel_link(group[i])->worker = worker;
        panel_link(group[i])->status.serial = 0;
        if (r < 0)
            give_up(set, group[i], &why);
    }
}

static void start_groups(struct panel_set *set)
{
    FOR_EACH_PANEL (panel, set)
        if (!panel_link(panel)->worker && has_lines(panel))
            start_group(set, panel);
}

/* The panels that shared lines with the failed panel continue without it. */
static void lose_lines(struct panel_set *set, struct panel *failed)
{
    disconnect_panel(set, failed);
    memset(panel_link(failed)->lines, 0, sizeof(panel_link(failed)->lines));
    panel_release_keys(failed);
    start_groups(set);
    timer_set(&set->retry, now_us(CLOCK_MONOTONIC) + set->backoff_us);
}

/* Panels whose lines are not available yet are retried later. */
static void open_lines(struct panel_set *set)
{
    bool all_connected = true;
    struct reason why;

    /*
     * The lines are looked up again, because a GPIO chip may have reappeared under another number.
     */
    FOR_EACH_PANEL (panel, set)
        if (!panel_link(panel)->worker)
            memset(panel_link(panel)->lines, 0, sizeof(panel_link(panel)->lines));
    FOR_EACH_PANEL (panel, set)
        if (!panel_link(panel)->worker && find_lines(set, panel, &why) < 0)
            give_up(set, panel, &why);
    start_groups(set);

    FOR_EACH_PANEL (panel, set)
        all_connected &= connect_parts(set, panel) && panel_link(panel)->worker;
    set->backoff_us = next_backoff_us(set->backoff_us);
    timer_set(&set->retry, all_connected ? NEVER : now_us(CLOCK_MONOTONIC) + set->backoff_us);
}

static void check_first_frames(void *userdata)
{
    struct panel_set *set = userdata;
    uint64_t now = now_us(CLOCK_MONOTONIC), next_us = NEVER;

    FOR_EACH_PANEL (panel, set) {
        struct panel_link *link = panel_link(panel);
        struct reason why;

        if (!link->first_frame_due_us || panel_has_sent(panel, 1)) {
            link->first_frame_due_us = 0;
        } else if (link->first_frame_due_us > now) {
            next_us = MIN(next_us, link->first_frame_due_us);
        } else {
            reason_set(
                &why,
                "sending the first frame to the chip timed out" REMEDY
                "raise 'speed' if it is set low, or check the kernel log for a hung controller");
            panel_set_problem(panel, &why);
        }
    }
    if (!set->is_starting)
        return;
    timer_set(&set->start_limit, next_us);
    set->is_starting = next_us != NEVER;
    if (!set->is_starting)
        set->listener->started(set->listener);
}

static void collect_results(struct panel_set *set)
{
    eventfd_t count;

    eventfd_read(set->event_fd, &count);
    FOR_EACH_PANEL (panel, set) {
        bool was_online = panel_state(panel)->online;

        panel_collect_inputs(panel);
        if (!collect_parts(set, panel))
            timer_set(&set->retry, now_us(CLOCK_MONOTONIC) + set->backoff_us);
        if (panel_collect_status(panel))
            continue;
        if (was_online)
            set->backoff_us = next_backoff_us(0);
        lose_lines(set, panel);
    }
    check_first_frames(set);
}

static int on_worker_event(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    collect_results(userdata);
    return 0;
}

/*
 * First frames mostly take a few milliseconds. No call is served meanwhile, so that other clients
 * do not see a reload take a panel offline.
 */
static void await_first_frames(struct panel_set *set)
{
    uint64_t deadline_us = now_us(CLOCK_MONOTONIC) + FIRST_FRAME_WAIT_MS * USEC_PER_MSEC;

    /* A frame that an earlier reload has waited for gets no more time. */
    FOR_EACH_PANEL (panel, set)
        if (!panel_link(panel)->first_frame_due_us)
            panel_link(panel)->first_frame_due_us = now_us(CLOCK_MONOTONIC) + FIRST_FRAME_MAX_US;
    set->is_starting = true;
    check_first_frames(set);
    while (set->is_starting && now_us(CLOCK_MONOTONIC) < deadline_us &&
           poll(&(struct pollfd){set->event_fd, POLLIN, 0}, 1, FIRST_FRAME_WAIT_MS) > 0)
        collect_results(set);
}

static void on_retry(void *userdata)
{
    open_lines(userdata);
}

void connect_panels(struct panel_set *set)
{
    set->backoff_us = 0;
    open_lines(set);
    await_first_frames(set);
}

int connect_init(struct panel_set *set, struct reason *why)
{
    set->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

    int r = set->event_fd < 0 ? -errno
                              : sd_event_add_io(event_loop(), &set->worker_events, set->event_fd,
                                                EPOLLIN, on_worker_event, set);
    if (r < 0)
        return FAIL(why, r, "cannot set up the event loop: %s", strerror(-r));
    sd_event_source_set_io_fd_own(set->worker_events, true);
    /* Keys are handled before calls, no matter how many calls are waiting. */
    sd_event_source_set_priority(set->worker_events, SD_EVENT_PRIORITY_IMPORTANT);

    timer_init(&set->retry, CLOCK_MONOTONIC, on_retry, set);
    timer_init(&set->start_limit, CLOCK_MONOTONIC, check_first_frames, set);
    return 0;
}

void connect_done(struct panel_set *set)
{
    timer_done(&set->retry);
    timer_done(&set->start_limit);
    sd_event_source_disable_unref(set->worker_events);
}

static enum wire_role own_line(const struct panel_config *config)
{
    return config->port.bus ? WIRE_BUS : *config->lines[WIRE_STB].text ? WIRE_STB : WIRE_DIO;
}

struct chip_place chip_place_of(struct panel *panel)
{
    enum wire_role role = own_line(panel_config(panel));

    return (struct chip_place){panel_config(panel)->port.chip, panel_config(panel)->lines[role],
                               panel_link(panel)->lines[role]};
}

bool chip_place_holds(const struct panel_set *set, const struct chip_place *place,
                      const struct panel_config *config)
{
    const struct gpio_name *name = &config->lines[own_line(config)];
    struct gpio_address address;
    struct reason unused;

    return config->port.chip == place->chip &&
           (gpio_name_equal(name, &place->name) ||
            (set->backend->find(set->backend, name, &address, &unused) == 0 &&
             gpio_address_equal(&address, &place->address)));
}
