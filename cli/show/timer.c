// SPDX-License-Identifier: MIT
/* The verb timer. */
#include <ctype.h>

#include "base/verbs.h"
#include "common/time.h"
#include "show/show.h"

static int parse_milliseconds(const char *text, int64_t *ret, struct reason *why)
{
    int r = parse_timer_duration(text, ret, why);

    *ret /= (int64_t)USEC_PER_MSEC;
    return r < 0 ? -EINVAL : 0;
}

static int send_timer(struct request *request)
{
    bool up = option(request->command, "up") || request->n_words == 0;
    const char *text = request->n_words > 0 ? request->words[0] : "0s";
    int64_t ms;

    if (*text == '-' || *text == '+')
        return FAIL(&request->why, -EINVAL, "'%.64s' has a sign, which only 'timer add' accepts",
                    text);
    if (parse_milliseconds(text, &ms, &request->why) < 0)
        return -EINVAL;
    ledpanel_options_set_flag(request->options, "up", up);
    return ledpanel_show_timer(request->panel, (uint64_t)ms, request->options);
}

static int send_addition(struct request *request)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    _cleanup_free_ char *layer = layer_of(request->command);
    int64_t ms;
    int r = parse_milliseconds(request->words[1], &ms, &request->why)
                ?: ledpanel_add_to_timer(request->panel, ms, request->options);

    /*
     * A running timer keeps its id, because others may be waiting for it. This command follows that
     * id too.
     */
    if (r >= 0 && *request->id && ledpanel_get_info(request->panel, &info) == 0)
        for (size_t i = 0; i < info->n_timers; i++)
            if (streq(info->timers[i].layer, layer))
                COPY_STRING(request->id, info->timers[i].id);
    return r;
}

int verb_timer(struct command *command)
{
    enum {
        ADD,
        PAUSE,
        RESUME,
        TOGGLE
    };
    static const char *const changes[] = {"add", "pause", "resume", "toggle"};
    bool is_change = command->n_words > 0 && isalpha((unsigned char)*command->words[0]);
    struct reason why;
    int change = is_change ? parse_choice(*command->words, changes, ELEMENTSOF(changes), &why) : -1;

    if (is_change && change < 0)
        return print_error(EXIT_USAGE, "%s, nor a time such as 2:30 or 90s", why.text);
    if ((command->n_words == 2) != (change == ADD))
        return print_error(EXIT_USAGE,
                           "usage: ledpanelctl timer [TIME | add TIME | pause | resume | toggle]");
    if (option(command, "wait") && (option(command, "up") || command->n_words == 0))
        return print_error(EXIT_USAGE,
                           "--wait cannot be used with --up, because that timer never ends");
    if (change < PAUSE)
        return show(command, change == ADD ? send_addition : send_timer);

    if (check_options(command, changes[MIN(change, RESUME)]))
        return EXIT_USAGE;

    _cleanup_free_ char *layer = layer_of(command);
    return report(command->panel,
                  (change == PAUSE    ? ledpanel_pause_timer
                   : change == RESUME ? ledpanel_resume_timer
                                      : ledpanel_toggle_timer)(command->panel, layer));
}
