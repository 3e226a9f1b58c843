// SPDX-License-Identifier: MIT
/* One panel's configuration, checked against its chip and ready for use. */
#pragma once

#include "config/syntax.h"
#include "content/render.h"
#include "engine/port.h"

#define SWITCHES_MAX 4

enum indicator_source {
    SOURCE_NONE,
    SOURCE_LINK,
    SOURCE_BLOCK,
};

struct indicator_config {
    char name[NAME_SIZE];
    enum indicator_source source;
    char pattern[64];
    char source_text[80]; /* all that follows the LED */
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

enum on_stop {
    ON_STOP_BLANK,
    ON_STOP_KEEP,
    ON_STOP_TEXT,
};

struct panel_config {
    char name[NAME_SIZE];
    char chip_name[NAME_SIZE]; /* as the user calls it */
    struct section settings;   /* the module's included; without their places */
    uint64_t fingerprint;      /* of the settings, in any order */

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

    struct content idle, stop_text;
    enum on_stop on_stop;
    unsigned sim_rise_ns;
};

/* Returns NULL after adding errors. */
struct panel_config *panel_config_compile(const struct section *section,
                                          struct config_errors *errors);
void panel_config_free(struct panel_config *config);
