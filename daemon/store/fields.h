// SPDX-License-Identifier: MIT
/*
 * Saved state consists of lines of named fields, each line with its own checksum. A table of fields
 * maps one kind of line to a structure. docs/architecture.md describes the format.
 */
#pragma once

#include "common/macros.h"

#define STATE_HEADER "ledpanel-state 2\n"

enum field_type {
    FIELD_STRING,
    FIELD_FLAG,
    FIELD_INT,
    FIELD_UNSIGNED,
    FIELD_U64,
    FIELD_DOUBLE,
    FIELD_CHOICE,     /* an enum, saved by name */
    FIELD_DIGITS,     /* a struct digit_set, as a list */
    FIELD_DIGIT_MASK, /* the same as a number, which is only read, and adds to the list */
    FIELD_TIMES,      /* a struct frame_times, as a list */
};

/* A table of these ends with an entry that has no name. */
struct field {
    const char *name;
    enum field_type type;
    size_t offset, size; /* for a choice, `size` counts the names */
    const char *const *choices;

    /* For a field of a layer that clients can set, as an option of the Show methods. */
    uint32_t kinds;     /* the kinds of content that accept it; 0 if it is not an option */
    double min, max;    /* of a whole number; a fraction may be 0 only if `min` is negative */
    const char *option; /* its name as an option, if that differs */
    bool is_name;       /* check_name() must accept the string */
};

/* These fill the first columns of a row. */
#define FIELD(name, type, structure, member) \
    name, FIELD_##type, offsetof(structure, member), sizeof(((structure *)0)->member), NULL
#define CHOICE_FIELD(name, names, structure, member) \
    name, FIELD_CHOICE, offsetof(structure, member), ELEMENTSOF(names), names

/* A line that is being written. */
struct record {
    FILE *stream;
    char *text;
    size_t size;
};

void record_begin(struct record *record, const char *type);
void record_add_string(struct record *record, const char *name, const char *value);
void record_add_masks(struct record *record, const char *name, const uint32_t *masks, size_t count);

/* Adds the fields in which `structure` differs from `defaults`. */
void record_add_fields(struct record *record, const struct field *fields, const void *structure,
                       const void *defaults);
void record_end(struct record *record, FILE *out);

/* Verifies a line, and removes its checksum. Returns false if the line is damaged. */
bool record_verify(char *line);
bool record_is(const char *line, const char *type);

/* Sets the fields that the line has, and skips unknown ones. Returns false for a bad value. */
bool record_read_fields(const char *line, const struct field *fields, void *structure);

/* Returns the number of masks in a field, or -EINVAL if it is bad or has more than `most`. */
int record_read_masks(const char *line, const char *name, uint32_t *masks, size_t most);
