// SPDX-License-Identifier: MIT
/* A directory of OpenVFD files, one for each TV box. */
#pragma once

#include "import/machine.h"

struct box {
    char *name; /* its relative path, without the suffix */
    struct board board;
    size_t group;   /* the same for files that give the same section */
    uint64_t hash;  /* of that section */
    int likeness;   /* between its name and the machine's model */
    bool suits;     /* whether it is for the machine's SoC */
    bool is_hidden; /* it is never listed */
    bool is_tried;  /* it is listed only if it is asked for by name */
    char *refusal;  /* why the file is unusable; it is then hidden */
};

struct collection {
    struct box *items;
    size_t count;
};

/*
 * collection.c. Returns -ENOTDIR, without a reason, unless the path is a directory with an OpenVFD
 * file.
 */
int collection_read(const char *directory, const struct machine *machine, struct collection *ret,
                    struct reason *why);
void collection_done(struct collection *collection);

/* choices.c: one entry for each group of identical files, with the best match first. */
struct choices {
    struct choice {
        struct box *box;
        char *other_names;
        unsigned n_others;
        int likeness; /* between its name and the search words */
        bool has_all_words, is_exact;
    } * items;
    size_t count;
    size_t n_matches;    /* the first n_matches items contain all the words */
    const char *refusal; /* the error of an unusable exact match, or NULL */
};

struct choices collection_search(const struct collection *collection, const char *words);
void choices_done(struct choices *choices);

/* Prints at most `most` choices, and returns how many were printed. */
size_t choices_print(FILE *out, const struct choices *choices, size_t most);

/* How well a name fits a model such as "AMedia X96 Max+"; 0 if not at all. */
int likeness_to_model(const char *name, const char *model);

/*
 * Converts "amlogic/x96-vfd.conf" or "amlogic/x96/vfd.conf" to "amlogic/x96". The caller frees it.
 */
char *box_name_of(const char *path);
