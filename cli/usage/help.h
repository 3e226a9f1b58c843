// SPDX-License-Identifier: MIT
#pragma once

#include "usage/table.h"

void print_help(void);
void print_verb_help(const struct verb *verb);
