// SPDX-License-Identifier: MIT
/* The settings that say what shows when no client has a say. */
#include "common/alloc.h"
#include "config/compiler.h"

int set_brightness(struct compiler *c, const struct setting *setting, const char *name,
                   struct reason *why)
{
    unsigned level;

    if (parse_brightness(c, setting->value, &level, why) < 0)
        return -ERANGE;
    c->config->brightness = (uint8_t)level;
    return 0;
}

int set_blink_colon(struct compiler *c, const struct setting *setting, const char *name,
                    struct reason *why)
{
    int yes = parse_yes_no(setting->value, why);

    c->config->idle.blink_colon = yes > 0;
    return yes;
}

int set_idle(struct compiler *c, const struct setting *setting, const char *name,
             struct reason *why)
{
    const char *format = after_word(setting->value, "clock"),
               *text = after_word(setting->value, "text");

    compiler_warn_of_braces(c, setting);
    if (format)
        return compiler_set_content(c, &c->config->idle, CONTENT_CLOCK, format, why);
    if (text && *text)
        return compiler_set_content(c, &c->config->idle, CONTENT_TEXT, text, why);
    if (!strcaseeq(setting->value, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, clock [FORMAT] or text TEXT" REMEDY
                    "put text with # in quotes",
                    setting->value);
    return 0;
}

int set_on_stop(struct compiler *c, const struct setting *setting, const char *name,
                struct reason *why)
{
    const char *text = after_word(setting->value, "text");

    if (text && *text) {
        compiler_warn_of_braces(c, setting);
        c->config->on_stop = ON_STOP_TEXT;
        /* The text must fit, as a daemon that has stopped cannot scroll it. */
        c->config->stop_text.overflow = OVERFLOW_ERROR;
        return compiler_set_content(c, &c->config->stop_text, CONTENT_TEXT, text, why);
    }
    if (strcaseeq(setting->value, "keep"))
        c->config->on_stop = ON_STOP_KEEP;
    else if (!strcaseeq(setting->value, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, keep or text TEXT" REMEDY "put text with # in quotes",
                    setting->value);
    return 0;
}

int set_zone(struct compiler *c, const struct setting *setting, const char *name,
             struct reason *why)
{
    COPY_STRING(c->config->zone, setting->value);
    return zone_check(setting->value, why);
}

int set_colon_as_point(struct compiler *c, const struct setting *setting, const char *name,
                       struct reason *why)
{
    int yes = parse_yes_no(setting->value, why);

    c->config->layout.shape.colon_as_point = yes > 0;
    return yes;
}

int set_brightness_at(struct compiler *c, const struct setting *setting, const char *name,
                      struct reason *why)
{
    struct schedule *schedule = &c->config->schedule;
    _cleanup_free_ char *copy = xstrdup(setting->value);
    char *rest;

    for (char *time = strtok_r(copy, " ,", &rest); time; time = strtok_r(NULL, " ,", &rest)) {
        const char *word = strtok_r(NULL, " ,", &rest);
        unsigned minute, level = 0, place = 0;

        if (parse_time_of_day(time, &minute, why) < 0)
            return -EINVAL;
        if (!word || strchr(word, ':'))
            return FAIL(why, -EINVAL, "%s needs a level, as in '07:00 6, 22:00 1, 01:00 off'",
                        time);
        if (!strcaseeq(word, "off") && parse_brightness(c, word, &level, why) < 0)
            return -EINVAL;
        if (schedule->n_entries == SCHEDULE_ENTRIES_MAX)
            return FAIL(why, -E2BIG, "there can be at most %d times", SCHEDULE_ENTRIES_MAX);

        struct schedule_entry *entries = schedule->entries;
        while (place < schedule->n_entries && entries[place].minute < minute)
            place++;
        if (place < schedule->n_entries && entries[place].minute == minute)
            return FAIL(why, -EINVAL, "%s is there twice", time);
        memmove(entries + place + 1, entries + place,
                (schedule->n_entries++ - place) * sizeof(*entries));
        entries[place] = (struct schedule_entry){minute, strcaseeq(word, "off") ? -1 : (int)level};
    }
    return schedule->n_entries ? 0 : FAIL(why, -EINVAL, "it needs a time and a level");
}

int set_unsynced_clock(struct compiler *c, const struct setting *setting, const char *name,
                       struct reason *why)
{
    static const char *const words[] = {"show", "blink", "dashes"};
    int choice = parse_choice(setting->value, words, ELEMENTSOF(words), why);

    c->config->unsynced_clock = (enum clock_doubt)MAX(choice, 0);
    return choice;
}
