// SPDX-License-Identifier: MIT
/* Opens the lines of a group of ports. A line that several ports share is opened once. */
#pragma once

#include "engine/port.h"
#include "engine/worker.h"

/* A port and where its lines are. */
struct port_wiring {
    struct port *port;
    struct gpio_address lines[WIRE_ROLES]; /* no chip name: not wired */
};

/* The ports keep a pointer to `lines`. The caller closes lines->gpio. */
int ports_attach(struct gpio_backend *backend, const struct port_wiring *members,
                 unsigned n_members, struct wire_lines *lines, struct reason *why);

/* Opens the lines, and starts their wire thread. The lines are closed when it is stopped. */
int ports_start(struct gpio_backend *backend, const struct port_wiring *members, unsigned n_members,
                int event_fd, struct worker **ret, struct reason *why);

int check_shared_line_count(unsigned n_lines, struct reason *why);

/* Fails if the bus would raise the chip select within a frame that cannot be cut. */
int check_transfer_size(const struct port_config *port, const struct gpio_address *bus,
                        struct reason *why);
