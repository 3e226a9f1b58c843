// SPDX-License-Identifier: MIT
/* Reads what sysfs says about a device. `device` is the path of the device's directory. */
#pragma once

#include "common/reason.h"

#define CELLS_IN_LIST_MAX 64

/* Reads a property of the device's tree node. Returns the number of cells, or 0 if it is absent. */
size_t sysfs_read_cells(const char *device, const char *property,
                        uint32_t cells[CELLS_IN_LIST_MAX]);

/* The name of what a link such as "driver" points to, or NULL. The caller frees it. */
char *sysfs_link_name(const char *device, const char *link);
