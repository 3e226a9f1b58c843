// SPDX-License-Identifier: MIT
/*
 * Feeds the levels of the parts' lines to a scanner, and drives the lines of the indicators.
 *
 * A key or a switch with an interrupt is read after each edge, and is scanned only until the
 * scanner has accepted the change. An encoder with interrupts is decoded from its edges, so the
 * thread may be late without losing a step. Lines without interrupts are read at the scanner's
 * rates, as the inputs of a chip are.
 */
#include "engine/parts.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>

#include "common/alloc.h"
#include "common/time.h"

/* A contact has stopped bouncing after this long without an edge. */
#define BOUNCE_NS (2 * NSEC_PER_MSEC)
/* A pull-up of 50 kΩ takes this long to charge a debouncing capacitor of 100 nF. */
#define CHARGE_US (10 * USEC_PER_MSEC)

struct round {
    uint64_t now_ns;
    uint32_t lit;
    bool checks, scans, reads_encoders;
};

static bool is_working(const struct part *part)
{
    return part->lines[0] && part->error == 0;
}

bool part_waits_for_edges(const struct part *part)
{
    return is_working(part) && part->lines[0]->edge_fd >= 0 &&
           part->lines[part->config->n_lines - 1]->edge_fd >= 0;
}

/* Returns the scanner's pin for a line of a switch or an encoder, as a mask. */
static uint32_t pin_of(const struct parts *parts, const struct part *part, unsigned line)
{
    if (part->config->kind != PART_ENCODER)
        return part->config->kind == PART_SWITCH ? BIT(part->config->index) : 0;

    const struct encoder_pins *pins = &parts->scanner.plan.encoder_pins[part->config->index];
    return BIT(line == 0 ? pins->pin_a : pins->pin_b);
}

static uint32_t pins_of(const struct parts *parts, const struct part *part)
{
    return pin_of(parts, part, 0) | pin_of(parts, part, part->config->n_lines - 1);
}

static uint64_t key_of(const struct part *part)
{
    return part->config->kind == PART_KEY ? BIT64(part->config->index) : 0;
}

/* Returns a mask of the part's lines that are active. */
static int read_levels(const struct part *part)
{
    int active = 0;

    for (unsigned i = 0; i < part->config->n_lines; i++) {
        int level = part->lines[i]->get(part->lines[i]);

        if (level < 0)
            return level;
        active |= (level == part->config->is_active_high) << i;
    }
    return active;
}

/* Passes on a result of read_levels(), and returns any error in it. */
static int take_levels(struct parts *parts, const struct part *part, int active, uint64_t now_ns)
{
    if (active < 0)
        return active;
    if (part->config->kind == PART_KEY)
        scanner_take_keys(&parts->scanner, key_of(part), active ? UINT64_MAX : 0, now_ns);
    else
        scanner_take_pins(&parts->scanner, pins_of(parts, part),
                          (active & 1 ? pin_of(parts, part, 0) : 0) |
                              (active & 2 ? pin_of(parts, part, 1) : 0),
                          now_ns);
    return 0;
}

static int serve_button(struct parts *parts, const struct part *part, const struct round *round)
{
    struct gpio_edge edges[GPIO_EDGES_MAX];
    int is_stale = part_waits_for_edges(part)
                       ? part->lines[0]->read_edges(part->lines[0], edges, GPIO_EDGES_MAX)
                       : round->scans;

    if (is_stale < 0 || (!is_stale && !round->checks))
        return is_stale;
    return take_levels(parts, part, read_levels(part), round->now_ns);
}

struct edge_list {
    struct gpio_edge edges[2 * GPIO_EDGES_MAX];
    unsigned count, n_taken;
};

/*
 * The lines are read in turn until neither has more. Otherwise an edge that came between the two
 * reads would be counted after a later edge of the other line.
 */
static int collect_edges(const struct part *part, struct edge_list lists[PART_LINES_MAX])
{
    for (unsigned i = 0, n_empty = 0; n_empty < PART_LINES_MAX; i ^= 1) {
        unsigned room = ELEMENTSOF(lists[i].edges) - lists[i].count;
        int count =
            room ? part->lines[i]->read_edges(part->lines[i], lists[i].edges + lists[i].count, room)
                 : 0;

        if (count < 0)
            return count;
        lists[i].count += (unsigned)count;
        n_empty = count > 0 ? 0 : n_empty + 1;
    }
    return (int)(lists[0].count + lists[1].count);
}

static uint64_t next_edge_ns(const struct edge_list *list)
{
    return list->n_taken < list->count ? list->edges[list->n_taken].ns : NEVER;
}

/*
 * Only one contact of an encoder moves at a time, so an edge of one means that the other has
 * stopped bouncing. After the last edge the levels are read, which also makes up for any edge that
 * the kernel had no room for. That reading is valid only if no edge turns up afterwards.
 */
static int follow_edges(struct parts *parts, struct part *part, const struct round *round)
{
    bool is_settled = part->settled_ns == NEVER ? round->checks : round->now_ns >= part->settled_ns;
    int active = is_settled ? read_levels(part) : 0;
    struct edge_list lists[PART_LINES_MAX] = {0};
    int n_edges = active < 0 ? active : collect_edges(part, lists);

    if (n_edges == 0 && is_settled) {
        part->settled_ns = NEVER;
        return take_levels(parts, part, active, round->now_ns);
    }
    for (int n = 0; n < n_edges; n++) {
        unsigned line = next_edge_ns(&lists[1]) < next_edge_ns(&lists[0]);

        if (part->settled_ns != NEVER && line != part->moving_line)
            scanner_take_pins(&parts->scanner, pin_of(parts, part, part->moving_line),
                              part->moving_line_is_active ? UINT32_MAX : 0, round->now_ns);
        part->moving_line = line;
        part->moving_line_is_active =
            lists[line].edges[lists[line].n_taken++].is_high == part->config->is_active_high;
        part->settled_ns = round->now_ns + BOUNCE_NS;
    }
    return MIN(n_edges, 0);
}

static int serve_part(struct parts *parts, struct part *part, const struct round *round)
{
    switch (part->config->kind) {
    case PART_KEY:
    case PART_SWITCH:
        return serve_button(parts, part, round);
    case PART_ENCODER:
        if (part_waits_for_edges(part))
            return follow_edges(parts, part, round);
        return round->reads_encoders || round->checks
                   ? take_levels(parts, part, read_levels(part), round->now_ns)
                   : 0;
    case PART_INDICATOR:
        break;
    }

    uint32_t own = BIT(part->config->index);
    if (!round->checks && !((round->lit ^ parts->written) & own))
        return 0;
    return part->lines[0]->set(part->lines[0],
                               !!(round->lit & own) == part->config->is_active_high);
}

static int watch_lines(const struct parts *parts, const struct part *part, int operation)
{
    for (unsigned i = 0; i < part->config->n_lines && part_waits_for_edges(part); i++)
        if (epoll_ctl(parts->task.input_fd, operation, part->lines[i]->edge_fd,
                      &(struct epoll_event){EPOLLIN}) < 0)
            return -errno;
    return 0;
}

static bool needs_scans(const struct parts *parts)
{
    FOR_EACH_PART (part, parts)
        if (part->config->kind <= PART_SWITCH && is_working(part) && !part_waits_for_edges(part))
            return true;
    return !scanner_has_settled(&parts->scanner);
}

static uint64_t due_ns_of(const struct parts *parts, uint64_t now_ns)
{
    const struct scanner *scanner = &parts->scanner;
    uint64_t due_ns = needs_scans(parts) ? scanner_scan_due_ns(scanner) : NEVER;

    FOR_EACH_PART (part, parts)
        if (part->config->kind == PART_ENCODER && is_working(part))
            due_ns = MIN(due_ns, part_waits_for_edges(part) ? part->settled_ns
                                                            : scanner_encoders_due_ns(scanner));
    /* If the queue is full, the sample must be offered again. */
    return scanner->sample_has_changed ? MIN(due_ns, now_ns + scanner->plan.interval_ns) : due_ns;
}

uint64_t parts_serve(struct parts *parts, uint64_t now_ns, bool *has_results)
{
    struct scanner *scanner = &parts->scanner;
    unsigned n_checks = parts->n_checks;
    const struct round round = {.now_ns = now_ns,
                                .lit = parts->lit,
                                .checks = n_checks != parts->n_checked,
                                .scans = now_ns >= scanner_scan_due_ns(scanner),
                                .reads_encoders = now_ns >= scanner_encoders_due_ns(scanner)};

    FOR_EACH_PART (part, parts) {
        int r = is_working(part) ? serve_part(parts, part, &round) : 0;

        if (r < 0) {
            watch_lines(parts, part, EPOLL_CTL_DEL);
            scanner_forget(scanner, key_of(part), pins_of(parts, part), now_ns);
            part->error = r;
            *has_results = true;
        }
    }
    if (round.reads_encoders)
        scanner->encoders_read_ns = now_ns;
    if (round.scans && needs_scans(parts))
        scanner_scan(scanner, now_ns);

    *has_results |= scanner_publish(scanner) || round.checks || round.lit != parts->written;
    parts->written = round.lit;
    parts->n_checked = n_checks;
    return due_ns_of(parts, now_ns);
}

static uint64_t serve_task(struct task *task, int event_fd)
{
    struct parts *parts = (struct parts *)task;
    bool has_results = false;

    /* Otherwise a switch could start in the wrong position, and then run its action. */
    if (parts->scanner.plan.switches & ~parts->scanner.known_pins && parts->is_starting)
        usleep(CHARGE_US);
    parts->is_starting = false;

    uint64_t due_ns = parts_serve(parts, now_ns(CLOCK_MONOTONIC), &has_results);
    if (has_results)
        eventfd_write(event_fd, 1);
    return due_ns;
}

static void close_task(struct task *task)
{
    closep(&task->input_fd);
    task->input_fd = -1;
}

int parts_start(struct parts *parts, int event_fd, struct worker **ret, struct reason *why)
{
    int r = (parts->task.input_fd = epoll_create1(EPOLL_CLOEXEC)) < 0 ? -errno : 0;

    FOR_EACH_PART (part, parts)
        if (r == 0)
            r = watch_lines(parts, part, EPOLL_CTL_ADD);
    if (r < 0) {
        close_task(&parts->task);
        return FAIL(why, r, "cannot wait for edges: %s", strerror(-r));
    }
    parts->n_checks++;
    parts->is_starting = true;
    return worker_start(&parts->task, event_fd, ret, why);
}

int part_open_lines(const struct part_config *config, struct gpio_backend *backend,
                    const struct gpio_address *addresses, struct gpio_single **ret,
                    struct reason *why)
{
    enum gpio_mode mode = config->is_active_high ? GPIO_PULLED_DOWN : GPIO_PULLED_UP;

    if (config->kind == PART_INDICATOR)
        mode = config->is_active_high ? GPIO_OUTPUT_LOW : GPIO_OUTPUT_HIGH;
    for (unsigned i = 0; i < config->n_lines; i++) {
        int r = backend->open_single(backend, &addresses[i], mode, &ret[i], why);

        if (r < 0 && i > 0)
            ret[0]->close(ret[0]);
        if (r < 0)
            return r;
    }
    return 0;
}

void part_close(struct part *part)
{
    if (part->config->kind == PART_INDICATOR && is_working(part))
        part->lines[0]->set(part->lines[0], !part->config->is_active_high);
    for (unsigned i = 0; i < PART_LINES_MAX; i++) {
        struct gpio_single *line = TAKE_PTR(part->lines[i]);

        if (line)
            line->close(line);
    }
    part->error = 0;
    part->settled_ns = NEVER;
}

void parts_init(struct parts *parts, const struct part_config *configs, unsigned count,
                const struct scan_plan *plan)
{
    *parts = (struct parts){.task = {"ledpanel-parts", -1, serve_task, close_task},
                            .items = NEW(struct part, count),
                            .count = count,
                            .scanner.plan = *plan};
    for (unsigned i = 0; i < count; i++) {
        parts->items[i].config = &configs[i];
        parts->items[i].settled_ns = NEVER;
    }
}

void parts_done(struct parts *parts)
{
    FOR_EACH_PART (part, parts)
        part_close(part);
    free(parts->items);
}
