// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <libevdev/libevdev.h>

#include "common/alloc.h"
#include "diagnose/checks.h"
#include "diagnose/holders.h"
#include "engine/attach.h"
#include "gpio/gpiod.h"
#include "sources/readers.h"

/* The add-on's service runs as root, which may open every device. */
static void check_access(struct findings *findings, const char *panel,
                         const struct gpio_address *line)
{
#if !IN_KODI_ADDON
    int r = service_may_open(line->chip);

    if (r == 0 && line->bus)
        findings_take(findings, FINDING_OK, OFFER_BUS, panel, basename(line->chip), "");
    if (r == -ESRCH)
        findings_add(findings, FINDING_FAULT, "access", "",
                     "the service's user " DAEMON_USER " does not exist" REMEDY
                     "install ledpanel, or run: sudo systemd-sysusers");
    else if (r == 0 && line->bus)
        findings_add(findings, FINDING_FAULT, "access", panel,
                     "the service is not allowed to open %s" REMEDY
                     "allow it with: sudo ledpanel-allow %s",
                     line->chip, strrchr(line->chip, '/') + 1);
    else if (r == 0)
        findings_add(
            findings, FINDING_FAULT, "access", panel,
            "the service's user is not allowed to open %s" REMEDY
            "install the package acl, and run: sudo udevadm trigger --subsystem-match=gpio",
            line->chip);
#endif
}

static bool find_line(struct findings *findings, const char *panel, const struct gpio_name *name,
                      struct gpio_address *ret)
{
    struct reason why;
    int r = gpio_kernel.find(&gpio_kernel, name, ret, &why);

    if (r == -EACCES && geteuid() != 0)
        findings_add(
            findings, FINDING_NOTE, "line", "",
            "could not check the GPIO lines, or whether a controller uses their pins" REMEDY
            "this needs root: " SUDO "ledpanelctl doctor");
    else if (r < 0)
        findings_take(findings, FINDING_FAULT, r == -EPROTO ? "libgpiod" : "line",
                      r == -EPROTO ? "" : panel, why.text, why.remedy);

    /* An enabled controller has no device node until ledpanel-allow has loaded i2c-dev. */
    _cleanup_free_ char *controller = xasprintf("/sys/bus/i2c/devices/%s", basename(name->chip));
    if (!IN_KODI_ADDON && r == -ENOENT && name->bus == VIA_I2C && access(controller, F_OK) == 0)
        findings_take(findings, FINDING_OK, OFFER_BUS, panel, basename(name->chip), "");
    return r == 0;
}

static void report_line(struct findings *findings, const char *panel, const struct gpio_name *name,
                        const struct gpio_address *line)
{
    if (*line->holder && !streq(line->holder, GPIO_CONSUMER))
        findings_add(findings, FINDING_FAULT, "line", panel,
                     "GPIO line %s is held by %s" REMEDY "stop that program, or unload that driver",
                     name->text, line->holder);
    else if (line->bus)
        findings_add(findings, FINDING_OK, "line", panel, "%s exists", line->chip);
    else
        findings_add(findings, FINDING_OK, "line", panel, "%s is line %u of %s, and is %s",
                     name->text, line->offset, line->chip,
                     *line->holder ? "in use by ledpaneld" : "free");
}

static void check_lines(struct findings *findings, const struct panel_config *panel,
                        bool is_service)
{
    struct held_lines held = {.panel = panel->name, .chip_bus = panel->port.chip->wire->bus};
    struct gpio_address lines[WIRE_ROLES] = {0};
    uint32_t found = 0;

    for (enum wire_role role = 0; role < WIRE_ROLES; role++)
        if (*panel->lines[role].text &&
            find_line(findings, panel->name, &panel->lines[role], &lines[role]))
            found |= BIT(role);
    memcpy(held.lines, lines, sizeof(held.lines));

    uint32_t explained = check_bus_holders(findings, "/sys", &held);
    FOR_EACH_BIT (role, found) {
        if (!(explained & BIT(role)))
            report_line(findings, panel->name, &panel->lines[role], &lines[role]);
        if (is_service)
            check_access(findings, panel->name, &lines[role]);
        if (!lines[role].bus)
            check_pin_owner(findings, panel->name, &panel->lines[role], &lines[role]);
    }

    struct reason why;
    if (check_transfer_size(&panel->port, &lines[WIRE_BUS], &why) < 0)
        findings_take(findings, FINDING_FAULT, "bus", panel->name, why.text, why.remedy);
}

static void check_part_lines(struct findings *findings, const char *panel,
                             const struct part_config *part, bool is_service)
{
    for (const struct gpio_name *name = part->lines; name < part->lines + part->n_lines; name++) {
        struct gpio_address line;

        if (!find_line(findings, panel, name, &line))
            continue;
        report_line(findings, panel, name, &line);
        if (is_service)
            check_access(findings, panel, &line);
        check_pin_owner(findings, panel, name, &line);
    }
}

static void check_code(struct findings *findings, const char *panel, const char *input,
                       struct input_code code)
{
    static const char *const handled[][2] = {
        {"KEY_POWER", "HandlePowerKey"},       {"KEY_POWER2", "HandlePowerKey"},
        {"KEY_RESTART", "HandleRebootKey"},    {"KEY_SLEEP", "HandleSuspendKey"},
        {"KEY_SUSPEND", "HandleHibernateKey"}, {"SW_LID", "HandleLidSwitch"},
    };
    const char *name = code.type ? libevdev_event_code_get_name(code.type, code.code) : NULL;

    for (size_t i = 0; name && i < ELEMENTSOF(handled); i++)
        if (streq(name, handled[i][0]))
            findings_add(
                findings, FINDING_WARNING, "logind", panel,
                "'%s' sends %s, which makes logind turn off or suspend the machine" REMEDY
                "if that is not intended, choose another code or set %s=ignore in logind.conf",
                input, name, handled[i][1]);
}

static void check_codes(struct findings *findings, const struct panel_config *panel)
{
    for (unsigned i = 0; i < KEYS_MAX; i++)
        check_code(findings, panel->name, panel->keys[i].name, panel->keys[i].input);
    for (unsigned i = 0; i < SWITCHES_MAX; i++)
        check_code(findings, panel->name, panel->switches[i].name, panel->switches[i].input);
    for (unsigned i = 0; i < ENCODERS_MAX; i++) {
        check_code(findings, panel->name, panel->encoders[i].name, panel->encoders[i].forward);
        check_code(findings, panel->name, panel->encoders[i].name, panel->encoders[i].backward);
    }
}

static bool clients_can_trigger(const struct panel_config *panel,
                                const struct action_config *action)
{
    if (action->trigger != TRIGGER_CONDITION_ON && action->trigger != TRIGGER_CONDITION_OFF)
        return action->trigger == TRIGGER_VALUE_CHANGED;

    const struct condition_config *condition = &panel->conditions[action->input];
    bool can_trigger = false;
    for (unsigned i = 0; i < condition->n_tests; i++)
        can_trigger |= condition->tests[i].kind > TEST_TIME;
    FOR_EACH_BIT (i, condition->values)
        can_trigger |= panel->values[i].reader == &reader_client;
    return can_trigger;
}

static void check_commands(struct findings *findings, const struct panel_config *panel)
{
    for (unsigned i = 0; i < panel->n_actions; i++) {
        const struct action_config *action = &panel->actions[i];

        if (action->verb == ACTION_RUN && clients_can_trigger(panel, action))
            findings_add(findings, FINDING_NOTE, "actions", panel->name,
                         "any member of the group " CLIENT_GROUP
                         " can trigger the command of action.%s by setting a value or a timer",
                         action->setting);
    }
}

void check_warnings(struct findings *findings, const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct panel_config *panel = config->panels[i];

        for (unsigned j = 0; j < panel->n_warnings; j++)
            findings_warn(findings, panel->warnings[j].setting, panel->name,
                          panel->warnings[j].why.text, panel->warnings[j].why.remedy);
    }
}

static void check_new_pin(struct findings *findings, const char *panel,
                          const struct gpio_name *name)
{
    struct gpio_address line;
    struct reason unused;

    if (*name->text && gpio_kernel.find(&gpio_kernel, name, &line, &unused) == 0 && !*line.holder)
        check_pin_owner(findings, panel, name, &line);
}

void diagnose_new_pins(const char *config_path)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(findings_done) struct findings findings = {0};
    _cleanup_(config_done) struct config config = {0};

    config_load(config_path, NULL, &config, &errors);
    for (unsigned i = 0; i < config.n_panels; i++) {
        const struct panel_config *panel = config.panels[i];

        for (enum wire_role role = 0; role < WIRE_BUS; role++)
            check_new_pin(&findings, panel->name, &panel->lines[role]);
        for (unsigned j = 0; j < panel->n_parts; j++)
            for (unsigned line = 0; line < panel->parts[j].n_lines; line++)
                check_new_pin(&findings, panel->name, &panel->parts[j].lines[line]);
    }
    findings_write(&findings, stdout);
}

void diagnose(const char *config_path, bool is_simulated, bool is_service)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(findings_done) struct findings findings = {0};
    _cleanup_(config_done) struct config config = {0};

    findings_add(&findings, FINDING_OK, "libgpiod", "", "libgpiod is version %s",
                 library_version());
    config_load(config_path, NULL, &config, &errors);
    for (size_t i = 0; i < errors.count; i++)
        findings_take(&findings, FINDING_FAULT, "configuration", "", errors.items[i].text,
                      *errors.items[i].remedy ? errors.items[i].remedy : "see ledpaneld.conf(5)");
    if (errors.count == 0 && config.n_panels == 0)
        findings_add(&findings, FINDING_FAULT, "configuration", "",
                     "%s does not define any panel" REMEDY RUN_SETUP, config_path);
    else if (errors.count == 0)
        findings_add(&findings, FINDING_OK, "configuration", "", "%s is valid, with %u panel%s",
                     config_path, config.n_panels, config.n_panels == 1 ? "" : "s");

    for (unsigned i = 0; i < config.n_panels; i++) {
        const struct panel_config *panel = config.panels[i];

        findings_add(&findings, FINDING_OK, "fingerprint", panel->name, "%" PRIx64,
                     section_hash(&panel->settings));
        for (size_t j = 0; j < panel->settings.n_settings; j++)
            findings_take(&findings, FINDING_OK, "setting", panel->name,
                          panel->settings.settings[j].name, panel->settings.settings[j].value);
        if (!is_simulated)
            check_lines(&findings, panel, is_service);
        for (unsigned j = 0; j < panel->n_parts && !is_simulated; j++)
            check_part_lines(&findings, panel->name, &panel->parts[j], is_service);
        if (panel->port.chip->supply)
            findings_add(&findings, FINDING_NOTE, "supply", panel->name,
                         "the power supply cannot be checked by software" REMEDY "%s",
                         panel->port.chip->supply);
        check_codes(&findings, panel);
        check_commands(&findings, panel);
    }
    check_warnings(&findings, &config);
    check_value_paths(&findings, &config, is_service);
    if (!is_simulated)
        check_conflicting_modules(&findings, "/sys");
    findings_write(&findings, stdout);
}
