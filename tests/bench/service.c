// SPDX-License-Identifier: MIT
/* The whole daemon, as its clients and the rest of the machine see it. */
#include <spawn.h>
#include <sys/wait.h>

#include "bench.h"

#define CALL_SAMPLES 3001
#define PROCESS_SAMPLES 201

double start_one_panel(const char *keys)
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
