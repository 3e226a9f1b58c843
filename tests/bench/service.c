// SPDX-License-Identifier: MIT
/* The whole daemon, as its clients and the rest of the machine see it. */
#include <signal.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "bench.h"
#include "ledpanel.h"

#define CALL_SAMPLES 3001
#define PROCESS_SAMPLES 201
#define PRESSES 500
#define PRESS_MS 40
#define IDLE_SECONDS 20
#define BUSY_MAX 256

static double start_one_panel(const char *keys)
{
    _cleanup_free_ char *config = NULL;

    stage_add_panel(&config, 0, "aip1637", keys);
    return stage_start(config);
}

void bench_round_trip(double wire_us)
{
    static double shows[CALL_SAMPLES], pings[CALL_SAMPLES];

    start_one_panel("");
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();
    for (unsigned i = 0; i < CALL_SAMPLES; i++) {
        double start_ms = now_ms();

        MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE, "ShowText",
                                NULL, NULL, "sa{sv}", i % 2 ? "1234" : "5678", 0));
        shows[i] = now_ms() - start_ms;
        MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), "org.freedesktop.DBus.Peer",
                                "Ping", NULL, NULL, ""));
        pings[i] = now_ms() - start_ms - shows[i];
    }
    stage_stop();

    double show_us = percentile(shows, CALL_SAMPLES, 50) * 1000;
    double ping_us = percentile(pings, CALL_SAMPLES, 50) * 1000;
    report("`ShowText` round trip", "The wire's time plus two pings",
           show_us <= wire_us + 2 * ping_us, "%.0f µs; wire %.0f µs, ping %.0f µs", show_us,
           wire_us, ping_us);
}

static pid_t keep_a_core_busy(void)
{
    pid_t pid = MUST(fork());

    if (pid == 0)
        for (prctl(PR_SET_PDEATHSIG, SIGKILL);;)
            ;
    return pid;
}

/* Returns when a press was received, or 0 if none came before the deadline. */
static double receive_until(struct ledpanel *panel, double deadline_ms)
{
    const struct ledpanel_event *event;
    double received_ms = 0;

    for (double left_ms; (left_ms = deadline_ms - now_ms()) >= 1;)
        if (MUST(ledpanel_next_event(panel, &event, (int)left_ms)) && streq(event->action, "press"))
            received_ms = now_ms();
    return received_ms;
}

void bench_key_latency(void)
{
    unsigned n_cores = MIN(sysconf(_SC_NPROCESSORS_ONLN), BUSY_MAX), n_missed = 0;
    double latencies[PRESSES];
    pid_t busy[BUSY_MAX];

    start_one_panel("key.a = k1/ks1\nidle = text 0123456789 0123456789");
    for (unsigned i = 0; i < n_cores; i++)
        busy[i] = keep_a_core_busy();

    struct ledpanel *panel = must_have(ledpanel_new(LEDPANEL_BUS_USER, NULL));
    MUST(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    for (unsigned i = 0; i < PRESSES; i++) {
        /* From before the call that presses the key, so the figure errs on the slow side. */
        double start_ms = now_ms();

        MUST(ledpanel_sim_set_key(panel, "a", true));
        double received_ms = receive_until(panel, start_ms + PRESS_MS);
        MUST(ledpanel_sim_set_key(panel, "a", false));
        /* The pause varies, so that presses meet every phase of the scan. */
        received_ms += receive_until(panel, now_ms() + 40 + i * 7 % 13);
        n_missed += received_ms == 0;
        latencies[i] = received_ms == 0 ? 1e3 : received_ms - start_ms;
    }
    ledpanel_free(panel);
    for (unsigned i = 0; i < n_cores; i++) {
        kill(busy[i], SIGKILL);
        waitpid(busy[i], NULL, 0);
    }
    stage_stop();

    double slowest_ms = percentile(latencies, PRESSES, 99);
    report("Key press to signal, all cores busy, text scrolling",
           "30 ms at the 99th percentile; no 40 ms press missed", slowest_ms <= 30 && !n_missed,
           "%.1f ms (median %.1f ms); %u of %u missed", slowest_ms,
           percentile(latencies, PRESSES, 50), n_missed, PRESSES);
}

static struct usage usage_while_idle(const char *keys)
{
    start_one_panel(keys);
    sleep(1);
    struct usage before = stage_usage();
    sleep(IDLE_SECONDS);
    struct usage after = stage_usage();
    stage_stop();

    after.cpu_ms -= before.cpu_ms;
    after.wake_ups -= before.wake_ups;
    after.main_wake_ups -= before.main_wake_ups;
    return after;
}

void bench_idle(void)
{
    struct usage scanning = usage_while_idle("idle = text 1234\nkeys = all");
    struct usage fixed = usage_while_idle("idle = text 1234");
    double percent = scanning.cpu_ms / IDLE_SECONDS / 10;
    double per_second = (double)fixed.wake_ups / IDLE_SECONDS;

    report("Scanning keys, nobody pressing", "1.5% of a core; the main thread never wakes",
           percent <= 1.5 && scanning.main_wake_ups == 0, "%.2f%%; %lu wake-ups of the main thread",
           percent, scanning.main_wake_ups);
    report("Fixed text, no keys", "0.5 wake-ups a second", per_second <= 0.5, "%.2f", per_second);
    report("Anonymous memory, one panel", "1024 KiB", scanning.anonymous_kib <= 1024, "%u KiB",
           scanning.anonymous_kib);
}

static double time_process(const char *const *argv)
{
    double start_ms = now_ms();
    int status;
    pid_t pid;

    MUST(-posix_spawnp(&pid, argv[0], NULL, NULL, (char **)argv, environ));
    waitpid(pid, &status, 0);
    stage_must(status == 0 ? 0 : -EPROTO, argv[0]);
    return now_ms() - start_ms;
}

void bench_processes(void)
{
    double ours[PROCESS_SAMPLES], theirs[PROCESS_SAMPLES];

    for (unsigned i = 0; i < PROCESS_SAMPLES; i++) {
        ours[i] = start_one_panel("idle = text 1234");
        stage_stop();
    }
    double start_ms = percentile(ours, PROCESS_SAMPLES, 50);
    report("Start to first frame", "20 ms", start_ms <= 20, "%.1f ms (slowest %.1f ms)", start_ms,
           percentile(ours, PROCESS_SAMPLES, 100));

    const char *interface = PANEL_INTERFACE;
    start_one_panel("");
    for (unsigned i = 0; i < PROCESS_SAMPLES; i++) {
        ours[i] = time_process((const char *[]){"ledpanelctl", "--user", "text", "1234", NULL});
        theirs[i] =
            time_process((const char *[]){"busctl", "--user", "call", BUS_NAME, stage_panel_path(0),
                                          interface, "ShowText", "sa{sv}", "5678", "0", NULL});
    }
    stage_stop();

    double our_ms = percentile(ours, PROCESS_SAMPLES, 50);
    double their_ms = percentile(theirs, PROCESS_SAMPLES, 50);
    report("`ledpanelctl text`, whole process", "No slower than `busctl call`", our_ms <= their_ms,
           "%.2f ms; busctl %.2f ms", our_ms, their_ms);
}
