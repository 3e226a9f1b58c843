// SPDX-License-Identifier: MIT
/*
 * One chip as the wire thread sees it. The requested state is authoritative, and the chip is a
 * cache of it.
 */
#pragma once

#include "engine/mailbox.h"
#include "engine/scanner.h"

struct port_config {
    const struct chip *chip;
    struct chip_options options;
    struct scan_plan scan;
    uint64_t refresh_ns;
    unsigned max_hz; /* 0 for auto */
    bool readable;
    enum bus_kind bus;
    struct i2c_addresses addresses;
};

#define STEPS_AHEAD_MAX 7

struct port_request {
    uint64_t serial;
    unsigned n_resends; /* changing this resends everything immediately */
    struct chip_state state;

    /* Later pictures that the wire thread shows on schedule, so that the main thread can sleep. */
    unsigned n_steps;
    struct port_step {
        uint64_t due_ns; /* on CLOCK_MONOTONIC */
        struct ram_bits ram[CHIPS_MAX];
    } steps[STEPS_AHEAD_MAX];
};

struct port_status {
    uint64_t serial;  /* the last request that was dealt with */
    int error;        /* 0 while the chip is online */
    uint32_t missing; /* a mask of the chips in a row that do not respond */
    unsigned slowdown, rise_ns;
    unsigned lowest_hz; /* as in struct wire */
};

/* Wire statistics. A field is -1 if it cannot be measured on this chip or bus. */
struct port_health {
    int64_t hz, rise_ns, frames, failed;
};

struct port {
    /* These are shared between the threads. */
    struct mailbox requests, statuses, healths;
    struct port_request request_slots[MAILBOX_SLOTS];
    struct port_status status_slots[MAILBOX_SLOTS];
    struct port_health health_slots[MAILBOX_SLOTS];
    struct scanner scanner;

    /* Only the wire thread uses these. */
    struct chip_link link;
    struct port_request request;
    unsigned next_step;
    struct port_status status;
    uint64_t refresh_ns, refresh_due_ns, tried_ns, backoff_us;
    bool needs_reset, has_retried_full_speed;
};

void port_init(struct port *port, const struct port_config *config);

/*
 * Attaches the port to opened lines; `numbers` is indexed by wire role. No thread may be serving
 * it.
 */
void port_attach(struct port *port, struct wire_lines *lines, const unsigned *numbers,
                 bool has_dout);

/* Main thread. */
void port_submit(struct port *port, const struct port_request *request);
bool port_collect_status(struct port *port, struct port_status *ret);
struct port_health port_collect_health(struct port *port);

/*
 * Wire thread: runs pending work, and returns the time of the next call. Sets *has_results if the
 * main thread should collect them.
 */
uint64_t port_serve(struct port *port, bool *has_results);
