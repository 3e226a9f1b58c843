// SPDX-License-Identifier: MIT
#include "system/checks.h"

#include <grp.h>
#include <pwd.h>
#include <sys/mman.h>

#include "common/protocol.h"
#include "common/utf8.h"
#include "system/programs.h"

#define UNIT_PATH \
    "/org/freedesktop/systemd1/unit/" BY_SYSTEM("ledpaneld", "service_2eledpanel") "_2eservice"

static char *unit_property(sd_bus *bus, const char *name)
{
    char *value = NULL;

    sd_bus_get_property_string(bus, "org.freedesktop.systemd1", UNIT_PATH,
                               "org.freedesktop.systemd1.Unit", name, NULL, &value);
    return value ?: xstrdup("");
}

static void check_unit(struct findings *findings, sd_bus *bus, bool is_running)
{
    _cleanup_free_ char *load = unit_property(bus, "LoadState");
    _cleanup_free_ char *active = unit_property(bus, "ActiveState");
    _cleanup_free_ char *at_boot = unit_property(bus, "UnitFileState");
    struct reason fault = {0};

    if (is_running)
        findings_add(findings, FINDING_OK, "service", "", "ledpaneld is running");
    else if (streq(load, "masked"))
        reason_set(&fault,
                   "the service is masked" REMEDY "run: " SUDO "systemctl unmask --now " UNIT);
    else if (!streq(load, "loaded"))
        reason_set(&fault, "the service is not installed" REMEDY BY_SYSTEM(
                               "run scripts/install in ledpanel's source directory",
                               "enable the add-on in Kodi"));
    else if (streq(active, "inactive"))
        reason_set(&fault, "the service is stopped" REMEDY "run: " SUDO "systemctl start " UNIT);
    else
        reason_set(&fault, "the service has failed" REMEDY "find the cause with '" SHOW_LOG
                           "', and then run: " SUDO "systemctl restart " UNIT);
    if (!is_running)
        findings_take(findings, FINDING_FAULT, "service", "", fault.text, fault.remedy);
    if (streq(at_boot, "disabled"))
        findings_add(findings, FINDING_WARNING, "service", "",
                     "the service does not start at boot" REMEDY BY_SYSTEM(
                         "run: sudo systemctl enable ledpaneld",
                         "disable the add-on in Kodi, and enable it again"));
}

static bool is_listed(const struct group *group, const char *user)
{
    for (char **member = group->gr_mem; *member; member++)
        if (streq(*member, user))
            return true;
    return false;
}

/* Returns whether this process has access. Under sudo, this checks the invoking user. */
static bool check_group(struct findings *findings)
{
    const struct passwd *self = getpwuid(getuid());
    const char *user = getuid() == 0 ? getenv("SUDO_USER") : self ? self->pw_name : "$USER";
    const struct group *group = getgrnam(CLIENT_GROUP);

    if (!group || !user || streq(user, "root"))
        return true;
    if (getuid() == 0 ? is_listed(group, user) : group_member(group->gr_gid)) {
        findings_add(findings, FINDING_OK, "group", "", "%s is in the group " CLIENT_GROUP, user);
        return true;
    }
    if (is_listed(group, user))
        findings_add(findings, FINDING_FAULT, "group", "",
                     "%s was added to the group " CLIENT_GROUP
                     ", but has not logged in again since then" REMEDY
                     "log out and in again, or run: newgrp " CLIENT_GROUP,
                     user);
    else
        findings_add(findings, getuid() == 0 ? FINDING_WARNING : FINDING_FAULT, "group", "",
                     "%s is not in the group " CLIENT_GROUP REMEDY "run '" SUDO
                     "usermod -aG " CLIENT_GROUP " %s', and log in again",
                     user, user);
    return getuid() == 0;
}

bool check_service(struct findings *findings, enum ledpanel_bus which)
{
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
    bool is_user = which == LEDPANEL_BUS_USER;
    int r = open_bus(which, &bus);
    bool is_running = r >= 0 && name_is_owned(bus, BUS_NAME);

    if (r < 0)
        findings_add(
            findings, FINDING_FAULT, "service", "", "cannot connect to the %s bus (%s)" REMEDY "%s",
            is_user ? "session" : "system", strerror(-r),
            is_user ? "set DBUS_SESSION_BUS_ADDRESS" : "run: " SUDO "systemctl start dbus");
    else if (is_user && !is_running)
        findings_add(findings, FINDING_FAULT, "service", "",
                     "ledpaneld is not on the session bus" REMEDY
                     "start it with: ledpaneld --user");
    else
        check_unit(findings, bus, is_running);
    /* A private bus, such as that of `try`, does not require membership of the group. */
    return (is_user || getenv("DBUS_SYSTEM_BUS_ADDRESS") || check_group(findings)) && is_running;
}

void check_file(struct findings *findings, const char *path, enum ledpanel_bus bus,
                bool is_simulated)
{
    _cleanup_free_ char *daemon = program_path("ledpaneld"), *output = NULL;
    const char *argv[] = {daemon, "--diagnose", "--config", path, NULL, NULL};

    argv[4] = is_simulated ? "--simulate" : bus == LEDPANEL_BUS_USER ? "--user" : NULL;
    if (program_run(argv, &output) == EXIT_SUCCESS)
        findings_read(findings, output);
    else
        findings_add(findings, FINDING_FAULT, "service", "",
                     "%s" REMEDY BY_SYSTEM("reinstall ledpanel", "install the add-on again"),
                     trim(output));
}

void check_new_pins(struct findings *findings, enum ledpanel_bus bus)
{
    _cleanup_free_ char *daemon = program_path("ledpaneld"), *output = NULL;
    const char *argv[] = {daemon, "--diagnose-new-pins", "--config", config_path_in_use(), NULL};

    if (!daemon_is_simulated(bus) && program_run(argv, &output) == EXIT_SUCCESS)
        findings_read(findings, output);
}

void check_text(struct findings *findings, const char *text, enum ledpanel_bus bus,
                bool is_simulated)
{
    _cleanup_close_ int file = memfd_create("configuration", 0);
    _cleanup_free_ char *path = xasprintf("/proc/self/fd/%d", file);

    dprintf(file, "%s", text);
    check_file(findings, path, bus, is_simulated);
    /* The messages start with that path and a line number, which mean nothing to the user. */
    for (size_t i = 0; i < findings->count; i++) {
        char *message = findings->items[i].text, *end = strstr(message, ": ");

        if (end && startswith(message, path))
            memmove(message, end + 2, strlen(end + 2) + 1);
    }
}

int check_valid(const char *text, struct reason *why)
{
    _cleanup_(findings_done) struct findings findings = {0};

    check_text(&findings, text, LEDPANEL_BUS_USER, true);
    for (size_t i = 0; i < findings.count; i++)
        if (findings.items[i].level == FINDING_FAULT)
            return FAIL(why, -EINVAL, "%s", findings.items[i].text);
    return 0;
}

void print_findings(const struct findings *findings, enum finding_level from)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *item = &findings->items[i];

        if (item->level < from || finding_is_internal(item))
            continue;
        printf("%-8s %s%s%s\n", finding_level_names[item->level], item->panel,
               *item->panel ? ": " : "", item->text);
        if (*item->remedy)
            printf("%8s -> %s\n", "", item->remedy);
    }
}

char *machine_model(const char *root)
{
    _cleanup_free_ char *path = xasprintf("%s/sys/firmware/devicetree/base/model", root);
    _cleanup_(fclosep) FILE *file = fopen(path, "re");
    char model[128];

    return utf8_make_printable(xstrdup(file && fgets(model, sizeof(model), file) ? model : ""));
}
