// SPDX-License-Identifier: MIT
/* What a change of a value costs the daemon, with and without large layers that it does not affect.
 */
#include "bench.h"

#define LAYERS 64
#define FRAMES 256
#define COLUMNS 128
#define CALLS 50
#define RUNS 3
#define CALL_INTERVAL_US 100000

static void add_animation(sd_bus *bus, unsigned number)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *call = NULL;
    _cleanup_free_ char *name = xasprintf("layer%u", number);
    uint32_t columns[COLUMNS];

    MUST(sd_bus_message_new_method_call(bus, &call, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE,
                                        "ShowFrames"));
    MUST(sd_bus_message_open_container(call, 'a', "au"));
    for (unsigned frame = 0; frame < FRAMES; frame++) {
        for (unsigned x = 0; x < COLUMNS; x++)
            columns[x] = (number + frame + x) & 0xFF;
        MUST(sd_bus_message_append_array(call, 'u', columns, sizeof(columns)));
    }
    MUST(sd_bus_message_close_container(call));
    /* The frames are slow, so that the time to play them does not count as that of the calls. */
    MUST(sd_bus_message_append(call, "a{sv}", 2, "layer", "s", name, "frame-ms", "u", 3600000));
    MUST(sd_bus_call(bus, call, 0, NULL, NULL));
}

static double cpu_us_a_set(unsigned n_layers)
{
    stage_start("[panel p0]\nmodule = max7219-32x8\nchain = 16\nbus = spidev0.0\nrefresh = 24h\n"
                "value.n = client\n");

    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();
    for (unsigned i = 0; i < n_layers; i++)
        add_animation(bus, i);
    sleep(1);

    double before_ms = stage_usage().cpu_ms;
    for (unsigned i = 0; i < CALLS; i++) {
        _cleanup_free_ char *text = xasprintf("%u", i);

        MUST(sd_bus_call_method(bus, BUS_NAME, stage_panel_path(0), PANEL_INTERFACE, "SetValue",
                                NULL, NULL, "ss", "n", text));
        usleep(CALL_INTERVAL_US);
    }

    double us = (stage_usage().cpu_ms - before_ms) * 1000 / CALLS;
    stage_stop();
    return us;
}

void bench_layers(void)
{
    double with[RUNS], without[RUNS];

    for (unsigned run = 0; run < RUNS; run++) {
        without[run] = cpu_us_a_set(0);
        with[run] = cpu_us_a_set(LAYERS);
    }

    double with_us = percentile(with, RUNS, 50), without_us = percentile(without, RUNS, 50);
    report("`set` beside 64 layers of 256 frames on 128 columns: CPU time a call",
           "Three times that with no layers", with_us <= 3 * without_us,
           "%.0f µs; %.0f µs with no layers; %.2f", with_us, without_us, with_us / without_us);
}
