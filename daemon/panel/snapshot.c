// SPDX-License-Identifier: MIT
/* What clients have set, as records. A reload and a restart both bring it back through here. */
#include "base/log.h"
#include "common/alloc.h"
#include "common/hash.h"
#include "panel/private.h"
#include "store/records.h"

static uint64_t hash_string(uint64_t hash, const char *string)
{
    return hash_bytes(hash, string, strlen(string) + 1);
}

/* A client's setting gives way once the configuration that it overrode is no longer the same. */
static uint64_t brightness_basis(const struct panel_config *config)
{
    const struct entry *level = section_find(&config->settings, "brightness");
    const struct entry *schedule = section_find(&config->settings, "brightness-at");
    uint64_t hash = hash_string(HASH_START, level ? level->value : "");

    return schedule ? hash_string(hash, schedule->value) : hash;
}

static void write_number(FILE *out, const char *type, const char *name, unsigned number,
                         uint64_t basis)
{
    _cleanup_free_ char *value = xasprintf("%u", number);

    record_write_setting(out, type, name, value, basis);
}

static void write_settings(FILE *out, const struct panel *panel)
{
    const struct panel_settings *settings = &panel->state.settings;
    const struct panel_config *config = panel->config;

    if (settings->brightness != config->brightness)
        write_number(out, "brightness", "", settings->brightness, brightness_basis(config));
    if (panel->power.client_off)
        write_number(out, "enabled", "", false, 0);
    if (panel->power.entry_began)
        write_number(out, "schedule", panel->power.client_on ? "on" : "", panel->power.entry_began,
                     brightness_basis(config));
    for (unsigned i = 0; i < config->n_indicators; i++)
        if (settings->indicators[i] != INDICATOR_AUTO)
            record_write_setting(out, "indicator", config->indicators[i].name,
                                 indicator_state_names[settings->indicators[i]],
                                 config->indicators[i].source_hash);
    FOR_EACH_BIT (pin, config->port.options.used.pins[PIN_PWM])
        write_number(out, "pwm", config->pwms[pin], settings->pwms[pin], 0);
}

static void write_layers(FILE *out, const struct layers *layers, bool with_clients)
{
    const struct layer *kept[LAYERS_PER_PANEL_MAX];
    size_t n_kept = 0;

    LIST_FOR_EACH (layer, layers->top)
        if (with_clients || !layer->bound)
            kept[n_kept++] = layer;
    /* The lowest comes first, so that showing them in turn stacks them as they were. */
    while (n_kept > 0) {
        struct layer layer = *kept[--n_kept];

        if (!with_clients)
            *layer.client = '\0';
        record_write_layer(out, &layer);
    }
    for (unsigned i = 0; i < layers->n_ended; i++)
        record_write_setting(out, "ended", layers->ended_ids[i], "", 0);
}

char *panel_snapshot(const struct panel *panel, bool with_clients)
{
    char *records;
    size_t size;
    FILE *out = must_have(open_memstream(&records, &size));

    write_settings(out, panel);
    write_layers(out, &panel->state.settings.layers, with_clients);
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
    /* A clock that fitted when it was set may not fit at this hour, and is no less valid. */
    if (layer.content.kind == CONTENT_CLOCK && layer.content.overflow == OVERFLOW_ERROR)
        layer.content.overflow = OVERFLOW_SCROLL;
    if (panel_show(panel, &layer, &why) < 0)
        log_info("Panel %s drops the layer %s: %s", panel->config->name, layer.name, why.text);
    return true;
}

static bool rests_on(const struct saved_setting *setting, uint64_t basis)
{
    return setting->basis == 0 || setting->basis == basis;
}

/* A setting that the panel no longer has is refused by the request, and so left out. */
static bool restore_setting(struct panel *panel, const char *line)
{
    const struct panel_config *config = panel->config;
    struct saved_setting setting;
    struct reason unused;
    unsigned number;

    if (!record_read_setting(line, &setting))
        return false;
    if (record_is(line, "ended"))
        layers_note_ended(&panel->state.settings.layers, setting.name);
    if (record_is(line, "indicator")) {
        int index = PANEL_FIND(panel, "indicator", setting.name, config->indicators, &unused);

        if (index >= 0 && rests_on(&setting, config->indicators[index].source_hash))
            panel_set_indicator(panel, setting.name, setting.value, &unused);
    }

    if (parse_unsigned(setting.value, UINT32_MAX, &number) < 0)
        return true;
    if (record_is(line, "brightness") && rests_on(&setting, brightness_basis(config)))
        panel_set_brightness(panel, number, &unused);
    if (record_is(line, "enabled"))
        panel_set_enabled(panel, number);
    if (record_is(line, "schedule") && rests_on(&setting, brightness_basis(config))) {
        panel->power.entry_began = number;
        panel->power.client_on = streq(setting.name, "on");
    }
    if (record_is(line, "pwm"))
        panel_set_pwm(panel, setting.name, number, &unused);
    return true;
}

void panel_restore(struct panel *panel, char *records)
{
    unsigned n_damaged = 0;

    panel->is_restoring = true;
    for (char *line; (line = strsep(&records, "\n"));)
        if (*line && (!record_verify(line) ||
                      !(record_is(line, "layer") ? restore_layer : restore_setting)(panel, line)))
            n_damaged++;
    panel->is_restoring = false;

    if (n_damaged > 0)
        log_warning("Skipping part of the saved state of panel %s: it is damaged in %u line%s",
                    panel->config->name, n_damaged, n_damaged == 1 ? "" : "s");
    throttle_request(&panel->save);
}
