// SPDX-License-Identifier: MIT
/* The verb sim, which operates the inputs of a simulated panel and injects faults. */
#include "base/verbs.h"
#include "common/time.h"

#define TAP_US 60000
#define TIMEOUT_US USEC_PER_SEC
#define DETENTS_PER_SECOND 30

static int press(struct command *command)
{
    return report(command->panel, ledpanel_sim_set_key(command->panel, command->words[1], true));
}

static int release(struct command *command)
{
    return report(command->panel, ledpanel_sim_set_key(command->panel, command->words[1], false));
}

/*
 * Waits until the daemon has seen the key. This times out only if the key is not scanned or the
 * panel is offline.
 */
static void await_action(struct ledpanel *panel, const char *action, uint64_t scan_us)
{
    uint64_t end_us = now_us(CLOCK_MONOTONIC) + 3 * scan_us + TIMEOUT_US;
    const struct ledpanel_event *event;

    usleep(TAP_US);
    while (now_us(CLOCK_MONOTONIC) < end_us)
        if (ledpanel_next_event(panel, &event, TAP_US / 1000) > 0 && streq(event->action, action))
            return;
}

static int tap(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    struct reason unused;
    uint64_t scan_us = 0;

    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_INPUT)))
        return EXIT_FAILURE;

    const struct ledpanel_item *scan = find_item(&info->settings, "scan");
    if (scan)
        parse_duration(scan->text, &scan_us, &unused);

    int status = press(command);
    if (status == EXIT_SUCCESS) {
        await_action(command->panel, "press", scan_us);
        status = release(command);
        /* Without this wait, the next tap could follow before a scan has seen the release. */
        await_action(command->panel, "release", scan_us);
    }
    return status;
}

static int set_switch(struct command *command)
{
    static const char *const states[] = {"off", "on"};
    struct reason why;
    int on = parse_choice(command->words[2], states, ELEMENTSOF(states), &why);

    if (on < 0)
        return print_error(EXIT_USAGE, "%s", why.text);
    return report(command->panel, ledpanel_sim_set_switch(command->panel, command->words[1], on));
}

static int turn(struct command *command)
{
    long long detents, rate = DETENTS_PER_SECOND;

    if (parse_integer("the number of detents", command->words[2], -10000, 10000, &detents) ||
        (command->n_words > 3 && parse_integer("the rate", command->words[3], 1, 10000, &rate)))
        return EXIT_USAGE;
    return report(command->panel, ledpanel_sim_turn(command->panel, command->words[1], (int)detents,
                                                    (unsigned)rate));
}

static int inject(struct command *command)
{
    long long amount = 0;

    if (command->n_words > 2)
        return print_error(EXIT_USAGE, "usage: ledpanelctl sim FAULT [AMOUNT]");
    if (command->n_words > 1 && parse_integer("the amount", command->words[1], 0, 1000, &amount))
        return EXIT_USAGE;

    int r = ledpanel_sim_inject(command->panel, command->words[0], (unsigned)amount);
    if (r == -EINVAL)
        return print_error(EXIT_USAGE,
                           "sim takes press, release, tap, switch, turn or a fault, and %s",
                           ledpanel_error(command->panel));
    return report(command->panel, r);
}

int verb_sim(struct command *command)
{
    static const struct {
        const char *name, *synopsis;
        unsigned min_words, max_words;
        verb_function *run;
    } actions[] = {
        {"press", "KEY", 2, 2, press},
        {"release", "KEY", 2, 2, release},
        {"tap", "KEY", 2, 2, tap},
        {"switch", "NAME on|off", 3, 3, set_switch},
        {"turn", "NAME DETENTS [PER-SECOND]", 3, 4, turn},
    };

    for (size_t i = 0; i < ELEMENTSOF(actions); i++) {
        if (!streq(command->words[0], actions[i].name))
            continue;
        if (command->n_words < actions[i].min_words || command->n_words > actions[i].max_words)
            return print_error(EXIT_USAGE, "usage: ledpanelctl sim %s %s", actions[i].name,
                               actions[i].synopsis);
        return actions[i].run(command);
    }
    return inject(command);
}
