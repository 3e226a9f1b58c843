// SPDX-License-Identifier: MIT
/* What `ledpanelctl doctor` finds. `ledpaneld --diagnose` hands its share over as lines of text. */
#pragma once

#include "common/reason.h"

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

/* What `setup` may offer to have ledpanel-allow do. The text is the device. */
#define OFFER_BUS "offer-bus"
#define OFFER_UNBIND "offer-unbind"
#define OFFER_NO_ACK "no-ack" /* as the remedy: the bus cannot read */

static inline bool finding_is_offer(const struct finding *item)
{
    return streq(item->check, OFFER_BUS) || streq(item->check, OFFER_UNBIND);
}

/* Besides offers, these carry a panel's fingerprint or one setting. They are not for people. */
static inline bool finding_is_internal(const struct finding *item)
{
    return finding_is_offer(item) || streq(item->check, "fingerprint") ||
           streq(item->check, "setting");
}

struct findings {
    struct finding *items;
    size_t count;
};

/* Adds a finding, unless it is there already. If `message` ends with the remedy, that is cut off.
 */
void findings_take(struct findings *findings, enum finding_level level, const char *check,
                   const char *panel, const char *message, const char *remedy);

/* The same from a format, which may have a REMEDY. */
_printf_(5, 6) void findings_add(struct findings *findings, enum finding_level level,
                                 const char *check, const char *panel, const char *format, ...);

/* A panel's warning. One about a named setting, such as value.room, starts with that name. */
void findings_warn(struct findings *findings, const char *name, const char *panel,
                   const char *message, const char *remedy);

void findings_write(const struct findings *findings, FILE *out);
void findings_read(struct findings *findings, char *text);
size_t findings_count(const struct findings *findings, enum finding_level level);
void findings_done(struct findings *findings);
