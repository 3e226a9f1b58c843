// SPDX-License-Identifier: MIT
/* Text with values in it: {NAME}, {NAME:WIDTH}, and {{ or }} for a brace. */
#pragma once

#include "content/content.h"

/* Gives a value's text, or NULL for one that cannot be had. It may refuse the name. */
typedef int template_lookup(void *userdata, const char *name, const char **ret, struct reason *why);

/* What does not fit into TEXT_MAX bytes is cut off. */
int template_expand(const char *template, const struct shape *shape, template_lookup *lookup,
                    void *userdata, char text[TEXT_MAX + 1], struct reason *why);
