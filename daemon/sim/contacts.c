// SPDX-License-Identifier: MIT
/*
 * A contact has a list of timed changes, so it needs no thread. A timerfd for the next change takes
 * the place of the interrupt.
 */
#include "sim/contacts.h"

#include <sys/timerfd.h>

#include "common/alloc.h"
#include "common/time.h"
#include "sim/lines.h"

#define CHANGES_MAX 200000

static void unlock(struct sim_contact **contact)
{
    pthread_mutex_unlock(&(*contact)->lock);
}

static struct sim_contact *lock(struct sim_contact *contact)
{
    pthread_mutex_lock(&contact->lock);
    return contact;
}

#define _locked_ _cleanup_(unlock)

static bool is_high(const struct sim_contact *self, bool is_closed)
{
    return is_closed != (self->mode == GPIO_PULLED_UP);
}

static bool is_due(const struct sim_contact *self, size_t index)
{
    return index < self->n_changes && self->changes[index].ns <= sim_now_ns(self->sim);
}

static void arm_interrupt(const struct sim_contact *self)
{
    uint64_t ns = self->first_change < self->n_changes ? self->changes[self->first_change].ns : 0;
    struct itimerspec time = {.it_value = timespec_from_ns(self->is_gone ? 1 : ns)};

    if (self->single.edge_fd >= 0)
        timerfd_settime(self->single.edge_fd, TFD_TIMER_ABSTIME, &time, NULL);
}

/* Without an interrupt, nothing remembers the changes that have passed. */
static void drop_past_changes(struct sim_contact *self)
{
    while (self->single.edge_fd < 0 && is_due(self, self->first_change))
        self->is_closed = self->changes[self->first_change++].is_closed;
}

static int contact_read_edges(struct gpio_single *line, struct gpio_edge *edges, unsigned most)
{
    _locked_ struct sim_contact *self = lock((struct sim_contact *)line);
    unsigned count = 0;

    for (; count < most && is_due(self, self->first_change); count++) {
        struct sim_change change = self->changes[self->first_change++];

        self->is_closed = change.is_closed;
        edges[count] = (struct gpio_edge){change.ns, is_high(self, change.is_closed)};
    }
    arm_interrupt(self);
    return self->is_gone ? -ENODEV : (int)count;
}

static int contact_get(struct gpio_single *line)
{
    _locked_ struct sim_contact *self = lock((struct sim_contact *)line);

    drop_past_changes(self);

    bool is_closed = self->is_closed;
    for (size_t i = self->first_change; is_due(self, i); i++)
        is_closed = self->changes[i].is_closed;
    return self->is_gone ? -ENODEV : is_high(self, is_closed);
}

static int contact_drive(struct gpio_single *line, bool level)
{
    _locked_ struct sim_contact *self = lock((struct sim_contact *)line);

    self->mode = level ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW;
    return self->is_gone ? -ENODEV : 0;
}

static void contact_release(struct gpio_single *line)
{
    closep(&line->edge_fd);
    line->edge_fd = -1;
    ((struct sim_contact *)line)->is_requested = false;
}

struct sim_contact *sim_find_contact(const struct sim *sim, const struct gpio_address *address)
{
    LIST_FOR_EACH (contact, sim->contacts)
        if (gpio_address_equal(&contact->address, address))
            return contact;
    return NULL;
}

struct sim_contact *sim_contact_at(struct sim *sim, const struct gpio_address *address)
{
    struct sim_contact *contact = sim_find_contact(sim, address);

    if (contact)
        return contact;
    contact = NEW(struct sim_contact, 1);
    *contact = (struct sim_contact){
        .single = {-1, contact_read_edges, contact_get, contact_drive, contact_release},
        .next = sim->contacts,
        .sim = sim,
        .address = *address,
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    return sim->contacts = contact;
}

void sim_remove_contact(struct sim_contact *contact)
{
    struct sim_contact **link = &contact->sim->contacts;

    while (*link != contact)
        link = &(*link)->next;
    *link = contact->next;
    free(contact->changes);
    free(contact);
}

int sim_open_single(struct gpio_backend *backend, const struct gpio_address *address,
                    enum gpio_mode mode, struct gpio_single **ret, struct reason *why)
{
    _locked_ struct sim_contact *self = lock(sim_contact_at((struct sim *)backend, address));

    if (self->is_requested)
        return FAIL(why, -EBUSY, "cannot request line %u of %s: %s", address->offset, address->chip,
                    strerror(EBUSY));
    drop_past_changes(self);
    self->is_requested = true;
    self->mode = mode;
    if (mode < GPIO_OUTPUT_LOW && !self->lacks_interrupts)
        self->single.edge_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    arm_interrupt(self);
    *ret = &self->single;
    return 0;
}

static struct sim_change last_change(const struct sim_contact *self)
{
    return self->n_changes ? self->changes[self->n_changes - 1]
                           : (struct sim_change){0, self->is_closed};
}

/* A bouncing contact changes five times, at these percentages of its bounce time. */
static void add_change(struct sim_contact *self, bool is_closed, uint64_t ns)
{
    static const unsigned percentages[] = {0, 15, 40, 75, 100};

    ns = MAX(ns, last_change(self).ns + 1);
    drop_past_changes(self);
    if (self->first_change == self->n_changes)
        self->first_change = self->n_changes = 0;
    for (size_t i = 0; i < (self->bounce_ns ? ELEMENTSOF(percentages) : 1); i++)
        *APPEND(self->changes, self->n_changes) = (struct sim_change){
            ns + self->bounce_ns * percentages[i] / 100, is_closed == (i % 2 == 0)};
    arm_interrupt(self);
}

void sim_contact_set(struct sim_contact *contact, bool is_closed)
{
    _locked_ struct sim_contact *self = lock(contact);

    if (is_closed != last_change(self).is_closed)
        add_change(self, is_closed, sim_now_ns(self->sim));
}

void sim_contact_set_gone(struct sim_contact *contact, bool is_gone)
{
    _locked_ struct sim_contact *self = lock(contact);

    self->is_gone = is_gone;
    arm_interrupt(self);
}

int sim_contacts_turn(struct sim_contact *a, struct sim_contact *b, int steps, uint64_t step_ns)
{
    _locked_ struct sim_contact *first = lock(a < b ? a : b);
    _locked_ struct sim_contact *second = lock(a < b ? b : a);
    uint64_t ns = MAX(sim_now_ns(first->sim), MAX(last_change(first).ns, last_change(second).ns));

    drop_past_changes(a);
    if (a->n_changes - a->first_change > CHANGES_MAX)
        return -E2BIG;
    for (int i = 0; i < abs(steps); i++) {
        /* The leading contact changes first, and the other contact follows it. */
        bool are_equal = last_change(a).is_closed == last_change(b).is_closed;
        struct sim_contact *moving = are_equal == (steps > 0) ? a : b;

        add_change(moving, !last_change(moving).is_closed, ns += step_ns);
    }
    return 0;
}

bool sim_contact_is_driven(struct sim_contact *contact, bool level)
{
    _locked_ struct sim_contact *self = lock(contact);

    return self->is_requested && self->mode == (level ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW);
}
