// SPDX-License-Identifier: MIT
/* The benchmark prints one row of a Markdown table for each target. */
#pragma once

#include "stage.h"

_printf_(4, 5) void report(const char *work, const char *target, bool met, const char *format, ...);
/* Sorts the samples. */
double percentile(double *samples, size_t n_samples, unsigned percent);

/* Starts the daemon on one AiP1637, and returns the milliseconds until its first frame. */
double start_one_panel(const char *keys);

/* Reports the latency of the key "a" with every core busy, and then stops the daemon. */
void report_press_latency(const char *work, const char *target);

/* Returns the median microseconds on the wire for four digits. */
double bench_wire(void);
void print_estimates(void);
void bench_round_trip(double wire_us);
void bench_key_latency(void);
void bench_idle(void);
void bench_parts(void);
void bench_processes(void);
void bench_load(void);
void bench_layers(void);
void bench_sign(void);
void bench_mqtt(void);
