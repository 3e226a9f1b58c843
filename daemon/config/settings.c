// SPDX-License-Identifier: MIT
/*
 * Compiles a section into a panel_config. Each kind of setting has a row below, and a handler in
 * one of the settings-*.c files. Compilation continues after an error, so that one run reports all
 * errors.
 */
#include "common/alloc.h"
#include "common/hash.h"
#include "common/line-names.h"
#include "common/nearest.h"
#include "common/time.h"
#include "config/compiler.h"

/*
 * Handlers run in this order, regardless of the order in the file. An entry that ends with a dot is
 * a prefix, as in key.NAME.
 */
static const struct setting_kind {
    const char *name;
    setting_handler *handle;
    bool needs_chip;
    void (*then)(struct compiler *c); /* runs afterwards, even if the section lacks the setting */
} kinds[] = {
    // clang-format off
    {"module", .then = declare_conditions},
    {"chip", set_chip},
    {"clk", set_line},
    {"dio", set_line},
    {"stb", set_line},
    {"dout", set_line},
    {"speed", set_speed},
    {"refresh", set_refresh},
    {"sim-rise", set_sim_rise},
    {"chain", set_chain, true},
    {"chain-from", set_chain_from, true},
    {"chain-path", set_chain_path, true},
    {"address", set_address, true},
    {"bus", set_bus, true},
    {"ack", set_ack, true, finish_lines},
    {"addressing", set_addressing, true},
    {"bias", set_bias, true},
    {"segments", set_segments, true},
    {"digits", set_digits, true, default_digits},
    {"digit.", set_digit, true},
    {"rows", set_rows, true},
    {"columns", set_columns, true},
    {"colon.", set_colon, true},
    {"indicator.", set_indicator, true},
    {"rotate", set_rotate, true, finish_display},
    {"colon-as-point", set_colon_as_point},
    {"glyph.", set_glyph, true},
    {"font.", set_font, true},
    {"font", set_default_font, true},
    {"key.", set_key, true},
    {"keys", set_keys, true},
    {"switch.", set_switch, true},
    {"encoder.", set_encoder, true},
    {"pwm.", set_pwm, true},
    {"scan", set_scan},
    {"long-press", set_long_press},
    {"repeat", set_repeat},
    {"brightness", set_brightness, true},
    {"blink-colon", set_blink_colon},
    {"scroll", set_scroll, .then = add_whole_display},
    {"region.", set_region, true},
    {"idle", set_idle, true},
    {"on-stop", set_on_stop, true},
    {"persist", set_persist},
    {"value.", set_value, true},
    {"condition.", set_condition, true},
    {"page.", set_page, true},
    {"action.", set_action, true},
    {"brightness-at", set_brightness_at, true},
    {"unsynced-clock", set_unsynced_clock},
    {"zone", set_zone},
    // clang-format on
};

static bool takes_name(const struct setting_kind *kind)
{
    return strchr(kind->name, '.');
}

/* Returns the name after the dot, "" for a kind without one, or NULL for a setting of another kind.
 */
static const char *match_kind(const struct setting_kind *kind, const struct setting *setting)
{
    const char *rest = startswith(setting->name, kind->name);

    return rest && (takes_name(kind) || !*rest) ? rest : NULL;
}

static void check_is_known(struct compiler *c, const struct setting *setting)
{
    const char *dot = strchr(setting->name, '.'), *name = dot ? dot + 1 : "NAME";
    _cleanup_free_ char *stem =
        check_alloc(strndup(setting->name, strcspn(setting->name, ".") + (dot != NULL)));
    /* Judged by spelling alone, the closest setting to "sck" would be "ack". */
    const struct line_alias *alias = line_alias_find(stem);
    struct nearest nearest = {.word = alias ? alias->setting : stem};

    for (const struct setting_kind *kind = kinds; kind < kinds + ELEMENTSOF(kinds); kind++) {
        if (match_kind(kind, setting))
            return;
        nearest_consider(&nearest, kind->name);
    }
    if (nearest.name)
        config_error(c->errors, setting->place,
                     "unknown setting '%.64s'" REMEDY "did you mean '%s%.40s'?", setting->name,
                     nearest.name, strchr(nearest.name, '.') ? name : "");
    else
        config_error(c->errors, setting->place,
                     "unknown setting '%.64s'" REMEDY "see ledpaneld.conf(5)", setting->name);
}

static void handle_setting(struct compiler *c, const struct setting_kind *kind, const char *name)
{
    const struct setting *setting = c->setting;
    struct setting *kept = &c->config->settings.settings[setting - c->section->settings];
    _cleanup_(tokens_done) struct tokens value = {0};
    struct reason why;
    int r = setting_tokenize(setting->name, setting->written, &value, &why);

    if (r == 0 && setting->is_from_module && skip_unreadable_input(c, kind->handle, &value))
        return;
    if (r == 0 && !*value.text)
        config_error(c->errors, setting->place, "'%.64s' has no value", setting->name);
    else if (r < 0 || kind->handle(c, name, &value, &why) < 0)
        config_refuse(c->errors, setting->place, setting->name, &why);

    /*
     * The value that clients see is stored after the handler has run, because the handler
     * determines which spaces belong to a text and which only align the file.
     */
    if (r == 0) {
        free(kept->value);
        kept->value = xstrdup(setting_value_of(setting->name, &value));
    }
}

static void handle_settings(struct compiler *c, const struct setting_kind *kind)
{
    FOR_EACH_SETTING (setting, c->section) {
        const char *name = match_kind(kind, setting);

        c->setting = setting;
        if (!name || !kind->handle || (takes_name(kind) && setting_is_none(setting)))
            continue;
        handle_setting(c, kind, name);
    }
}

struct panel_config *panel_config_compile(const struct section *section,
                                          struct config_errors *errors)
{
    struct panel_config *config = NEW(struct panel_config, 1);
    struct compiler c = {.section = section, .errors = errors, .config = config};
    size_t n_errors = errors->count;

    COPY_STRING(config->name, section->name);
    config->port.options.n_chips = 1;
    config->layout.path.n_rows = 1;
    config->port.refresh_ns = 5 * NSEC_PER_SEC;
    config->port.scan.interval_ns = 10 * NSEC_PER_MSEC;
    config->port.scan.slows_when_idle = true;
    config->long_press_us = 600 * USEC_PER_MSEC;
    config->repeat_us = 150 * USEC_PER_MSEC;

    section_add_all(&config->settings, section);
    FOR_EACH_SETTING (setting, section)
        check_is_known(&c, setting);
    if (!section_find(section, "chip") && !section_find(section, "module"))
        config_error(errors, section->place, "panel '%s' needs a 'module' or a 'chip'",
                     section->name);

    for (const struct setting_kind *kind = kinds; kind < kinds + ELEMENTSOF(kinds); kind++) {
        if (kind->needs_chip && !c.chip)
            continue;
        handle_settings(&c, kind);
        if (kind->then)
            kind->then(&c);
    }

    if (!c.chip || errors->count > n_errors || errors->count == CONFIG_ERRORS_MAX) {
        panel_config_free(config);
        return NULL;
    }
    config->part_scan.interval_ns = config->port.scan.interval_ns;
    config->part_scan.slows_when_idle = config->port.scan.slows_when_idle;
    /*
     * A tolerated error changes the fingerprint, so that a reload replaces the panel once the cause
     * is fixed, for example by installing tzdata-legacy.
     */
    config->fingerprint = section_hash(&config->settings) - c.has_tolerated_error;
    /* The same applies to a font file that has changed. */
    for (unsigned i = 0; i < config->layout.shape.n_loaded_fonts; i++)
        config->fingerprint = hash_bytes(config->fingerprint, &config->font_files[i]->serial,
                                         sizeof(config->font_files[i]->serial));
    return config;
}

void panel_config_free(struct panel_config *config)
{
    if (!config)
        return;
    section_done(&config->settings);
    free(config->warnings);
    free(config->layout.shape.glyphs);
    for (unsigned i = 0; i < config->layout.shape.n_loaded_fonts; i++)
        font_file_release(config->font_files[i]);
    free(config->layout.shape.loaded_fonts);
    for (unsigned i = 0; i < config->n_actions; i++)
        free(config->actions[i].argument);
    for (unsigned i = 0; i < config->n_conditions; i++) {
        for (unsigned j = 0; j < config->conditions[i].n_tests; j++)
            free(config->conditions[i].tests[j].text);
        free(config->conditions[i].tests);
    }
    for (unsigned i = 0; i < config->n_values; i++) {
        for (unsigned j = 0; j < config->values[i].n_choices; j++)
            free(config->values[i].choices[j]);
        free(config->values[i].choices);
        free(config->values[i].plain_pattern);
    }
    free(config->conditions);
    free(config->actions);
    free(config->parts);
    free(config->pages);
    free(config->regions);
    free(config->values);
    free(config);
}
