// SPDX-License-Identifier: MIT
/* The verbs import and import-openvfd. */
#include "base/verbs.h"
#include "import/source.h"
#include "system/checks.h"

static void print_alternative(const char *section)
{
    _cleanup_free_ char *text = xstrdup("\n");

    write_comment(&text, "The source also has this description, for another panel or board:");
    write_commented_out(&text, section, "");
    fputs(text, stdout);
}

int verb_import(struct command *command)
{
    const char *name = option(command, "panel") ?: "front", *path = command->words[0];
    _cleanup_(boards_done) struct boards boards = {0};
    bool has_printed = false;
    _cleanup_(machine_done) struct machine machine = machine_read(option(command, "root") ?: "");
    struct reason why, first_mistake = {0};

    if (check_name("panel", name, &why) < 0)
        return complain(EXIT_USAGE, "%s", why.text);
    if (source_read(path, &machine, &boards, &why) < 0)
        return complain(EXIT_FAILURE, "%s", why.text);

    for (size_t i = 0; i < boards.count; i++) {
        if (i == 0 && boards.count > 1)
            board_note(boards.items,
                       "The source has %zu descriptions, and this is the likeliest. Only "
                       "/proc/device-tree on the box shows which tree its boot loader takes.",
                       boards.count);

        _cleanup_free_ char *text = board_format(&boards.items[i], name);
        if (check_valid(text, i == 0 ? &first_mistake : &why) < 0)
            continue;
        if (has_printed)
            print_alternative(text);
        else
            fputs(text, stdout);
        has_printed = true;
    }
    if (!has_printed)
        return complain(EXIT_FAILURE,
                        "%s describes a wiring that its %s cannot have (%s); to find out the true "
                        "one, run: sudo ledpanelctl setup %s",
                        path, boards.items->chip, first_mistake.text, path);
    return EXIT_SUCCESS;
}
