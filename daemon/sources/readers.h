// SPDX-License-Identifier: MIT
/* Ways to read a value: from a file, or from the machine itself. */
#pragma once

#include "common/parse.h"

#define PATTERN_SIZE 256
#define READING_SIZE (VALUE_MAX + 2) /* The extra byte reveals a text that is too long. */

struct reading {
    /* What to read, for the readers that take arguments. */
    char pattern[PATTERN_SIZE], expected[READING_SIZE];
    /* If a file matches this, it is read instead of `pattern`, and is not a counter. */
    char plain_pattern[PATTERN_SIZE];
    bool is_counter;

    char text[READING_SIZE];
    bool is_scaled;  /* The value's field, scale and offset have already been applied. */
    bool is_rounded; /* the text is rounded from `exact` */
    double exact;
    uint64_t taken_us, age_us; /* of a file: when it was read, and how old it was then */
    struct reason why;
    uint64_t again_us;  /* if not 0, the reader must be called again after this time */
    uint64_t memory[3]; /* the reader's state between calls */
    void *context;      /* for a reader whose result is not a text */
};

struct reader {
    const char *name;
    /*
     * Sets `text`, or returns a negative errno and sets `why`. -EAGAIN means that it must be called
     * again.
     */
    int (*read)(struct reading *reading);
    bool may_block;    /* if so, it runs in its own thread */
    uint64_t every_us; /* NEVER if the kernel announces each change */
    bool is_number;
};

/* The first line of the first file that matches. */
extern const struct reader reader_file;

/* For indicators: the text is "1" while one should be lit, and else empty. */
extern const struct reader reader_file_equals, reader_traffic;

/* The values that a template may use without defining them. The list ends with NULL. */
extern const struct reader *const built_in_readers[];
extern const struct reader reader_address, reader_host, reader_disk;

/* These read nothing: clients set the text of the first, and the panel formats the second. */
extern const struct reader reader_client, reader_time;

/* files.c */

/* Reads a regular file's first line, without the white space around it. It may block. */
int read_first_line(const char *path, char line[READING_SIZE], struct reason *why);

/* access.c */

/*
 * This is set before any thread starts. A reader must not call getenv() instead, because
 * content/zone.c briefly replaces the environment.
 */
extern bool runs_under_unit;

struct hidden_directory {
    const char *path;
    const char *unit_setting; /* the unit setting that makes it visible */
};

/* The directory at or above `path` that the unit hides from the daemon by default, or NULL. */
const struct hidden_directory *hidden_directory_of(const char *path);

#define HIDDEN_FILE_FORMAT \
    "the service cannot see the contents of %s" REMEDY "put the file under /run or /var/lib"
#define HIDDEN_DISK_FORMAT                          \
    "the service cannot see %s" REMEDY "run '" SUDO \
    "systemctl edit ledpaneld', add %s under [Service], and restart the service"

/* Fails if the daemon sees a different file system at `path` than its users do. */
int check_not_hidden(const char *path, struct reason *why);

/* Returns -error. */
int explain_unreadable(const char *path, int error, struct reason *why);

/* job.c: one call of a reader that may block, in a thread that ends with the call. */
struct job;

/*
 * `done` is called from the event loop. Returns NULL and sets reading->why if no thread can be
 * started.
 */
struct job *job_start(const struct reader *reader, struct reading *reading, void (*done)(void *),
                      void *userdata);

/* Returns false while the reader is running. Afterwards it gives the reading and the result. */
bool job_collect(const struct job *job, struct reading *ret, int *ret_result);

/* This never blocks. A job that is still running is freed when it ends. Accepts NULL. */
void job_free(struct job *job);
