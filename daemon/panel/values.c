// SPDX-License-Identifier: MIT
/*
 * Keeps the needed values up to date without ever blocking. A reader that may block runs as a job
 * in a thread, and its result is collected at a later update. The old text is shown until then. A
 * value that is not needed is not read, and its text expires when the next reading would be due.
 */
#include "common/alloc.h"
#include "common/hash.h"
#include "common/log.h"
#include "common/utf8.h"
#include "panel/private.h"

/* A DS18B20 takes 750 ms, and several on one wire take turns. */
#define HUNG_US (3 * USEC_PER_SEC)
/*
 * A rate's first two readings are this far apart, so that the rate is known when its page is shown.
 */
#define FIRST_RATE_US USEC_PER_SEC
#define RETRY_US (5 * USEC_PER_SEC)

static unsigned set_problem(struct panel *panel, unsigned index, const struct reason *problem)
{
    struct value *value = &panel->values[index];
    bool is_new = !streq(value->problem.text, problem->text);

    /* A sensor that fails in a new way at each reading must not fill the log. */
    if (*problem->text && !*value->problem.text)
        log_info("Panel %s cannot read %s: %s", panel->config->name,
                 panel->config->values[index].setting, problem->text);
    value->problem = *problem;
    return is_new ? CHANGED_WARNINGS : 0;
}

/* A rate is computed from two readings of a counter that are not far apart. */
static int turn_into_rate(const struct value_config *config, struct value *value)
{
    struct reading *reading = &value->reading;
    double before = value->count;
    uint64_t since_us = reading->taken_us - value->counted_us;
    bool is_first = !value->counted_us || since_us > 2 * config->every_us + FIRST_RATE_US;
    char word[READING_SIZE];

    value->counted_us = 0;
    if (value_take_field(config, reading->text, word, &reading->why) < 0)
        return -EINVAL;
    if (!text_is_number(word, &value->count))
        return FAIL(&reading->why, -EINVAL, "'%.40s' is not a number", word);
    value->counted_us = reading->taken_us;
    if (is_first) {
        reading->again_us = MIN(config->every_us, FIRST_RATE_US);
        return -EAGAIN;
    }
    if (value->count < before)
        return FAIL(&reading->why, -ERANGE, "its counter has decreased");
    reading->exact = (value->count - before) * USEC_PER_SEC / (double)MAX(since_us, 1);
    reading->is_rounded = true;
    return 0;
}

static uint64_t stale_us(const struct value_config *config, const struct reading *reading)
{
    return reading->taken_us + config->max_age_us - MIN(reading->age_us, config->max_age_us) +
           USEC_PER_MSEC;
}

/* Computes the value's text from its reading, and the time of the next reading. */
static int use_reading(const struct value_config *config, struct value *value, struct reason *why)
{
    uint64_t every_us = value->reading.again_us ?: config->every_us;
    struct value_config format = *config;

    *why = value->reading.why;
    format.is_number |= config->is_rate && value->reading.is_rounded;

    int r = value->result ?: value_format(&format, &value->reading, &value->shown, why);
    value->has_text = r == 0;
    value->is_known |= r != -EAGAIN;
    value->due_us =
        every_us == NEVER ? NEVER : value->asked_us + (r < 0 ? MIN(every_us, RETRY_US) : every_us);
    /* The file is read again when it would be too old, as it may have been written meanwhile. */
    if (r == 0 && config->reader == &reader_file && config->max_age_us)
        value->due_us = MIN(value->due_us, stale_us(config, &value->reading));
    if (r == 0)
        *why = (struct reason){0};
    return r;
}

static unsigned take_reading(struct panel *panel, unsigned index, int result)
{
    const struct value_config *config = &panel->config->values[index];
    struct value *value = &panel->values[index];
    struct reason why;

    if (result == 0 && config->max_age_us && value->reading.age_us > config->max_age_us)
        result = FAIL(&value->reading.why, -ESTALE, "its file is older than its 'max-age'");
    if (result == 0 && value->reading.is_counter)
        result = turn_into_rate(config, value);
    value->result = result;
    return use_reading(config, value, &why) == -EAGAIN ? 0 : set_problem(panel, index, &why);
}

static unsigned start_reading(struct panel *panel, unsigned index, uint64_t now)
{
    const struct value_config *config = &panel->config->values[index];
    struct value *value = &panel->values[index];

    value->asked_us = now;
    value->reading.again_us = 0;
    COPY_STRING(value->reading.pattern, config->pattern);
    COPY_STRING(value->reading.expected, config->expected);
    value->reading.is_counter = config->is_rate;
    COPY_STRING(value->reading.plain_pattern, config->plain_pattern ?: "");
    if (!config->reader->may_block)
        return take_reading(panel, index, config->reader->read(&value->reading));
    value->job = job_start(config->reader, &value->reading, panel->on_reading, panel);
    return value->job ? 0 : take_reading(panel, index, -ENOMEM);
}

void values_give(struct panel *panel, unsigned index, const char *text, uint64_t when_us)
{
    const struct value_config *config = &panel->config->values[index];
    struct value *value = &panel->values[index];
    struct reason unused;

    COPY_STRING(value->reading.text, text ?: "");
    value->result = text ? 0 : -ENODATA;
    value->asked_us = when_us;
    use_reading(config, value, &unused);
    value->due_us = config->max_age_us && when_us ? when_us + config->max_age_us : NEVER;
}

void values_init(struct panel *panel)
{
    panel->values = NEW(struct value, panel->config->n_values);
    for (unsigned i = 0; i < panel->config->n_values; i++) {
        const struct value_config *config = &panel->config->values[i];

        if (config->reader == &reader_client)
            values_give(panel, i, *config->start ? config->start : NULL, 0);
    }
}

/*
 * The text is formatted at each update, so it follows a change of the clock or of the time zone.
 * An unsynchronised time counts as unknown, so that a condition that tests it keeps its state.
 */
static void update_clock(struct panel *panel, unsigned index, bool is_wanted, struct moment now,
                         uint64_t *next_us)
{
    const struct value_config *config = &panel->config->values[index];
    const char *format = *config->pattern ? config->pattern : CLOCK_DEFAULT_FORMAT;
    struct value *value = &panel->values[index];
    char text[CLOCK_TEXT_SIZE];

    value->is_wanted = value->has_text = is_wanted;
    value->is_known = is_wanted && now.unsynced == UNSYNCED_SHOW;
    if (!is_wanted)
        return;
    if (now.unsynced == UNSYNCED_DASHES)
        clock_format_dashes(format, text);
    else
        *next_us = MIN(*next_us, clock_format_at(format, now, text));
    COPY_STRING(value->shown.text, text);
    utf8_make_printable(value->shown.text);
}

static unsigned update_value(struct panel *panel, unsigned index, bool is_wanted, uint64_t now,
                             uint64_t *next_us)
{
    struct value *value = &panel->values[index];
    unsigned changes = 0;
    int result;

    if (panel->config->values[index].reader == &reader_client) {
        bool has_expired = value->has_text && now >= value->due_us;

        value->has_text &= !has_expired;
        *next_us = MIN(*next_us, value->has_text ? value->due_us : NEVER);
        value->is_wanted = true;
        return has_expired ? CHANGED_GIVEN : 0;
    }
    if (value->job && job_collect(value->job, &value->reading, &result)) {
        job_free(TAKE_PTR(value->job));
        changes |= take_reading(panel, index, result);
    }
    /* While the value is needed, the old text is shown until the new one arrives. */
    if (!value->is_wanted && now >= value->due_us)
        value->has_text = value->is_known = false;
    value->is_wanted = is_wanted;
    if (!is_wanted)
        return changes;

    if (!value->job && now >= value->due_us)
        changes |= start_reading(panel, index, now);
    if (!value->job || now < value->asked_us + HUNG_US) {
        *next_us = MIN(*next_us, value->job ? value->asked_us + HUNG_US : value->due_us);
        return changes;
    }
    value->has_text = false;
    value->is_known = true;
    return changes | set_problem(panel, index,
                                 &(struct reason){.text = "reading it has taken more than 3 s"});
}

unsigned values_update(struct panel *panel, uint32_t among, uint32_t wanted, struct moment now,
                       uint64_t *next_us)
{
    unsigned changes = 0;

    for (unsigned i = 0; i < panel->config->n_values; i++) {
        if (!(among & BIT(i)))
            continue;
        if (panel->config->values[i].reader == &reader_time)
            update_clock(panel, i, wanted & BIT(i), now, next_us);
        else
            changes |= update_value(panel, i, wanted & BIT(i), now.boot_us, next_us);
    }
    return changes;
}

const char *panel_value_text(const struct panel *panel, unsigned index)
{
    return panel->values[index].has_text ? panel->values[index].shown.text : NULL;
}

bool panel_uses_value(const struct panel *panel, unsigned index)
{
    return panel->values[index].is_wanted && *value_name(&panel->config->values[index]);
}

uint64_t values_hash(const struct panel *panel, unsigned index)
{
    const char *text = panel_value_text(panel, index);
    uint64_t hash = panel->config->values[index].action_hash;

    return (text ? hash_string(hash, text) : hash) ?: 1;
}

uint32_t values_with_due_action(const struct panel *panel)
{
    uint32_t due = 0;

    for (unsigned i = 0; i < panel->config->n_values; i++) {
        const struct value *value = &panel->values[i];

        if (!panel->config->values[i].action_hash)
            continue;

        uint64_t hash = values_hash(panel, i);
        if (hash != value->acted_hash &&
            (hash != value->signalled_hash || panel->listener->can_run(panel->listener)))
            due |= BIT(i);
    }
    return due;
}

void values_expire(struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_values; i++)
        if (panel->config->values[i].every_us == NEVER && panel->config->values[i].reader->read)
            panel->values[i].due_us = 0;
}

static bool has_same_source(const struct value_config *a, const struct value_config *b)
{
    return a->reader == b->reader && a->reader->read && a->is_rate == b->is_rate &&
           a->field == b->field && streq(a->pattern, b->pattern) && streq(a->expected, b->expected);
}

/*
 * The predecessor's last reading is shown in the new format, so that no value flickers at a reload.
 */
void values_inherit(struct panel *panel, const struct panel *predecessor)
{
    for (unsigned i = 0; i < panel->config->n_values; i++) {
        for (unsigned j = 0; j < predecessor->config->n_values; j++) {
            const struct value *old = &predecessor->values[j];
            struct value *value = &panel->values[i];

            if (!has_same_source(&panel->config->values[i], &predecessor->config->values[j]) ||
                !old->has_text)
                continue;
            *value = *old;
            value->job = NULL;
            use_reading(&panel->config->values[i], value, &value->problem);
            /*
             * A file is read again meanwhile. A rate keeps its schedule, because a short interval
             * would be inaccurate.
             */
            if (panel->config->values[i].reader->may_block && !value->reading.is_counter)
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
