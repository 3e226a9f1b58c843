// SPDX-License-Identifier: MIT
/* Measures the time from a key press to its signal, with every core busy. */
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "bench.h"
#include "ledpanel.h"

#define PRESSES 500
#define PRESS_MS 40
#define BUSY_MAX 256
/* With this many panels pressed in turn, each has been idle for over 5 s. */
#define RESTING_PANELS 16
#define RESTING_PRESSES 160
#define RESTING_PAUSE_MS 300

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

/*
 * Presses the key "a" of each panel in turn with every core busy, and then stops the daemon.
 * Returns how many presses were missed.
 */
static unsigned press_in_turn(unsigned n_panels, unsigned pause_ms, double *latencies,
                              unsigned n_presses)
{
    unsigned n_cores = MIN(sysconf(_SC_NPROCESSORS_ONLN), BUSY_MAX), n_missed = 0;
    struct ledpanel *panels[RESTING_PANELS];
    pid_t busy[BUSY_MAX];

    for (unsigned i = 0; i < n_cores; i++)
        busy[i] = keep_a_core_busy();
    for (unsigned i = 0; i < n_panels; i++) {
        panels[i] =
            check_alloc(ledpanel_new(LEDPANEL_BUS_USER, strrchr(stage_panel_path(i), '/') + 1));
        MUST(ledpanel_subscribe(panels[i], LEDPANEL_WANT_INPUT));
    }
    for (unsigned i = 0; i < n_presses; i++) {
        struct ledpanel *panel = panels[i % n_panels];
        /* The time starts before the call that presses the key, so the result is an upper bound. */
        double start_ms = now_ms();

        MUST(ledpanel_sim_set_key(panel, "a", true));
        double received_ms = receive_until(panel, start_ms + PRESS_MS);
        MUST(ledpanel_sim_set_key(panel, "a", false));
        /* The pause varies, so that presses meet every phase of the scan. */
        received_ms += receive_until(panel, now_ms() + pause_ms + i * 7 % 13);
        n_missed += received_ms == 0;
        latencies[i] = received_ms == 0 ? 1e3 : received_ms - start_ms;
    }
    for (unsigned i = 0; i < n_panels; i++)
        ledpanel_free(panels[i]);
    for (unsigned i = 0; i < n_cores; i++) {
        kill(busy[i], SIGKILL);
        waitpid(busy[i], NULL, 0);
    }
    stage_stop();
    return n_missed;
}

void report_press_latency(const char *work, const char *target)
{
    double latencies[PRESSES];
    unsigned n_missed = press_in_turn(1, 40, latencies, PRESSES);
    double slowest_ms = percentile(latencies, PRESSES, 99);

    report(work, target, slowest_ms <= 30 && !n_missed, "%.1f ms (median %.1f ms); %u of %u missed",
           slowest_ms, percentile(latencies, PRESSES, 50), n_missed, PRESSES);
}

void bench_key_latency(void)
{
    _cleanup_free_ char *config = NULL;
    double latencies[RESTING_PRESSES];

    start_one_panel("key.a = k1/ks1\nidle = text 0123456789 0123456789");
    report_press_latency("Key press to signal, all cores busy, text scrolling",
                         "30 ms at the 99th percentile; no 40 ms press missed");

    for (unsigned i = 0; i < RESTING_PANELS; i++)
        stage_add_panel(&config, i, "aip1637", "key.a = k1/ks1");
    stage_start(config);
    sleep(5);

    unsigned n_missed = press_in_turn(RESTING_PANELS, RESTING_PAUSE_MS, latencies, RESTING_PRESSES);
    double slowest_ms = percentile(latencies, RESTING_PRESSES, 100);
    report("The first press after a rest, all cores busy", "45 ms; no 40 ms press missed",
           slowest_ms <= 45 && !n_missed, "%.1f ms at worst (median %.1f ms); %u of %u missed",
           slowest_ms, percentile(latencies, RESTING_PRESSES, 50), n_missed, RESTING_PRESSES);
}
