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
#define FRAMES_PER_SECOND (1000.0 / FRAME_MS)
#define TWO_ROWS "chain = 8x2\nregion.r0 = 1-64 rows 9-16\n"
#define NEWS_SIGN                                                                         \
    TWO_ROWS "region.clock = 1-64 rows 1-8 font bold\npage.time = in clock 1h clock %T\n" \
             "font.japanese = /usr/share/fonts/truetype/misaki/misaki_gothic.ttf 8"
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

/* Scrolls the text in each of the regions r0, r1 and so on, or on the whole display without any. */
static struct cost run_ours(const char *text, const char *settings, unsigned n_regions,
                            unsigned second_step_ms)
{
    _cleanup_free_ char *config =
        xasprintf("[panel p0]\nmodule = max7219-32x8\nbus = spidev0.0\n%s", settings);
    pid_t pid = stage_start_preloaded(config, NULL_SPIDEV);
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();

    for (unsigned i = 0; i < MAX(n_regions, 1); i++) {
        _cleanup_free_ char *region = n_regions ? xasprintf("r%u", i) : xstrdup("");

        MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE, "ShowText",
                                NULL, NULL, "sa{sv}", text, 3, "overflow", "s", "loop", "region",
                                "s", region, "scroll-ms", "u", i == 1 ? second_step_ms : FRAME_MS));
    }

    struct cost cost = measure(pid, 0);
    stage_stop();
    return cost;
}

static struct cost run_luma(const char *kind, const char *text)
{
    pid_t pid = MUST(fork());

    if (pid == 0) {
        execl("/usr/bin/python3", "/usr/bin/python3", LUMA_SIGN, kind, text, NULL);
        _exit(EXIT_FAILURE);
    }

    struct cost cost = measure(pid, 8);
    kill(pid, SIGKILL);
    waitpid(pid, NULL, 0);
    return cost;
}

static void bench_one_row(void)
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

    for (unsigned run = 0; run < RUNS; run++) {
        last[LUMA] = run_luma("one-row", long_text);
        last[OURS] = run_ours(long_text, "chain = 4", 0, 0);
        last[SHORT] = run_ours(short_text, "chain = 4", 0, 0);
        last[WIDE] = run_ours(long_text, "chain = 16", 0, 0);
        for (unsigned i = 0; i < CASES; i++)
            samples[i][run] = last[i].us;
    }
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

static char *describe_largest_sign(void)
{
    char *settings = xstrdup("chain = 16x4");

    for (unsigned i = 0; i < 16; i++)
        append_string(&settings, "\n", "region.r%u = %u-%u rows %u-%u", i, i % 4 * 32 + 1,
                      i % 4 * 32 + 32, i / 4 * 8 + 1, i / 4 * 8 + 8);
    return settings;
}

static void bench_regions(void)
{
    _cleanup_free_ char *text = make_text(900), *largest_sign = describe_largest_sign();
    double luma_us[RUNS], our_us[RUNS], largest_us[RUNS];
    struct cost luma, ours;

    for (unsigned run = 0; run < RUNS; run++) {
        luma = run_luma("two-rows", text);
        ours = run_ours(text, NEWS_SIGN, 1, 0);
        luma_us[run] = luma.us;
        our_us[run] = ours.us;
        largest_us[run] = run_ours(text, largest_sign, 16, FRAME_MS).us;
    }
    luma.us = percentile(luma_us, RUNS, 50);
    ours.us = percentile(our_us, RUNS, 50);
    report("A 64x16 sign with a clock scrolls 900 characters: CPU time a frame",
           "A quarter of luma's", ours.us <= luma.us / 4, "%.0f µs; luma %.0f µs; %.2f", ours.us,
           luma.us, ours.us / luma.us);

    /* Each second of the clock is one more frame. */
    double share = FRAMES_PER_SECOND / (FRAMES_PER_SECOND + 1);
    report("The same: bus calls and wake-ups a frame", "1 and 1.3",
           ours.calls * share < 1.02 && ours.wake_ups * share <= 1.3,
           "%.2f and %.2f; luma %.2f and %.2f", ours.calls * share, ours.wake_ups * share,
           luma.calls, luma.wake_ups);
    report("The same, with the font Misaki loaded: anonymous memory", "1536 KiB", ours.kib <= 1536,
           "%.0f KiB; luma %.0f KiB", ours.kib, luma.kib);

    double largest = percentile(largest_us, RUNS, 50);
    report("64 chips with 16 scrolling regions: CPU time a frame", "Four times that of 16 chips",
           largest <= 4 * ours.us, "%.0f µs; %.2f", largest, largest / ours.us);

    /* In 60 ms the regions take three steps and two, of which one pair coincides. */
    double calls =
        run_ours(text, TWO_ROWS "region.r1 = 1-64 rows 1-8", 2, 30).calls * FRAMES_PER_SECOND;
    report("Two regions scroll at 20 ms and 30 ms a step: bus calls a second",
           "66.7, for 83.3 steps", calls > 66 && calls < 67.5, "%.1f", calls);
}

void bench_sign(void)
{
    close(MUST(mkstemp(bus_path)));
    setenv("BENCH_BUS", bus_path, true);
    bench_regions();
    bench_one_row();
    unlink(bus_path);
}
