// SPDX-License-Identifier: MIT
#include "setup/setup.h"
#include "watch/watch.h"

#define SETTLE_US 150000
#define COLUMNS_PER_DIGIT 6
#define LARGE_FONT_ROWS 16

int attempt_start(struct trial *trial, const struct plan *plan)
{
    _cleanup_free_ char *text = plan_format(plan, trial->setup->name);
    int r = ledpanel_try_section(trial->panel, text);

    ledpanel_info_free(TAKE_PTR(trial->info));
    /* The first frame has been sent, but some faults appear only in the following key scans. */
    if (r >= 0)
        usleep(SETTLE_US);
    return r < 0 ? r : ledpanel_get_info(trial->panel, &trial->info);
}

enum outcome attempt_stop(const struct trial *trial, int result)
{
    report(trial->panel, result);
    return SETUP_STOPPED;
}

enum outcome attempt_start_online(struct trial *trial, const struct plan *plan)
{
    int r = attempt_start(trial, plan);

    if (r < 0)
        return attempt_stop(trial, r);
    if (*trial->info->problem)
        print_error(EXIT_FAILURE, "%s", trial->info->problem);
    return *trial->info->problem ? SETUP_TRY_ANOTHER : SETUP_DONE;
}

/* The digits fill the whole display, so that a wrong order of digits or chips is visible too. */
static char *make_test_digits(const struct ledpanel_info *info)
{
    unsigned width = info->rows >= LARGE_FONT_ROWS ? 2 * COLUMNS_PER_DIGIT : COLUMNS_PER_DIGIT;
    unsigned count = streq(info->kind, "matrix") ? MAX(info->digits / width, 2) : info->digits;

    if (info->digits == 4 && info->wired.masks[1] & LEDPANEL_COLON)
        return xstrdup("12:34");

    char *text = NEW(char, count + 1);
    for (unsigned i = 0; i < count; i++)
        text[i] = (char)('0' + (i + 1) % 10);
    return text;
}

enum outcome attempt_confirm(struct trial *trial, const struct plan *plan)
{
    enum outcome outcome = attempt_start_online(trial, plan);

    if (outcome != SETUP_DONE || trial->info->digits == 0)
        return outcome;

    _cleanup_free_ char *text = make_test_digits(trial->info);
    _cleanup_free_ char *question = xasprintf("Does the panel show %s?", text);
    if (report(trial->panel, ledpanel_show_text(trial->panel, text, trial->on_top)))
        return SETUP_STOPPED;
    draw_if_simulated(trial->panel);
    return outcome_of(ask_yes_no_about(&(struct question){"shows", text}, question));
}
