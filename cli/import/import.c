// SPDX-License-Identifier: MIT
/* The verbs import and import-openvfd. */
#include "base/verbs.h"
#include "import/collection.h"
#include "import/source.h"
#include "system/checks.h"

#define NEAREST_MAX 10

/* Selects the box that the words identify, or else lists the boxes. */
static int choose_box(const struct collection *collection, const char *path, const char *words,
                      struct boards *boards)
{
    _cleanup_(choices_done) struct choices choices = collection_search(collection, words ?: "");
    const struct choice *best = choices.items;

    if (!words) {
        choices_print(stderr, &choices, SIZE_MAX);
        return print_error(EXIT_FAILURE,
                           "%s contains the boxes listed above; select yours with --box WORDS",
                           path);
    }
    if (choices.refusal && !best->is_exact)
        return print_error(EXIT_FAILURE, "%s", choices.refusal);
    if (choices.n_matches == 1 || (best->is_exact && !best[1].is_exact)) {
        boards_add(boards, &best->box->board);
        return EXIT_SUCCESS;
    }
    choices_print(stderr, &choices, MIN(choices.n_matches ?: SIZE_MAX, NEAREST_MAX));
    if (choices.n_matches == 0)
        return print_error(EXIT_FAILURE,
                           "no box has '%s' in its name; the closest matches are listed above",
                           words);
    return print_error(EXIT_FAILURE, "%zu boxes have '%s' in their names; give more of the name",
                       choices.n_matches, words);
}

static int find_boards(const struct command *command, struct boards *boards)
{
    _cleanup_(machine_done) struct machine machine = machine_read(option(command, "root") ?: "");
    _cleanup_(collection_done) struct collection collection = {0};
    const char *path = command->words[0];
    struct reason why;
    int r = collection_read(path, &machine, &collection, &why);

    if (r == 0)
        return choose_box(&collection, path, option(command, "box"), boards);
    if (r != -ENOTDIR || source_read(path, &machine, boards, &why) < 0)
        return print_error(EXIT_FAILURE, "%s", why.text);
    if (option(command, "box"))
        return print_error(EXIT_USAGE,
                           "--box needs a directory of OpenVFD files, and %s is not one", path);
    return EXIT_SUCCESS;
}

static void print_alternative(const char *section)
{
    _cleanup_free_ char *text = xstrdup("\n");

    write_comment(&text,
                  "The imported file also has this description, for another panel or board:");
    write_commented_out(&text, section);
    fputs(text, stdout);
}

int verb_import(struct command *command)
{
    const char *name = option(command, "panel") ?: "front", *path = command->words[0];
    _cleanup_(boards_done) struct boards boards = {0};
    bool has_printed = false;
    struct reason why, first_error = {0};

    if (check_name("panel", name, &why) < 0)
        return print_error(EXIT_USAGE, "%s", why.text);

    int status = find_boards(command, &boards);
    if (status != EXIT_SUCCESS)
        return status;
    for (size_t i = 0; i < boards.count; i++) {
        if (i == 0 && boards.count > 1)
            board_note(
                boards.items,
                "The imported file has %zu descriptions, and this is the most likely one. To see "
                "which device tree the boot loader selects, import /proc/device-tree on the box.",
                boards.count);

        _cleanup_free_ char *text = board_format(&boards.items[i], name);
        if (check_valid(text, i == 0 ? &first_error : &why) < 0)
            continue;
        if (has_printed)
            print_alternative(text);
        else
            fputs(text, stdout);
        has_printed = true;
    }
    if (!has_printed)
        return print_error(
            EXIT_FAILURE,
            "%s describes a wiring that is impossible for the %s (%s); to detect the "
            "real wiring, run: " SUDO "ledpanelctl setup %s",
            path, boards.items->chip, first_error.text, path);
    return EXIT_SUCCESS;
}
