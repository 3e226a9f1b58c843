// SPDX-License-Identifier: MIT
/* The verbs that change something other than the content. */
#include "base/verbs.h"
#include "common/protocol.h"
#include "system/checks.h"
#include "system/programs.h"

int verb_on(struct command *command)
{
    return report(command->panel, ledpanel_set_enabled(command->panel, true));
}

int verb_off(struct command *command)
{
    return report(command->panel, ledpanel_set_enabled(command->panel, false));
}

int verb_toggle(struct command *command)
{
    return report(command->panel, ledpanel_toggle(command->panel));
}

int verb_brightness(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    const char *text = command->n_words > 0 ? command->words[0] : "0";
    unsigned level;

    if (strcaseeq(text, "up") || strcaseeq(text, "down"))
        return report(command->panel,
                      ledpanel_step_brightness(command->panel, strcaseeq(text, "up") ? 1 : -1));
    if (parse_level(text, UINT32_MAX, &level) < 0)
        return print_error(EXIT_USAGE,
                           "'%s' is not a brightness; use a level from 0, a percentage from 0%% to "
                           "100%%, up or down",
                           text);
    if (strchr(text, '%') || command->n_words == 0) {
        if (report(command->panel, ledpanel_get_info(command->panel, &info)))
            return EXIT_FAILURE;
        if (command->n_words == 0) {
            printf("%u\n", info->brightness);
            return EXIT_SUCCESS;
        }
        parse_level(text, info->max_brightness, &level);
    }
    return report(command->panel, ledpanel_set_brightness(command->panel, level));
}

int verb_indicator(struct command *command)
{
    return report(command->panel,
                  ledpanel_set_indicator(command->panel, command->words[0], command->words[1]));
}

int verb_pwm(struct command *command)
{
    unsigned value;

    if (parse_unsigned(command->words[1], UINT32_MAX, &value) < 0)
        return print_error(EXIT_USAGE, "'%s' is not a value from 0 to 63", command->words[1]);
    return report(command->panel, ledpanel_set_pwm(command->panel, command->words[0], value));
}

/*
 * Linux lets a program request a pin that a serial port or a bus is using. Only root can check for
 * that.
 */
static bool may_take_new_pins(const struct command *command)
{
    _cleanup_(findings_done) struct findings findings = {0};

    if (geteuid() == 0)
        check_new_pins(&findings, command->bus);
    for (const struct finding *item = findings.items; item < findings.items + findings.count;
         item++)
        if (item->level == FINDING_FAULT)
            print_error(EXIT_SUCCESS, "panel '%s': %s; %s", item->panel, item->text, item->remedy);
    return findings_count(&findings, FINDING_FAULT) == 0 || !isatty(STDIN_FILENO) ||
           !isatty(STDERR_FILENO) || ask_yes_no("Use these pins anyway?") > 0;
}

/*
 * A valid file can still name the wrong lines, so problems are reported now, while the user is
 * watching.
 */
int verb_reload(struct command *command)
{
    const char *const *names;

    if (!may_take_new_pins(command))
        return print_error(EXIT_FAILURE, "nothing was changed");

    /* This is checked first, because ledpanel-actions releases its name if the file is rejected. */
    bool ran_commands = name_is_owned_on(command->bus, ACTIONS_BUS_NAME);
    int r = ledpanel_reload(command->panel);

    if (report(command->panel, r) && r == -EBADMSG && ran_commands)
        print_error(EXIT_FAILURE,
                    "but 'run' actions are disabled until you fix the configuration and reload");
    if (r < 0)
        return EXIT_FAILURE;

    int n_panels = ledpanel_list(command->panel, &names);
    for (int i = 0; i < n_panels; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (ledpanel_get_info_of(command->panel, names[i], &info) < 0)
            continue;
        if (*info->problem)
            print_error(EXIT_SUCCESS, "reloaded, but panel '%s' is offline: %s", info->name,
                        info->problem);
        /*
         * The real-time warning is not caused by the configuration, so a reload does not mention
         * it.
         */
        for (size_t j = 0; j < info->warnings.count; j++)
            if (!streq(info->warnings.items[j].name, "real-time"))
                print_error(EXIT_SUCCESS, "panel '%s', %s: %s", info->name,
                            info->warnings.items[j].name, info->warnings.items[j].text);
    }
    return EXIT_SUCCESS;
}
