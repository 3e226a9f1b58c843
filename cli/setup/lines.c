// SPDX-License-Identifier: MIT
/* The lines or the bus of a plan, as the user types them and as other panels use them. */
#include "setup/setup.h"

/* A key, a switch, an encoder or an indicator may name GPIO lines among its words. */
static bool has_part_on(const struct ledpanel_info *info, const char *line)
{
    for (size_t i = 0; i < info->settings.count; i++) {
        const struct ledpanel_item *item = &info->settings.items[i];
        _cleanup_free_ char *words = xstrdup(item->text);

        if (!matches_no_case("@(key|switch|encoder|indicator).*", item->name))
            continue;
        for (char *word, *rest = words; (word = strsep(&rest, " ,"));)
            if (strcaseeq(startswith(word, "/dev/") ?: word, line))
                return true;
    }
    return false;
}

static bool has_line(const struct ledpanel_info *info, const char *line, bool is_clock)
{
    for (size_t role = is_clock; role < WIRE_ROLES; role++) {
        const struct ledpanel_item *item = find_item(&info->settings, wire_role_names[role]);

        if (item && strcaseeq(startswith(item->text, "/dev/") ?: item->text, line))
            return true;
    }
    return has_part_on(info, line);
}

/*
 * Returns whether another panel cannot share the line. Panels that can share it add to *addresses.
 */
static bool find_neighbours(const struct setup *setup, const struct plan *plan, const char *line,
                            bool is_clock, char **addresses)
{
    const struct chip *chip = chip_find(plan->chip);
    const char *const *names;

    for (int i = 0, count = ledpanel_list(setup->command->panel, &names); i < count; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (strcaseeq(names[i], setup->name) ||
            ledpanel_get_info_of(setup->command->panel, names[i], &info) < 0 ||
            !has_line(info, line, is_clock))
            continue;
        if (!chip->n_addresses || chip_find(info->chip) != chip || has_part_on(info, line))
            return true;

        const struct ledpanel_item *given = find_item(&info->settings, "address");
        if (given)
            append_string(addresses, " ", "%s", given->text);
        else
            append_string(addresses, " ", "0x%02x", chip->wire->addresses.items[0]);
    }
    return false;
}

bool line_is_taken(const struct setup *setup, const struct plan *plan, const char *line,
                   bool is_clock)
{
    _cleanup_free_ char *unused = NULL;

    return find_neighbours(setup, plan, line, is_clock, &unused);
}

char *addresses_beside(const struct setup *setup, const struct plan *plan)
{
    char *addresses = NULL;

    find_neighbours(setup, plan, *plan->bus ? plan->bus : plan->lines[WIRE_DIO], false, &addresses);
    return addresses;
}

void plan_set_bus(struct plan *plan, const char *bus)
{
    COPY_STRING(plan->bus, bus);
    plan->n_lines = 0;
    plan->order_is_guess = false;
}

static bool take_bus(struct plan *plan, const char *word)
{
    const char *name = startswith(word, "/dev/") ?: word;
    enum bus_kind kind = *plan->chip ? chip_find(plan->chip)->wire->bus : VIA_GPIO;

    if (kind == VIA_GPIO || !startswith(name, kind == VIA_SPI ? "spidev" : "i2c-"))
        return false;
    plan_set_bus(plan, name);
    return true;
}

/* Returns the number of lines in the answer, or 0 if a line is missing or repeated. */
static unsigned split_lines(char *answer, const char *names[BOARD_LINES])
{
    unsigned count = 0;

    for (char *next = answer + strspn(answer, " ,"); *next; count++) {
        char *word = next, *end = word + strcspn(word, " ,=");
        int role = (int)count;

        next = end + strspn(end, " ");
        if (*next == '=') {
            *end = '\0';
            role = strcaseeq(word, "bus") ? 0 : role_in_name(word);
            word = next + 1 + strspn(next + 1, " ");
            next = end = word + strcspn(word, " ,");
        }
        next += strspn(next, " ,");
        *end = '\0';
        if (role < 0 || role >= BOARD_LINES || names[role] || !*word)
            return 0;
        names[role] = word;
    }
    return count < BOARD_LINES && names[BOARD_LINES - 1] ? 0 : count;
}

bool plan_take_lines(struct plan *plan, char *answer)
{
    const char *names[BOARD_LINES] = {0};
    unsigned count = split_lines(answer, names);

    if (count == 1)
        return names[0] && take_bus(plan, names[0]);
    if (count == 0 || (*plan->chip && count != chip_count_lines(plan->chip)))
        return false;
    *plan->bus = '\0';
    plan->n_lines = count;
    for (unsigned i = 0; i < count; i++) {
        free(plan->lines[i]);
        plan->lines[i] = xstrdup(names[i]);
    }
    free(TAKE_PTR(plan->notes));
    return true;
}
