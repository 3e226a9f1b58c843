// SPDX-License-Identifier: MIT
#include "setup/setup.h"
#include "system/checks.h"

static void check_plan(const struct setup *setup, const struct plan *plan,
                       struct findings *findings)
{
    struct plan checked = *plan;

    /* The check reads its text from memory, so it could not find the user's own modules. */
    *checked.module = '\0';

    _cleanup_free_ char *text = plan_format(&checked, setup->name);
    check_text(findings, text, setup->command->bus, setup->is_simulated);
    for (unsigned i = 0; i < plan->n_lines; i++)
        if (line_is_taken(setup, plan, plan->lines[i], i == 0))
            findings_add(findings, FINDING_FAULT, "taken", "",
                         "%s belongs to another panel" REMEDY
                         "choose another line, or set up that panel again with -p NAME",
                         plan->lines[i]);
    /* The advice on the power supply was already printed with the wiring. */
    for (size_t i = 0; i < findings->count; i++)
        if (streq(findings->items[i].check, "supply"))
            findings->items[i].level = FINDING_OK;
}

static void show_plan(const struct plan *plan, const struct findings *findings)
{
    puts(plan->n_lines ? "\nThe lines:" : "\nThe bus:");
    for (unsigned i = 0; i < plan->n_lines; i++)
        print_line("  %s = %s", wire_role_names[i], plan->lines[i]);
    if (*plan->bus)
        print_line("  bus = %s", plan->bus);
    print_findings(findings, FINDING_NOTE);
}

/* Returns SETUP_DONE if the user accepts the offer, in which case the checks must run again. */
static enum outcome make_offer(const struct finding *offer, struct plan *plan)
{
    bool unbind = streq(offer->check, OFFER_UNBIND);
    const char *option = unbind ? "--unbind " : "";
    char buffer[ANSWER_SIZE];
    const char *answer = ask_about(
        &(struct question){unbind ? "unbind" : "allow-bus", offer->text}, buffer,
        "Do you want to %s %s? This runs 'ledpanel-allow %s%s'. The change survives reboots "
        "until you run '" SUDO "ledpanel-allow --undo %s%s'. (y/n)",
        unbind ? "free the lines by unbinding the kernel driver from"
               : "allow the service to use the bus",
        offer->text, option, offer->text, option, offer->text);

    if (!answer)
        return SETUP_STOPPED;
    if (!is_yes(answer) || !permission_grant(offer->text, unbind))
        return SETUP_TRY_ANOTHER;
    if (!unbind) {
        plan_set_bus(plan, offer->text);
        plan->cannot_answer |= streq(offer->remedy, OFFER_NO_ACK);
    }
    return SETUP_DONE;
}

/* Nothing is offered while there is a fault that the offer would not fix. */
static enum outcome make_offers(const struct findings *findings, struct plan *plan)
{
    const struct finding *end = findings->items + findings->count;
    enum outcome outcome = SETUP_TRY_ANOTHER;

    for (const struct finding *item = findings->items; item < end; item++)
        if (item->level == FINDING_FAULT && !streq(item->check, "line") &&
            !streq(item->check, "access"))
            return SETUP_TRY_ANOTHER;
    for (const struct finding *item = findings->items; item < end && outcome == SETUP_TRY_ANOTHER;
         item++)
        if (finding_is_offer(item))
            outcome = make_offer(item, plan);
    return outcome;
}

static char *ask_to_send(const struct plan *plan, const struct findings *findings,
                         const char *others, char buffer[ANSWER_SIZE])
{
    bool is_safe = findings_count(findings, FINDING_FAULT) == 0;
    _cleanup_(question_done) struct question question = {is_safe ? "send" : "unsafe"};
    _cleanup_free_ char *subject = xstrdup(plan->chip);

    for (unsigned i = 0; i < plan->n_lines; i++)
        append_string(&subject, ", ", "%s %s", wire_role_names[i], plan->lines[i]);
    if (*plan->bus)
        append_string(&subject, ", ", "%s", plan->bus);
    if (plan->source)
        append_string(&subject, ", ", "from %s", plan->source->origin);
    question.subject = subject;
    for (const struct finding *item = findings->items; item < findings->items + findings->count;
         item++)
        if (item->level >= FINDING_WARNING)
            *APPEND(question.problems.items, question.problems.count) =
                xasprintf("%s; %s", item->text, item->remedy);
    return ask_about(&question, buffer,
                     is_safe
                         ? "Is the panel connected there, and may setup send data to it? (y/n%s)"
                         : "This is not safe to use. Press Enter to check again. (n gives up%s)",
                     others);
}

enum outcome plan_confirm(const struct setup *setup, struct plan *plan)
{
    const char *others = chip_count_lines(plan->chip) == 2
                             ? ", or other lines for clk and dio"
                             : ", or other lines for clk, dio and stb";
    bool could_not_answer = plan->cannot_answer;

    for (;;) {
        _cleanup_(findings_done) struct findings findings = {0};
        char buffer[ANSWER_SIZE], *answer;

        check_plan(setup, plan, &findings);
        show_plan(plan, &findings);

        bool is_safe = findings_count(&findings, FINDING_FAULT) == 0;
        enum outcome offered = make_offers(&findings, plan);
        if (offered == SETUP_DONE)
            continue;
        if (offered == SETUP_STOPPED)
            return offered;
        if (is_safe)
            puts(setup->is_simulated ? "The panel is simulated." : "No problems were found.");
        answer = ask_to_send(plan, &findings, others, buffer);
        if (!answer)
            return SETUP_STOPPED;
        if (is_no(answer))
            return SETUP_TRY_ANOTHER;
        if (is_safe && is_yes(answer))
            return SETUP_DONE;
        if (plan_take_lines(plan, answer)) {
            /* Permissions that were granted for the old lines are no longer needed. */
            permissions_end(false);
            plan->cannot_answer = could_not_answer;
        } else if (*answer) {
            fprintf(stderr, "Please answer %sn%s.\n", is_safe ? "y or " : "", others);
        }
    }
}
