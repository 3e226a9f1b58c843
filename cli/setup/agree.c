// SPDX-License-Identifier: MIT
#include "setup/setup.h"
#include "system/checks.h"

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
    if (*plan->bus)
        print_line("  bus = %s", plan->bus);
    check_text(&findings, text, setup->command->bus, setup->is_simulated);
    for (unsigned i = 0; i < plan->n_lines; i++)
        if (line_is_taken(setup, plan->lines[i], i == 0))
            findings_add(&findings, FINDING_FAULT, "line", "",
                         "%s belongs to another panel" REMEDY
                         "choose another line, or set that panel up anew with -p NAME",
                         plan->lines[i]);
    /* The advice on the supply has come with the wires. */
    for (size_t i = 0; i < findings.count; i++)
        if (streq(findings.items[i].check, "supply"))
            findings.items[i].level = FINDING_OK;
    print_findings(&findings, FINDING_NOTE);
    if (findings_count(&findings, FINDING_FAULT) > 0)
        return false;
    puts(setup->is_simulated ? "They are simulated." : "No fault was found with that.");
    return true;
}

enum outcome plan_agree(const struct setup *setup, struct plan *plan)
{
    const char *others = chip_count_lines(plan->chip) == 2
                             ? ", or other lines for clk and dio"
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
