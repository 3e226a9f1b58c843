// SPDX-License-Identifier: MIT
/*
 * What is wired to a single line of the simulator: the contact of a key, a switch or an encoder, or
 * the load of an indicator. A closed contact connects the line to the level opposite to its bias.
 */
#pragma once

#include <pthread.h>

#include "gpio/gpio.h"

struct sim;

struct sim_contact {
    struct gpio_single single;
    struct sim_contact *next;
    struct sim *sim;
    struct gpio_address address;

    /* Only the thread that opens and closes lines uses these. */
    bool is_requested, is_busy, lacks_interrupts;
    uint64_t bounce_ns;

    pthread_mutex_t lock; /* for the rest; it stands in for the kernel's own lock */
    enum gpio_mode mode;  /* For an output, this is the current level. */
    bool is_closed, is_gone;
    struct sim_change {
        uint64_t ns;
        bool is_closed;
    } * changes; /* those from `first_change` on are yet to happen, or yet to be read as edges */
    size_t first_change, n_changes;
};

/* Returns the contact on a line. Only the second function creates one if there is none. */
struct sim_contact *sim_find_contact(const struct sim *sim, const struct gpio_address *address);
struct sim_contact *sim_contact_at(struct sim *sim, const struct gpio_address *address);
void sim_remove_contact(struct sim_contact *contact);

int sim_open_single(struct gpio_backend *backend, const struct gpio_address *address,
                    enum gpio_mode mode, struct gpio_single **ret, struct reason *why);

void sim_contact_set(struct sim_contact *contact, bool is_closed);
void sim_contact_set_gone(struct sim_contact *contact, bool is_gone); /* with its GPIO chip */

/* Like sim_turn(). Returns -E2BIG if too many steps are still waiting. */
int sim_contacts_turn(struct sim_contact *a, struct sim_contact *b, int steps, uint64_t step_ns);

/* Whether the line is an output that is driven to this level. */
bool sim_contact_is_driven(struct sim_contact *contact, bool level);
