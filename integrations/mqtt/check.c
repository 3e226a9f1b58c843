// SPDX-License-Identifier: MIT
#include "check.h"

#include <grp.h>
#include <pwd.h>
#include <sysexits.h>

#include "broker.h"
#include "common/alloc.h"
#include "common/time.h"
#include "common/utf8.h"

/* Root can read files that the service cannot, so the service's own file is checked as its user. */
static int become_service_user(struct reason *why)
{
    const struct passwd *user = getpwnam(MQTT_USER);

    if (user && (initgroups(MQTT_USER, user->pw_gid) < 0 || setgid(user->pw_gid) < 0 ||
                 setuid(user->pw_uid) < 0))
        return FAIL(why, -EPERM, "cannot become the user " MQTT_USER ": %m");
    return 0;
}

static bool check_file(const char *path, struct config *config)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    bool is_default = streq(path, MQTT_CONFIG_PATH);
    struct reason why;

    if (is_default && geteuid() == 0 && become_service_user(&why) < 0)
        config_refuse(&errors, (struct place){path}, NULL, &why);
    else
        config_load(path, config, &errors);
    for (size_t i = 0; i < errors.count; i++)
        printf("File:       failed: %s\n", errors.items[i].text);
    if (errors.count == 0)
        printf("File:       ok; the topics start with %s/%s/\n", config->prefix, config->node);
    return errors.count == 0;
}

/* This has its own client ID and no will, so that it does not disturb a running bridge. */
static int log_in(const struct config *config, struct reason *why)
{
    _cleanup_free_ char *client_id = xasprintf("ledpanel-%s.check", config->node);
    _cleanup_(broker_close) struct broker broker = {config};
    int r = broker_open(&broker, client_id, NULL, why);

    while (r == 0 && broker.state == BROKER_OPENING) {
        usleep(10 * USEC_PER_MSEC);
        r = broker_process(&broker, why);
    }
    return r;
}

int check_run(const char *path)
{
    _cleanup_(config_done) struct config config = {0};
    struct reason why;

    if (!check_file(path, &config))
        return EX_CONFIG;
    fflush(stdout);

    int r = log_in(&config, &why);
    if (r < 0 && r != -EACCES) {
        printf("Connection: failed: %s: %s\n", config.broker, why.text);
        return EXIT_FAILURE;
    }
    printf("Connection: ok; %s, %s TLS\n", config.broker, config.has_tls ? "with" : "without");
    if (r < 0)
        printf("Login:      failed: %s\n", why.text);
    else
        printf("Login:      ok; %s\n",
               config.username ? utf8_make_printable(config.username) : "anonymous");
    return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
