// SPDX-License-Identifier: MIT
/* Requests for the values that clients and actions give to a panel. */
#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "panel/private.h"

static int find_value(const struct panel *panel, const char *name, struct reason *why)
{
    const struct panel_config *config = panel->config;
    struct nearest nearest = {.word = name};
    int index = config_find_value(config, name);

    if (index >= 0 && config->values[index].reader == &reader_client)
        return index;
    for (unsigned i = 0; i < config->n_values; i++)
        if (config->values[i].reader == &reader_client)
            nearest_consider(&nearest, value_name(&config->values[i]));
    return FAIL(why, -ENOENT,
                "panel '%s' has no value '%.40s' that a client can set%s" REMEDY
                "define it with 'value.NAME = client' in the configuration",
                config->name, name, nearest_hint(&nearest, ""));
}

int panel_give_value(struct panel *panel, const char *name, const char *text, uint64_t when_us,
                     struct reason *why)
{
    int index = find_value(panel, name, why);
    int r = index < 0 || !text ? index : value_check_text(&panel->config->values[index], text, why);

    if (r < 0)
        return r;
    values_give(panel, (unsigned)index, text, when_us);
    panel->values[index].is_given = true;
    panel_update(panel, CHANGED_GIVEN);
    return 0;
}

int panel_set_value(struct panel *panel, const char *name, const char *text, struct reason *why)
{
    return panel_give_value(panel, name, text, moment_now().boot_us, why);
}

int panel_add_to_value(struct panel *panel, const char *name, double amount, struct reason *why)
{
    struct number sum = {.offset = amount, .decimals = DECIMALS_AUTO};
    char text[NUMBER_TEXT_SIZE];
    int index = find_value(panel, name, why);

    if (index < 0)
        return index;

    const struct value_config *config = &panel->config->values[index];
    const char *before =
        panel_value_text(panel, (unsigned)index) ? panel->values[index].reading.text : "";
    if (*before && !text_is_number(before, &sum.value))
        return FAIL(why, -EINVAL, "the value '%s' is no number, so nothing can be added to it",
                    value_name(config));
    if (number_write(&sum, text) < 0)
        return FAIL(why, -ERANGE, "%g cannot be added, as the sum would be too large", amount);

    /* The range is that of the result, so its ends are taken back through the offset and scale. */
    double scale = config->format.scale != 0 ? config->format.scale : 1;
    double result = strtod(text, NULL) * scale + config->format.offset;
    double end = MIN(MAX(result, config->low), config->high);
    if (end != result)
        number_write(
            &(struct number){(end - config->format.offset) / scale, .decimals = DECIMALS_AUTO},
            text);
    return panel_set_value(panel, name, text, why);
}
