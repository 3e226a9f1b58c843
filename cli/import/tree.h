// SPDX-License-Identifier: MIT
/* Front panels in a device tree. Every blob here has passed fdt_check_full(). */
#pragma once

#include <libfdt.h>

#include "import/board.h"

#define TREE_DEPTH_MAX 32

/* tree-lines.c */

/* A property as a string, or "". */
const char *tree_string(const void *tree, int node, const char *name);

/* A property's cells, in the tree's byte order. Returns how many there are. */
unsigned tree_cells(const void *tree, int node, const char *name, const fdt32_t **ret);

/* Sets a board's line from GPIO specifier number `place` (from 0). Returns false on failure. */
bool tree_read_line(const void *tree, int node, const char *property, unsigned place, unsigned role,
                    struct board *board);

/* tree-wiring.c. Returns false if the node does not describe the wiring in any known binding. */
bool tree_read_wiring(const void *tree, int node, const struct chip *chip, struct board *board);

/* tree.c. `live_root` is the root directory of the system that runs on this tree, or NULL. */
void tree_read(const void *tree, const char *live_root, struct boards *boards);

/*
 * tree-directory.c. Converts a directory such as /proc/device-tree to a blob. The caller frees
 * *ret.
 */
int tree_from_directory(const char *path, void **ret, struct reason *why);
