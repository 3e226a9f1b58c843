// SPDX-License-Identifier: MIT
/*
 * Detects a board's wiring. The LEDs of one pin are lit at a time, and the user describes what is
 * lit. A segment or icon that lights up for both a GRID pin and a SEG pin is wired between those
 * two pins.
 */
#pragma once

#include "wiring/wiring.h"

/* One answer. */
struct observation {
    uint32_t whole_digits;
    uint32_t on_all_digits, on_digit[DIGITS_MAX]; /* segments */
    uint32_t columns, rows;
    bool has_middle_colon;
    char names[NAMED_MAX][NAME_SIZE];
    unsigned n_names;
};

/* answers.c */
int observation_parse(const char *answer, struct observation *ret, struct reason *why);

/* `observations` is indexed by axis and pin number. */
void wiring_from_observations(struct wiring *wiring,
                              const struct observation observations[AXES][32]);

/*
 * check.c. Reports contradictions to the user. questions[axis][pin] is the number of the question
 * that was asked for that pin.
 */
enum verdict {
    VERDICT_OK,
    VERDICT_INCOMPLETE, /* usable, but LEDs with only one known pin are omitted */
    VERDICT_WRONG,
};

enum verdict wiring_check(const struct wiring *wiring, const unsigned questions[AXES][32]);

/* section.c */

/* Whether one of the keys in a section is at a position such as "k1/ks3". */
bool has_key_at(const struct section *section, const char *position);

/*
 * Adds the detected wiring. An indicator that keeps its name also keeps its source, such as
 * link:eth0.
 */
void add_found_wiring(struct section *found, struct wiring *wiring,
                      const struct ledpanel_info *info);

/* Prints the detected settings, and all other settings of the panel. */
void print_section(const struct section *found, const struct ledpanel_info *info);

/* keys.c. Asks the user to press and name each key. */
int ask_for_keys(struct ledpanel *panel, const struct ledpanel_info *info, struct section *found);

/*
 * interview.c. Detects and adds the LEDs and keys of a running panel. Standard input must be
 * unbuffered.
 */
int identify(struct ledpanel *panel, const struct ledpanel_info *info, struct section *found);
