// SPDX-License-Identifier: MIT
/* The verbs set, add and unset. */
#include <sys/ioctl.h>

#include "base/verbs.h"
#include "show/show.h"

#define BACKLOG_BYTES 256

static int send_value(struct request *request)
{
    _cleanup_free_ char *text = join_words(request);

    return ledpanel_set_value(request->panel, request->command->words[0], text);
}

/*
 * Only the newest line matters, so lines are skipped if they arrive faster than the panel can show
 * them.
 */
static int send_line(struct request *request)
{
    int n_waiting = 0;

    return ioctl(STDIN_FILENO, FIONREAD, &n_waiting) == 0 && n_waiting > BACKLOG_BYTES
               ? 0
               : send_value(request);
}

int verb_set(struct command *command)
{
    struct request request = {command, command->panel, command->words + 1, command->n_words - 1};

    if (command->n_words == 2 && streq(command->words[1], "-"))
        return send_lines(command, send_line);
    return report(command->panel, send_value(&request));
}

int verb_add(struct command *command)
{
    double amount;

    if (!text_is_number(command->words[1], &amount))
        return print_error(EXIT_USAGE, "'%s' is not a number such as 1, -5 or 0.5",
                           command->words[1]);
    return report(command->panel, ledpanel_add_to_value(command->panel, command->words[0], amount));
}

int verb_unset(struct command *command)
{
    return report(command->panel, ledpanel_set_value(command->panel, command->words[0], NULL));
}
