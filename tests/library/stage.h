// SPDX-License-Identifier: MIT
/* The real daemon on a private bus, fresh for each test. LEDPANELD names its program. */
#pragma once

#include <ledpanel.h>
#include <signal.h>

#include "../unit/unit.h"

#define PATIENCE_MS 30000

/* The panels "front" (the default, an AiP1637 with the key a) and "oven" (an AIP1721). */
extern const char front_section[], oven_section[];

/* A handle for the default panel, which the teardown frees. */
extern struct ledpanel *panel;
extern pid_t bus_pid, daemon_pid;

int stage_setup(void **state);
int stage_teardown(void **state);

void write_config(const char *first, const char *second);
void start_bus(void);
void stop_bus(void);
void start_daemon(void); /* returns once it answers */
void stop_daemon(int signal);

/* Restarts the bus with a policy that refuses all calls to the daemon. */
void deny_access(void);

/* These two use their own connection. The text is valid until the next call. */
const char *text_of(const char *name);
void await_text(const char *name, const char *text);

/* Waits for the next event of a type, and skips only LEDPANEL_EVENT_CHANGED on the way. */
const struct ledpanel_event *expect_event(struct ledpanel *handle, enum ledpanel_event_type type,
                                          const char *name, const char *action);

#define assert_ok(call) assert_int_equal(call, 0)
#define assert_fails(handle, call, error, message)        \
    do {                                                  \
        assert_int_equal(call, -(error));                 \
        assert_contains(ledpanel_error(handle), message); \
    } while (0)

#define STAGED(test) cmocka_unit_test_setup_teardown(test, stage_setup, stage_teardown)
