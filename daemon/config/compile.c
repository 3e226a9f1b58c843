// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "common/hash.h"
#include "common/time.h"
#include "config/compiler.h"

#define KEY_LENGTH_MAX 64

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

static size_t edit_distance(const char *a, size_t length_a, const char *b, size_t length_b)
{
    size_t row[KEY_LENGTH_MAX + 1];

    for (size_t j = 0; j <= length_b; j++)
        row[j] = j;
    for (size_t i = 1; i <= length_a; i++) {
        size_t diagonal = row[0]++;

        for (size_t j = 1; j <= length_b; j++) {
            size_t best = MIN(MIN(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] != b[j - 1]));

            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[length_b];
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
    const char *dot = strchr(entry->key, '.'), *meant = line_key_for(entry->key) ?: entry->key;
    size_t length = MIN(strcspn(meant, "."), KEY_LENGTH_MAX), best = SIZE_MAX;
    const struct key *nearest = keys;

    for (const struct key *key = keys; key < keys + ELEMENTSOF(keys); key++) {
        size_t distance = 2 * edit_distance(key->name, strcspn(key->name, "."), meant, length) +
                          (takes_name(key) != !!dot);

        if (match_key(key, entry))
            return;
        if (distance < best) {
            best = distance;
            nearest = key;
        }
    }
    config_error(c->errors, entry->place, "unknown key '%.64s'; did you mean '%s%.40s'?",
                 entry->key, nearest->name,
                 !takes_name(nearest) ? ""
                 : dot                ? dot + 1
                                      : "NAME");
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
        if (!*entry->value)
            config_error(c->errors, entry->place, "'%.64s' has no value", entry->key);
        else if (key->handle(c, entry, name, &why) < 0)
            config_error(c->errors, entry->place, "%.64s: %s", entry->key, why.text);
    }
}

static void keep_settings(struct panel_config *config, const struct section *section)
{
    for (size_t i = 0; i < section->n_entries; i++) {
        const struct entry *entry = &section->entries[i];

        section_add(&config->settings, entry->key, entry->value, (struct place){0});
        config->fingerprint +=
            hash_bytes(hash_bytes(HASH_START, entry->key, strlen(entry->key) + 1), entry->value,
                       strlen(entry->value));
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
    if (config)
        section_done(&config->settings);
    free(config);
}
