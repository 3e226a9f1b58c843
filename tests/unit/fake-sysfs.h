// SPDX-License-Identifier: MIT
/* A temporary directory that stands in for /sys. Names are relative to it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define CELLS(path, ...) \
    put_cells(path, (const uint32_t[]){__VA_ARGS__}, sizeof((const uint32_t[]){__VA_ARGS__}) / 4)

extern char sys[32];

void fake_sysfs_create(void);
void fake_sysfs_remove(void);
void put_text(const char *name, const char *text);
void put_cells(const char *name, const uint32_t *cells, size_t count);
void put_link(const char *name, const char *to);
