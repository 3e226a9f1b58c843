// SPDX-License-Identifier: MIT
/* The verb try runs a configuration on simulated chips and a private bus while a command runs. */
#include <inttypes.h>
#include <libgen.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/verbs.h"
#include "common/files.h"
#include "common/protocol.h"
#include "common/time.h"
#include "system/children.h"
#include "system/programs.h"

#define POLL_MS 5

/* The socket is abstract and this text is in memory, so there is no file to leave behind. */
static const char bus_config[] = "<busconfig><type>session</type><listen>%s</listen>"
                                 "<auth>EXTERNAL</auth><policy context='default'><allow own='*'/>"
                                 "<allow send_destination='*' eavesdrop='true'/>"
                                 "<allow eavesdrop='true'/></policy></busconfig>";

struct stage {
    char *config, *self;
    const char *config_name; /* for messages */
    int log;
    pid_t servers[3]; /* in the order of their start */
    size_t n_servers;
};

static void print_log(const struct stage *stage, const char *text)
{
    for (const char *path; (path = strstr(text, stage->config));
         text = path + strlen(stage->config))
        fprintf(stderr, "%.*s%s", (int)(path - text), text, stage->config_name);
    fputs(text, stderr);
}

/* Returns once the program owns its bus name. If it exits instead, its log is printed. */
static int start_server(struct stage *stage, const char *const *argv, int log, const char *name)
{
    off_t start = lseek(stage->log, 0, SEEK_END);
    pid_t pid = stage->servers[stage->n_servers++] = child_start(argv, log);
    int status = pid < 0 ? EXIT_FAILURE : -1;

    while (status < 0 && !name_is_owned_on(LEDPANEL_BUS_USER, name))
        status = child_await(pid, POLL_MS);
    /* If there is a status but the program still runs, a signal has asked us to stop. */
    if (status < 0 || (status > 128 && waitpid(pid, NULL, WNOHANG) == 0))
        return MAX(status, EXIT_SUCCESS);

    _cleanup_free_ char *text = read_back(stage->log);
    print_log(stage, text + MIN((size_t)MAX(start, 0), strlen(text)));
    return status == 127 && stage->n_servers == 1
               ? print_error(EXIT_FAILURE, "'try' needs the package dbus-daemon")
               : EXIT_FAILURE;
}

static int start_bus(struct stage *stage)
{
    _cleanup_free_ char *address =
        xasprintf("unix:abstract=ledpanel-try-%d-%" PRIx64, getpid(), now_ns(CLOCK_BOOTTIME));
    _cleanup_close_ int config = memfd_create("bus", 0);
    _cleanup_free_ char *option = xasprintf("--config-file=/proc/self/fd/%d", config);

    dprintf(config, bus_config, address);
    setenv("DBUS_SESSION_BUS_ADDRESS", address, true);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", address, true);
    return start_server(stage, (const char *[]){"dbus-daemon", "--nofork", option, NULL},
                        stage->log, "org.freedesktop.DBus");
}

/*
 * The daemon creates no input device, because a KEY_POWER from it would turn off the real machine.
 */
static int start_daemon(struct stage *stage)
{
    _cleanup_free_ char *path = program_path("ledpaneld");

    return start_server(stage,
                        (const char *[]){path, "--user", "--simulate", "--no-uinput", "--strict",
                                         "--config", stage->config, NULL},
                        stage->log, BUS_NAME);
}

static int start_actions(struct stage *stage, bool run, bool may_print)
{
    _cleanup_free_ char *path = program_path("ledpanel-actions");

    return start_server(
        stage,
        (const char *[]){path, "--user", "--config", stage->config, run ? NULL : "--dry-run", NULL},
        may_print ? STDERR_FILENO : stage->log, ACTIONS_BUS_NAME);
}

static void set_environment(const struct stage *stage)
{
    _cleanup_free_ char *self = xstrdup(stage->self);
    const char *directory = dirname(self), *path = getenv("PATH") ?: "/usr/bin:/bin";
    _cleanup_free_ char *wider = xasprintf("%s:%s", directory, path);
    _cleanup_free_ char *daemon = program_path("ledpaneld");

    /* In a build tree, a script must find this ledpanelctl and not an installed one. */
    if (!startswith(daemon, SBINDIR))
        setenv("PATH", wider, true);
    setenv("LEDPANEL_CONFIG", stage->config, true);
    unsetenv("RUNTIME_DIRECTORY");
    /* Nothing is stored, and the daemon does not warn of that. */
    setenv("STATE_DIRECTORY", "", true);
    unsetenv("NOTIFY_SOCKET");
}

/* A shell under `try` looks like any other shell, so the user is told how to see the panel. */
static void announce(const struct stage *stage, const char *program)
{
    fprint_wrapped(stderr,
                   "The panels are simulated until '%s' ends. To watch them, run this in "
                   "a second terminal:",
                   program);
    fputc('\n', stderr);
    fprint_clean(stderr, "  DBUS_SYSTEM_BUS_ADDRESS=%s %s watch", getenv("DBUS_SYSTEM_BUS_ADDRESS"),
                 stage->self);
    fputc('\n', stderr);
}

static int play(struct stage *stage, const struct command *command)
{
    const char *watch[] = {stage->self, "watch", NULL};
    _cleanup_free_ const char **words = NEW(const char *, command->n_words);
    bool is_drawing = command->n_words == 1 && isatty(STDOUT_FILENO);

    memcpy(words, command->words + 1, (command->n_words - 1) * sizeof(*words));
    set_environment(stage);
    if (option(command, "panel"))
        setenv("LEDPANEL_PANEL", option(command, "panel"), true);

    int status = start_bus(stage) ?: start_daemon(stage)
                     ?: start_actions(stage, option(command, "run-actions"), !is_drawing);
    if (status != EXIT_SUCCESS)
        return status;
    if (*words && isatty(STDERR_FILENO))
        announce(stage, *words);

    pid_t pid = child_start(*words ? words : watch, -1);
    if (pid < 0)
        return EXIT_FAILURE;
    status = child_await(pid, -1);
    if (waitpid(pid, NULL, WNOHANG) == 0)
        kill(pid, SIGHUP);
    return status;
}

/*
 * The command may change its directory. Links are kept, because the daemon looks for FILE.d beside
 * the link.
 */
static char *make_absolute(const char *path)
{
    _cleanup_free_ char *here = get_current_dir_name();
    struct stat file, input;

    /* A path such as /dev/stdin would refer to a different file in the daemon. */
    if (stat(path, &file) == 0 && fstat(STDIN_FILENO, &input) == 0 && file.st_dev == input.st_dev &&
        file.st_ino == input.st_ino)
        return realpath(path, NULL);
    return *path == '/' ? xstrdup(path) : here ? xasprintf("%s/%s", here, path) : NULL;
}

/* A pipe can be read only once, but several programs read the configuration. */
static int copy_pipe(const struct command *command, int copy)
{
    _cleanup_free_ char *text = NULL;
    struct reason why;

    if (geteuid() == 0 && option(command, "run-actions"))
        return print_error(
            EXIT_FAILURE, "root runs actions only from a regular file, whose owner can be checked");
    if (text_file_read(command->words[0], &text, &why) < 0)
        return print_error(EXIT_FAILURE, "%s: %s", command->words[0], why.text);
    return dprintf(copy, "%s", text) < 0
               ? print_error(EXIT_FAILURE, "cannot copy the configuration: %m")
               : EXIT_SUCCESS;
}

int verb_try(struct command *command)
{
    const char *path = command->words[0];
    struct stat file;
    bool is_pipe = stat(path, &file) == 0 && (S_ISFIFO(file.st_mode) || S_ISCHR(file.st_mode));
    _cleanup_close_ int copy = is_pipe ? memfd_create("configuration", MFD_CLOEXEC) : -EBADF;
    _cleanup_free_ char *config =
        is_pipe ? xasprintf("/proc/%d/fd/%d", getpid(), copy) : make_absolute(path);
    _cleanup_free_ char *self = realpath("/proc/self/exe", NULL);
    _cleanup_close_ int log = memfd_create("log", MFD_CLOEXEC);

    if (access(path, R_OK) < 0 || !config || !self || log < 0)
        return print_error(EXIT_FAILURE, "%s: %m", path);
    if (is_pipe && copy_pipe(command, copy) != EXIT_SUCCESS)
        return EXIT_FAILURE;

    struct stage stage = {
        .config = config, .config_name = is_pipe ? path : config, .self = self, .log = log};
    if (children_init() != EXIT_SUCCESS)
        return EXIT_FAILURE;

    int status = play(&stage, command);
    /* The bus is stopped last, so that no program reports losing it. */
    while (stage.n_servers > 1)
        children_end(stage.servers[--stage.n_servers]);
    children_end(0);
    return status;
}
