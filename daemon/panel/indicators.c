// SPDX-License-Identifier: MIT
/* Computes which indicators are lit. */
#include "panel/private.h"
#include "sources/sources.h"

static bool follows_source(const struct panel *panel, unsigned index)
{
    return panel->state.controls.indicators[index] == INDICATOR_AUTO;
}

uint32_t indicators_values(const struct panel *panel)
{
    uint32_t values = 0;

    for (unsigned i = 0; i < panel->config->n_indicators; i++)
        if (follows_source(panel, i) && panel->config->indicators[i].source == SOURCE_VALUE &&
            (panel->state.controls.enabled || panel->config->part_indicators & BIT(i)))
            values |= BIT(panel->config->indicators[i].value);
    return values;
}

unsigned indicators_refresh_devices(struct panel *panel)
{
    uint32_t was_lit = panel->sources_lit, was_missing = panel->links_missing;

    panel->sources_lit = panel->links_missing = 0;
    for (unsigned i = 0; i < panel->config->n_indicators; i++) {
        const struct indicator_config *indicator = &panel->config->indicators[i];

        if ((indicator->source == SOURCE_LINK && link_has_carrier(indicator->pattern)) ||
            (indicator->source == SOURCE_BLOCK && block_device_is_present(indicator->pattern)) ||
            (indicator->source == SOURCE_SD_CARD && sd_card_is_present()))
            panel->sources_lit |= BIT(i);
        else if (follows_links(panel->config, indicator) && !link_exists(indicator->pattern))
            panel->links_missing |= BIT(i);
    }
    return (panel->sources_lit != was_lit ? CHANGED_FRAME : 0) |
           (panel->links_missing != was_missing ? CHANGED_WARNINGS : 0);
}

static bool is_afternoon(struct moment now, uint64_t *next_us)
{
    char hour[CLOCK_TEXT_SIZE];

    *next_us = MIN(*next_us, clock_format_at("%H", now, hour));
    return now.unsynced != UNSYNCED_DASHES && strcmp(hour, "12") >= 0;
}

static bool source_is_lit(const struct panel *panel, unsigned index, struct moment now,
                          uint64_t *next_us)
{
    const struct indicator_config *indicator = &panel->config->indicators[index];

    switch (indicator->source) {
    case SOURCE_ON:
        return true;
    case SOURCE_BLINK:
        return blink_is_lit(now, next_us);
    case SOURCE_PM:
        return is_afternoon(now, next_us);
    case SOURCE_VALUE:
        return *(panel_value_text(panel, indicator->value) ?: "");
    case SOURCE_CONDITION:
        return panel->state.conditions & BIT(indicator->condition);
    case SOURCE_NONE:
    case SOURCE_SD_CARD:
    case SOURCE_LINK:
    case SOURCE_BLOCK:
        break;
    }
    return panel->sources_lit & BIT(index);
}

uint32_t indicators_lit(const struct panel *panel, struct moment now, uint64_t *next_us)
{
    uint32_t lit = 0;

    for (unsigned i = 0; i < panel->config->n_indicators; i++) {
        enum indicator_state state = panel->state.controls.indicators[i];

        if (state == INDICATOR_ON || (state == INDICATOR_BLINK && blink_is_lit(now, next_us)) ||
            (follows_source(panel, i) && source_is_lit(panel, i, now, next_us)))
            lit |= BIT(i);
    }
    return lit;
}

unsigned indicators_note_steady(struct panel *panel, uint32_t lit)
{
    uint32_t before = panel->steadily_lit;

    for (unsigned i = 0; i < panel->config->n_indicators; i++)
        if (follows_source(panel, i) ? panel->config->indicators[i].source == SOURCE_BLINK
                                     : panel->state.controls.indicators[i] == INDICATOR_BLINK)
            lit &= ~BIT(i);
    panel->steadily_lit = lit;
    return lit != before ? CHANGED_FRAME : 0;
}
