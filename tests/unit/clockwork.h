// SPDX-License-Identifier: MIT
/*
 * A whole panel on the rig's first board. Its timers, its readings of files, its input device and
 * the system's clocks are on the rig's virtual time, so a test can say when a thing must happen.
 * At each step, whatever has changed must also have been announced.
 */
#pragma once

#include "common/time.h"
#include "panel/owner.h"
#include "rig.h"

struct clockwork {
    struct panel *panel;
    struct board *board;

    /* The simulated environment, which a test may change. */
    uint64_t wall_at_start_us, reading_takes_us, parts_are_late_us;
    const char *file;    /* the line in any file; NULL if there is none */
    uint64_t written_us; /* when it was written, on CLOCK_BOOTTIME; or 0 for just now */
    bool is_synced, has_runner, refuses_uinput;

    /* What has happened. A test may reset these. */
    unsigned n_readings, n_wakeups, n_part_wakeups, changes;
    unsigned n_detents[2]; /* backward and forward */
};

extern struct clockwork world;

/* Each starts at 12:00:00 UTC, and with a fresh world. */
void start(const char *chip, const char *settings);
int clockwork_teardown(void **state);

/* Hands over to a new panel with other settings, on the same chip. */
void reload(const char *settings);

/* Runs until this long after the start. */
void run_to(unsigned ms);

/* What the chip shows at that time, as read_digits() has it, or "off". */
const char *seen_at(unsigned ms);

/* Each returns what has come since its last call, with ", " between. */
const char *commands(void);
const char *input_events(void); /* "KEY_POWER 1" */
const char *logged(void);

/* The names of the warnings. */
const char *warnings(void);

#define assert_seen(ms, text) assert_string_equal(seen_at(ms), text)
#define RUN_CLOCKWORK_TESTS(...) RUN_TESTS_THEN(clockwork_teardown, __VA_ARGS__)
