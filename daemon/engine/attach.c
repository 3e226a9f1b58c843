// SPDX-License-Identifier: MIT
#include "engine/attach.h"

#include <sys/eventfd.h>

#include "common/alloc.h"
#include "common/time.h"

#define CLAIM_RETRY_NS (100 * NSEC_PER_USEC)

struct port_group {
    struct task task;
    struct wire_lines lines;
    unsigned n_ports;
    struct port *ports[];
};

/* Returns the line's number, adding it if it is new, or -E2BIG. */
static int add_line(struct gpio_line *lines, unsigned *n_lines, const struct gpio_address *address)
{
    for (unsigned i = 0; i < *n_lines; i++)
        if (gpio_address_equal(&lines[i].address, address))
            return (int)i;
    if (*n_lines == GPIO_LINES_MAX)
        return -E2BIG;
    lines[*n_lines] = (struct gpio_line){.address = *address};
    return (int)(*n_lines)++;
}

int check_shared_line_count(unsigned n_lines, struct reason *why)
{
    if (n_lines <= GPIO_LINES_MAX)
        return 0;
    return FAIL(why, -E2BIG,
                "panels that share lines can use at most %d lines together, but with this panel "
                "they would use %u" REMEDY "give it its own clk line",
                GPIO_LINES_MAX, n_lines);
}

int check_transfer_size(const struct port_config *port, const struct gpio_address *bus,
                        struct reason *why)
{
    unsigned size = port->chip->driver->chain_word_size * port->options.n_chips;

    if (bus->max_transfer == 0 || size <= bus->max_transfer)
        return 0;
    return FAIL(why, -EMSGSIZE,
                "the controller of %s raises its chip select after %u bytes, but a chain of %u "
                "chips needs it low for %u" REMEDY
                "add cs-gpios to the controller in the device tree, or replace 'bus' with the GPIO "
                "lines 'clk', 'din' and 'cs'",
                bus->chip, bus->max_transfer, port->options.n_chips, size);
}

int ports_attach(struct gpio_backend *backend, const struct port_wiring *members,
                 unsigned n_members, struct wire_lines *lines, struct reason *why)
{
    struct gpio_line request[GPIO_LINES_MAX];
    uint32_t open_drain = 0;
    unsigned n_lines = 0;
    struct gpio *gpio;

    for (const struct port_wiring *member = members; member < members + n_members; member++) {
        bool has_dout = *member->lines[WIRE_DOUT].chip;
        unsigned numbers[WIRE_ROLES] = {0};

        for (unsigned role = 0; role < WIRE_ROLES; role++) {
            int number =
                *member->lines[role].chip ? add_line(request, &n_lines, &member->lines[role]) : 0;
            if (number < 0)
                return check_shared_line_count(n_lines + 1, why);
            numbers[role] = (unsigned)number;
        }
        port_attach(member->port, lines, numbers, has_dout);
        member->port->link.wire.max_transfer = member->lines[WIRE_BUS].max_transfer;
        if (member->port->link.wire.readable)
            open_drain |= BIT(member->port->link.wire.answer);
    }
    FOR_EACH_BIT (i, open_drain)
        request[i].open_drain = true;

    int r = backend->open(backend, request, n_lines, &gpio, why);
    if (r == 0)
        wire_lines_init(lines, gpio, open_drain);
    return r;
}

static uint64_t serve_ports(struct task *task, int event_fd)
{
    struct port_group *group = (struct port_group *)task;
    struct gpio *gpio = group->lines.gpio;
    uint64_t due_ns = NEVER;

    if (gpio->claim && !gpio->claim(gpio))
        return now_ns(CLOCK_MONOTONIC) + CLAIM_RETRY_NS;
    for (unsigned i = 0; i < group->n_ports; i++) {
        bool has_results = false;
        uint64_t port_due_ns = port_serve(group->ports[i], &has_results);

        due_ns = MIN(due_ns, port_due_ns);
        if (has_results)
            eventfd_write(event_fd, 1);
    }
    if (gpio->claim)
        gpio->unclaim(gpio);
    return due_ns;
}

static void close_ports(struct task *task)
{
    struct port_group *group = (struct port_group *)task;

    group->lines.gpio->close(group->lines.gpio);
    free(group);
}

int ports_start(struct gpio_backend *backend, const struct port_wiring *members, unsigned n_members,
                int event_fd, struct worker **ret, struct reason *why)
{
    struct port_group *group =
        check_alloc(calloc(1, sizeof(*group) + n_members * sizeof(struct port *)));
    int r = ports_attach(backend, members, n_members, &group->lines, why);

    if (r < 0) {
        free(group);
        return r;
    }
    group->task = (struct task){"ledpanel-wire", -1, serve_ports, close_ports};
    for (; group->n_ports < n_members; group->n_ports++)
        group->ports[group->n_ports] = members[group->n_ports].port;
    return worker_start(&group->task, event_fd, ret, why);
}
