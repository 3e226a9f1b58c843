// SPDX-License-Identifier: MIT
/*
 * Debounces keys and switches, decodes encoders, and passes on the readings that can be trusted. A
 * panel has one scanner for its chip and one for its parts. They number the inputs alike, and each
 * has only its own in its plan.
 */
#pragma once

#include <stdatomic.h>

#include "chips/chip.h"

#define CHIP_SWITCHES_MAX 4
#define PART_KEYS_MAX 16
#define PART_SWITCHES_MAX 16
#define PART_ENCODERS_MAX 4

#define KEYS_MAX (CHIP_KEYS_MAX + PART_KEYS_MAX)
#define SWITCHES_MAX (CHIP_SWITCHES_MAX + PART_SWITCHES_MAX)
#define ENCODERS_MAX (CHIP_SWITCHES_MAX / 2 + PART_ENCODERS_MAX)
#define SCANNER_QUEUE_SIZE 64

struct encoder_pins {
    unsigned pin_a, pin_b, steps; /* steps per detent */
};

struct scan_plan {
    uint64_t keys;     /* by chip_key_index(), and then those of parts */
    uint32_t switches; /* by pin; parts continue the numbers of the chip's SW pins */
    uint32_t encoders; /* in the order of the file */
    struct encoder_pins encoder_pins[ENCODERS_MAX];
    uint64_t interval_ns;
    bool slows_when_idle; /* it scans less often while nobody touches the panel */
};

/*
 * A sample has the state of all inputs rather than a change, so a full queue can delay a release
 * but never lose it.
 */
struct input_sample {
    uint64_t usec;
    uint64_t keys;
    /*
     * The keys whose change was not caused by the user: held at the first scan, or released by a
     * fault.
     */
    uint64_t unintended;
    uint32_t switches, known_switches;
    int detents[ENCODERS_MAX];
};

struct debouncer {
    uint64_t candidate;
    bool has_candidate;
};

struct scanner {
    struct scan_plan plan;
    uint64_t scanned_ns, encoders_read_ns, rest_ns; /* the rest begins at `rest_ns` */
    uint64_t closed_keys, known_keys; /* the last readings, and which inputs have had one */
    uint32_t pins, known_pins;
    struct debouncer keys, switches;
    int steps[ENCODERS_MAX], direction[ENCODERS_MAX];

    struct input_sample sample;
    bool sample_has_changed;
    struct input_sample queue[SCANNER_QUEUE_SIZE];
    atomic_uint n_pushed, n_popped;
};

/* The thread that reads the inputs calls these. */

/* Reads a chip's inputs if that is due, and does the three steps below. */
int scanner_run(struct scanner *scanner, struct chip_link *link, uint64_t now_ns);

/* Each takes a reading of the inputs in `mask`. A change of an encoder's pins counts at once. */
void scanner_take_keys(struct scanner *scanner, uint64_t mask, uint64_t keys, uint64_t now_ns);
void scanner_take_pins(struct scanner *scanner, uint32_t mask, uint32_t pins, uint64_t now_ns);

/* Compares the keys and switches with the previous scan, and accepts them if they agree. */
void scanner_scan(struct scanner *scanner, uint64_t now_ns);

/* Whether further scans would change nothing until there is a new reading. */
bool scanner_has_settled(const struct scanner *scanner);

uint64_t scanner_scan_due_ns(const struct scanner *scanner);
uint64_t scanner_encoders_due_ns(const struct scanner *scanner);
uint64_t scanner_due_ns(const struct scanner *scanner); /* the earlier of the two */

/* For inputs that can no longer be read. The keys are released. */
void scanner_forget(struct scanner *scanner, uint64_t keys, uint32_t pins, uint64_t now_ns);
void scanner_release_all(struct scanner *scanner, uint64_t now_ns);
bool scanner_publish(struct scanner *scanner); /* true if it queued a sample */

/* Main thread. */
bool scanner_pop(struct scanner *scanner, struct input_sample *ret);
