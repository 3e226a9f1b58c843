// SPDX-License-Identifier: MIT
#include "stage.h"

#include <sys/prctl.h>
#include <sys/wait.h>

#define STEP_MS 5

const char front_section[] = "[panel front]\nchip = aip1637\nclk = GPIO1\ndio = GPIO2\n"
                             "key.a = k1/ks1\nlong-press = off\nrepeat = off\n";
const char oven_section[] = "[panel oven]\nchip = aip1721\nclk = GPIO5\ndio = GPIO6\nstb = GPIO7\n"
                            "digits = 4\nindicator.fan = com0/seg9\npwm.lamp = pwm3\n"
                            "switch.door = sw0\nencoder.knob = sw2 sw3\n";
struct ledpanel *panel;
pid_t bus_pid, daemon_pid;

static char directory[32], config_path[64], policy_path[64], socket_path[64];

static pid_t spawn(char *const *words)
{
    pid_t pid = fork();

    if (pid == 0) {
        /* A test that crashes must leave no process behind. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execvp(words[0], words);
        _exit(EXIT_FAILURE);
    }
    assert_true(pid > 0);
    return pid;
}

static int end_process(pid_t *pid, int signal)
{
    int status = 0;

    if (*pid > 0) {
        /*
         * The order matters. LeakSanitizer stops a process that is exiting, and waits forever if a
         * late SIGCONT cancels that stop.
         */
        kill(*pid, SIGCONT);
        kill(*pid, signal);
        waitpid(*pid, &status, 0);
    }
    *pid = 0;
    return status;
}

#define AWAIT(condition)                                          \
    for (int waited_ms = 0; !(condition); waited_ms += STEP_MS) { \
        if (waited_ms > PATIENCE_MS)                              \
            fail_msg("this never came true: %s", #condition);     \
        usleep(STEP_MS * 1000);                                   \
    }

static void write_file(const char *path, const char *first, const char *second)
{
    FILE *file = fopen(path, "we");

    assert_non_null(file);
    fprintf(file, "%s%s", first, second);
    fclose(file);
}

void write_config(const char *first, const char *second)
{
    write_file(config_path, first, second);
}

static void start_bus_with(const char *rule)
{
    char start[512], option[80];

    snprintf(start, sizeof(start),
             "<busconfig><listen>unix:path=%s</listen><policy context='default'><allow own='*'/>"
             "<allow send_destination='*'/><allow receive_sender='*'/>%s",
             socket_path, rule);
    write_file(policy_path, start, "</policy></busconfig>");
    snprintf(option, sizeof(option), "--config-file=%s", policy_path);
    unlink(socket_path);
    bus_pid = spawn((char *[]){"dbus-daemon", "--nofork", option, NULL});

    struct ledpanel *probe = ledpanel_new(LEDPANEL_BUS_USER, NULL);
    AWAIT(ledpanel_clear(probe, "probe") == 0 || !strstr(ledpanel_error(probe), "cannot connect"));
    ledpanel_free(probe);
}

void start_bus(void)
{
    start_bus_with("");
}

void stop_bus(void)
{
    end_process(&bus_pid, SIGTERM);
}

void deny_access(void)
{
    stop_bus();
    start_bus_with("<deny send_destination='org.ledpanel1'/>");
}

void start_daemon(void)
{
    char *program = getenv("LEDPANELD") ?: "ledpaneld";

    daemon_pid = spawn((char *[]){program, "--user", "--simulate", "--config", config_path, NULL});
    AWAIT(text_of(NULL));
}

void stop_daemon(int signal)
{
    int status = end_process(&daemon_pid, signal);

    assert_true(signal == SIGKILL || status == 0);
}

const char *text_of(const char *name)
{
    struct ledpanel *own = ledpanel_new(LEDPANEL_BUS_USER, name);
    struct ledpanel_info *info = NULL;
    static char text[2048];
    int r = ledpanel_get_info(own, &info);

    if (r == 0)
        COPY_STRING(text, info->text);
    ledpanel_info_free(info);
    ledpanel_free(own);
    return r == 0 ? text : NULL;
}

void await_text(const char *name, const char *text)
{
    AWAIT(streq(text_of(name) ?: "no answer", text));
}

const struct ledpanel_event *expect_event(struct ledpanel *handle, enum ledpanel_event_type type,
                                          const char *name, const char *action)
{
    const struct ledpanel_event *event;

    do
        assert_int_equal(ledpanel_next_event(handle, &event, PATIENCE_MS), 1);
    while (event->type == LEDPANEL_EVENT_CHANGED && type != LEDPANEL_EVENT_CHANGED);
    assert_int_equal(event->type, type);
    assert_string_equal(event->name, name);
    assert_string_equal(event->action, action);
    return event;
}

int stage_setup(void **state)
{
    char address[80];

    COPY_STRING(directory, "/tmp/ledpanel-XXXXXX");
    assert_non_null(mkdtemp(directory));
    snprintf(config_path, sizeof(config_path), "%s/conf", directory);
    snprintf(policy_path, sizeof(policy_path), "%s/policy", directory);
    snprintf(socket_path, sizeof(socket_path), "%s/bus", directory);
    snprintf(address, sizeof(address), "unix:path=%s", socket_path);
    setenv("DBUS_SESSION_BUS_ADDRESS", address, true);
    unsetenv("RUNTIME_DIRECTORY");
    unsetenv("NOTIFY_SOCKET");
    write_config(front_section, oven_section);
    start_bus();
    start_daemon();
    panel = ledpanel_new(LEDPANEL_BUS_USER, NULL);
    return 0;
}

/* The daemon must stop cleanly, which is also how a sanitizer's finding in it fails a test. */
int stage_teardown(void **state)
{
    ledpanel_free(TAKE_PTR(panel));

    int status = end_process(&daemon_pid, SIGTERM);
    stop_bus();
    unlink(config_path);
    unlink(policy_path);
    unlink(socket_path);
    return rmdir(directory) < 0 || status != 0 ? -1 : 0;
}
