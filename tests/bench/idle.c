// SPDX-License-Identifier: MIT
/* Measures what a panel costs while it is idle. */
#include "bench.h"

#define UNTIL_REST_SECONDS 5
#define IDLE_SECONDS 10
#define APPLIANCE_SECONDS 30

#define LINES "clk = GPIO1\ndio = GPIO2\n"
#define STROBE_LINES LINES "stb = GPIO3\n"
#define SERVER_PAGES                                                         \
    "page.temp = 5s text CPU{temp:3}°C\npage.load = 5s text LOAd{load:4}\n" \
    "page.disk = 5s text dISk{disk:4}\npage.address = changed text {ip}\n"
#define FAN                                                                       \
    "module = tm1637-clock\n" LINES "condition.hot = temp > 70 until temp < 65\n" \
    "page.time = 10s clock %H:%M\npage.hot = while hot blink text {temp}°C\n"    \
    "action.hot.on = run systemctl start fan\naction.hot.off = run systemctl stop fan\n"

struct cost {
    double calls, wake_ups, percent; /* per second */
    unsigned long main_wake_ups;
    unsigned anonymous_kib;
};

static void start_panel(const char *keys)
{
    _cleanup_free_ char *config = xasprintf("[panel p0]\n%s", keys);

    stage_start(config);
}

static double count_calls(sd_bus *bus)
{
    uint64_t n_calls;

    MUST(sd_bus_get_property_trivial(bus, BUS_NAME, stage_panel_path(0), SIMULATOR_INTERFACE,
                                     "GpioCalls", NULL, 't', &n_calls));
    return (double)n_calls;
}

static struct cost cost_at_rest(const char *keys)
{
    start_panel(keys);
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();
    sleep(UNTIL_REST_SECONDS);

    /* The daemon checks its connection shortly after any call. */
    double start_ms = now_ms(), calls = count_calls(bus);
    sleep(UNTIL_REST_SECONDS);
    struct usage before = stage_usage();
    sleep(IDLE_SECONDS);
    struct usage after = stage_usage();
    calls = (count_calls(bus) - calls) * 1000 / (now_ms() - start_ms);
    stage_stop();
    return (struct cost){calls, (double)(after.wake_ups - before.wake_ups) / IDLE_SECONDS,
                         (after.cpu_ms - before.cpu_ms) / IDLE_SECONDS / 10,
                         after.main_wake_ups - before.main_wake_ups, after.anonymous_kib};
}

/* Each wake-up is one more system call. */
static void report_rest(const char *work, const char *target, double most, struct cost cost)
{
    report(work, target, cost.calls + cost.wake_ups <= most && cost.main_wake_ups == 0,
           "%.0f calls; %.2f%% of a core; %lu wake-ups of the main thread",
           cost.calls + cost.wake_ups, cost.percent, cost.main_wake_ups);
}

static void bench_rest(void)
{
    struct cost keys = cost_at_rest("chip = aip1637\n" LINES "idle = text 1234\nkeys = all");
    struct cost knob =
        cost_at_rest("chip = aip1721\n" STROBE_LINES "encoder.a = sw2 sw3\nscan = 10ms");
    _cleanup_free_ char *half =
        xasprintf("Half of the %.0f calls a second without a rest", knob.calls + knob.wake_ups);

    report_rest("`keys = all`, at rest", "2,300 calls a second", 2300, keys);
    report_rest("`tm1638-led-key`, at rest", "4,000 calls a second", 4000,
                cost_at_rest("module = tm1638-led-key\n" STROBE_LINES));
    report_rest("An AIP1721 encoder, at rest", half, (knob.calls + knob.wake_ups) / 2,
                cost_at_rest("chip = aip1721\n" STROBE_LINES "encoder.a = sw2 sw3"));
    report("Anonymous memory, one panel", "1024 KiB", keys.anonymous_kib <= 1024, "%u KiB",
           keys.anonymous_kib);
}

static void bench_bus(const char *work, const char *keys)
{
    _cleanup_free_ char *scanning = xasprintf("%skeys = all\nrefresh = 24h", keys);
    struct cost rest = cost_at_rest(scanning);

    start_panel(keys);
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();
    double calls = count_calls(bus);
    MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE, "ShowText", NULL,
                            NULL, "sa{sv}", "1234", 0));
    calls = count_calls(bus) - calls;
    stage_stop();
    /* A resting panel is scanned every 26 ms. */
    report(work, "6 calls for four digits; 1 for a scan", calls <= 6 && rest.calls * 0.026 < 1.05,
           "%.0f; %.1f", calls, rest.calls * 0.026);
}

/* Threads that read a value end immediately, so two complete runs of the daemon are compared. */
static void bench_appliance(const char *work, double most, const char *without_keys,
                            const char *whole)
{
    _cleanup_free_ char *target =
        xasprintf("%.0f wake-ups a second without the key scan; 1024 KiB", most);
    unsigned kib = cost_at_rest(whole).anonymous_kib;
    long wake_ups[2];

    for (unsigned i = 0; i < 2; i++) {
        start_panel(without_keys);
        sleep(7 + i * APPLIANCE_SECONDS);
        wake_ups[i] = stage_stop();
    }

    double per_second = (double)(wake_ups[1] - wake_ups[0]) / APPLIANCE_SECONDS;
    report(work, target, per_second <= most && kib <= 1024, "%.2f; %u KiB", per_second, kib);
}

void bench_idle(void)
{
    struct cost fixed = cost_at_rest("chip = aip1637\n" LINES "idle = text 1234");

    report("Fixed text, no keys", "0.5 wake-ups a second", fixed.wake_ups <= 0.5, "%.2f",
           fixed.wake_ups);
    bench_rest();
    bench_bus("A TM1638 on SPI", "chip = tm1638\nbus = spidev0.0\n");
    bench_bus("A TM1650 on I²C", "chip = tm1650\nbus = i2c-1\n");
    bench_appliance("The server's panel of the cookbook", 3,
                    "chip = tm1638\ndigits = 8\n" STROBE_LINES SERVER_PAGES,
                    "module = tm1638-led-key\n" STROBE_LINES SERVER_PAGES);
    bench_appliance("The fan's panel of the cookbook", 2, FAN, FAN);
}
