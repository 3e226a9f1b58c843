// SPDX-License-Identifier: MIT
/*
 * Finds the name that a mistyped word most likely means. It is inline, so that the library can use
 * it.
 */
#pragma once

#include "common/macros.h"

#define NEAREST_LENGTH_MAX 64

/* Start with { word }, and consider each name in turn. */
struct nearest {
    const char *word;
    const char *name; /* NULL until a close name has been found */
    size_t distance;
    char hint[NEAREST_LENGTH_MAX + 32];
};

/* Counts insertions, deletions, substitutions and swaps of adjacent letters, ignoring case. */
static inline size_t edit_distance(const char *a, size_t length_a, const char *b, size_t length_b)
{
    size_t rows[3][NEAREST_LENGTH_MAX + 1] = {0};

    for (size_t i = 0; i <= length_a; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];

        for (size_t j = 0; j <= length_b; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = MIN(MIN(above[j], row[j - 1]) + 1,
                         above[j - 1] + (strncasecmp(a + i - 1, b + j - 1, 1) != 0));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[length_a % 3][length_b];
}

/* A name is close if at most about a third of it differs, or if it starts with the word. */
static inline void nearest_consider(struct nearest *nearest, const char *name)
{
    size_t typed = MIN(strlen(nearest->word), NEAREST_LENGTH_MAX);
    size_t length = MIN(strlen(name), NEAREST_LENGTH_MAX);
    size_t distance = edit_distance(nearest->word, typed, name, length);
    bool is_near = (distance <= (MAX(typed, length) + 1) / 3 && distance < typed) ||
                   (typed >= 3 && startswith_no_case(name, nearest->word));

    if (is_near && (!nearest->name || distance < nearest->distance)) {
        nearest->name = name;
        nearest->distance = distance;
    }
}

/* Returns " (did you mean 'NAME'?)" with `prefix` before the name, or "" if none was near. */
static inline const char *nearest_hint(struct nearest *nearest, const char *prefix)
{
    if (nearest->name)
        snprintf(nearest->hint, sizeof(nearest->hint), " (did you mean '%s%s'?)", prefix,
                 nearest->name);
    return nearest->hint;
}
