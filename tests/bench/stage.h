// SPDX-License-Identifier: MIT
/* A real daemon on simulated panels and the session bus, and what /proc knows of it. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/alloc.h"
#include "common/protocol.h"
#include "common/time.h"

#define MUST(call) stage_must(call, #call)

struct usage {
    double cpu_ms;
    unsigned long wake_ups, main_wake_ups;
    unsigned anonymous_kib, n_descriptors;
};

/* Ends the program if the result is a negative errno. */
int stage_must(int result, const char *what);
/* Returns the milliseconds from starting the process to its first frame. */
double stage_start(const char *config);
/* Starts it on the kernel's devices, with a library that stands in for them. */
pid_t stage_start_preloaded(const char *config, const char *library);
/* Returns the daemon's total number of wake-ups, including those of threads that have ended. */
long stage_stop(void);
struct usage usage_of(pid_t pid);
struct usage stage_usage(void);
sd_bus *stage_connect(void);
/* Appends the section of panel p<number>, on lines of its own. */
void stage_add_panel(char **config, unsigned number, const char *chip, const char *keys);
const char *stage_panel_path(unsigned number);
/* Whether the model of a panel shows a number on its four digits. */
bool stage_shows(sd_bus *bus, unsigned panel, unsigned number);

static inline double now_ms(void)
{
    return (double)now_ns(CLOCK_MONOTONIC) / 1e6;
}
