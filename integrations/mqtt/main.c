// SPDX-License-Identifier: MIT
/* ledpanel-mqtt connects the daemon's panels to an MQTT broker. It is an ordinary client. */
#include <getopt.h>
#include <mosquitto.h>
#include <signal.h>
#include <sysexits.h>

#include "bridge.h"
#include "check.h"
#include "common/alloc.h"
#include "common/log.h"
#include "json.h"

#define EXIT_USAGE 2

static const char help[] =
    "Usage: ledpanel-mqtt [OPTION...]\n"
    "Connects the panels of ledpaneld to an MQTT broker and to Home Assistant.\n\n"
    "  -c, --config FILE  Read FILE instead of " MQTT_CONFIG_PATH "\n"
    "      --check        Test the file, the connection and the login, and exit\n"
    "      --user         Use the daemon on the session bus\n"
    "  -h, --help         Show this help\n"
    "      --version      Show the version\n";

static void *allocate(size_t size)
{
    return check_alloc(malloc(size));
}

static int serve(const char *path, enum ledpanel_bus bus)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config config = {0};

    config_load(path, &config, &errors);
    for (size_t i = 0; i < errors.count; i++)
        log_error("%s", errors.items[i].text);
    return errors.count > 0 ? EX_CONFIG : bridge_run(&config, bus);
}

int main(int argc, char **argv)
{
    const char *path = MQTT_CONFIG_PATH;
    int is_check = false, bus = LEDPANEL_BUS_SYSTEM;
    const struct option options[] = {
        {"config", required_argument, NULL, 'c'},
        {"check", no_argument, &is_check, true},
        {"user", no_argument, &bus, LEDPANEL_BUS_USER},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {0},
    };

    log_open();
    for (int option; (option = getopt_long(argc, argv, "c:h", options, NULL)) >= 0;) {
        if (option == 'h' || option == '?') {
            fputs(help, option == 'h' ? stdout : stderr);
            return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
        }
        if (option == 'v') {
            puts("ledpanel-mqtt " PROJECT_VERSION);
            return EXIT_SUCCESS;
        }
        path = option == 'c' ? optarg : path;
    }
    if (optind < argc) {
        log_error("Unexpected argument '%s'; use --config to name a configuration file.",
                  argv[optind]);
        return EXIT_USAGE;
    }

    /* Not every version of libmosquitto does this itself. */
    signal(SIGPIPE, SIG_IGN);
    /* With the usual 25 s, a daemon that hangs would also cost the connection to the broker. */
    setenv("SYSTEMD_BUS_TIMEOUT", "5s", false);
    cJSON_InitHooks(&(cJSON_Hooks){allocate, free});
    mosquitto_lib_init();

    int status = is_check ? check_run(path) : serve(path, (enum ledpanel_bus)bus);
    mosquitto_lib_cleanup();
    return status;
}
