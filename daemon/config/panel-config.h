// SPDX-License-Identifier: MIT
/* One panel's configuration, checked against its chip and ready for use. */
#pragma once

#include <math.h>

#include "common/document.h"
#include "content/region.h"
#include "content/render.h"
#include "content/schedule.h"
#include "engine/parts.h"
#include "engine/port.h"
#include "fonts/files.h"
#include "sources/readers.h"

#define VALUES_MAX 32
#define CHOICES_MAX 32
#define PAGES_MAX 32
#define CONDITIONS_MAX 32
#define FONTS_MAX 8
#define ACTION_NAME_SIZE 64

enum indicator_source {
    SOURCE_NONE,
    SOURCE_ON,
    SOURCE_BLINK,
    SOURCE_PM,
    SOURCE_SD_CARD,
    SOURCE_LINK,
    SOURCE_BLOCK,
    SOURCE_VALUE,
    SOURCE_CONDITION,
};

struct indicator_config {
    char name[NAME_SIZE];
    enum indicator_source source;
    char pattern[64]; /* of a link or a block device */
    unsigned value, condition;
    uint64_t source_hash; /* of all that follows the LED */
};

/* A value, which is read while a page, a condition or an indicator needs it. */
struct value_config {
    char setting[2 * NAME_SIZE]; /* "value.NAME" or "indicator.NAME" */
    const struct reader *reader;
    char pattern[PATTERN_SIZE]; /* of paths or links, or the format of a clock */
    char expected[READING_SIZE];
    char start[READING_SIZE];
    uint64_t every_us, max_age_us;
    unsigned field;      /* from 1; 0 for the whole line */
    char *plain_pattern; /* see struct reading; or NULL */
    bool is_number, is_rate;
    uint64_t action_hash; /* of the text of its `changed` action, or 0 if it has none */
    struct number format;
    double low, high;
    char **choices; /* if there are any, the value is always one of them */
    unsigned n_choices;
};

/* Returns the name that pages and clients use, or "" if the value belongs to an indicator. */
static inline const char *value_name(const struct value_config *value)
{
    return startswith(value->setting, "value.") ?: "";
}

/* Only such a value is passed to a command, because a client cannot put free text in it. */
static inline bool value_is_restricted(const struct value_config *value)
{
    return value->n_choices > 0 || isfinite(value->low);
}

struct formatted_value {
    char text[READING_SIZE];
    bool is_number;
    double number; /* before it was rounded for the text */
};

enum test_kind {
    /* These are about a value. */
    TEST_ABOVE,
    TEST_BELOW,
    TEST_AT_LEAST,
    TEST_AT_MOST,
    TEST_EQUAL,
    TEST_NOT_EQUAL,
    TEST_PRESENT,

    TEST_TIME,
    TEST_TIMER_RUNNING,
    TEST_TIMER_DONE,
};

struct test {
    enum test_kind kind;
    bool is_negated, is_number;
    char *text; /* as the user wrote it */
    unsigned value;
    char operand[READING_SIZE];
    double number; /* the operand, if it is a number */
    struct window window;
};

struct condition_config {
    char name[NAME_SIZE];
    struct test *tests;
    unsigned n_tests;
    bool has_until;   /* if so, it is the last test */
    bool is_disabled; /* It has an error that was tolerated at startup, and stays off. */
    uint32_t values;
    uint64_t tests_hash;
};

enum page_turn {
    PAGE_IN_TURN,
    PAGE_CHANGED,
    PAGE_MANUAL,
    PAGE_WHILE,
    PAGE_FEEDBACK, /* `changed` with a time */
};

struct page_config {
    char name[NAME_SIZE];
    enum page_turn turn;
    int condition; /* negative for none */
    unsigned region;
    uint64_t duration_us;
    struct content content; /* a clock, a template or a bar */
    uint32_t values;
};

static inline bool page_is_shown_on_change(const struct page_config *page)
{
    return page->turn == PAGE_CHANGED || page->turn == PAGE_FEEDBACK;
}

enum action_trigger {
    TRIGGER_HOLD, /* a plain press is a hold of zero length */
    TRIGGER_RELEASE,
    TRIGGER_REPEAT,
    TRIGGER_CONDITION_OFF,
    TRIGGER_CONDITION_ON,
    TRIGGER_SWITCH_OFF,
    TRIGGER_SWITCH_ON,
    TRIGGER_TURN_DOWN,
    TRIGGER_TURN_UP,
    TRIGGER_VALUE_CHANGED,
};

enum action_verb {
    ACTION_RUN,
    ACTION_NEXT_PAGE,
    ACTION_NEXT_PAGE_IN,
    ACTION_PAGE,
    ACTION_BRIGHTER,
    ACTION_DIMMER,
    ACTION_BRIGHTNESS,
    ACTION_ON,
    ACTION_OFF,
    ACTION_TOGGLE,
    ACTION_START_TIMER,
    ACTION_ADD_TO_TIMER,
    ACTION_PAUSE_TIMER,
    ACTION_RESUME_TIMER,
    ACTION_TOGGLE_TIMER,
    ACTION_INDICATOR,
    ACTION_SET_VALUE,
    ACTION_ADD_TO_VALUE,
    ACTION_CLEAR,
};

struct action_config {
    char setting[ACTION_NAME_SIZE]; /* what follows "action." */
    enum action_trigger trigger;
    unsigned input; /* the index among the keys, switches, encoders, conditions or values */
    uint64_t hold_us;
    enum action_verb verb;
    char target[2 * NAME_SIZE]; /* the name of a value, or a pattern of indicators */
    char *argument;             /* a command, a name, a value's text or a state */
    unsigned level;
    double amount;
    int64_t timer_us;
};

/* A Linux input event. Type 0 means none. */
struct input_code {
    unsigned type, code;
};

/* A key or a switch. An empty name means that it is not in use. */
struct button_config {
    char name[NAME_SIZE];
    unsigned key_pin, scan_pin;
    struct input_code input;
};

struct encoder_config {
    char name[NAME_SIZE];
    struct input_code forward, backward; /* one relative axis, or two keys */
};

/* A warning about a setting that is valid, but probably will not work as intended. */
struct warning {
    char setting[2 * NAME_SIZE];
    struct reason why;
};

enum on_stop {
    ON_STOP_BLANK,
    ON_STOP_KEEP,
    ON_STOP_TEXT,
};

struct panel_config {
    char name[NAME_SIZE];
    char chip_name[NAME_SIZE]; /* as it is spelled in the configuration */
    struct section settings;   /* including the module's, but without file positions */
    uint64_t fingerprint;      /* of the settings */
    bool is_on_trial;          /* it comes from a client, and not from a file */

    struct gpio_name lines[WIRE_ROLES]; /* no text: not wired */
    struct port_config port;
    struct layout layout;
    uint8_t mode, brightness;
    struct region *regions;
    unsigned n_regions;
    struct font_file *font_files[FONTS_MAX]; /* of the shape's loaded fonts */

    struct indicator_config indicators[INDICATORS_MAX];
    unsigned n_indicators;
    struct button_config keys[KEYS_MAX]; /* The inputs are numbered as in struct scan_plan. */
    uint8_t key_order[KEYS_MAX];         /* those indices, in the file's order */
    unsigned n_keys, n_encoders;
    struct button_config switches[SWITCHES_MAX];
    struct encoder_config encoders[ENCODERS_MAX];
    char pwms[CHIP_PWMS][NAME_SIZE];   /* by pin */
    uint64_t long_press_us, repeat_us; /* 0 is off */

    struct part_config *parts;
    unsigned n_parts;
    struct scan_plan part_scan;
    uint32_t part_indicators; /* a mask of the indicators that are parts */

    struct value_config *values;
    struct page_config *pages;
    struct action_config *actions;
    struct warning *warnings;
    struct condition_config *conditions;
    unsigned n_values, n_pages, n_actions, n_warnings, n_conditions;
    char zone[ZONE_SIZE];
    struct schedule schedule;
    enum unsynced_style unsynced_clock;

    struct content idle, stop_text;
    enum on_stop on_stop;
    bool persists;
    unsigned sim_rise_ns;
};

static inline bool follows_links(const struct panel_config *config,
                                 const struct indicator_config *indicator)
{
    return indicator->source == SOURCE_LINK ||
           (indicator->source == SOURCE_VALUE &&
            config->values[indicator->value].reader == &reader_traffic);
}

/* Returns NULL after adding errors. */
struct panel_config *panel_config_compile(const struct section *section,
                                          struct config_errors *errors);
void panel_config_free(struct panel_config *config);

/* lookup.c */

/* Finds a name in an array of structures that each start with one. `what` is for the message. */
int config_find_name(const struct panel_config *config, const char *what, const char *name,
                     const void *items, size_t n_items, size_t item_size, struct reason *why);
#define CONFIG_FIND(config, what, name, array, why)                                    \
    config_find_name(config, what, name, (config)->array, ELEMENTSOF((config)->array), \
                     sizeof(*(config)->array), why)

/* Returns NULL if that key, switch, encoder or indicator belongs to the chip. */
const struct part_config *config_find_part(const struct panel_config *config, enum part_kind kind,
                                           unsigned index);

/* These return an index, or -ENOENT. */
int config_find_value(const struct panel_config *config, const char *name);
int config_find_page(const struct panel_config *config, const char *name);
int config_find_region(const struct panel_config *config, const char *name); /* "" is the whole */

/* The same, with a reason that lists the regions. */
int config_need_region(const struct panel_config *config, const char *name, struct reason *why);

/* Whether one of the font files is still being loaded in the background. */
bool config_awaits_fonts(const struct panel_config *config);

/* Whether a region has a rotating page, which `page next` can advance. */
bool config_has_turns(const struct panel_config *config, unsigned region);

/* value-format.c */

/* Copies the value's `field` of a line, or else the whole line. */
int value_take_field(const struct value_config *config, const char *line, char ret[READING_SIZE],
                     struct reason *why);

/* Returns the index of one of the value's choices, in any letter case, or -EINVAL. */
int value_find_choice(const struct value_config *config, const char *text, struct reason *why);

/*
 * Applies a value's options to a reading. Fails if the reading is not a number or is out of range.
 */
int value_format(const struct value_config *config, const struct reading *reading,
                 struct formatted_value *ret, struct reason *why);

/* Returns the decimals that a value's definition suggests, or -1 if it need not be a number. */
int value_decimals(const struct value_config *config);

/* Whether a client may give the value this text. */
int value_check_reading(const struct value_config *config, const struct reading *reading,
                        struct reason *why);
int value_check_text(const struct value_config *config, const char *text, struct reason *why);

/* Whether this amount can be added to the value. */
int value_check_amount(const struct value_config *config, double amount, struct reason *why);

/* predicates.c */

/* Evaluates a test of a value, ignoring its "not". `text` is NULL for a missing value. */
bool test_compare(const struct test *test, const char *text);
bool tests_can_hold(const struct panel_config *config, const struct test *tests, unsigned count);
