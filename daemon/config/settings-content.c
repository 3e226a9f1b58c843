// SPDX-License-Identifier: MIT
/* The settings for what the panel shows when no client has set anything. */
#include "common/time.h"
#include "config/compiler.h"

int set_brightness(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    unsigned level;

    if (parse_brightness(c, value->text, &level, why) < 0)
        return -ERANGE;
    c->config->brightness = (uint8_t)level;
    return 0;
}

int set_blink_colon(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int yes = parse_yes_no(value->text, why);

    c->config->idle.blink_colon = yes > 0;
    return yes;
}

int set_scroll(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    uint64_t us = 0;
    int r = parse_time_between(value->text, "10ms", "1m", &us, why);

    c->config->layout.shape.scroll_ms = (unsigned)(us / USEC_PER_MSEC);
    return r;
}

int set_idle(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    bool is_clock = tokens_accept(value, "clock");

    if (is_clock || tokens_accept(value, "text")) {
        const char *text = tokens_text(value);

        compiler_warn_of_braces(c, text);
        if (is_clock || *text)
            return compiler_set_content(c, WHOLE_DISPLAY, &c->config->idle,
                                        is_clock ? CONTENT_CLOCK : CONTENT_TEXT, text, why);
    }
    if (!strcaseeq(value->text, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, clock [FORMAT] or text TEXT" REMEDY
                    "put text that contains # in quotes",
                    value->text);
    return 0;
}

int set_on_stop(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    const char *text = tokens_accept(value, "text") ? tokens_text(value) : "";

    if (*text) {
        compiler_warn_of_braces(c, text);
        c->config->on_stop = ON_STOP_TEXT;
        /* The text must fit, because a stopped daemon cannot scroll it. */
        c->config->stop_text.overflow = OVERFLOW_ERROR;
        return compiler_set_content(c, WHOLE_DISPLAY, &c->config->stop_text, CONTENT_TEXT, text,
                                    why);
    }
    if (strcaseeq(value->text, "keep"))
        c->config->on_stop = ON_STOP_KEEP;
    else if (!strcaseeq(value->text, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, keep or text TEXT" REMEDY
                    "put text that contains # in quotes",
                    value->text);
    return 0;
}

int set_persist(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int yes = parse_yes_no(value->text, why);

    c->config->persists = yes > 0;
    return yes;
}

int set_zone(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    if (zone_check(value->text, why) < 0)
        return compiler_tolerate(c, why, "the system's time zone is used");
    COPY_STRING(c->config->zone, value->text);
    return 0;
}

int set_colon_as_point(struct compiler *c, const char *name, struct tokens *value,
                       struct reason *why)
{
    int yes = parse_yes_no(value->text, why);

    c->config->layout.shape.colon_as_point = yes > 0;
    return yes;
}

int set_brightness_at(struct compiler *c, const char *name, struct tokens *value,
                      struct reason *why)
{
    struct schedule *schedule = &c->config->schedule;

    for (const char *time; *(time = tokens_item(value));) {
        const char *word = tokens_item(value);
        unsigned minute, level = 0, place = 0;

        if (parse_time_of_day(time, &minute, why) < 0)
            return -EINVAL;
        if (!*word || strchr(word, ':'))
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
            return FAIL(why, -EINVAL, "%s is listed twice", time);
        memmove(entries + place + 1, entries + place,
                (schedule->n_entries++ - place) * sizeof(*entries));
        entries[place] = (struct schedule_entry){minute, strcaseeq(word, "off") ? -1 : (int)level};
    }
    return schedule->n_entries ? 0 : FAIL(why, -EINVAL, "at least one time and level is required");
}

int set_unsynced_clock(struct compiler *c, const char *name, struct tokens *value,
                       struct reason *why)
{
    static const char *const words[] = {"show", "blink", "dashes"};
    int choice = parse_choice(value->text, words, ELEMENTSOF(words), why);

    c->config->unsynced_clock = (enum unsynced_style)MAX(choice, 0);
    return choice;
}
