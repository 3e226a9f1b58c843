// SPDX-License-Identifier: MIT
/*
 * Saved state is a list of records, one for each layer and control that clients have set. It is not
 * an image of the panel. Each record is restored by making the same request that a client would
 * make, so a panel with a different display simply rejects what is no longer valid.
 *
 * A reload passes the records on in memory, including the bound layers. A restart reads them from a
 * file, without the bound layers, because their clients' connections are gone. Only the values and
 * the brightness survive a reboot, and without any time on a clock that starts at the boot.
 */
#include "common/alloc.h"
#include "common/hash.h"
#include "common/log.h"
#include "panel/private.h"
#include "store/records.h"

struct snapshot {
    bool with_clients, is_for_reboot;
    FILE *out;
    const char *type; /* of the records that are being written */
};

static void add_record(struct snapshot *to, const char *name, const char *value, uint64_t basis)
{
    record_write_control(to->out, to->type, name, value, basis);
}

static void add_number(struct snapshot *to, const char *name, unsigned number, uint64_t basis)
{
    _cleanup_free_ char *value = xasprintf("%u", number);

    add_record(to, name, value, basis);
}

static bool read_number(const struct saved_control *record, unsigned *ret)
{
    return parse_unsigned(record->value, UINT32_MAX, ret) == 0;
}

/*
 * A control is saved with a hash of the settings that it overrode. If the user edits one of those
 * settings, the edit takes precedence, and the control is not restored.
 */
static bool has_same_settings(const struct saved_control *record, uint64_t hash)
{
    return record->settings_hash == 0 || record->settings_hash == hash;
}

static uint64_t hash_brightness_settings(const struct panel_config *config)
{
    const struct setting *level = section_find(&config->settings, "brightness");
    const struct setting *schedule = section_find(&config->settings, "brightness-at");
    uint64_t hash = hash_string(HASH_START, level ? level->value : "");

    return schedule ? hash_string(hash, schedule->value) : hash;
}

/* The schedule sets its level again after a boot, so that is not worth a write to the disk. */
static bool leaves_level_to_schedule(const struct snapshot *to, const struct panel *panel)
{
    return to->is_for_reboot && panel->power.has_scheduled_level;
}

static void save_brightness(struct snapshot *to, const struct panel *panel)
{
    /* Even the default level is a record if it may have to override a persistent one. */
    bool is_needed = panel->state.controls.brightness != panel->config->brightness ||
                     (panel->config->persists && !to->is_for_reboot);

    if (is_needed && !leaves_level_to_schedule(to, panel))
        add_number(to, panel->power.has_scheduled_level ? "scheduled" : "",
                   panel->state.controls.brightness, hash_brightness_settings(panel->config));
}

static void restore_brightness(struct panel *panel, const struct saved_control *record)
{
    struct reason unused;
    unsigned level;

    if (read_number(record, &level) &&
        has_same_settings(record, hash_brightness_settings(panel->config)) &&
        panel_set_brightness(panel, level, &unused) == 0)
        panel->power.has_scheduled_level = streq(record->name, "scheduled");
}

static void save_enabled(struct snapshot *to, const struct panel *panel)
{
    if (panel->power.client_off)
        add_number(to, "", false, 0);
}

static void restore_enabled(struct panel *panel, const struct saved_control *record)
{
    unsigned enabled;

    if (read_number(record, &enabled))
        panel_set_enabled(panel, enabled);
}

static void save_schedule(struct snapshot *to, const struct panel *panel)
{
    if (panel->power.entry_began && !leaves_level_to_schedule(to, panel))
        add_number(to, panel->power.client_on && !to->is_for_reboot ? "on" : "",
                   panel->power.entry_began, hash_brightness_settings(panel->config));
}

static void restore_schedule(struct panel *panel, const struct saved_control *record)
{
    if (has_same_settings(record, hash_brightness_settings(panel->config)) &&
        read_number(record, &panel->power.entry_began))
        panel->power.client_on = streq(record->name, "on");
}

static void save_indicators(struct snapshot *to, const struct panel *panel)
{
    const struct indicator_config *indicators = panel->config->indicators;
    const enum indicator_state *states = panel->state.controls.indicators;

    for (unsigned i = 0; i < panel->config->n_indicators; i++)
        if (states[i] != INDICATOR_AUTO && !*panel->bound.indicator_clients[i])
            add_record(to, indicators[i].name, indicator_state_names[states[i]],
                       indicators[i].source_hash);
}

static void restore_indicator(struct panel *panel, const struct saved_control *record)
{
    struct reason unused;
    int index = CONFIG_FIND(panel->config, "indicator", record->name, indicators, &unused);

    if (index >= 0 && has_same_settings(record, panel->config->indicators[index].source_hash))
        panel_set_indicator(panel, record->name, record->value, &unused);
}

static void save_pwms(struct snapshot *to, const struct panel *panel)
{
    FOR_EACH_BIT (pin, panel->config->port.options.used.pins[PIN_PWM])
        add_number(to, panel->config->pwms[pin], panel->state.controls.pwms[pin], 0);
}

static void restore_pwm(struct panel *panel, const struct saved_control *record)
{
    struct reason unused;
    unsigned value;

    if (read_number(record, &value))
        panel_set_pwm(panel, record->name, value, &unused);
}

static double scale_of(const struct value_config *config)
{
    return config->format.scale != 0 ? config->format.scale : 1;
}

/* This writes the records of the types "scaled" and "unset" too. */
static void save_values(struct snapshot *to, const struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++) {
        const struct value *value = &panel->values[i];
        const struct value_config *config = &panel->config->values[i];
        _cleanup_free_ char *text = value->reading.is_scaled
                                        ? xasprintf("%s %.17g %.17g", value->reading.text,
                                                    scale_of(config), config->format.offset)
                                        : xstrdup(value->reading.text);

        to->type = value->reading.is_scaled ? "scaled" : "value";
        if (value->result != 0)
            to->type = "unset";
        if (value->is_given && !(to->is_for_reboot && config->max_age_us))
            add_record(to, value_name(config), text, to->is_for_reboot ? 0 : value->asked_us);
    }
}

static void give_value(struct panel *panel, const struct saved_control *record, bool is_scaled)
{
    int index = config_find_value(panel->config, record->name);
    struct reason why;

    /* A value from before the boot has no known age, so it would never expire. */
    if (index >= 0 && panel->config->values[index].max_age_us && record->given_us == 0)
        return;

    int r = panel_give_value(panel, record->name, record->value, is_scaled, record->given_us, &why);
    bool is_lost = r < 0 && r != -ENOENT && panel->config->persists;

    /* With `persist`, the same value is restored twice: from the disk, and from the saved state. */
    if (r < 0 && !(is_lost && *panel->values[index].problem.text))
        log_at(is_lost ? LOG_WARNING : LOG_INFO, "Panel %s discards the value %s: %s",
               panel->config->name, record->name, why.text);
    if (is_lost)
        reason_set(&panel->values[index].problem,
                   "the stored value was replaced by the default, because %.200s" REMEDY
                   "set the value again",
                   why.text);
}

static void restore_value(struct panel *panel, const struct saved_control *record)
{
    give_value(panel, record, false);
}

/*
 * The record has the result, the scale and the offset. If the scale or the offset was edited, the
 * new one applies to the raw number.
 */
static void restore_scaled(struct panel *panel, const struct saved_control *record)
{
    int index = config_find_value(panel->config, record->name);
    struct saved_control copy = *record;
    char *next;
    double result = strtod(record->value, &next), scale = strtod(next, &next);
    double offset = strtod(next, NULL);
    bool is_edited = index >= 0 && scale != 0 &&
                     (scale != scale_of(&panel->config->values[index]) ||
                      offset != panel->config->values[index].format.offset);

    *strchrnul(copy.value, ' ') = '\0';
    if (is_edited)
        number_write(&(struct number){(result - offset) / scale, .decimals = DECIMALS_AUTO},
                     copy.value);
    give_value(panel, &copy, !is_edited);
}

static void restore_unset(struct panel *panel, const struct saved_control *record)
{
    struct reason unused;

    panel_give_value(panel, record->name, NULL, false, record->given_us, &unused);
}

static void save_acted(struct snapshot *to, const struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++)
        if (panel->values[i].acted_hash)
            add_record(to, value_name(&panel->config->values[i]), "", panel->values[i].acted_hash);
}

static void restore_acted(struct panel *panel, const struct saved_control *record)
{
    int index = config_find_value(panel->config, record->name);

    if (index >= 0 && panel->config->values[index].action_hash)
        panel->values[index].acted_hash = record->text_hash;
}

/* The value has three comma-separated fields, each of which is a word or empty. */
static void save_conditions(struct snapshot *to, const struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_conditions; i++) {
        const struct condition *condition = &panel->conditions[i];
        _cleanup_free_ char *flags = xasprintf(
            "%s,%s,%s", panel->state.conditions & BIT(i) ? "on" : "",
            condition->n_pending % 2 ? "owed" : "", condition->is_dismissed ? "away" : "");

        /* An edit stays visible to the next panel until the new tests have been evaluated. */
        add_record(to, panel->config->conditions[i].name, flags,
                   panel->config->conditions[i].tests_hash ^
                       (condition->is_edited ? UINT64_MAX : 0));
    }
}

static bool take_flag(char **flags, const char *word)
{
    return streq(strsep(flags, ",") ?: "", word);
}

static void restore_condition(struct panel *panel, const struct saved_control *record)
{
    const struct panel_config *config = panel->config;
    _cleanup_free_ char *copy = xstrdup(record->value);
    char *flags = copy;
    struct reason unused;
    int index = config_find_name(panel->config, "condition", record->name, config->conditions,
                                 config->n_conditions, sizeof(*config->conditions), &unused);

    if (index < 0 || config->conditions[index].is_disabled)
        return;
    panel->state.conditions |= take_flag(&flags, "on") ? BIT(index) : 0;
    panel->conditions[index].n_pending = take_flag(&flags, "owed");
    panel->conditions[index].is_edited =
        !has_same_settings(record, config->conditions[index].tests_hash);
    panel->conditions[index].is_dismissed =
        take_flag(&flags, "away") && !panel->conditions[index].is_edited;
}

static void save_layers(struct snapshot *to, const struct panel *panel)
{
    const struct layers *layers = &panel->state.controls.layers;
    _cleanup_free_ const struct layer **kept = NEW(const struct layer *, layers->count);
    size_t n_kept = 0;

    LIST_FOR_EACH (layer, layers->top)
        if (to->with_clients || !layer->bound)
            kept[n_kept++] = layer;
    /* The lowest layer comes first, so that showing them in order restores the stack. */
    while (n_kept > 0) {
        struct layer layer = *kept[--n_kept];

        /* At a reload the masks stay in the record, because saving to files may be disabled. */
        if (to->with_clients)
            layer.frames_hash = 0;
        else
            *layer.client = '\0';
        record_write_layer(to->out, &layer);
    }
}

static bool restore_layer(struct panel *panel, const char *line)
{
    /* This is not zeroed, so that only the pages that a layer needs take up memory. */
    _cleanup_free_ uint32_t *masks = check_alloc(malloc(MASKS_MAX * sizeof(*masks)));
    struct layer layer;
    struct reason why;

    if (!record_read_layer(line, panel->config->name, &layer, masks))
        return false;
    if (streq(layer_role(layer.name), WHILE_LAYER)) {
        pages_restore_while_layer(panel, &layer);
        return true;
    }
    /*
     * A clock that fitted when it was set may be too long at the current time. It then scrolls
     * instead of being dropped.
     */
    if (layer.content.kind == CONTENT_CLOCK && layer.content.overflow == OVERFLOW_ERROR)
        layer.content.overflow = OVERFLOW_SCROLL;
    layer.is_restored = true;
    if ((*layer_role(layer.name) == '(' ? panel_put_layer : panel_show)(panel, &layer, &why) < 0)
        log_info("Panel %s discards the layer %s: %s", panel->config->name, layer.name, why.text);
    return true;
}

static void save_ended(struct snapshot *to, const struct panel *panel)
{
    for (unsigned i = 0; i < panel->state.controls.layers.n_ended; i++)
        add_record(to, panel->state.controls.layers.ended_ids[i], "", 0);
}

static void restore_ended(struct panel *panel, const struct saved_control *record)
{
    layers_note_ended(&panel->state.controls.layers, record->name);
}

/* Records are written, and therefore restored, in this order. */
static const struct record_type {
    const char *name;
    void (*save)(struct snapshot *to, const struct panel *panel);
    void (*restore)(struct panel *panel, const struct saved_control *record);
    /* For a type with fields of its own. Returns false if the line is damaged. */
    bool (*restore_line)(struct panel *panel, const char *line);
    bool survives_reboot;
} record_types[] = {
    {"brightness", save_brightness, restore_brightness, .survives_reboot = true},
    {"enabled", save_enabled, restore_enabled},
    {"schedule", save_schedule, restore_schedule, .survives_reboot = true},
    {"indicator", save_indicators, restore_indicator},
    {"pwm", save_pwms, restore_pwm},
    {"value", save_values, restore_value, .survives_reboot = true},
    {"scaled", NULL, restore_scaled},
    {"unset", NULL, restore_unset},
    {"acted", save_acted, restore_acted},
    {"condition", save_conditions, restore_condition},
    {"layer", save_layers, .restore_line = restore_layer},
    {"ended", save_ended, restore_ended},
};

static char *write_records(const struct panel *panel, struct snapshot snapshot)
{
    char *records;
    size_t size;

    snapshot.out = check_alloc(open_memstream(&records, &size));
    for (size_t i = 0; i < ELEMENTSOF(record_types); i++) {
        snapshot.type = record_types[i].name;
        if (record_types[i].save && (record_types[i].survives_reboot || !snapshot.is_for_reboot))
            record_types[i].save(&snapshot, panel);
    }
    fclose(snapshot.out);
    return records;
}

char *panel_snapshot(const struct panel *panel, bool with_clients)
{
    return write_records(panel, (struct snapshot){.with_clients = with_clients});
}

char *panel_snapshot_for_reboot(const struct panel *panel)
{
    return write_records(panel, (struct snapshot){.is_for_reboot = true});
}

/* Returns false if the line is damaged. A record of an unknown type is skipped. */
static bool restore_record(struct panel *panel, char *line)
{
    const struct record_type *type = record_types, *end = type + ELEMENTSOF(record_types);
    struct saved_control record;

    if (!record_verify(line))
        return false;
    while (type < end && !record_is(line, type->name))
        type++;
    if (type == end)
        return true;
    if (type->restore_line)
        return type->restore_line(panel, line);
    if (!record_read_control(line, &record))
        return false;
    type->restore(panel, &record);
    return true;
}

void panel_restore(struct panel *panel, char *records)
{
    unsigned n_damaged = 0;

    panel->is_paused = true;
    for (char *line; (line = strsep(&records, "\n"));)
        n_damaged += *line && !restore_record(panel, line);
    panel->is_paused = false;

    if (n_damaged > 0)
        log_warning("Skipping part of the saved state of panel %s: %u damaged line%s",
                    panel->config->name, n_damaged, n_damaged == 1 ? "" : "s");
    throttle_request(&panel->save);
}
