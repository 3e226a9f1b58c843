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

int panel_give_value(struct panel *panel, const char *name, const char *text, bool is_scaled,
                     uint64_t when_us, struct reason *why)
{
    struct reading reading = {.is_scaled = is_scaled};
    int index = find_value(panel, name, why);

    COPY_STRING(reading.text, text ?: "");

    int r = index < 0 || !text ? index
                               : value_check_reading(&panel->config->values[index], &reading, why);
    if (r < 0)
        return r;
    panel->values[index].reading.is_scaled = is_scaled;
    values_give(panel, (unsigned)index, text, when_us);
    panel->values[index].is_given = true;

    bool had_problem = *panel->values[index].problem.text;
    panel->values[index].problem = (struct reason){0};
    panel_update(panel, CHANGED_GIVEN | (had_problem ? CHANGED_WARNINGS : 0));
    return 0;
}

int panel_set_value(struct panel *panel, const char *name, const char *text, struct reason *why)
{
    return panel_give_value(panel, name, text, false, moment_now().boot_us, why);
}

static bool is_converted(const struct value_config *config)
{
    return config->is_number &&
           (config->format.scale != 0 || config->format.offset != 0 || config->field > 0);
}

int panel_set_scaled_value(struct panel *panel, const char *name, const char *text,
                           struct reason *why)
{
    struct number number = {.decimals = DECIMALS_AUTO};
    int index = find_value(panel, name, why);
    char plain[NUMBER_TEXT_SIZE];

    if (index < 0)
        return index;
    if (!is_converted(&panel->config->values[index])) {
        _cleanup_free_ char *line = NULL;

        /* Placeholders move the text to the value's field, if it has one. */
        for (unsigned field = 1; field < panel->config->values[index].field; field++)
            append_string(&line, " ", "-");
        append_string(&line, " ", "%s", text);
        return panel_set_value(panel, name, line, why);
    }
    if (!text_is_number(text, &number.value))
        return FAIL(why, -EINVAL, "'%.40s' is not a number", text);
    if (number_write(&number, plain) < 0)
        return FAIL(why, -ERANGE, "'%.40s' is too large", text);
    return panel_give_value(panel, name, plain, true, moment_now().boot_us, why);
}

/* Returns value * scale + offset in decimal arithmetic, or NAN if the result is too large. */
static double calculate(double value, double scale, double offset)
{
    char text[NUMBER_TEXT_SIZE];

    if (number_write(&(struct number){value, scale, offset, DECIMALS_AUTO}, text) < 0)
        return NAN;
    return strtod(text, NULL);
}

/* From a missing value, a step forward leads to the first choice, and a step back to the last. */
static int step_through_choices(struct panel *panel, unsigned index, int64_t steps,
                                struct reason *why)
{
    const struct value_config *config = &panel->config->values[index];
    const char *text = panel_value_text(panel, index);
    int64_t count = config->n_choices, from = steps > 0 ? -1 : 0;

    if (text)
        from = value_find_choice(config, text, why);
    return panel_set_value(panel, value_name(config),
                           config->choices[((from + steps) % count + count) % count], why);
}

/*
 * The range applies to the scaled result. An end of the range may have no exact unscaled number, as
 * with "scale 3 range 0 10". Once an end is reached, the value is therefore stored as its scaled
 * result.
 */
int panel_add_to_value(struct panel *panel, const char *name, double amount, struct reason *why)
{
    int index = find_value(panel, name, why);

    if (index < 0)
        return index;

    const struct value_config *config = &panel->config->values[index];
    if (config->n_choices > 0)
        return value_check_amount(config, amount, why)
                   ?: step_through_choices(panel, (unsigned)index, (int64_t)amount, why);

    const struct value *value = &panel->values[index];
    const char *before = value->has_text ? value->reading.text : "";
    bool is_scaled = value->has_text && value->reading.is_scaled;
    double scale = config->format.scale != 0 ? config->format.scale : 1;
    double offset = config->format.offset, sum = 0;

    if (*before && !text_is_number(before, &sum))
        return FAIL(why, -EINVAL, "the value '%s' is not a number, so nothing can be added to it",
                    value_name(config));
    sum = calculate(sum, 1, is_scaled ? calculate(amount, scale, 0) : amount);

    double result = is_scaled ? sum : calculate(sum, scale, offset);
    if (isnan(result))
        return FAIL(why, -ERANGE, "%g cannot be added, because the sum would be too large", amount);

    double end = MIN(MAX(result, config->low), config->high);
    if (end != result) {
        sum = end;
        is_scaled = is_converted(config);
    }

    char text[NUMBER_TEXT_SIZE] = "";
    number_write(&(struct number){sum, .decimals = DECIMALS_AUTO}, text);
    return panel_give_value(panel, name, text, is_scaled, moment_now().boot_us, why);
}
