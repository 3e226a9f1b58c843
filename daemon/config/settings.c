// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "common/hash.h"
#include "common/nearest.h"
#include "common/time.h"
#include "config/compiler.h"

/* Handlers run in this order, whatever the order in the file. A final dot takes a name. */
static const struct key {
    const char *name;
    key_handler *handle;
    void (*then)(struct compiler *c);
    bool needs_chip;
} keys[] = {
    // clang-format off
    {"module",      NULL,            NULL,           false},
    {"chip",        set_chip,        NULL,           false},
    {"clk",         set_line,        NULL,           false},
    {"dio",         set_line,        NULL,           false},
    {"stb",         set_line,        NULL,           false},
    {"dout",        set_line,        NULL,           false},
    {"speed",       set_speed,       NULL,           false},
    {"refresh",     set_refresh,     NULL,           false},
    {"sim-rise",    set_sim_rise,    NULL,           false},
    {"bus",         set_bus,         NULL,           true},
    {"ack",         set_ack,         finish_lines,   true},
    {"addressing",  set_addressing,  NULL,           true},
    {"bias",        set_bias,        NULL,           true},
    {"segments",    set_segments,    NULL,           true},
    {"digits",      set_digits,      default_digits, true},
    {"digit.",      set_digit,       NULL,           true},
    {"rows",        set_rows,        NULL,           true},
    {"columns",     set_columns,     NULL,           true},
    {"colon.",      set_colon,       NULL,           true},
    {"indicator.",  set_indicator,   NULL,           true},
    {"rotate",      set_rotate,      finish_display, true},
    {"glyph.",      set_glyph,       NULL,           true},
    {"key.",        set_key,         NULL,           true},
    {"keys",        set_keys,        NULL,           true},
    {"switch.",     set_switch,      NULL,           true},
    {"encoder.",    set_encoder,     NULL,           true},
    {"pwm.",        set_pwm,         NULL,           true},
    {"scan",        set_scan,        NULL,           false},
    {"long-press",  set_long_press,  NULL,           false},
    {"repeat",      set_repeat,      NULL,           false},
    {"brightness",  set_brightness,  NULL,           true},
    {"blink-colon", set_blink_colon, NULL,           false},
    {"idle",        set_idle,        NULL,           true},
    {"on-stop",     set_on_stop,     NULL,           true},
    {"value.",      set_value,       NULL,           true},
    {"page.",       set_page,        NULL,           true},
    {"action.",     set_action,      NULL,           true},
    {"brightness-at",  set_brightness_at,  NULL,     true},
    {"unsynced-clock", set_unsynced_clock, NULL,     false},
    // clang-format on
};

static bool takes_name(const struct key *key)
{
    return strchr(key->name, '.');
}

/* Returns the name after the dot, "" for a plain key, or NULL if the entry is another key's. */
static const char *match_key(const struct key *key, const struct entry *entry)
{
    const char *rest = startswith(entry->key, key->name);

    return rest && (takes_name(key) || !*rest) ? rest : NULL;
}

/* What modules print beside their pins, where that is nearer to another key by its letters. */
static const char *line_key_for(const char *label)
{
    static const char *const labels[][2] = {{"sda", "dio"},   {"dat", "dio"},   {"sck", "clk"},
                                            {"sclk", "clk"},  {"clock", "clk"}, {"cs", "stb"},
                                            {"strobe", "stb"}};

    for (size_t i = 0; i < ELEMENTSOF(labels); i++)
        if (streq(label, labels[i][0]))
            return labels[i][1];
    return NULL;
}

static void check_key_is_known(struct compiler *c, const struct entry *entry)
{
    const char *dot = strchr(entry->key, '.');
    _cleanup_free_ char *stem =
        must_have(strndup(entry->key, strcspn(entry->key, ".") + (dot != NULL)));
    struct nearest nearest = {.word = line_key_for(stem) ?: stem};

    for (const struct key *key = keys; key < keys + ELEMENTSOF(keys); key++) {
        if (match_key(key, entry))
            return;
        nearest_consider(&nearest, key->name);
    }
    if (nearest.name)
        config_error(c->errors, entry->place, "unknown key '%.64s'; did you mean '%s%.40s'?",
                     entry->key, nearest.name,
                     !strchr(nearest.name, '.') ? ""
                     : dot                      ? dot + 1
                                                : "NAME");
    else
        config_error(c->errors, entry->place, "unknown key '%.64s'; see ledpaneld.conf(5)",
                     entry->key);
}

static void handle_entries(struct compiler *c, const struct key *key)
{
    for (size_t i = 0; i < c->section->n_entries; i++) {
        const struct entry *entry = &c->section->entries[i];
        const char *name = match_key(key, entry);
        struct reason why;

        /* "none" takes back what a module has set. */
        if (!name || !key->handle || (takes_name(key) && strcaseeq(entry->value, "none")))
            continue;
        if (entry->is_from_module && leave_out_unreadable(c, key->handle))
            continue;
        if (!*entry->value)
            config_error(c->errors, entry->place, "'%.64s' has no value", entry->key);
        else if (key->handle(c, entry, name, &why) < 0)
            config_error(c->errors, entry->place, "%.64s: %s", entry->key, why.text);
    }
}

static void keep_settings(struct panel_config *config, const struct section *section)
{
    config->fingerprint = HASH_START;
    for (size_t i = 0; i < section->n_entries; i++) {
        const struct entry *entry = &section->entries[i];

        section_add(&config->settings, entry->key, entry->value, (struct place){0});
        config->fingerprint = hash_setting(config->fingerprint, entry->key, entry->value);
    }
}

struct panel_config *panel_config_compile(const struct section *section,
                                          struct config_errors *errors)
{
    struct panel_config *config = NEW(struct panel_config, 1);
    struct compiler c = {.section = section, .errors = errors, .config = config};
    size_t n_errors = errors->count;

    COPY_STRING(config->name, section->name);
    config->port.refresh_ns = 5 * NSEC_PER_SEC;
    config->port.scan.interval_ns = 10 * NSEC_PER_MSEC;
    config->port.scan.rests = true;
    config->long_press_us = 600 * USEC_PER_MSEC;
    config->repeat_us = 150 * USEC_PER_MSEC;

    for (size_t i = 0; i < section->n_entries; i++)
        check_key_is_known(&c, &section->entries[i]);
    if (!section_find(section, "chip") && !section_find(section, "module"))
        config_error(errors, section->place, "panel '%s' needs a 'module' or a 'chip'",
                     section->name);

    for (const struct key *key = keys; key < keys + ELEMENTSOF(keys); key++) {
        if (key->needs_chip && !c.chip)
            continue;
        handle_entries(&c, key);
        if (key->then)
            key->then(&c);
    }

    if (!c.chip || errors->count > n_errors || errors->count == CONFIG_ERRORS_MAX) {
        panel_config_free(config);
        return NULL;
    }
    keep_settings(config, section);
    return config;
}

void panel_config_free(struct panel_config *config)
{
    if (!config)
        return;
    section_done(&config->settings);
    section_done(&config->warnings);
    free(config->layout.shape.glyphs);
    for (unsigned i = 0; i < config->n_actions; i++)
        free(config->actions[i].argument);
    free(config->actions);
    free(config->pages);
    free(config->values);
    free(config);
}
