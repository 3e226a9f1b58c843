// SPDX-License-Identifier: MIT
#include "stage.h"

#include <glob.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include "chips/chip.h"

static char directory[64];
static pid_t daemon_pid;
static const char *preload;

int stage_must(int result, const char *what)
{
    if (result < 0) {
        fprintf(stderr, "%s: %s\n", what, strerror(-result));
        exit(EXIT_FAILURE);
    }
    return result;
}

static int with_errno(long result)
{
    return result < 0 ? -errno : (int)result;
}

static void run_daemon(const char *config_path, const char *socket_path)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setenv("NOTIFY_SOCKET", socket_path, true);
    setenv("RUNTIME_DIRECTORY", directory, true);
    if (preload)
        setenv("LD_PRELOAD", preload, true);
    if (freopen("/dev/null", "w", stderr))
        execlp("ledpaneld", "ledpaneld", "--user", "--config", config_path,
               preload ? NULL : "--simulate", NULL);
    _exit(EXIT_FAILURE);
}

double stage_start(const char *config)
{
    _cleanup_close_ int listener = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    double first_frame_ms = 0;
    char message[1024] = "";

    /* In memory, as /run is. */
    COPY_STRING(directory, "/dev/shm/ledpanel-XXXXXX");
    _cleanup_free_ char *path = xasprintf("%s/conf", (char *)check_alloc(mkdtemp(directory)));
    FILE *file = check_alloc(fopen(path, "we"));
    fputs(config, file);
    fclose(file);
    snprintf(address.sun_path, sizeof(address.sun_path), "%s/notify", directory);
    MUST(with_errno(bind(listener, (struct sockaddr *)&address, sizeof(address))));
    setsockopt(listener, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 20},
               sizeof(struct timeval));

    double start_ms = now_ms();
    daemon_pid = MUST(with_errno(fork()));
    if (daemon_pid == 0)
        run_daemon(path, address.sun_path);

    /* The first status comes when a panel's first frame is on the wire. */
    while (!strstr(message, "READY=1")) {
        message[MUST(with_errno(recv(listener, message, sizeof(message) - 1, 0)))] = '\0';
        if (first_frame_ms == 0)
            first_frame_ms = now_ms() - start_ms;
    }
    return first_frame_ms;
}

pid_t stage_start_preloaded(const char *config, const char *library)
{
    preload = library;
    stage_start(config);
    preload = NULL;
    return daemon_pid;
}

long stage_stop(void)
{
    _cleanup_free_ char *pattern = xasprintf("%s/*", directory);
    _cleanup_(globfree) glob_t files = {0};
    struct rusage usage;
    int status;

    kill(daemon_pid, SIGTERM);
    wait4(daemon_pid, &status, 0, &usage);
    glob(pattern, 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++)
        unlink(files.gl_pathv[i]);
    rmdir(directory);
    stage_must(status == 0 ? 0 : -EPROTO, "the daemon's exit");
    return usage.ru_nvcsw;
}

/* The number after `label` in a file of a thread. */
static unsigned long long read_field(const char *task, const char *name, const char *label)
{
    _cleanup_free_ char *path = xasprintf("%s/%s", task, name);
    _cleanup_(fclosep) FILE *file = check_alloc(fopen(path, "re"));
    char text[8192];

    text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
    return strtoull((char *)check_alloc(strstr(text, label)) + strlen(label), NULL, 10);
}

struct usage usage_of(pid_t pid)
{
    _cleanup_free_ char *tasks = xasprintf("/proc/%d/task/*", pid);
    _cleanup_free_ char *descriptors = xasprintf("/proc/%d/fd/*", pid);
    struct usage usage = {0};
    glob_t found;

    glob(tasks, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *task = found.gl_pathv[i];
        unsigned long wake_ups = read_field(task, "status", "\nvoluntary_ctxt_switches:");

        usage.cpu_ms += (double)read_field(task, "schedstat", "") / 1e6;
        usage.wake_ups += wake_ups;
        if ((pid_t)read_field(task, "status", "\nPid:") == pid) {
            usage.main_wake_ups = wake_ups;
            usage.anonymous_kib = read_field(task, "smaps_rollup", "\nAnonymous:");
        }
    }
    globfree(&found);
    glob(descriptors, 0, NULL, &found);
    usage.n_descriptors = found.gl_pathc;
    globfree(&found);
    return usage;
}

struct usage stage_usage(void)
{
    return usage_of(daemon_pid);
}

sd_bus *stage_connect(void)
{
    sd_bus *bus;

    MUST(sd_bus_open_user(&bus));
    return bus;
}

void stage_add_panel(char **config, unsigned number, const char *chip, const char *keys)
{
    append_string(config, "\n", "[panel p%u]\nchip = %s\nclk = clk:%u\ndio = dio:%u\n%s", number,
                  chip, number, number, keys);
    if (chip_find(chip)->wire->protocol->has_strobe)
        append_string(config, "\n", "stb = stb:%u", number);
}

const char *stage_panel_path(unsigned number)
{
    static _Thread_local char path[64];

    snprintf(path, sizeof(path), PANEL_PATH "/p%u", number);
    return path;
}

bool stage_shows(sd_bus *bus, unsigned panel, unsigned number)
{
    static const uint32_t digits[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    const uint32_t wanted[] = {digits[number / 1000 % 10], digits[number / 100 % 10],
                               digits[number / 10 % 10], digits[number % 10]};
    const void *cells;
    size_t size;

    MUST(sd_bus_get_property(bus, BUS_NAME, stage_panel_path(panel), SIMULATOR_INTERFACE,
                             "ShownSegments", NULL, &reply, "au"));
    MUST(sd_bus_message_read_array(reply, 'u', &cells, &size));
    return size == sizeof(wanted) && memcmp(cells, wanted, size) == 0;
}
