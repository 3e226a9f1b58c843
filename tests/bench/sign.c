// SPDX-License-Identifier: MIT
/*
 * Measures the cost of a frame of a scrolling MAX7219 sign, for ledpanel and for luma.led_matrix.
 */
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "bench.h"

#define FRAME_MS 20
#define RUNS 5
#define WARM_SECONDS 3
#define RUN_SECONDS 5
#define SENTENCE "The quick brown fox jumps over the lazy dog. "

struct cost {
    double us, calls, wake_ups, kib; /* the first three for each frame */
};

static char bus_path[] = "/dev/shm/ledpanel-bus-XXXXXX";

static char *make_text(size_t length)
{
    char *text = NEW(char, length + 1);

    for (size_t i = 0; i < length; i++)
        text[i] = SENTENCE[i % strlen(SENTENCE)];
    return text;
}

static double count_calls(void)
{
    struct stat status;

    MUST(stat(bus_path, &status) < 0 ? -errno : 0);
    return (double)status.st_size;
}

/* For a program that cannot report its number of frames, the number of calls per frame is given. */
static struct cost measure(pid_t pid, unsigned calls_a_frame)
{
    sleep(WARM_SECONDS);

    struct usage before = usage_of(pid);
    double start_ms = now_ms(), calls = count_calls();
    sleep(RUN_SECONDS);
    calls = count_calls() - calls;

    double frames = calls_a_frame ? calls / calls_a_frame : (now_ms() - start_ms) / FRAME_MS;
    struct usage after = usage_of(pid);
    MUST(calls > 0 ? 0 : -ENODATA);
    return (struct cost){(after.cpu_ms - before.cpu_ms) * 1000 / frames, calls / frames,
                         (double)(after.wake_ups - before.wake_ups) / frames, after.anonymous_kib};
}

static struct cost run_ours(const char *text, unsigned n_chips)
{
    _cleanup_free_ char *config =
        xasprintf("[panel p0]\nmodule = max7219-32x8\nbus = spidev0.0\nchain = %u", n_chips);
    pid_t pid = stage_start_preloaded(config, NULL_SPIDEV);
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();

    MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE, "ShowText", NULL,
                            NULL, "sa{sv}", text, 2, "overflow", "s", "loop", "scroll-ms", "u",
                            FRAME_MS));

    struct cost cost = measure(pid, 0);
    stage_stop();
    return cost;
}

static struct cost run_luma(const char *text)
{
    pid_t pid = MUST(fork());

    if (pid == 0) {
        execl("/usr/bin/python3", "/usr/bin/python3", LUMA_SIGN, text, NULL);
        _exit(EXIT_FAILURE);
    }

    struct cost cost = measure(pid, 8);
    kill(pid, SIGKILL);
    waitpid(pid, NULL, 0);
    return cost;
}

void bench_sign(void)
{
    enum {
        LUMA,
        OURS,
        SHORT,
        WIDE,
        CASES
    };
    _cleanup_free_ char *long_text = make_text(1000), *short_text = make_text(20);
    double samples[CASES][RUNS], us[CASES];
    struct cost last[CASES];

    close(MUST(mkstemp(bus_path)));
    setenv("BENCH_BUS", bus_path, true);
    for (unsigned run = 0; run < RUNS; run++) {
        last[LUMA] = run_luma(long_text);
        last[OURS] = run_ours(long_text, 4);
        last[SHORT] = run_ours(short_text, 4);
        last[WIDE] = run_ours(long_text, 16);
        for (unsigned i = 0; i < CASES; i++)
            samples[i][run] = last[i].us;
    }
    unlink(bus_path);
    for (unsigned i = 0; i < CASES; i++)
        us[i] = percentile(samples[i], RUNS, 50);

    /* The margins are for the refresh, and for a frame at the edge of the time. */
    report("A 32x8 sign scrolls 1,000 characters: CPU time a frame", "Half of luma's",
           us[OURS] <= us[LUMA] / 2, "%.0f µs; luma %.0f µs; %.2f", us[OURS], us[LUMA],
           us[OURS] / us[LUMA]);
    report("The same: bus calls and wake-ups a frame", "1 and 2",
           last[OURS].calls < 1.02 && last[OURS].wake_ups < 2.04,
           "%.2f and %.2f; luma %.2f and %.2f", last[OURS].calls, last[OURS].wake_ups,
           last[LUMA].calls, last[LUMA].wake_ups);
    report("The same: anonymous memory", "1024 KiB", last[OURS].kib <= 1024,
           "%.0f KiB; luma %.0f KiB", last[OURS].kib, last[LUMA].kib);
    report("20 characters; 128 columns", "The same time, within a tenth; four times that",
           us[OURS] <= 1.1 * us[SHORT] && us[WIDE] <= 4 * us[OURS], "%.0f µs; %.0f µs", us[SHORT],
           us[WIDE]);
}
