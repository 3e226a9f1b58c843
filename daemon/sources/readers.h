// SPDX-License-Identifier: MIT
/* Ways to read a value: from a file, or from the machine itself. */
#pragma once

#include "common/reason.h"

#define PATTERN_SIZE 256
#define READING_SIZE 256

struct reading {
    /* What to read, for the readers that take arguments. */
    char pattern[PATTERN_SIZE], expected[READING_SIZE];

    char text[READING_SIZE];
    struct reason why;
    uint64_t again_us;  /* if not 0, the reader wants its next turn after this time */
    uint64_t memory[3]; /* the reader's own, from one turn to the next */
};

struct reader {
    const char *name;
    /* Gives `text`, or a negative errno and `why`. -EAGAIN means that it needs another turn. */
    int (*read)(struct reading *reading);
    bool may_block;    /* and so it runs in a thread of its own */
    uint64_t every_us; /* NEVER if the kernel announces each change */
};

/* The first line of the first file that matches. */
extern const struct reader reader_file;

/* For indicators: the text is "1" while one should be lit, and else empty. */
extern const struct reader reader_file_equals, reader_traffic;

/* The values that a template may use without defining them. The list ends with NULL. */
extern const struct reader *const built_in_readers[];
extern const struct reader reader_address, reader_host;
