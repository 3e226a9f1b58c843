// SPDX-License-Identifier: MIT
/* A folder of OpenVFD files, one for each TV box. */
#pragma once

#include "import/machine.h"

struct box {
    char *name; /* its path below the folder, without the ending */
    struct board board;
    size_t group;   /* the same for files that give the same section */
    uint64_t hash;  /* of that section */
    int likeness;   /* of its name to the machine's model */
    bool suits;     /* the machine's SoC */
    bool is_hidden; /* it is in no list */
    bool is_tried;  /* it is listed only if it is asked for by name */
    char *refusal;  /* why its file is of no use; it is hidden then */
};

struct collection {
    struct box *items;
    size_t count;
};

/* collection.c. Returns -ENOTDIR, without a reason, for anything but a folder with a box in it. */
int collection_read(const char *folder, const struct machine *machine, struct collection *ret,
                    struct reason *why);
void collection_done(struct collection *collection);

/* choices.c: one entry for each group, the best first. */
struct choices {
    struct choice {
        struct box *box;
        char *other_names;
        unsigned n_others;
        int likeness; /* of its name to the words */
        bool has_all_words, is_exact;
    } * items;
    size_t count;
    size_t n_matches;    /* so many at the start have all the words */
    const char *refusal; /* of a file whose name is just the words, or NULL */
};

struct choices collection_search(const struct collection *collection, const char *words);
void choices_done(struct choices *choices);

/* Prints the first `most`. Returns how many that are. */
size_t choices_print(FILE *out, const struct choices *choices, size_t most);

/* How well a name fits a model such as "AMedia X96 Max+"; 0 if not at all. */
int likeness_to_model(const char *name, const char *model);

/* Makes "amlogic/x96" of "amlogic/x96-vfd.conf" or "amlogic/x96/vfd.conf". The caller frees it. */
char *box_name_of(const char *path);
