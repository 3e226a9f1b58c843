// SPDX-License-Identifier: MIT
/* doctor --report. */
#pragma once

#include "system/checks.h"

/* Prints one block of Markdown. `daemon` is NULL if it cannot be asked about its panels. */
void print_report(const struct findings *findings, struct ledpanel *daemon);
