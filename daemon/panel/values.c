// SPDX-License-Identifier: MIT
/*
 * Keeps the wanted values up to date, without ever waiting for one. A reader that may block runs as
 * a job in a thread, and its result is collected at a later update. The old text shows until then.
 * A value that nobody wants is not read, and its text lapses when the next reading would be due.
 */
#include <math.h>

#include "base/log.h"
#include "common/utf8.h"
#include "panel/private.h"

/* A DS18B20 takes 750 ms, and several on one wire take turns. */
#define HUNG_US (3 * USEC_PER_SEC)
#define RETRY_US (5 * USEC_PER_SEC)

static int convert_number(const struct value_config *config, struct reading *reading)
{
    struct number number = config->format;
    char text[NUMBER_TEXT_SIZE];
    int decimals;

    if (parse_decimal(reading->text, &number.value, &decimals) < 0 || !isfinite(number.value))
        return FAIL(&reading->why, -EINVAL, "'%.40s' is not a number", reading->text);

    /*
     * The scale is applied in decimal. In binary, 600 times 0.1 could come out just above a limit
     * of 60.
     */
    struct number exact = {number.value, number.scale, DECIMALS_AUTO, false, ""};
    if (number_write(&exact, text) < 0)
        return FAIL(&reading->why, -ERANGE, "'%.40s' is too large", reading->text);
    if (strtod(text, NULL) < config->low || strtod(text, NULL) > config->high)
        return FAIL(&reading->why, -ERANGE, "%s is outside the range from %g to %g", text,
                    config->low, config->high);

    if (number.decimals == DECIMALS_AUTO && number.scale == 0)
        number.decimals = MAX(decimals, 0);
    return number_write(&number, reading->text);
}

static unsigned set_problem(struct panel *panel, unsigned index, const struct reason *problem)
{
    struct value *value = &panel->values[index];
    bool is_new = !streq(value->problem.text, problem->text);

    /* A sensor that fails in a new way at each reading must not fill the log. */
    if (*problem->text && !*value->problem.text)
        log_info("Panel %s has no %s: %s", panel->config->name,
                 panel->config->values[index].setting, problem->text);
    value->problem = *problem;
    return is_new ? CHANGED_WARNINGS : 0;
}

/* Works out the value's text from its reading, and when the next reading is due. */
static int use_reading(const struct value_config *config, struct value *value, struct reason *why)
{
    uint64_t every_us = value->reading.again_us ?: config->every_us;
    struct reading converted = value->reading;
    int r = value->result == 0 && config->is_number ? convert_number(config, &converted)
                                                    : value->result;

    COPY_STRING(value->text, utf8_make_printable(converted.text));
    value->has_text = r == 0;
    value->due_us =
        every_us == NEVER ? NEVER : value->asked_us + (r < 0 ? MIN(every_us, RETRY_US) : every_us);
    *why = r < 0 ? converted.why : (struct reason){0};
    return r;
}

static unsigned take_reading(struct panel *panel, unsigned index, int result)
{
    struct reason why;

    panel->values[index].result = result;
    if (use_reading(&panel->config->values[index], &panel->values[index], &why) == -EAGAIN)
        return 0;
    return set_problem(panel, index, &why);
}

static unsigned start_reading(struct panel *panel, unsigned index, uint64_t now)
{
    const struct value_config *config = &panel->config->values[index];
    struct value *value = &panel->values[index];

    value->asked_us = now;
    value->reading.again_us = 0;
    COPY_STRING(value->reading.pattern, config->pattern);
    COPY_STRING(value->reading.expected, config->expected);
    if (!config->reader->may_block)
        return take_reading(panel, index, config->reader->read(&value->reading));
    value->job = job_start(config->reader, &value->reading, panel->redraw.callback, panel);
    return value->job ? 0 : take_reading(panel, index, -ENOMEM);
}

unsigned values_update(struct panel *panel, uint32_t wanted, uint64_t now, uint64_t *next_us)
{
    unsigned changes = 0;

    for (unsigned i = 0; i < panel->config->n_values; i++) {
        struct value *value = &panel->values[i];
        int result;

        if (value->job && job_collect(value->job, &value->reading, &result)) {
            job_free(TAKE_PTR(value->job));
            changes |= take_reading(panel, i, result);
        }
        /* While it is wanted, the old text shows until the new one is in. */
        if (!value->is_wanted && now >= value->due_us)
            value->has_text = false;
        value->is_wanted = wanted & BIT(i);
        if (!value->is_wanted)
            continue;

        if (!value->job && now >= value->due_us)
            changes |= start_reading(panel, i, now);
        if (value->job && now >= value->asked_us + HUNG_US) {
            value->has_text = false;
            changes |= set_problem(panel, i,
                                   &(struct reason){.text = "reading it has taken more than 3 s"});
        } else {
            *next_us = MIN(*next_us, value->job ? value->asked_us + HUNG_US : value->due_us);
        }
    }
    return changes;
}

void values_expire(struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++)
        if (panel->config->values[i].every_us == NEVER)
            panel->values[i].due_us = 0;
}

static bool has_same_source(const struct value_config *a, const struct value_config *b)
{
    return a->reader == b->reader && streq(a->pattern, b->pattern) &&
           streq(a->expected, b->expected);
}

/* The ancestor's last reading shows in the new format, so that no value blinks at a reload. */
void values_inherit(struct panel *panel, const struct panel *ancestor)
{
    for (unsigned i = 0; i < panel->config->n_values; i++) {
        for (unsigned j = 0; j < ancestor->config->n_values; j++) {
            const struct value *old = &ancestor->values[j];
            struct value *value = &panel->values[i];

            if (!has_same_source(&panel->config->values[i], &ancestor->config->values[j]) ||
                !old->has_text)
                continue;
            *value = *old;
            value->job = NULL;
            use_reading(&panel->config->values[i], value, &value->problem);
            if (panel->config->values[i].reader->may_block) /* A file is read anew meanwhile. */
                value->due_us = 0;
        }
    }
}

void values_done(struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++)
        job_free(panel->values[i].job);
    free(panel->values);
}
