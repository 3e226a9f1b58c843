// SPDX-License-Identifier: MIT
/* The checks that `doctor` makes, and that `setup` makes before it drives a line. */
#pragma once

#include "base/command.h"
#include "common/finding.h"

/*
 * Returns whether the daemon is running and the caller may use it. This does not start the daemon.
 */
bool check_service(struct findings *findings, enum ledpanel_bus bus);

/* Runs ledpaneld to check a configuration, and what that configuration needs from this machine. */
void check_file(struct findings *findings, const char *path, enum ledpanel_bus bus,
                bool is_simulated);

/* Checks whether any line that a reload would add is a pin of another controller. */
void check_new_pins(struct findings *findings, enum ledpanel_bus bus);

/* Like check_file(), for the text of a configuration. */
void check_text(struct findings *findings, const char *text, enum ledpanel_bus bus,
                bool is_simulated);

/* Reports the first error that `ledpaneld --check` would find in a text. */
int check_valid(const char *text, struct reason *why);

void print_findings(const struct findings *findings, enum finding_level from);

/* Returns the board's model name, or "". The caller frees it. */
char *machine_model(const char *root);

/* report.c: doctor --report. */

/* Prints one block of Markdown. `daemon` is NULL if it cannot be asked about its panels. */
void print_report(const struct findings *findings, struct ledpanel *daemon);
