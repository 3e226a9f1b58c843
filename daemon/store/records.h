// SPDX-License-Identifier: MIT
/* The kinds of record in saved state. A new option of a layer is one more line in records.c. */
#pragma once

#include "content/layers.h"
#include "layout/layout.h"
#include "store/fields.h"

/* The fields of every type of record except a layer. */
struct saved_control {
    char name[NAME_SIZE], value[256];
    /* In a file, all of these are called "basis". */
    union {
        uint64_t settings_hash; /* of the settings that the record depends on, or 0 if unknown */
        uint64_t given_us;      /* when a client set a value */
        uint64_t text_hash;     /* of the value for which an action has run */
    };
};

void record_write_control(FILE *out, const char *type, const char *name, const char *value,
                          uint64_t basis);
bool record_read_control(const char *line, struct saved_control *ret);

/* If the layer has a `frames_hash`, that is written instead of its masks. */
void record_write_layer(FILE *out, const struct layer *layer);

/* The layer's masks go into `masks`. */
bool record_read_layer(const char *line, const char *panel, struct layer *ret,
                       uint32_t masks[MASKS_MAX]);

/* In the `kinds` of a field, this bit marks an option of notifications. */
#define FOR_NOTIFY BIT(CONTENT_KINDS)

/* Every saved field of a layer, which includes every option of a layer. */
extern const struct field layer_fields[];

/* file.c: each panel's records in $RUNTIME_DIRECTORY. Without that variable, nothing is kept. */
#define STATE_SUFFIX "state"

bool store_is_enabled(void);

/* The path of PANEL.SUFFIX there. The caller frees it. */
char *store_path(const char *panel, const char *suffix);

/* Replaces a file atomically. Only the first of consecutive failures is logged. */
bool store_write(const char *path, const char *records);

/* load.c: returns the records of a file of any version, which the caller frees, or NULL. */
char *store_load(const char *panel, enum cell_kind cell_kind);

/* frames.c: the files with the masks of animations. */

/* This changes when the layers need other files, and is never 0 for a panel that needs none. */
uint64_t frames_sum(const struct layers *layers);
bool frames_save(const char *panel, const struct layers *layers);
void frames_remove_unused(const char *panel, const struct layers *layers);

/* Returns the number of masks, or a negative errno. */
int frames_load(const char *panel, uint64_t hash, uint32_t masks[MASKS_MAX]);

/* Removes all of a panel's files. */
void store_forget(const char *panel);

/* version-1.c: version 1 of saved state, which had words in fixed places and one checksum for the
 * whole file. */
#define VERSION_1_HEADER "ledpanel-state 1\n"

/*
 * Converts such a file to current records. The file does not say what kind of display its masks are
 * for, so `cell_kind` is assumed. Returns NULL if the file is damaged. The caller frees the result.
 */
char *version_1_migrate(char *text, enum cell_kind cell_kind);
