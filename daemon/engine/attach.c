// SPDX-License-Identifier: MIT
#include "engine/attach.h"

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
