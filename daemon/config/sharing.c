// SPDX-License-Identifier: MIT
#include "config/config.h"

#include "engine/attach.h"

int check_line_sharing(const struct panel_config *a, enum wire_role role_a,
                       const struct panel_config *b, enum wire_role role_b, struct reason *why)
{
    bool both_strobe = *a->lines[WIRE_STB].text && *b->lines[WIRE_STB].text;
    const char *line = a->lines[role_a].text, *rule = NULL;

    if (a == b && role_a == WIRE_DOUT)
        return FAIL(why, -EINVAL,
                    "%s and dout are the same line, %s" REMEDY "if DOUT is tied to DIN, omit dout",
                    wire_role_names[role_b], line);
    if (a == b)
        return FAIL(why, -EINVAL, "%s and %s are the same line, %s", wire_role_names[role_b],
                    wire_role_names[role_a], line);
    if (role_a != role_b)
        rule = "a shared line must have the same role on both panels";
    else if (role_a != WIRE_CLK && a->port.chip->n_addresses && b->port.chip->n_addresses)
        rule = count_shared_addresses(&a->port.addresses, &b->port.addresses)
                   ? "each chip needs its own address"
                   : NULL;
    else if (role_a == WIRE_BUS)
        rule = "each chip needs its own device";
    else if (role_a == WIRE_STB)
        rule = "each chip needs its own stb";
    else if (role_a != WIRE_CLK && !both_strobe)
        rule = "a two-wire chip can share only clk";
    if (!rule)
        return 0;
    return FAIL(why, -EINVAL,
                "the %s line (%s) of panel '%s' is also the %s line of panel '%s': %s",
                wire_role_names[role_a], line, a->name, wire_role_names[role_b], b->name, rule);
}

static bool names_line(const struct panel_config *panel, const struct gpio_name *line)
{
    for (enum wire_role role = 0; role < WIRE_ROLES; role++)
        if (*line->text && gpio_name_equal(&panel->lines[role], line))
            return true;
    return false;
}

/*
 * Counts the lines of the last panel and of all panels that share lines with it, directly or
 * indirectly.
 */
static unsigned count_group_lines(struct panel_config *const *panels, unsigned n_panels)
{
    const struct panel_config *group[PANELS_MAX] = {panels[n_panels - 1]};
    bool is_in_group[PANELS_MAX] = {0};
    unsigned n_members = 1, n_lines = 0;

    for (unsigned i = 0; i < n_members * WIRE_ROLES; i++) {
        const struct gpio_name *line = &group[i / WIRE_ROLES]->lines[i % WIRE_ROLES];
        bool is_new = *line->text;

        for (unsigned earlier = 0; earlier < i / WIRE_ROLES; earlier++)
            is_new &= !names_line(group[earlier], line);
        n_lines += is_new;
        for (unsigned other = 0; other + 1 < n_panels && is_new; other++) {
            if (!is_in_group[other] && names_line(panels[other], line)) {
                is_in_group[other] = true;
                group[n_members++] = panels[other];
            }
        }
    }
    return n_lines;
}

/* Returns the setting that uses a line, among a panel's wire and its first `n_parts` parts. */
static const char *find_user(const struct panel_config *panel, unsigned n_parts,
                             const struct gpio_name *line)
{
    for (enum wire_role role = 0; role < WIRE_ROLES; role++)
        if (gpio_name_equal(&panel->lines[role], line))
            return wire_role_names[role];
    for (unsigned i = 0; i < n_parts; i++)
        for (unsigned j = 0; j < panel->parts[i].n_lines; j++)
            if (gpio_name_equal(&panel->parts[i].lines[j], line))
                return panel->parts[i].setting;
    return NULL;
}

static void report_reuse(const struct section *section, const char *setting,
                         const struct gpio_name *line, const char *user,
                         const struct panel_config *owner, struct config_errors *errors)
{
    config_error(errors, section_find(section, setting)->place,
                 "%s: the line %s is already used by %s of panel '%s'" REMEDY "choose another line",
                 setting, line->text, user, owner->name);
}

/* Unlike the lines of a wire, those of a part cannot be shared with anything. */
static void check_part_lines(const struct panel_config *panel, const struct panel_config *other,
                             const struct section *section, struct config_errors *errors)
{
    for (unsigned i = 0; i < panel->n_parts; i++) {
        const struct part_config *part = &panel->parts[i];

        for (const struct gpio_name *line = part->lines; line < part->lines + part->n_lines;
             line++) {
            const char *user = find_user(other, other == panel ? i : other->n_parts, line);

            if (other == panel && line > part->lines && gpio_name_equal(line, part->lines))
                user = part->setting;
            if (user)
                report_reuse(section, part->setting, line, user, other, errors);
        }
    }
    for (enum wire_role role = 0; role < WIRE_ROLES && other != panel; role++) {
        const struct gpio_name *line = &panel->lines[role];
        const char *user =
            *line->text && !names_line(other, line) ? find_user(other, other->n_parts, line) : NULL;

        if (user)
            report_reuse(section, wire_role_names[role], line, user, other, errors);
    }
}

void check_shared_lines(struct panel_config *const *panels, unsigned n_panels,
                        const struct section *section, struct config_errors *errors)
{
    const struct panel_config *panel = panels[n_panels - 1];
    struct reason why;

    for (enum wire_role role = 0; role < WIRE_ROLES; role++) {
        const struct setting *setting = section_find(section, wire_role_names[role]);

        for (unsigned i = 0; setting && i < n_panels * WIRE_ROLES; i++) {
            const struct panel_config *other = panels[i / WIRE_ROLES];
            enum wire_role other_role = i % WIRE_ROLES;

            if (other == panel && other_role == role)
                break;
            if (gpio_name_equal(&panel->lines[role], &other->lines[other_role]) &&
                check_line_sharing(panel, role, other, other_role, &why) < 0) {
                config_refuse(errors, setting->place, NULL, &why);
                break;
            }
        }
    }
    for (unsigned i = 0; i < n_panels; i++)
        check_part_lines(panel, panels[i], section, errors);
    if (check_shared_line_count(count_group_lines(panels, n_panels), &why) < 0)
        config_refuse(errors, section->place, NULL, &why);
}
