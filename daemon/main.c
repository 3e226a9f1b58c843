// SPDX-License-Identifier: MIT
#include <getopt.h>
#include <malloc.h>
#include <signal.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>

#include "common/alloc.h"
#include "common/log.h"
#include "dbus/service.h"
#include "diagnose/checks.h"
#include "manager/manager.h"
#include "notify.h"
#include "simulate/simulate.h"

#define EXIT_USAGE 2
#define KEEP_GOING (-1)

struct arguments {
    const char *config_path, *trace_path;
    int user, simulate, check, diagnose, diagnose_new_pins, no_input_device; /* getopt sets these */
    int strict; /* `ledpanelctl try` uses this to report the errors that a service would tolerate.
                 */
};

static const char help[] =
    "Usage: ledpaneld [OPTION...]\n"
    "Drives LED and LCD front panels, and makes them available on D-Bus.\n\n"
    "  -c, --config FILE  Read FILE and FILE.d/*.conf instead of " CONFIG_PATH "\n"
    "      --check        Report every error in the configuration, and exit\n"
    "      --user         Use the session bus\n"
    "      --simulate     Drive simulated chips instead of GPIO lines\n"
    "      --trace FILE   With --simulate: write the signals to a VCD file on exit\n"
    "      --no-uinput    Do not create input devices, even for keys that have codes\n"
    "  -h, --help         Show this help\n"
    "      --version      Show the version\n";

static int parse_arguments(int argc, char **argv, struct arguments *arguments)
{
    const struct option options[] = {
        {"config", required_argument, NULL, 'c'},
        {"trace", required_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {"check", no_argument, &arguments->check, true},
        {"user", no_argument, &arguments->user, true},
        {"simulate", no_argument, &arguments->simulate, true},
        {"no-uinput", no_argument, &arguments->no_input_device, true},
        /* These three options are internal to ledpanelctl. */
        {"strict", no_argument, &arguments->strict, true},
        {"diagnose", no_argument, &arguments->diagnose, true},
        {"diagnose-new-pins", no_argument, &arguments->diagnose_new_pins, true},
        {0},
    };

    for (int option; (option = getopt_long(argc, argv, "c:h", options, NULL)) >= 0;) {
        arguments->config_path = option == 'c' ? optarg : arguments->config_path;
        arguments->trace_path = option == 't' ? optarg : arguments->trace_path;
        if (option == 'h' || option == 'v') {
            fputs(option == 'h' ? help : "ledpaneld " PROJECT_VERSION "\n", stdout);
            return EXIT_SUCCESS;
        }
        if (option == '?') {
            log_error("Try ledpaneld --help.");
            return EXIT_USAGE;
        }
    }
    if (optind < argc) {
        log_error("Unexpected argument '%s'; use --config to name a configuration file.",
                  argv[optind]);
        return EXIT_USAGE;
    }
    if (arguments->trace_path && !arguments->simulate) {
        log_error("--trace records the pins of simulated chips, so it needs --simulate.");
        return EXIT_USAGE;
    }
    return KEEP_GOING;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *userdata)
{
    if (info->ssi_signo != SIGHUP)
        return sd_event_exit(event_loop(), EXIT_SUCCESS);
    objects_reload(userdata);
    return 0;
}

/* This must run before any thread starts, so that each inherits the mask of blocked signals. */
static int catch_signals(sd_event *event, struct objects *objects)
{
    static const int numbers[] = {SIGTERM, SIGINT, SIGHUP};
    sigset_t mask;
    int r = 0;

    sigemptyset(&mask);
    for (size_t i = 0; i < ELEMENTSOF(numbers) && r >= 0; i++) {
        sigaddset(&mask, numbers[i]);
        sigprocmask(SIG_BLOCK, &mask, NULL);
        r = sd_event_add_signal(event, NULL, numbers[i], on_signal, objects);
    }
    return r;
}

struct daemon {
    struct panel_set panels;
    struct objects objects;
    struct simulator simulator;
    struct watchdog watchdog;
};

/* This runs before sd-bus closes the connection, so that held keys still get their release. */
static int on_exit_loop(sd_event_source *source, void *userdata)
{
    struct daemon *daemon = userdata;

    sd_notify(false, "STOPPING=1");
    timer_done(&daemon->watchdog.timer);
    manager_stop(&daemon->panels);
    service_done(&daemon->objects);
    return 0;
}

static int serve(const struct arguments *arguments, struct config *config, struct trace *trace,
                 struct reason *why)
{
    _cleanup_(sd_event_source_unrefp) sd_event_source *exit_source = NULL;
    _cleanup_(sd_event_unrefp) sd_event *event = NULL;
    struct daemon daemon = {
        .panels = {.config_path = arguments->config_path,
                   .backend = &gpio_kernel,
                   .makes_input_devices = !arguments->no_input_device,
                   .listener = &daemon.objects.listener},
        .objects = {.panels = &daemon.panels, .on_status = notify_status},
    };

    if (arguments->simulate)
        simulate_plug_in(&daemon.simulator, &daemon.objects, trace);

    int r = sd_event_default(&event);
    if (r >= 0)
        r = catch_signals(event, &daemon.objects);
    if (r >= 0)
        r = sd_event_add_exit(event, &exit_source, on_exit_loop, &daemon);
    if (r < 0)
        return FAIL(why, r, "cannot set up the event loop: %s", strerror(-r));
    sd_event_source_set_priority(exit_source, SD_EVENT_PRIORITY_IMPORTANT);

    service_init(&daemon.objects, arguments->user);
    r = manager_start(&daemon.panels, config, why);
    if (r < 0)
        return r;
    watchdog_start(&daemon.watchdog, &daemon.panels);

    r = sd_event_loop(event);
    return r < 0 ? FAIL(why, r, "the event loop failed: %s", strerror(-r)) : r;
}

static void log_warnings(const struct config *config, bool checks_files, bool is_service)
{
    _cleanup_(findings_done) struct findings findings = {0};

    check_warnings(&findings, config);
    if (checks_files)
        check_value_paths(&findings, config, is_service);
    for (size_t i = 0; i < findings.count; i++)
        log_warning("Warning for panel '%s': %s; %s", findings.items[i].panel,
                    findings.items[i].text, findings.items[i].remedy);
}

int main(int argc, char **argv)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config config = {0};
    struct arguments arguments = {.config_path = CONFIG_PATH};
    struct trace *trace = NULL;
    struct reason why;

    log_open();
    signal(SIGPIPE, SIG_IGN);
    /* systemd sets both variables for a service. */
    runs_under_unit = getenv("RUNTIME_DIRECTORY") && getenv("INVOCATION_ID");
#ifdef M_ARENA_MAX
    /* The threads that read values are short-lived, and need no heaps of their own. */
    mallopt(M_ARENA_MAX, 1);
#endif

    int r = parse_arguments(argc, argv, &arguments);
    if (r != KEEP_GOING)
        return r;
    font_loading = arguments.diagnose_new_pins ? FONTS_IGNORED : FONTS_AWAITED;
    if (arguments.diagnose)
        diagnose(arguments.config_path, arguments.simulate, !arguments.user);
    if (arguments.diagnose_new_pins)
        diagnose_new_pins(arguments.config_path);
    if (arguments.diagnose || arguments.diagnose_new_pins)
        return EXIT_SUCCESS;
    errors.is_lenient = !arguments.check && !arguments.strict;
    font_loading = errors.is_lenient ? FONTS_IN_BACKGROUND : FONTS_AWAITED;
    if (config_load(arguments.config_path, NULL, &config, &errors) < 0) {
        _cleanup_free_ char *text = config_errors_join(&errors);

        for (char *line, *rest = text; (line = strsep(&rest, "\n"));)
            log_error("%s", line);
        /* This status tells the service manager not to restart the daemon. */
        return getenv("NOTIFY_SOCKET") && !arguments.check ? EX_CONFIG : EXIT_FAILURE;
    }
    log_warnings(&config, arguments.check, !arguments.user);
    if (arguments.check) {
        printf("The configuration is valid, with %u panel%s.\n", config.n_panels,
               config.n_panels == 1 ? "" : "s");
        return EXIT_SUCCESS;
    }

    font_loading = FONTS_IN_BACKGROUND;
    r = arguments.trace_path ? trace_open(arguments.trace_path, &trace, &why) : 0;
    if (r == 0)
        r = serve(&arguments, &config, trace, &why);
    if (r < 0)
        log_error("%s", why.text);
    if (trace && trace_finish(trace, &why) < 0)
        log_warning("%s", why.text);
    return r < 0 ? EXIT_FAILURE : r;
}
