// SPDX-License-Identifier: MIT
/* The handlers of a panel's settings, and what they share. */
#pragma once

#include "config/panel-config.h"

struct compiler {
    const struct section *section;
    const struct setting *setting; /* the setting that is being handled */
    struct config_errors *errors;
    struct panel_config *config;
    const struct chip *chip;

    struct pin_list segments, rows;
    const struct setting *cell_settings[CHIP_CELLS_MAX], *colon_settings[CHIP_CELLS_MAX];
    const struct setting *indicator_settings[INDICATORS_MAX];
    unsigned rotation;
    /*
     * A display setting had an error. Checks that depend on it are skipped, because they would only
     * repeat the error.
     */
    bool display_is_broken;
    bool has_tolerated_error;
    bool lacks_font; /* A font file has not been loaded, so the width of text is not known. */
};

/* Handles `c->setting`. `name` is what follows the dot in settings such as indicator.NAME. */
typedef int setting_handler(struct compiler *c, const char *name, struct tokens *value,
                            struct reason *why);

/* settings-wire.c */
setting_handler set_chip, set_line, set_bus, set_ack, set_speed, set_addressing, set_bias,
    set_refresh, set_sim_rise;
void finish_lines(struct compiler *c);

/* settings-chips.c */
setting_handler set_chain, set_chain_from, set_chain_path, set_address;

/* settings-display.c */
setting_handler set_segments, set_digits, set_digit, set_rows, set_columns, set_colon,
    set_indicator, set_rotate;
void default_digits(struct compiler *c);

/* display-check.c */
void finish_display(struct compiler *c);

/* settings-glyph.c */
setting_handler set_glyph;

/* settings-fonts.c */
setting_handler set_font, set_default_font;

int compiler_use_font(struct shape *shape, const char *name, struct reason *why);
void choose_built_in_font(const struct compiler *c, struct shape *shape);

/* settings-regions.c */
setting_handler set_region;
void add_whole_display(struct compiler *c);

/* settings-input.c */
setting_handler set_key, set_keys, set_switch, set_encoder, set_pwm, set_scan, set_long_press,
    set_repeat;

/* Returns true, and warns, if this is a module's input setting that 'ack = no' disables. */
bool skip_unreadable_input(struct compiler *c, setting_handler *handle, const struct tokens *value);

/* settings-parts.c */

/* Whether the next word names a GPIO line, and not pins of the chip. */
bool is_at_line(const struct compiler *c, const struct tokens *value);

/*
 * Takes the lines and the polarity from the start of a list, and adds a part. Returns how many
 * parts of that kind there were before. The caller sets the new part's index.
 */
int take_part(struct compiler *c, enum part_kind kind, struct list *list, struct reason *why);

static inline struct part_config *newest_part(const struct compiler *c)
{
    return &c->config->parts[c->config->n_parts - 1];
}

/* settings-content.c */
setting_handler set_brightness, set_idle, set_blink_colon, set_on_stop, set_brightness_at,
    set_unsynced_clock, set_zone, set_colon_as_point, set_scroll, set_persist;

/* settings-pages.c and settings-actions.c */
setting_handler set_page, set_action;

/* settings-values.c and settings-conditions.c */
setting_handler set_value, set_condition;
void declare_conditions(struct compiler *c);

/* These return an index. A built-in value is added to the panel when it is first used. */
int compiler_use_value(struct compiler *c, const char *name, struct reason *why);
int compiler_use_condition(const struct compiler *c, const char *name, struct reason *why);

/* settings-sources.c: the source that may follow an indicator's LED. */
tokens_ends is_at_source;
int take_indicator_source(struct compiler *c, struct indicator_config *indicator,
                          struct tokens *value, struct reason *why);

/* compiler.c */

/* Returns the slot for the current setting's warning. Each setting has at most one. */
struct reason *compiler_warning(struct compiler *c, const char *setting);

/* For an error that is only a warning if `c->errors` is lenient. Returns 0 then, or else -EINVAL.
 */
int compiler_tolerate(struct compiler *c, const struct reason *why, const char *consequence);

int parse_brightness(const struct compiler *c, const char *value, unsigned *ret,
                     struct reason *why);
int parse_time_of_day(const char *text, unsigned *ret_minute, struct reason *why);
int parse_yes_no(const char *value, struct reason *why);
int parse_time_between(const char *value, const char *least, const char *most, uint64_t *ret_us,
                       struct reason *why);

/* Marks pins as used, if the chip has a mode that has them together with the other used pins. */
int compiler_use_pins(struct compiler *c, const struct pin_usage *pins, struct reason *why);

/* Warns if a text that is not a template contains what looks like a value. */
void compiler_warn_of_braces(struct compiler *c, const char *text);

int compiler_set_content(struct compiler *c, unsigned region, struct content *content,
                         enum content_kind kind, const char *text, struct reason *why);

/* Returns the new value's index. `kind` is the first part of its setting's name. */
int compiler_add_value(struct compiler *c, const char *kind, const char *name,
                       const struct reader *reader, struct reason *why);
int check_absolute_path(const char *path, struct reason *why);
int set_value_path(struct value_config *value, const char *path, struct reason *why);
