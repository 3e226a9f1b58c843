// SPDX-License-Identifier: MIT
/* Collects the errors in a configuration, so that one run can report them all. */
#pragma once

#include "common/reason.h"

#define CONFIG_ERRORS_MAX 100

struct place {
    const char *file;
    unsigned line; /* 0 for the file as a whole */
};

struct config_error {
    char *text;   /* "file:line: what is wrong; what to do" */
    char *remedy; /* the last part of that, or "" */
    size_t file_length;
    unsigned line;
};

struct config_errors {
    struct config_error *items; /* in file order */
    size_t count;
    /*
     * Set this at startup. An error that an upgrade or a missing package can have caused is then
     * only a warning, so that it does not leave the panels dark.
     */
    bool is_lenient;
};

/* `setting` is the name to put before the reason, or NULL. */
void config_refuse(struct config_errors *errors, struct place place, const char *setting,
                   const struct reason *why);
_printf_(3, 4) void config_error(struct config_errors *errors, struct place place,
                                 const char *format, ...);

/* Returns one error per line. The caller frees the result. */
char *config_errors_join(const struct config_errors *errors);

void config_errors_done(struct config_errors *errors);
