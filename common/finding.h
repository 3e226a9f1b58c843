// SPDX-License-Identifier: MIT
/*
 * The findings of `ledpanelctl doctor`. `ledpaneld --diagnose` passes its findings as lines of
 * text.
 */
#pragma once

#include "common/reason.h"

enum finding_level {
    FINDING_OK,
    FINDING_NOTE, /* something could not be checked */
    FINDING_WARNING,
    FINDING_FAULT,
    FINDING_LEVELS,
};

extern const char *const finding_level_names[FINDING_LEVELS];

struct finding {
    enum finding_level level;
    char *check, *panel, *text, *remedy;
};

/* A ledpanel-allow command that `setup` can offer to run. The finding's text is the device. */
#define OFFER_BUS "offer-bus"
#define OFFER_UNBIND "offer-unbind"
#define OFFER_NO_ACK "no-ack" /* as the remedy: the bus cannot read */

static inline bool finding_is_offer(const struct finding *item)
{
    return streq(item->check, OFFER_BUS) || streq(item->check, OFFER_UNBIND);
}

/* Internal findings carry an offer, a panel's fingerprint or a setting. They are never printed. */
static inline bool finding_is_internal(const struct finding *item)
{
    return finding_is_offer(item) || streq(item->check, "fingerprint") ||
           streq(item->check, "setting");
}

struct findings {
    struct finding *items;
    size_t count;
};

/*
 * Adds a finding, unless it is a duplicate. If `message` ends with the remedy, that part is
 * removed.
 */
void findings_take(struct findings *findings, enum finding_level level, const char *check,
                   const char *panel, const char *message, const char *remedy);

/* The same from a format, which may have a REMEDY. */
_printf_(5, 6) void findings_add(struct findings *findings, enum finding_level level,
                                 const char *check, const char *panel, const char *format, ...);

/*
 * Adds a panel's warning. A warning about a named setting, such as value.room, starts with that
 * name.
 */
void findings_warn(struct findings *findings, const char *name, const char *panel,
                   const char *message, const char *remedy);

void findings_write(const struct findings *findings, FILE *out);
void findings_read(struct findings *findings, char *text);
size_t findings_count(const struct findings *findings, enum finding_level level);
void findings_done(struct findings *findings);
