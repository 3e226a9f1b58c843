// SPDX-License-Identifier: MIT
#include "setup/setup.h"
#include "system/checks.h"

void plan_from_board(const struct board *board, struct plan *ret)
{
    struct board rest = *board;

    rest.n_lines = 0;
    *ret = (struct plan){
        .n_lines = *board->bus ? 0 : board->n_lines,
        .reach = board_format_lines(&rest),
        .wiring = board->wiring ? xstrdup(board->wiring) : NULL,
        .notes = board->wiring && board->notes ? xstrdup(board->notes) : NULL,
        .cannot_answer = board->cannot_answer,
        .order_is_guess = board->order_is_guess,
    };
    COPY_STRING(ret->chip, board->chip);
    for (unsigned i = 0; i < ret->n_lines; i++)
        ret->lines[i] = board_line_name(&board->lines[i]);
}

char *plan_format(const struct setup *setup, const struct plan *plan)
{
    char *text = xstrdup(plan->notes ?: "");

    write_header(&text, setup->name);
    if (!startswith(plan->wiring ?: "", "module ="))
        write_setting(&text, "chip", "%s", plan->chip);
    for (unsigned i = 0; i < plan->n_lines; i++)
        write_setting(&text, wire_role_names[i], "%s", plan->lines[i]);
    append_string(&text, "", "%s", plan->reach ?: "");
    if (plan->cannot_answer)
        write_setting(&text, "ack", "no");
    if (plan->wiring)
        append_string(&text, "", "%s", plan->wiring);
    else
        write_setting(&text, "digits", "none");
    return text;
}

void plan_done(struct plan *plan)
{
    for (unsigned i = 0; i < BOARD_LINES; i++)
        free(plan->lines[i]);
    free(plan->reach);
    free(plan->wiring);
    free(plan->notes);
    *plan = (struct plan){0};
}

bool line_is_taken(const struct setup *setup, const char *line, bool is_clock)
{
    const char *const *names;

    for (int i = 0, count = ledpanel_list(setup->command->panel, &names); i < count; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (strcaseeq(names[i], setup->name) ||
            ledpanel_get_info_of(setup->command->panel, names[i], &info) < 0)
            continue;
        for (size_t role = is_clock; role < WIRE_BUS; role++) {
            const struct ledpanel_item *item = find_item(&info->settings, wire_role_names[role]);

            if (item && streq(item->text, line))
                return true;
        }
    }
    return false;
}

bool plan_take_lines(struct plan *plan, char *answer)
{
    char *names[BOARD_LINES + 1], *rest;
    unsigned count = 0;

    for (char *name = strtok_r(answer, " ,", &rest); name && count <= BOARD_LINES;
         name = strtok_r(NULL, " ,", &rest))
        names[count++] = name;
    if (plan->n_lines || plan->reach ? count != plan->n_lines || count == 0
                                     : count < 2 || count > BOARD_LINES)
        return false;
    plan->n_lines = count;
    for (unsigned i = 0; i < count; i++) {
        free(plan->lines[i]);
        plan->lines[i] = xstrdup(names[i]);
    }
    free(TAKE_PTR(plan->notes));
    return true;
}

/* Returns whether the lines may be used. */
static bool show_checks(const struct setup *setup, const struct plan *plan)
{
    _cleanup_(findings_done) struct findings findings = {0};
    struct plan checked = *plan;

    /* The check runs on a text in memory, which has no folder of the user's modules beside it. */
    if (startswith(plan->wiring ?: "", "module ="))
        checked.wiring = NULL;

    _cleanup_free_ char *text = plan_format(setup, &checked);
    puts(plan->n_lines ? "\nThe lines:" : "\nThe bus:");
    for (unsigned i = 0; i < plan->n_lines; i++)
        print_line("  %s = %s", wire_role_names[i], plan->lines[i]);
    printf("%s%s", plan->n_lines ? "" : "  ", plan->n_lines ? "" : plan->reach);
    check_text(&findings, text, setup->command->bus, setup->is_simulated);
    for (unsigned i = 0; i < plan->n_lines; i++)
        if (line_is_taken(setup, plan->lines[i], i == 0))
            findings_add(&findings, FINDING_FAULT, "line", "",
                         "%s belongs to another panel" REMEDY
                         "choose another line, or set that panel up anew with -p NAME",
                         plan->lines[i]);
    print_findings(&findings, FINDING_NOTE);
    if (findings_count(&findings, FINDING_FAULT) > 0)
        return false;
    puts(setup->is_simulated ? "They are simulated." : "No fault was found with that.");
    return true;
}

enum outcome plan_agree(const struct setup *setup, struct plan *plan)
{
    const char *others = plan->n_lines == 0   ? ""
                         : plan->n_lines == 2 ? ", or other lines for clk and dio"
                                              : ", or other lines for clk, dio and stb";

    for (;;) {
        char buffer[ANSWER_SIZE], *answer;
        bool is_safe = show_checks(setup, plan);

        if (is_safe)
            answer = ask(buffer, "Is the panel there, and may I send to it? (y/n%s)", others);
        else
            answer = ask(buffer, "I will not use that. Enter checks again. (n gives up%s)", others);
        if (!answer)
            return SETUP_STOPPED;
        if (strcaseeq(answer, "n") || strcaseeq(answer, "no"))
            return SETUP_NOT_THIS_WAY;
        if (is_safe && (strcaseeq(answer, "y") || strcaseeq(answer, "yes")))
            return SETUP_DONE;
        if (*answer && !plan_take_lines(plan, answer))
            fprintf(stderr, "Sorry, answer %sn%s.\n", is_safe ? "y or " : "", others);
    }
}
