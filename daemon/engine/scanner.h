// SPDX-License-Identifier: MIT
/* Reads a chip's keys, switches and encoders, and passes on the readings that can be trusted. */
#pragma once

#include <stdatomic.h>

#include "chips/chip.h"

#define ENCODERS_MAX 2
#define SCANNER_QUEUE_SIZE 64

struct encoder_pins {
    unsigned pin_a, pin_b, steps; /* steps per detent */
};

struct scan_plan {
    uint32_t keys;     /* by chip_key_index() */
    uint32_t switches; /* by pin */
    struct encoder_pins encoders[ENCODERS_MAX];
    unsigned n_encoders;
    uint64_t interval_ns;
    bool slows_when_idle; /* it scans less often while nobody touches the panel */
};

/*
 * A sample has the state of all inputs rather than a change, so a full queue can delay a release
 * but never lose it.
 */
struct input_sample {
    uint64_t usec;
    uint32_t keys, switches;
    /*
     * The keys whose change was not caused by the user: held at the first scan, or released by a
     * fault.
     */
    uint32_t unintended;
    bool has_switches;
    int detents[ENCODERS_MAX];
};

struct debouncer {
    uint32_t candidate;
    bool has_candidate;
};

struct scanner {
    struct scan_plan plan;
    uint64_t scanned_ns, encoders_read_ns, rest_ns; /* the rest begins at `rest_ns` */
    bool has_read_keys;
    struct debouncer keys, switches;
    uint32_t pins; /* the last reading of the SW pins */
    bool has_pins;
    int steps[ENCODERS_MAX], direction[ENCODERS_MAX];

    struct input_sample sample;
    bool sample_has_changed;
    struct input_sample queue[SCANNER_QUEUE_SIZE];
    atomic_uint n_pushed, n_popped;
};

/* Wire thread. */
int scanner_run(struct scanner *scanner, struct chip_link *link, uint64_t now_ns);
uint64_t scanner_due_ns(const struct scanner *scanner);
void scanner_release_all(struct scanner *scanner, uint64_t now_ns);
bool scanner_publish(struct scanner *scanner); /* true if it queued a sample */

/* Main thread. */
bool scanner_pop(struct scanner *scanner, struct input_sample *ret);
