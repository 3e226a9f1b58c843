// SPDX-License-Identifier: MIT
/* One panel's configuration, checked against its chip and ready for use. */
#pragma once

#include "config/syntax.h"
#include "content/render.h"
#include "content/schedule.h"
#include "engine/port.h"
#include "sources/readers.h"

#define SWITCHES_MAX 4
#define VALUES_MAX 32
#define PAGES_MAX 32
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
};

struct indicator_config {
    char name[NAME_SIZE];
    enum indicator_source source;
    char pattern[64]; /* of a link or a block device */
    unsigned value;
    uint64_t source_hash; /* of all that follows the LED */
};

/* Something that is read while a page or an indicator needs it. */
struct value_config {
    char setting[2 * NAME_SIZE]; /* "value.NAME" or "indicator.NAME" */
    const struct reader *reader;
    char pattern[PATTERN_SIZE], expected[READING_SIZE];
    uint64_t every_us;
    bool is_number;
    struct number format;
    double low, high;
};

enum page_turn {
    PAGE_IN_TURN,
    PAGE_CHANGED,
    PAGE_MANUAL,
};

struct page_config {
    char name[NAME_SIZE];
    enum page_turn turn;
    uint64_t duration_us;
    struct content content; /* a clock, or a template */
    uint32_t values;
};

enum action_trigger {
    TRIGGER_HOLD, /* a plain press is a hold of no time */
    TRIGGER_RELEASE,
    TRIGGER_SWITCH_OFF,
    TRIGGER_SWITCH_ON,
    TRIGGER_TURN_DOWN,
    TRIGGER_TURN_UP,
};

enum action_verb {
    ACTION_RUN,
    ACTION_NEXT_PAGE,
    ACTION_PAGE,
    ACTION_BRIGHTER,
    ACTION_DIMMER,
    ACTION_TOGGLE,
    ACTION_ADD_TO_TIMER,
    ACTION_PAUSE_TIMER,
    ACTION_RESUME_TIMER,
    ACTION_CLEAR,
};

struct action_config {
    char setting[ACTION_NAME_SIZE]; /* what follows "action." */
    enum action_trigger trigger;
    unsigned input; /* the index among the keys, the switches or the encoders */
    uint64_t hold_us;
    enum action_verb verb;
    char *argument; /* a command, or a page's name */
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

/* A setting that is valid, but will not do what it seems to. */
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
    char chip_name[NAME_SIZE]; /* as the user calls it */
    struct section settings;   /* the module's included; without their places */
    uint64_t fingerprint;      /* of the settings */
    bool is_on_trial;          /* it comes from a client, and not from a file */

    struct gpio_name lines[WIRE_ROLES]; /* no text: not wired */
    struct port_config port;
    struct layout layout;
    uint8_t mode, brightness;

    struct indicator_config indicators[INDICATORS_MAX];
    unsigned n_indicators;
    struct button_config keys[CHIP_KEYS_MAX]; /* by chip_key_index() */
    uint8_t key_order[CHIP_KEYS_MAX];         /* those indices, in the file's order */
    unsigned n_keys;
    struct button_config switches[SWITCHES_MAX]; /* by pin */
    struct encoder_config encoders[ENCODERS_MAX];
    char pwms[CHIP_PWMS][NAME_SIZE];   /* by pin */
    uint64_t long_press_us, repeat_us; /* 0 is off */

    struct value_config *values;
    struct page_config *pages;
    struct action_config *actions;
    struct warning *warnings;
    unsigned n_values, n_pages, n_actions, n_warnings;
    struct schedule schedule;
    enum clock_doubt unsynced_clock;

    struct content idle, stop_text;
    enum on_stop on_stop;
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

/* These return an index, or -ENOENT. */
int config_find_value(const struct panel_config *config, const char *name);
int config_find_page(const struct panel_config *config, const char *name);
