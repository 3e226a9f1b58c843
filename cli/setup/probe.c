// SPDX-License-Identifier: MIT
#include "identify/identify.h"
#include "setup/setup.h"
#include "watch/watch.h"

#define LINE_ORDERS_MAX 6

static unsigned long number_of(const char *pin)
{
    return strtoul(pin + strcspn(pin, "0123456789"), NULL, 10);
}

/* Lights the first grids and segments, which every mode of every chip has together. */
static enum outcome ask_if_lit(struct trial *trial, const struct plan *plan)
{
    _cleanup_free_ char *question = xasprintf("Trying %s%s%s%s. Is anything lit now?", plan->chip,
                                              plan->cannot_answer ? " without reading from it" : "",
                                              plan->order_is_guess ? ", with its clock on " : "",
                                              plan->order_is_guess ? plan->lines[0] : "");
    const struct ledpanel_items *all = &trial->info->leds;
    _cleanup_free_ const char **leds = NEW(const char *, all->count);
    size_t count = 0;

    for (size_t i = 0; i < all->count; i++) {
        const char *name = all->items[i].name;

        if (number_of(name) <= 4 && number_of(strchrnul(name, '/')) <= 8)
            leds[count++] = name;
    }

    int r = ledpanel_show_leds(trial->panel, leds, count, trial->on_top);
    if (r < 0)
        return r == -EHOSTDOWN ? SETUP_TRY_ANOTHER : attempt_stop(trial, r);

    draw_if_simulated(trial->panel);

    enum outcome outcome = outcome_of(ask_yes_no(question));
    /* The LEDs are turned off, so that they are not mistaken for the result of the next attempt. */
    ledpanel_clear(trial->panel, "*");
    return outcome;
}

struct family {
    const char *chip;
    enum {
        WITH_KEYS, /* a key scan detects the chip without asking the user */
        PLAIN,
        NO_ACK,
    } method;
};

static enum outcome try_family(struct trial *trial, struct plan *plan, struct family family)
{
    COPY_STRING(plan->chip, family.chip);
    plan->cannot_answer = family.method == NO_ACK;
    plan_forget_wiring(plan);
    section_add(&plan->wiring, "digits", "none");
    if (family.method == WITH_KEYS)
        section_add(&plan->wiring, "keys", "all");

    int r = attempt_start(trial, plan);
    if (r == -EBADMSG && family.method == WITH_KEYS) /* the chip has no keys */
        return try_family(trial, plan, (struct family){family.chip, PLAIN});
    if (r == -EBADMSG || (r >= 0 && *trial->info->problem))
        return SETUP_TRY_ANOTHER;
    return r < 0 ? attempt_stop(trial, r) : ask_if_lit(trial, plan);
}

static void next_line_order(struct plan *plan, unsigned turn)
{
    unsigned other = plan->n_lines == BOARD_LINES && turn % 2 ? 2 : 1;
    char *first = plan->lines[0];

    plan->lines[0] = plan->lines[other];
    plan->lines[other] = first;
}

/*
 * The guess is tried first. Next come the chips that must respond, because a failure then needs no
 * question. The FD650 comes after the FD655, because one of its brightness codes disables the
 * FD655's current limit.
 */
static enum outcome find_chip(struct trial *trial, struct plan *plan)
{
    char guess[NAME_SIZE];
    COPY_STRING(guess, plan->chip);

    const struct family two_wire[] = {{guess, WITH_KEYS},    {"tm1650", WITH_KEYS},
                                      {"tm1637", WITH_KEYS}, {"fd6551", PLAIN},
                                      {"fd655", PLAIN},      {"fd650", PLAIN},
                                      {"tm1640", PLAIN},     {guess, NO_ACK},
                                      {"hbs658", NO_ACK},    {0}};
    const struct family strobe[] = {{guess, WITH_KEYS},
                                    {"fd628", WITH_KEYS},
                                    {"tm1638", WITH_KEYS},
                                    {guess, NO_ACK},
                                    {"fd628", NO_ACK},
                                    {"tm1638", NO_ACK},
                                    {0}};
    const struct family alone[] = {{guess, PLAIN}, {0}};
    unsigned n_orders = !plan->order_is_guess ? 1 : plan->n_lines == 2 ? 2 : LINE_ORDERS_MAX;
    /*
     * If the description says that the bus cannot read, a read could make the chip drive against
     * the host.
     */
    bool may_read = plan->n_lines > 0 || !plan->cannot_answer;

    /* On a shared bus, the commands for other chips could reach unrelated devices. */
    const struct family *family = chip_find(guess)->is_bus_chip            ? alone
                                  : chip_count_lines(guess) == BOARD_LINES ? strobe
                                                                           : two_wire;

    for (; family->chip; family++) {
        /* An FD650 is tried again without its keys, because it cannot respond on some boards. */
        bool is_repeat = family->chip != guess && chip_find(family->chip) == chip_find(guess) &&
                         !(family->method == PLAIN && chip_find(guess)->banks[PIN_KEY].pins);

        if (is_repeat || (family->method != NO_ACK && !may_read))
            continue;
        for (unsigned turn = 0; turn < n_orders; turn++) {
            enum outcome outcome = try_family(trial, plan, *family);

            if (outcome != SETUP_TRY_ANOTHER)
                return outcome;
            if (n_orders > 1)
                next_line_order(plan, turn);
        }
    }
    puts("Nothing lit the panel on these lines.");
    return SETUP_TRY_ANOTHER;
}

static enum outcome find_wiring(struct trial *trial, struct plan *plan)
{
    plan_forget_wiring(plan);

    int status = identify(trial->panel, trial->info, &plan->wiring);
    ledpanel_clear(trial->panel, "*");
    return status == EXIT_SUCCESS ? SETUP_DONE : SETUP_STOPPED;
}

enum outcome find_chip_and_wiring(struct trial *trial, struct plan *plan)
{
    puts("\nSetup will now detect the chip, and then its wiring.");
    return find_chip(trial, plan) ?: find_wiring(trial, plan);
}
