// SPDX-License-Identifier: MIT
/*
 * A part is a key, a switch, an encoder or an indicator that is wired to GPIO lines instead of to
 * the chip. A panel's parts have their own thread, so they keep working whatever the wire does.
 */
#pragma once

#include "common/parse.h"
#include "engine/scanner.h"
#include "engine/worker.h"

#define PART_LINES_MAX 2
#define PART_INDICATORS_MAX 16

enum part_kind {
    PART_KEY,
    PART_SWITCH,
    PART_ENCODER,
    PART_INDICATOR,
};

struct part_config {
    char setting[2 * NAME_SIZE];
    enum part_kind kind;
    unsigned index; /* among the panel's keys, switches, encoders or indicators */
    bool is_active_high;
    struct gpio_name lines[PART_LINES_MAX];
    unsigned n_lines;
};

/* The main thread may open and close a part only while no thread serves it. */
struct part {
    const struct part_config *config;
    struct gpio_single *lines[PART_LINES_MAX]; /* NULL while the part is closed */
    struct gpio_address addresses[PART_LINES_MAX];
    struct reason problem; /* why it is closed; only for the main thread */
    atomic_int error;      /* The thread sets this when a line fails, and then ignores the part. */

    /* An encoder's newest edge, which counts once the contact has stopped bouncing. */
    unsigned moving_line;
    bool moving_line_is_active;
    uint64_t settled_ns; /* NEVER while no edge is waiting */
};

struct parts {
    struct task task;
    struct part *items;
    unsigned count;
    struct scanner scanner;
    bool is_starting; /* until the thread's first round */

    /* The main thread changes the first of each pair, and the thread copies it once it has acted.
     */
    atomic_uint lit, written;        /* masks of indicators */
    atomic_uint n_checks, n_checked; /* A check reads and writes every line again. */
};

#define FOR_EACH_PART(item, parts) \
    for (struct part *item = (parts)->items; item < (parts)->items + (parts)->count; item++)

void parts_init(struct parts *parts, const struct part_config *configs, unsigned count,
                const struct scan_plan *plan);
void parts_done(struct parts *parts);

/* Opens all lines of a closed part, or none. This changes no part, so a thread may be running. */
int part_open_lines(const struct part_config *config, struct gpio_backend *backend,
                    const struct gpio_address *addresses, struct gpio_single **ret,
                    struct reason *why);

/* Whether the part works, and all its lines are inputs with interrupts. */
bool part_waits_for_edges(const struct part *part);

/* An indicator is turned off first. */
void part_close(struct part *part);

/* Starts a thread for the parts that are open. They stay open when it is stopped. */
int parts_start(struct parts *parts, int event_fd, struct worker **ret, struct reason *why);

/* One round of that thread, like port_serve(). */
uint64_t parts_serve(struct parts *parts, uint64_t now_ns, bool *has_results);
