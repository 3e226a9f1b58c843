// SPDX-License-Identifier: MIT
/*
 * ledpanel-actions is the only part of ledpanel that runs commands. The daemon's signal says only
 * which action is due. The command itself always comes from the configuration files.
 */
#include <getopt.h>
#include <signal.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>

#include "base/timer.h"
#include "common/log.h"
#include "runner/runner.h"

#define EXIT_USAGE 2
#define KEEP_GOING (-1)

struct runner {
    const char *config_path;
    bool user, dry_run;
    struct config config;
    sd_bus *bus;
};

static const char help[] =
    "Usage: ledpanel-actions [OPTION...]\n"
    "Runs the commands of the 'run' actions in the configuration of ledpaneld.\n\n"
    "  -c, --config FILE  Read FILE and FILE.d/*.conf instead of " CONFIG_PATH "\n"
    "      --user         Use the session bus\n"
    "      --dry-run      Print each command instead of running it\n"
    "  -h, --help         Show this help\n";

static int parse_arguments(int argc, char **argv, struct runner *runner)
{
    static const struct option options[] = {
        {"config", required_argument, NULL, 'c'},
        {"user", no_argument, NULL, 'u'},
        {"dry-run", no_argument, NULL, 'n'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };

    for (int option; (option = getopt_long(argc, argv, "c:h", options, NULL)) >= 0;) {
        if (option == 'h' || option == '?') {
            fputs(help, option == 'h' ? stdout : stderr);
            return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
        }
        runner->config_path = option == 'c' ? optarg : runner->config_path;
        runner->user |= option == 'u';
        runner->dry_run |= option == 'n';
    }
    if (optind == argc)
        return KEEP_GOING;
    log_error("Unexpected argument '%s'; use --config to name a configuration file.", argv[optind]);
    return EXIT_USAGE;
}

/* After a failure there are no commands at all, rather than old ones. */
static bool load(struct runner *runner)
{
    _cleanup_(config_errors_done) struct config_errors errors = {.is_lenient = true};

    config_done(&runner->config);
    config_load(
        runner->config_path,
        &(struct config_extras){.check = geteuid() == 0 && !runner->dry_run ? trust_file : NULL},
        &runner->config, &errors);
    for (size_t i = 0; i < errors.count; i++)
        log_error("%s", errors.items[i].text);
    commands_check_waiting(&runner->config);
    return errors.count == 0;
}

/*
 * This program owns its bus name only while it has commands. The daemon warns the user while nobody
 * owns it.
 */
static void reload(struct runner *runner)
{
    if (load(runner))
        sd_bus_request_name(runner->bus, ACTIONS_BUS_NAME, 0);
    else
        sd_bus_release_name(runner->bus, ACTIONS_BUS_NAME);
}

static int on_reload(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
    if (trust_sender(signal))
        reload(userdata);
    return 0;
}

/* A daemon that has just started has read the files again. */
static int on_new_daemon(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
    if (is_from_bus(signal))
        reload(userdata);
    return 0;
}

/*
 * The daemon has checked the value, but the two programs may have read different files. So a
 * command gets only a text that this program's own configuration allows.
 */
static bool is_allowed(const struct value_config *config, const char *text)
{
    struct reason unused;

    if (config->n_choices > 0)
        return value_find_choice(config, text, &unused) >= 0;
    return value_is_restricted(config) && matches_no_case("?(-)+([0-9])?(.+([0-9]))", text);
}

static void run(const struct runner *runner, const struct panel_config *panel,
                const struct action_config *action, const char *value)
{
    if (*value &&
        (strlen(value) >= READING_SIZE || !is_allowed(&panel->values[action->input], value)))
        log_warning("Not running action.%s of panel %s, because the configuration does not allow "
                    "its value; run: ledpanelctl reload",
                    action->setting, panel->name);
    else if (runner->dry_run)
        log_info("action.%s would run%s%s: %s", action->setting,
                 *value ? " with LEDPANEL_VALUE=" : "", value, action->argument);
    else
        commands_request(panel, action, value);
}

/* A `changed` action sends both signals, and runs on RunWithValue. Others send only Run. */
static int on_run(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
    const struct runner *runner = userdata;
    bool has_value = sd_bus_message_is_signal(signal, NULL, "RunWithValue") > 0;
    const char *setting, *value = "";

    if (sd_bus_message_read(signal, has_value ? "ss" : "s", &setting, &value) <= 0 ||
        !trust_sender(signal)) {
        log_warning("Ignoring a signal from %s, which is not ledpaneld",
                    sd_bus_message_get_sender(signal) ?: "nobody");
        return 0;
    }
    for (unsigned i = 0; i < runner->config.n_panels; i++) {
        const struct panel_config *panel = runner->config.panels[i];
        char path[PANEL_PATH_SIZE];

        panel_path_of(panel->name, path);
        for (unsigned j = 0; j < panel->n_actions; j++) {
            const struct action_config *action = &panel->actions[j];

            if (action->verb == ACTION_RUN && streq(action->setting, setting) &&
                streq(path, sd_bus_message_get_path(signal)) &&
                has_value == (action->trigger == TRIGGER_VALUE_CHANGED))
                run(runner, panel, action, value);
        }
    }
    return 0;
}

static int serve(struct runner *runner)
{
    _cleanup_(sd_event_unrefp) sd_event *event = NULL;
    sigset_t blocked;

    sigemptyset(&blocked);
    sigaddset(&blocked, SIGCHLD);
    sigaddset(&blocked, SIGTERM);
    sigprocmask(SIG_BLOCK, &blocked, NULL);

    int r = sd_event_default(&event);
    if (r >= 0)
        r = sd_event_add_signal(event, NULL, SIGTERM, NULL, NULL);
    if (r >= 0)
        r = (runner->user ? sd_bus_open_user : sd_bus_open_system)(&runner->bus);
    if (r >= 0)
        r = sd_bus_attach_event(runner->bus, event, SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = sd_bus_set_exit_on_disconnect(runner->bus, true);
    if (r >= 0)
        r = sd_bus_match_signal(runner->bus, NULL, BUS_NAME, NULL, PANEL_INTERFACE, "Run", on_run,
                                runner);
    if (r >= 0)
        r = sd_bus_match_signal(runner->bus, NULL, BUS_NAME, NULL, PANEL_INTERFACE, "RunWithValue",
                                on_run, runner);
    if (r >= 0)
        r = sd_bus_match_signal(runner->bus, NULL, BUS_NAME, MANAGER_PATH, PROPERTIES_INTERFACE,
                                "PropertiesChanged", on_reload, runner);
    if (r >= 0)
        r = sd_bus_add_match(runner->bus, NULL, OWNER_MATCH(BUS_NAME), on_new_daemon, runner);
    if (r >= 0)
        r = sd_bus_request_name(runner->bus, ACTIONS_BUS_NAME, 0);
    if (r >= 0)
        r = sd_notify(true, "READY=1");
    if (r >= 0)
        r = sd_event_loop(event);
    if (r < 0)
        log_error("Cannot serve on the %s bus: %s", runner->user ? "session" : "system",
                  r == -EEXIST ? "another ledpanel-actions is already running" : strerror(-r));
    commands_done();
    sd_bus_close_unref(runner->bus);
    return r < 0 ? EXIT_FAILURE : r;
}

int main(int argc, char **argv)
{
    struct runner runner = {.config_path = CONFIG_PATH};

    log_open();

    int status = parse_arguments(argc, argv, &runner);
    if (status != KEEP_GOING)
        return status;
    if (runner.user)
        setenv("LEDPANEL_BUS", "user", true);
    status = load(&runner) ? serve(&runner) : EX_CONFIG;
    config_done(&runner.config);
    return status;
}
