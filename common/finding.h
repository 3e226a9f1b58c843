// SPDX-License-Identifier: MIT
/* What `ledpanelctl doctor` finds. `ledpaneld --diagnose` hands its share over as lines of text. */
#pragma once

#include "common/macros.h"

enum finding_level {
    FINDING_OK,
    FINDING_NOTE, /* something could not be looked at */
    FINDING_WARNING,
    FINDING_FAULT,
    FINDING_LEVELS,
};

extern const char *const finding_level_names[FINDING_LEVELS];

struct finding {
    enum finding_level level;
    char *check, *panel, *text, *remedy;
};

struct findings {
    struct finding *items;
    size_t count;
};

/* Whatever follows the first "; " of the message is the remedy. A repeated finding is left out. */
_printf_(5, 6) void findings_add(struct findings *findings, enum finding_level level,
                                 const char *check, const char *panel, const char *format, ...);

void findings_write(const struct findings *findings, FILE *out);
void findings_read(struct findings *findings, char *text);
size_t findings_count(const struct findings *findings, enum finding_level level);
void findings_done(struct findings *findings);
