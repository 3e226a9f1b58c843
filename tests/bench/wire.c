// SPDX-License-Identifier: MIT
/* Runs the driver and the usual library loop alternately on one GPIO back end, in real time. */
#include "bench.h"
#include "config/config.h"
#include "engine/attach.h"
#include "sim/sim.h"

#define SAMPLES 201
#define PI_4_CALL_US 1.1
#define PI_ZERO_CALL_US 16.0

struct bench_board {
    struct config config;
    struct sim sim;
    struct sim_device *device;
    struct wire_lines lines;
    struct port port;
    struct port_request request;
};

struct cost {
    unsigned calls;
    double us;
};

static struct cost ours[2], baseline[2]; /* four digits, then one */

static void send_ram(struct bench_board *board, const uint8_t *ram, unsigned size)
{
    bool news;

    memcpy(board->request.state.ram, ram, size);
    board->request.serial++;
    port_submit(&board->port, &board->request);
    port_serve(&board->port, &news);
    MUST(board->port.status.error);
}

static void open_board(struct bench_board *board, const char *chip, const char *keys)
{
    struct config_errors errors = {0};
    struct port_wiring wiring = {.port = &board->port};
    _cleanup_free_ char *text = NULL;
    struct reason why;

    *board = (struct bench_board){.request.state.on = true};
    stage_add_panel(&text, 0, chip, keys);
    append_string(&text, "\n", "refresh = 24h");
    MUST(config_load_bytes("bench", text, strlen(text), &board->config, &errors));

    const struct panel_config *panel = board->config.panels[0];
    sim_init(&board->sim);
    board->device = check_alloc(sim_add_device(&board->sim, chip, panel->lines));
    board->device->model.rise_ns = panel->sim_rise_ns;
    memcpy(wiring.lines, board->device->lines, sizeof(board->device->lines));
    port_init(&board->port, &panel->port);
    MUST(ports_attach(&board->sim.backend, &wiring, 1, &board->lines, &why));
    send_ram(board, (uint8_t[]){0x3F, 0x3F, 0x3F, 0x3F}, 4);
}

static void close_board(struct bench_board *board)
{
    board->lines.gpio->close(board->lines.gpio);
    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        stage_must(board->device->model.broken[rule] ? -EPROTO : 0, model_rule_names[rule]);
    sim_remove_device(&board->sim, board->device);
    config_done(&board->config);
}

/* The baseline: three GPIO calls and two sleeps of 10 µs per bit. Line 0 is CLK, and 1 is DIO. */
static void loop_bit(struct gpio *gpio, bool level)
{
    gpio->set(gpio, BIT(0), 0);
    gpio->set(gpio, BIT(1), level ? BIT(1) : 0);
    usleep(10);
    gpio->set(gpio, BIT(0), BIT(0));
    usleep(10);
}

static void loop_frame(struct gpio *gpio, const uint8_t *bytes, unsigned n_bytes)
{
    gpio->set(gpio, BIT(1), 0);
    usleep(10);
    for (unsigned i = 0; i < n_bytes; i++) {
        for (unsigned bit = 0; bit < 8; bit++)
            loop_bit(gpio, bytes[i] >> bit & 1);
        loop_bit(gpio, true);
        MUST(gpio->get(gpio, 1) ? -ENOMSG : 0);
    }
    loop_bit(gpio, false);
    gpio->set(gpio, BIT(1), BIT(1));
    usleep(10);
}

static void loop_digits(struct bench_board *board, const uint8_t *digits, unsigned n_digits)
{
    uint8_t frame[5] = {0xC0};

    memcpy(frame + 1, digits, n_digits);
    loop_frame(board->lines.gpio, (uint8_t[]){0x40}, 1);
    loop_frame(board->lines.gpio, frame, 1 + n_digits);
    loop_frame(board->lines.gpio, (uint8_t[]){0x88}, 1);
}

/*
 * Alternates between 1234 and 5678, or their first digits. Returns the most calls and the median
 * time.
 */
static struct cost measure(struct bench_board *board, unsigned n_digits,
                           void (*send)(struct bench_board *, const uint8_t *, unsigned))
{
    static const uint8_t texts[][4] = {{0x06, 0x5B, 0x4F, 0x66}, {0x6D, 0x7D, 0x07, 0x7F}};
    double samples[SAMPLES];
    struct cost cost = {0};

    for (unsigned i = 0; i < SAMPLES; i++) {
        uint64_t calls = board->device->n_calls;
        double start_ms = now_ms();

        send(board, texts[i % 2], n_digits);
        samples[i] = (now_ms() - start_ms) * 1000;
        cost.calls = MAX(cost.calls, board->device->n_calls - calls);
        MUST(memcmp(board->device->model.chip.ram, texts[i % 2], n_digits) ? -EPROTO : 0);
        usleep(1000);
    }
    cost.us = percentile(samples, SAMPLES, 50);
    return cost;
}

static unsigned count_calls(struct bench_board *board, const uint8_t *ram, unsigned size)
{
    uint64_t before = board->device->n_calls;

    send_ram(board, ram, size);
    return board->device->n_calls - before;
}

static void compare_with_baseline(struct bench_board *board, unsigned row)
{
    unsigned n_digits = row ? 1 : 4, most_calls = row ? 56 : 130, ratio = row ? 30 : 25;
    _cleanup_free_ char *target =
        xasprintf("%u calls; 1/%u of the baseline's time", most_calls, ratio);

    open_board(board, "aip1637", "");
    ours[row] = measure(board, n_digits, send_ram);
    baseline[row] = measure(board, n_digits, loop_digits);
    report(row ? "Change one digit" : "Change four digits", target,
           ours[row].calls <= most_calls && ours[row].us * ratio <= baseline[row].us,
           "%u calls, %.0f µs; baseline %u calls, %.0f µs; 1/%.0f", ours[row].calls, ours[row].us,
           baseline[row].calls, baseline[row].us, baseline[row].us / ours[row].us);
    close_board(board);
}

static void count_strobe_calls(struct bench_board *board)
{
    /* C0 8F: 16 bits and two edges of STB. From high, the data changes four times. */
    open_board(board, "aip1623", "");
    send_ram(board, (uint8_t[]){0x80}, 1);
    unsigned joint = count_calls(board, (uint8_t[]){0x8F}, 1);
    send_ram(board, (uint8_t[]){0x80}, 1);
    board->sim.split_requests = true;
    unsigned split = count_calls(board, (uint8_t[]){0x8F}, 1);
    close_board(board);

    open_board(board, "aip1623", "key.a = k1/ks3");
    count_calls(board, (uint8_t[]){0x3F}, 1); /* no change, but the first scan is due */
    unsigned n_read = board->device->model.chip.n_sent;
    close_board(board);
    report("AiP1623: write 16 bits; read KS3", "2 calls a bit, plus data changes if split; 2 bytes",
           joint <= 2 * 16 + 2 && split <= joint + 4 && n_read == 2,
           "%u calls with both STB edges; %u if split, for 4 changes; %u bytes", joint, split,
           n_read);
}

double bench_wire(void)
{
    _cleanup_free_ struct bench_board *board = NEW(struct bench_board, 1);

    compare_with_baseline(board, 0);
    compare_with_baseline(board, 1);

    open_board(board, "aip1637", "");
    unsigned again = count_calls(board, (uint8_t[]){0x3F, 0x3F, 0x3F, 0x3F}, 4);
    report("The same content again", "No call", again == 0, "%u calls", again);
    close_board(board);

    open_board(board, "aip1637", "sim-rise = 120us");
    struct cost slow = measure(board, 4, send_ram);
    report("Four digits on a 10 nF module", "3 ms", slow.us <= 3000, "%.2f ms", slow.us / 1000);
    close_board(board);

    count_strobe_calls(board);
    return ours[0].us;
}

void print_estimates(void)
{
    puts("\n| Estimate: calls at their published cost | Calls | Pi 4 | Pi Zero W "
         "|\n|---|---|---|---|");
    for (unsigned i = 0; i < 4; i++) {
        unsigned calls = (i % 2 ? baseline : ours)[i / 2].calls;

        printf("| %s, %s | %u | %.2f ms | %.2f ms |\n", i / 2 ? "One digit" : "Four digits",
               i % 2 ? "baseline without its sleeps" : "ledpanel", calls,
               calls * PI_4_CALL_US / 1000, calls * PI_ZERO_CALL_US / 1000);
    }
}
