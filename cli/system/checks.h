// SPDX-License-Identifier: MIT
/* The checks that `doctor` makes, and that `setup` makes before it moves a line. */
#pragma once

#include "base/command.h"
#include "common/finding.h"

/* Returns whether the daemon is running, and the caller may talk to it. It starts nothing. */
bool check_service(struct findings *findings, enum ledpanel_bus bus);

/* Has ledpaneld look at a configuration, and at what that needs of this machine. */
void check_file(struct findings *findings, const char *path, enum ledpanel_bus bus,
                bool is_simulated);

/* Finds the controllers' pins among the lines that a reload would newly take. */
void check_new_pins(struct findings *findings, enum ledpanel_bus bus);

/* As check_file(), for the text of a configuration. */
void check_text(struct findings *findings, const char *text, enum ledpanel_bus bus,
                bool is_simulated);

/* Gives the first mistake that `ledpaneld --check` would find in a text. */
int check_valid(const char *text, struct reason *why);

void print_findings(const struct findings *findings, enum finding_level from);

/* What the board calls itself, or "". The caller frees it. */
char *machine_model(const char *root);

/* report.c: doctor --report. */

/* Prints one block of Markdown. `daemon` is NULL if it cannot be asked about its panels. */
void print_report(const struct findings *findings, struct ledpanel *daemon);
