// SPDX-License-Identifier: MIT
/*
 * Saved state is a list of records, one for each layer and control that clients have set. It is not
 * an image of the panel. Each record is brought back by making the same request that a client would
 * make, so a panel with another display simply refuses what no longer fits.
 *
 * A reload passes the records on in memory, with the bound layers. A restart reads them from a
 * file, without those, as their clients' connections are gone.
 */
#include "base/log.h"
#include "common/alloc.h"
#include "common/hash.h"
#include "panel/private.h"
#include "store/records.h"

static uint64_t hash_string(uint64_t hash, const char *string)
{
    return hash_bytes(hash, string, strlen(string) + 1);
}

/*
 * A control is saved with a basis: a hash of the settings that it overrode. If the user edits one
 * of those, the edit is the newer wish, and the control is not restored.
 */
static uint64_t brightness_basis(const struct panel_config *config)
{
    const struct setting *level = section_find(&config->settings, "brightness");
    const struct setting *schedule = section_find(&config->settings, "brightness-at");
    uint64_t hash = hash_string(HASH_START, level ? level->value : "");

    return schedule ? hash_string(hash, schedule->value) : hash;
}

static void write_number(FILE *out, const char *type, const char *name, unsigned number,
                         uint64_t basis)
{
    _cleanup_free_ char *value = xasprintf("%u", number);

    record_write_control(out, type, name, value, basis);
}

static void write_controls(FILE *out, const struct panel *panel)
{
    const struct panel_controls *controls = &panel->state.controls;
    const struct panel_config *config = panel->config;

    if (controls->brightness != config->brightness)
        write_number(out, "brightness", "", controls->brightness, brightness_basis(config));
    if (panel->power.client_off)
        write_number(out, "enabled", "", false, 0);
    if (panel->power.entry_began)
        write_number(out, "schedule", panel->power.client_on ? "on" : "", panel->power.entry_began,
                     brightness_basis(config));
    for (unsigned i = 0; i < config->n_indicators; i++)
        if (controls->indicators[i] != INDICATOR_AUTO)
            record_write_control(out, "indicator", config->indicators[i].name,
                                 indicator_state_names[controls->indicators[i]],
                                 config->indicators[i].source_hash);
    FOR_EACH_BIT (pin, config->port.options.used.pins[PIN_PWM])
        write_number(out, "pwm", config->pwms[pin], controls->pwms[pin], 0);
}

static void write_values_and_conditions(FILE *out, const struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++) {
        const struct value *value = &panel->values[i];

        if (value->is_given)
            record_write_control(out, value->result == 0 ? "value" : "unset",
                                 value_name(&panel->config->values[i]), value->reading.text,
                                 value->asked_us);
    }
    for (unsigned i = 0; i < panel->config->n_conditions; i++) {
        const struct condition *condition = &panel->conditions[i];
        _cleanup_free_ char *flags =
            xasprintf("%s,%s,%s", panel->state.conditions & BIT(i) ? "on" : "",
                      condition->n_owed % 2 ? "owed" : "", condition->is_sent_away ? "away" : "");

        record_write_control(out, "condition", panel->config->conditions[i].name, flags, 0);
    }
}

static void write_layers(FILE *out, const struct layers *layers, bool with_clients)
{
    _cleanup_free_ const struct layer **kept = NEW(const struct layer *, layers->count);
    size_t n_kept = 0;

    LIST_FOR_EACH (layer, layers->top)
        if ((with_clients || !layer->bound) && !streq(layer->name, WHILE_LAYER))
            kept[n_kept++] = layer;
    /* The lowest comes first, so that showing them in turn stacks them as they were. */
    while (n_kept > 0) {
        struct layer layer = *kept[--n_kept];

        if (!with_clients)
            *layer.client = '\0';
        record_write_layer(out, &layer);
    }
    for (unsigned i = 0; i < layers->n_ended; i++)
        record_write_control(out, "ended", layers->ended_ids[i], "", 0);
}

char *panel_snapshot(const struct panel *panel, bool with_clients)
{
    char *records;
    size_t size;
    FILE *out = must_have(open_memstream(&records, &size));

    write_controls(out, panel);
    write_values_and_conditions(out, panel);
    write_layers(out, &panel->state.controls.layers, with_clients);
    fclose(out);
    return records;
}

static bool restore_layer(struct panel *panel, const char *line)
{
    _cleanup_free_ uint32_t *masks = NEW(uint32_t, MASKS_MAX);
    struct layer layer;
    struct reason why;

    if (!record_read_layer(line, &layer, masks))
        return false;
    /*
     * A clock that fitted when it was set may be too long at this hour. It scrolls then, and is not
     * dropped.
     */
    if (layer.content.kind == CONTENT_CLOCK && layer.content.overflow == OVERFLOW_ERROR)
        layer.content.overflow = OVERFLOW_SCROLL;
    if (panel_show(panel, &layer, &why) < 0)
        log_info("Panel %s drops the layer %s: %s", panel->config->name, layer.name, why.text);
    return true;
}

static bool rests_on(const struct saved_control *control, uint64_t basis)
{
    return control->basis == 0 || control->basis == basis;
}

/* A control that the panel no longer has is refused by the request, and so left out. */
static bool restore_control(struct panel *panel, const char *line)
{
    const struct panel_config *config = panel->config;
    struct saved_control control;
    struct reason unused, why;
    unsigned number;

    if (!record_read_control(line, &control))
        return false;
    if (record_is(line, "ended"))
        layers_note_ended(&panel->state.controls.layers, control.name);
    if (record_is(line, "unset"))
        panel_give_value(panel, control.name, NULL, control.basis, &unused);
    if (record_is(line, "value") &&
        panel_give_value(panel, control.name, control.value, control.basis, &why) < 0)
        log_info("Panel %s drops the value %s: %s", config->name, control.name, why.text);
    for (unsigned i = 0; i < config->n_conditions && record_is(line, "condition"); i++) {
        if (!streq(config->conditions[i].name, control.name) || config->conditions[i].is_disabled)
            continue;
        panel->state.conditions |= startswith(control.value, "on") ? BIT(i) : 0;
        panel->conditions[i].n_owed = strstr(control.value, "owed") != NULL;
        panel->conditions[i].is_sent_away = strstr(control.value, "away");
    }
    if (record_is(line, "indicator")) {
        int index = PANEL_FIND(panel, "indicator", control.name, config->indicators, &unused);

        if (index >= 0 && rests_on(&control, config->indicators[index].source_hash))
            panel_set_indicator(panel, control.name, control.value, &unused);
    }

    if (parse_unsigned(control.value, UINT32_MAX, &number) < 0)
        return true;
    if (record_is(line, "brightness") && rests_on(&control, brightness_basis(config)))
        panel_set_brightness(panel, number, &unused);
    if (record_is(line, "enabled"))
        panel_set_enabled(panel, number);
    if (record_is(line, "schedule") && rests_on(&control, brightness_basis(config))) {
        panel->power.entry_began = number;
        panel->power.client_on = streq(control.name, "on");
    }
    if (record_is(line, "pwm"))
        panel_set_pwm(panel, control.name, number, &unused);
    return true;
}

void panel_restore(struct panel *panel, char *records)
{
    unsigned n_damaged = 0;

    panel->is_paused = true;
    for (char *line; (line = strsep(&records, "\n"));)
        if (*line && (!record_verify(line) ||
                      !(record_is(line, "layer") ? restore_layer : restore_control)(panel, line)))
            n_damaged++;
    panel->is_paused = false;

    if (n_damaged > 0)
        log_warning("Skipping part of the saved state of panel %s: it is damaged in %u line%s",
                    panel->config->name, n_damaged, n_damaged == 1 ? "" : "s");
    throttle_request(&panel->save);
}
