// SPDX-License-Identifier: MIT
/* /sys/kernel/debug/gpio, also as it looks after being pasted into a forum. */
#pragma once

#include "import/board.h"

bool is_listing(const char *text);

/* This modifies the text. */
void listing_read(char *text, struct boards *boards);
