// SPDX-License-Identifier: MIT
/*
 * The records of a panel that survive a reboot, in the file PANEL.persistent in $STATE_DIRECTORY.
 * docs/architecture.md describes the format.
 */
#pragma once

#include "common/reason.h"

/* persistent.c decides when a file is written. */
struct persistent;

/*
 * Reads a panel's file, unless it is already open. Each stays open until persistent_finish(), so a
 * reload neither waits for a write nor causes an early one. `changed` is called when the problem
 * changes, until persistent_close() or the next persistent_open() with the same name.
 */
struct persistent *persistent_open(const char *panel, void (*changed)(void *userdata),
                                   void *userdata);
void persistent_close(struct persistent *file, void *userdata);

/* The newest records, whether or not they have been written yet. */
const char *persistent_records(const struct persistent *file);

/* Why the file cannot be read or written. The text is empty if there is no problem. */
const struct reason *persistent_problem(const struct persistent *file);

/* Replaces the records. A thread writes them, but not within 5 s of the previous write. */
void persistent_save(struct persistent *file, const char *records);

/* Writes what is pending now, waits for that, and closes all files. */
void persistent_finish(void);

/* persistent-file.c reads and writes one file. These functions block, and work in any thread. */

/*
 * Returns -ENOENT if there is no file. After any error, *ret still has the records that are intact.
 * The caller frees it.
 */
int persistent_file_read(const char *path, char **ret, struct reason *why);

/* Replaces the file atomically and durably. A damaged file is first renamed to PATH.damaged-N. */
int persistent_file_write(const char *path, const char *records, struct reason *why);
