// SPDX-License-Identifier: MIT
#include "setup/setup.h"

#include <libgen.h>

#include "base/verbs.h"
#include "common/files.h"
#include "import/source.h"
#include "system/checks.h"
#include "system/programs.h"

#define OPHUB_BOXES "/usr/share/openvfd/conf"

/* A vfd.conf comes first, because it is correct more often than a device tree. */
static void find_descriptions(const char *root, const struct machine *machine,
                              struct boards *boards)
{
    static const char *const places[][2] = {
        {"/etc", "*vfd.conf"},         {"/storage/.config", "vfd.conf"},
        {"/flash", "vfd.conf"},        {"/boot", "vfd.conf"},
        {"/etc/modprobe.d", "*.conf"}, {"/sys/firmware/devicetree", "base"},
        {"/sys/kernel/debug", "gpio"},
    };
    struct reason why;

    for (size_t i = 0; i < ELEMENTSOF(places); i++) {
        _cleanup_free_ char *directory = xasprintf("%s%s", root, places[i][0]);
        _cleanup_(paths_done) struct paths files = {0};

        directory_list(directory, places[i][1], &files);
        for (size_t j = 0; j < files.count; j++) {
            if (source_read(files.items[j], machine, boards, &why) >= 0)
                print_line("Found a description in %s.", files.items[j]);
            else if (strstr(places[i][1], "vfd.conf"))
                print_error(EXIT_SUCCESS, "skipping a board file: %s", why.text);
        }
    }
}

/*
 * Returns the name as it is spelled in the configuration, or NULL. It is valid until the next call.
 */
static const char *find_panel(struct ledpanel *daemon, const char *name)
{
    const char *const *names;

    for (int i = 0, count = ledpanel_list(daemon, &names); i < count; i++)
        if (strcaseeq(names[i], name))
            return names[i];
    return NULL;
}

static enum outcome choose_name(struct setup *setup)
{
    struct command *command = setup->command;
    const char *wanted = option(command, "panel") ?: "front";
    _cleanup_free_ char *question =
        xasprintf("The panel '%s' already exists. Set it up again? Its current settings will be "
                  "commented out. If you answer no, another panel is added.",
                  wanted);
    bool exists = find_panel(command->panel, wanted);
    int replaces = exists && !has_front_end() ? ask_yes_no(question) : exists;
    const char *const *names;
    int n_panels = ledpanel_list(command->panel, &names);

    if (replaces < 0)
        return SETUP_STOPPED;
    setup->replaces = replaces;
    COPY_STRING(setup->default_panel, n_panels > 0 ? *names : "");
    COPY_STRING(setup->name, (replaces ? find_panel(command->panel, wanted) : NULL) ?: wanted);
    for (unsigned number = 2; !replaces && find_panel(command->panel, setup->name); number++)
        snprintf(setup->name, sizeof(setup->name), "%.20s-%u", wanted, number);
    ledpanel_free(command->panel);
    command->panel = open_panel(command, setup->name);
    return SETUP_DONE;
}

static enum outcome follow(const struct setup *setup, struct plan *plan)
{
    _cleanup_free_ char *section = NULL;
    enum outcome outcome = plan_confirm(setup, plan) ?: plan_try(setup, plan, &section);

    plan_done(plan);
    if (section)
        outcome = section_install(setup, section);
    permissions_end(outcome == SETUP_DONE);
    return outcome;
}

static enum outcome follow_board(const struct setup *setup, const struct board *board,
                                 bool is_from_list)
{
    bool has_wiring = board_has_wiring(board);
    struct plan plan;
    struct reason why;

    putchar('\n');
    if (has_wiring)
        print_paragraph("From %s: the chip is %s, and its wiring is known.", board->origin,
                        board->chip);
    else
        print_paragraph(
            "From %s: the chip may be %s, and only its pins are known.%s", board->origin,
            board->chip,
            board->is_disabled ? " The node is disabled, so it may describe a different box." : "");
    plan_from_board(board, &plan);
    plan.is_from_list = is_from_list;
    if (*plan.bus)
        plan.n_lines = 0;
    if (has_wiring && board->notes) {
        fputs(board->notes, stdout);
        plan.notes = xstrdup(board->notes);
    }
    boxes_note_tried(setup->boxes, board);

    _cleanup_free_ char *text = plan_format(&plan, setup->name);
    if (has_wiring && check_valid(text, &why) < 0) {
        puts("That wiring is not valid. Setup will ask questions to find the correct wiring.");
        plan_forget_wiring(&plan);
    }
    return follow(setup, &plan);
}

static enum outcome follow_boxes(const struct setup *setup)
{
    for (;;) {
        const struct box *box = NULL;
        enum outcome outcome = boxes_choose(setup->boxes, &box);

        if (outcome != SETUP_DONE)
            return outcome;
        outcome = follow_board(setup, &box->board, true);
        if (outcome != SETUP_TRY_ANOTHER)
            return outcome;
    }
}

/* The word on the command line is a module, a collection or a description. */
static int read_argument(struct setup *setup, const struct machine *machine, struct boards *boards)
{
    const char *word = *setup->command->words;
    struct reason why;

    if (access(word, F_OK) < 0 && is_module(setup, word)) {
        setup->module = word;
        return EXIT_SUCCESS;
    }
    if (access(word, F_OK) < 0 && !strchr(word, '/'))
        return print_error(
            EXIT_FAILURE,
            "'%s' is neither a file nor a module that names its chip; run 'ledpanelctl "
            "setup' without arguments to list the modules",
            word);

    int r = collection_read(word, machine, setup->boxes, &why);
    if (r == -ENOTDIR)
        r = source_read(word, machine, boards, &why);
    return r < 0 ? print_error(EXIT_FAILURE, "%s", why.text) : EXIT_SUCCESS;
}

/*
 * Returns whether any box remains. The lines for a different SoC could cut a box's power or
 * storage.
 */
static bool keep_boxes_that_suit(struct collection *boxes)
{
    bool any_suits = false;

    for (struct box *box = boxes->items; box < boxes->items + boxes->count; box++) {
        box->is_hidden = !box->suits;
        any_suits |= box->suits;
    }
    if (boxes->count > 0 && !any_suits)
        print_error(EXIT_SUCCESS, "none of the OpenVFD files is for this machine's SoC");
    return any_suits;
}

static int check_ready(struct setup *setup)
{
    _cleanup_free_ char *copy = xstrdup(setup->config_path);
    struct command *command = setup->command;
    struct reason why;

    if (option(command, "json") && front_end_start() < 0)
        return print_error(EXIT_FAILURE, "cannot redirect the output: %m");
    if (check_name("panel", option(command, "panel") ?: "front", &why) < 0)
        return print_error(EXIT_USAGE, "%s", why.text);
    if (*setup->root && access(setup->root, X_OK) < 0)
        return print_error(EXIT_FAILURE, "%s: %m", setup->root);
    if (!has_front_end() && access(dirname(copy), W_OK) < 0)
        return print_error(
            EXIT_FAILURE,
            "setup needs to write to the directory of %s" BY_SYSTEM("; run it with sudo", ""),
            setup->config_path);
    /*
     * Each attempt makes the daemon reload its files. Reloading now finds any errors in them before
     * the questions begin.
     */
    if (report(command->panel, ledpanel_reload(command->panel)))
        return EXIT_FAILURE;
    setup->is_simulated = daemon_is_simulated(command->bus);
    return EXIT_SUCCESS;
}

int verb_setup(struct command *command)
{
    _cleanup_(collection_done) struct collection boxes = {0};
    struct setup setup = {.command = command,
                          .boxes = &boxes,
                          .config_path = option(command, "config") ?: config_path_in_use(),
                          .root = option(command, "root") ?: ""};
    _cleanup_free_ char *usual_boxes = xasprintf("%s" OPHUB_BOXES, setup.root);
    _cleanup_(machine_done) struct machine machine = machine_read(setup.root);
    _cleanup_(boards_done) struct boards boards = {0};
    _cleanup_(plan_done) struct plan plan = {0};
    const char *model = machine.model;
    bool is_raspberry_pi = strstr(model, "Raspberry Pi");
    int status = check_ready(&setup);
    struct reason why;

    if (status == EXIT_SUCCESS && command->n_words > 0)
        status = read_argument(&setup, &machine, &boards);
    if (status != EXIT_SUCCESS)
        return status;
    setvbuf(stdin, NULL, _IONBF, 0);
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("%s%s%sNothing is sent to the panel until you agree. Ctrl-C cancels all changes.\n",
           *model ? "This machine: " : "", model, *model ? "\n" : "");
    if (command->n_words == 0)
        find_descriptions(setup.root, &machine, &boards);
    if (command->n_words == 0 && collection_read(usual_boxes, &machine, &boxes, &why) == -EFBIG)
        print_error(EXIT_FAILURE, "%s", why.text);
    if (!keep_boxes_that_suit(&boxes) && boards.count == 0 && !setup.module && *model &&
        !is_raspberry_pi)
        print_paragraph("No description of a panel was found. For a TV box, run setup again with "
                        "its vfd.conf, a directory of such files, or a device tree or boot image "
                        "from its Android firmware: " SUDO "ledpanelctl setup FILE");

    enum outcome outcome = choose_name(&setup) ?: SETUP_TRY_ANOTHER;
    for (size_t i = 0; i < boards.count && outcome == SETUP_TRY_ANOTHER; i++)
        outcome = follow_board(&setup, &boards.items[i], false);
    if (outcome == SETUP_TRY_ANOTHER)
        outcome = follow_boxes(&setup);
    if (outcome == SETUP_TRY_ANOTHER)
        outcome = plan_from_menu(&setup, is_raspberry_pi, &plan) ?: follow(&setup, &plan);
    if (outcome != SETUP_DONE)
        return has_front_end() ? EXIT_FAILURE : print_error(EXIT_FAILURE, "nothing was changed");
    if (!has_front_end())
        printf("The panel '%s' shows the time. Now try: ledpanelctl -p %s text HELO --for 3s\n",
               setup.name, setup.name);
    return EXIT_SUCCESS;
}
