// SPDX-License-Identifier: MIT
#include "runner/runner.h"

#include <fcntl.h>
#include <signal.h>

#include "base/timer.h"
#include "common/alloc.h"
#include "common/log.h"

/*
 * This many runs of one action may wait. That covers a quick turn of a knob, and still ends soon
 * after the user stops.
 */
#define WAITING_MAX 16

struct run {
    struct run *next;
    char panel[NAME_SIZE], setting[ACTION_NAME_SIZE], value[READING_SIZE];
    char *command;
    unsigned n_waiting;
    sd_event_source *child;
};

static struct run *runs;

static void forget(struct run *run)
{
    struct run **link = &runs;

    while (*link != run)
        link = &(*link)->next;
    *link = run->next;
    sd_event_source_unref(run->child);
    free(run->command);
    free(run);
}

static void become_shell(const struct run *run)
{
    char setting[ACTION_NAME_SIZE], *event = setting;
    sigset_t none;

    COPY_STRING(setting, run->setting);
    setenv("LEDPANEL_PANEL", run->panel, true);
    setenv("LEDPANEL_INPUT", strsep(&event, "."), true);
    setenv("LEDPANEL_EVENT", event ?: "press", true);
    if (*run->value)
        setenv("LEDPANEL_VALUE", run->value, true);
    else
        unsetenv("LEDPANEL_VALUE");
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    execl("/bin/sh", "sh", "-c", run->command, NULL);
    _exit(127);
}

static int on_exit_of_child(sd_event_source *source, const siginfo_t *info, void *userdata);

static void start(struct run *run)
{
    log_info("Running action.%s of panel %s: %s", run->setting, run->panel, run->command);
    run->child = sd_event_source_unref(run->child);

    pid_t pid = fork();
    if (pid == 0)
        become_shell(run);

    int r = pid < 0 ? -errno
                    : sd_event_add_child(event_loop(), &run->child, pid, WEXITED, on_exit_of_child,
                                         run);
    if (r < 0) {
        log_error("Cannot run action.%s of panel %s: %s", run->setting, run->panel, strerror(-r));
        forget(run);
    }
}

static int on_exit_of_child(sd_event_source *source, const siginfo_t *info, void *userdata)
{
    struct run *run = userdata;

    if (info->si_code != CLD_EXITED || info->si_status != 0)
        log_warning("action.%s of panel %s failed with %s %d", run->setting, run->panel,
                    info->si_code == CLD_EXITED ? "status" : "signal", info->si_status);
    if (run->n_waiting == 0) {
        forget(run);
    } else {
        run->n_waiting--;
        start(run);
    }
    return 0;
}

void commands_request(const struct panel_config *panel, const struct action_config *action,
                      const char *value)
{
    struct run *run = runs;

    while (run && !(streq(run->panel, panel->name) && streq(run->setting, action->setting)))
        run = run->next;
    if (!run) {
        run = NEW(struct run, 1);
        COPY_STRING(run->panel, panel->name);
        COPY_STRING(run->setting, action->setting);
        run->next = runs;
        runs = run;
    }
    free(run->command);
    run->command = xstrdup(action->argument);
    COPY_STRING(run->value, value);

    if (!run->child)
        start(run);
    else if (action->trigger == TRIGGER_VALUE_CHANGED)
        run->n_waiting = 1; /* Only the last value matters. */
    else if (run->n_waiting < WAITING_MAX)
        run->n_waiting++;
    else
        log_warning("Dropping action.%s of panel %s, because %d runs of it are already queued",
                    run->setting, run->panel, WAITING_MAX);
}

static bool is_configured(const struct run *run, const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct panel_config *panel = config->panels[i];

        for (unsigned j = 0; j < panel->n_actions && streq(panel->name, run->panel); j++)
            if (panel->actions[j].verb == ACTION_RUN &&
                streq(panel->actions[j].setting, run->setting))
                return streq(panel->actions[j].argument, run->command);
    }
    return false;
}

void commands_check_waiting(const struct config *config)
{
    LIST_FOR_EACH (run, runs) {
        if (run->n_waiting == 0 || is_configured(run, config))
            continue;
        log_warning("Dropping action.%s of panel %s (%u queued), because its command was changed "
                    "or rejected",
                    run->setting, run->panel, run->n_waiting);
        run->n_waiting = 0;
    }
}

void commands_done(void)
{
    while (runs)
        forget(runs);
}
