// SPDX-License-Identifier: MIT
/* Reads users' files: text in common encodings, directories, and modules. */
#pragma once

#include "common/reason.h"

#define TEXT_FILE_MAX ((size_t)1024 * 1024)

/*
 * Turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 with "\n" line ends and
 * plain spaces. Bytes that are not UTF-8 pass through: only a parser knows if they are in a
 * comment. The caller frees *ret.
 */
int text_decode(const uint8_t *data, size_t size, char **ret, struct reason *why);

/* Reads and decodes a file. The reason does not repeat the path. */
int text_file_read(const char *path, char **ret, struct reason *why);

/*
 * Returns the text of a file such as a sysfs attribute, or "" if it is unreadable. The caller frees
 * it.
 */
char *text_file_or_empty(const char *directory, const char *name);

/* directory.c lists a directory. Unlike with glob(), its own name is not treated as a pattern. */
struct paths {
    char **items;
    size_t count;
};

/* Adds the paths of the entries that match a pattern, in the order of their names. */
int directory_list(const char *directory, const char *pattern, struct paths *paths);
void paths_done(struct paths *paths);

/* modules.c: A module is a file NAME.conf with the settings of a ready-made board. Its first line
 * is a comment that describes it. Nothing else lists the modules: the daemon, `setup` and the
 * completion all look for these files, the user's own before those that ledpanel ships. */

/* Adds the path of each module that a configuration at `config_path` can use. */
void modules_list(const char *config_path, struct paths *ret);

/* The caller frees it. */
char *module_name(const char *path);
