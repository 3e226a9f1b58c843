// SPDX-License-Identifier: MIT
/* Ten panels and a hundred clients, at a tenth of the load and then at all of it. */
#include <systemd/sd-event.h>

#include "bench.h"

#define PANELS 10
#define CLIENTS 100
#define SECONDS 5
#define FULL_RATE 10000

struct load {
    sd_bus *buses[CLIENTS];
    double sent_ms[FULL_RATE * SECONDS]; /* replaced by the time that the reply took */
    unsigned n_sent, n_answered, n_refused;
};

struct outcome {
    double rate, cpu_us_a_call, slowest_ms, gpio_calls_a_call;
    unsigned anonymous_kib, n_refused;
    bool is_newest_shown;
};

static struct load load;

static int on_answer(sd_bus_message *answer, void *userdata, sd_bus_error *error)
{
    *(double *)userdata = now_ms() - *(double *)userdata;
    load.n_answered++;
    load.n_refused += sd_bus_message_is_method_error(answer, NULL);
    return 0;
}

/* Each differs from the one before it on its panel in all four digits. */
static unsigned number_of_call(unsigned call)
{
    return call / PANELS % 9 * 1111 + 1111;
}

static void send_call(void)
{
    unsigned call = load.n_sent++;
    char text[8];

    snprintf(text, sizeof(text), "%04u", number_of_call(call) % 10000);
    load.sent_ms[call] = now_ms();
    MUST(sd_bus_call_method_async(load.buses[call % CLIENTS], NULL, BUS_NAME,
                                  stage_panel_path(call % PANELS), PANEL_INTERFACE, "ShowText",
                                  on_answer, &load.sent_ms[call], "sa{sv}", text, 0));
}

/* Calls go out on time whether or not the earlier ones have been answered. */
static void offer(sd_event *event, unsigned rate, unsigned n_calls)
{
    double start_ms = now_ms();

    while (load.n_answered < n_calls) {
        while (load.n_sent < MIN((now_ms() - start_ms) * rate / 1000, n_calls))
            send_call();
        MUST(sd_event_run(event, 1000));
    }
}

static double count_gpio_calls(void)
{
    uint64_t total = 0, calls;

    for (unsigned i = 0; i < PANELS; i++, total += calls)
        MUST(sd_bus_get_property_trivial(load.buses[0], BUS_NAME, stage_panel_path(i),
                                         SIMULATOR_INTERFACE, "GpioCalls", NULL, 't', &calls));
    return (double)total;
}

/*
 * The bus does not order calls from different clients, so the newest is whichever the daemon
 * received last.
 */
static bool newest_shows(unsigned panel)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *layers = NULL;
    const char *text;

    MUST(sd_bus_get_property(load.buses[0], BUS_NAME, stage_panel_path(panel), PANEL_INTERFACE,
                             "Layers", NULL, &layers, "a(sisssbt)"));
    MUST(sd_bus_message_read(layers, "a(sisssbt)", 1, NULL, NULL, NULL, &text, NULL, NULL, NULL));
    return stage_shows(load.buses[0], panel, strtoul(text, NULL, 10));
}

static struct outcome run_load(const char *config, unsigned rate)
{
    _cleanup_(sd_event_unrefp) sd_event *event = NULL;
    unsigned n_calls = rate * SECONDS;

    stage_start(config);
    MUST(sd_event_new(&event));
    load.n_sent = load.n_answered = load.n_refused = 0;
    for (unsigned i = 0; i < CLIENTS; i++) {
        load.buses[i] = stage_connect();
        MUST(sd_bus_attach_event(load.buses[i], event, 0));
        MUST(sd_bus_call_method(load.buses[i], BUS_NAME, stage_panel_path(i % PANELS),
                                PANEL_INTERFACE, "Clear", NULL, NULL, "s", ""));
    }

    double gpio_calls = count_gpio_calls(), cpu_ms = stage_usage().cpu_ms, start_ms = now_ms();
    offer(event, rate, n_calls);
    struct usage usage = stage_usage();
    struct outcome outcome = {
        .rate = n_calls / (now_ms() - start_ms) * 1000,
        .cpu_us_a_call = (usage.cpu_ms - cpu_ms) * 1000 / n_calls,
        .slowest_ms = percentile(load.sent_ms, n_calls, 99),
        .gpio_calls_a_call = (count_gpio_calls() - gpio_calls) / n_calls,
        .anonymous_kib = usage.anonymous_kib,
        .n_refused = load.n_refused,
        .is_newest_shown = true,
    };
    for (unsigned i = 0; i < PANELS; i++)
        outcome.is_newest_shown &= newest_shows(i);
    for (unsigned i = 0; i < CLIENTS; i++)
        sd_bus_flush_close_unref(load.buses[i]);
    stage_stop();
    return outcome;
}

void bench_load(void)
{
    _cleanup_free_ char *config = NULL;

    for (unsigned i = 0; i < PANELS; i++)
        stage_add_panel(&config, i, "aip1637", "");
    struct outcome light = run_load(config, FULL_RATE / 10), full = run_load(config, FULL_RATE);
    bool is_newest_shown = light.is_newest_shown && full.is_newest_shown;
    unsigned n_refused = light.n_refused + full.n_refused;

    report("10 panels, 100 clients; 1,000 and then 10,000 calls a second offered",
           "Updates merge, the newest shows; time and memory grow no faster than the load",
           is_newest_shown && n_refused == 0 && full.rate >= 0.98 * FULL_RATE &&
               full.gpio_calls_a_call < 0.9 * light.gpio_calls_a_call &&
               full.cpu_us_a_call <= light.cpu_us_a_call &&
               full.anonymous_kib <= 10 * light.anonymous_kib,
           "%.0f and %.0f answered a second, %u with an error, the newest %s; for each, %.0f and "
           "%.0f GPIO calls, %.0f and %.0f µs of CPU; %.1f and %.1f ms at the 99th percentile; %u "
           "and %u KiB",
           light.rate, full.rate, n_refused, is_newest_shown ? "shown" : "lost",
           light.gpio_calls_a_call, full.gpio_calls_a_call, light.cpu_us_a_call, full.cpu_us_a_call,
           light.slowest_ms, full.slowest_ms, light.anonymous_kib, full.anonymous_kib);
}
