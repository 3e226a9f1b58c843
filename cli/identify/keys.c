// SPDX-License-Identifier: MIT
#include <poll.h>

#include "identify/identify.h"

/*
 * Returns 1 and the position of a pressed key, or 0 if the user types instead. Standard input is
 * unbuffered, so that poll() reports all pending input.
 */
static int await_key(struct ledpanel *panel, const struct ledpanel_info *info,
                     char position[ANSWER_SIZE])
{
    struct pollfd fds[] = {{STDIN_FILENO, POLLIN, 0}, {ledpanel_get_fd(panel), POLLIN, 0}};
    const struct ledpanel_event *event;
    int r;

    do {
        while ((r = ledpanel_next_event(panel, &event, 0)) > 0) {
            _cleanup_free_ char *key = xasprintf("key.%s", event->name);
            const struct ledpanel_item *named = find_item(&info->settings, key);
            const char *text = named ? named->text : event->name;

            if (streq(event->action, "press")) {
                copy_string(position, ANSWER_SIZE, text);
                return 1;
            }
        }
    } while (r == 0 && poll(fds, ELEMENTSOF(fds), -1) > 0 && !fds[0].revents);
    return r;
}

static int name_key(struct section *found, const char *position)
{
    for (;;) {
        char buffer[ANSWER_SIZE], *name;
        struct reason why;

        fputc('\n', stderr);
        name = ask(buffer, "That key is %s. What is it called? (Enter skips it)", position);
        if (!name || !*name)
            return name ? EXIT_SUCCESS : EXIT_FAILURE;

        _cleanup_free_ char *setting = xasprintf("key.%s", name);
        if (check_name("key", name, &why) < 0) {
            fprintf(stderr, "Not accepted: %s.", why.text);
        } else if (section_find(found, setting)) {
            fputs("Another key already has that name.", stderr);
        } else {
            section_add(found, setting, position);
            return EXIT_SUCCESS;
        }
    }
}

int ask_for_keys(struct ledpanel *panel, const struct ledpanel_info *info, struct section *found)
{
    char position[ANSWER_SIZE], buffer[ANSWER_SIZE];

    /* A front end has its own way to assign keys. */
    if (has_front_end())
        return EXIT_SUCCESS;
    if (info->keys.count == 0) {
        fputs("\nIf the panel has keys, add 'keys = all' to its configuration to detect them "
              "too.\n\n",
              stderr);
        return EXIT_SUCCESS;
    }

    int r = ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT);
    while (r >= 0) {
        fputs("Press a key on the panel, or Enter when there are no more. ", stderr);
        r = await_key(panel, info, position);
        if (r <= 0)
            break;
        if (has_key_at(found, position))
            fputs("\nThat key already has a name.\n", stderr);
        else if (name_key(found, position))
            return EXIT_FAILURE;
    }
    if (r == 0 && fgets(buffer, sizeof(buffer), stdin))
        fputc('\n', stderr);
    return report(panel, r);
}
