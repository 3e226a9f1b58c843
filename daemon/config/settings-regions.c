// SPDX-License-Identifier: MIT
/* The regions of the display. */
#include "common/alloc.h"
#include "config/compiler.h"

void add_whole_display(struct compiler *c)
{
    APPEND(c->config->regions, c->config->n_regions)->shape = c->config->layout.shape;
}
