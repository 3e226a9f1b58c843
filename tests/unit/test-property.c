// SPDX-License-Identifier: MIT
/*
 * Random chips, wirings, calls and faults. After each recovery the model's LEDs must be the wanted
 * frame, which the test works out from the wiring that it chose. SEED=n repeats one case.
 */
#include "common/alloc.h"
#include "common/time.h"
#include "rig.h"

#define CASES 1500
#define ROUNDS 8
#define REFRESH_MS 200

static unsigned seed;

static unsigned below(unsigned limit)
{
    return (uint64_t)next_random(&seed) * limit >> 32;
}

struct pins {
    const char *prefix;
    unsigned numbers[32], count;
};

struct wiring {
    struct pins cells, bits;
    bool cells_on_segs, is_matrix, upside_down;
};

static struct pins shuffle(const char *prefix, uint32_t mask)
{
    struct pins pins = {.prefix = prefix};

    FOR_EACH_BIT (pin, mask) {
        unsigned other = below(pins.count + 1);

        pins.numbers[pins.count++] = pins.numbers[other];
        pins.numbers[other] = pin;
    }
    return pins;
}

static struct wiring choose_wiring(const struct chip *chip)
{
    struct chip_mode mode = chip->modes[below(CHIP_MODES_MAX)];
    struct wiring wiring = {.cells_on_segs = below(2), .upside_down = below(4) == 0};

    if (!mode.grids)
        mode = chip->modes[0].grids ? chip->modes[0]
                                    : (struct chip_mode){chip->banks[PIN_GRID].pins,
                                                         chip->banks[PIN_SEG].pins & BITS(0, 19)};
    struct pins grids = shuffle(chip->banks[PIN_GRID].prefix, mode.grids);
    struct pins segs = shuffle("seg", mode.segs);

    wiring.cells = wiring.cells_on_segs ? segs : grids;
    wiring.bits = wiring.cells_on_segs ? grids : segs;
    wiring.cells.count = 1 + below(wiring.cells.count);
    wiring.is_matrix = wiring.bits.count < 7 || below(4) == 0;
    if (!wiring.is_matrix)
        wiring.bits.count = wiring.bits.count >= 14 && below(2) ? 14 : 7;
    wiring.upside_down &= wiring.is_matrix || wiring.bits.count == 7;
    return wiring;
}

static void describe_pins(char **text, const char *key, const struct pins *pins)
{
    append_string(text, "\n", "%s =", key);
    for (unsigned i = 0; i < pins->count; i++)
        append_string(text, " ", "%s%u", pins->prefix, pins->numbers[i]);
}

static struct board *build(const struct chip *chip, const struct wiring *wiring)
{
    _cleanup_free_ char *text = NULL;

    describe_pins(&text, wiring->is_matrix ? "columns" : "digits", &wiring->cells);
    describe_pins(&text, wiring->is_matrix ? "rows" : "segments", &wiring->bits);
    if (chip->banks[PIN_KEY].pins && below(2))
        append_string(&text, "\n", "keys = all");
    return rig_chip(chip->names[0], "%s\nrotate = %d\nrefresh = %dms\nsim-rise = %uus", text,
                    wiring->upside_down ? 180 : 0, REFRESH_MS, below(2) ? 0 : below(121));
}

static struct led_set show_something(struct board *board, const struct wiring *wiring)
{
    static const uint8_t opposite[] = {3, 4, 5, 0, 1, 2, 6};
    unsigned n_cells = wiring->cells.count, n_bits = wiring->bits.count;
    uint32_t cells[CELLS_MAX];
    struct led_set leds = {0};

    for (unsigned i = 0; i < n_cells; i++) {
        cells[i] = below(3) ? below(BIT(n_bits)) : 0;
        FOR_EACH_BIT (bit, cells[i]) {
            unsigned turned = wiring->is_matrix ? n_bits - 1 - bit : opposite[bit % 7];
            unsigned a = wiring->cells.numbers[wiring->upside_down ? n_cells - 1 - i : i];
            unsigned b = wiring->bits.numbers[wiring->upside_down ? turned : bit];

            leds.segs[wiring->cells_on_segs ? b : a] |= BIT(wiring->cells_on_segs ? a : b);
        }
    }
    board->request.state.brightness = below(board->config->port.chip->max_brightness + 1);
    board_show_cells(board, cells);
    return leds;
}

static void cause_fault(struct board *board)
{
    struct model *model = board->model;

    switch (below(8)) {
    case 0:
        model->unplugged = below(2);
        model_power_cycle(model);
        break;
    case 1:
        model->stuck = below(2) ? STUCK_LOW : STUCK_HIGH;
        break;
    case 2:
        model->flip_in = 1 + below(60);
        break;
    case 3:
        /* Two consecutive scans with the same error cannot be distinguished from a key press. */
        model->flip_out = 1 + below(30);
        break;
    case 4:
        model->noisy_reads = 1 + below(5);
        break;
    case 5:
        board->device->stall_at_call = 1 + below(200);
        board->device->stall_ns = 50 * NSEC_PER_MSEC;
        break;
    case 6:
        board->device->fail_at_call = 1 + below(200);
        break;
    default:
        board->request.state.on = false;
        board_send(board);
        board->request.state.on = true;
        board_send(board);
    }
    board_settle(board);
}

static void mend(struct board *board)
{
    struct model *model = board->model;

    model->unplugged = false;
    model->stuck = STUCK_NO;
    model->flip_in = model->flip_out = model->noisy_reads = 0;
    board->device->stall_at_call = board->device->fail_at_call = 0;
    board_settle(board);
    if (board->status.error == -ENODEV) {
        rig_restart();
        board_send(board);
    }
}

static void run_case(unsigned number)
{
    seed = number * 1000003;
    const struct chip *chip = &known_chips[below(n_known_chips)];
    struct wiring wiring = choose_wiring(chip);
    struct board *board = build(chip, &wiring);

    for (unsigned round = 0; round < ROUNDS; round++) {
        struct led_set leds = show_something(board, &wiring);

        if (!board_shows(board, &leds))
            fail_msg("SEED=%u, round %u: wrong without a fault", number, round);
        for (unsigned n_faults = 1 + below(2); n_faults > 0; n_faults--) {
            cause_fault(board);
            if (below(2))
                leds = show_something(board, &wiring);
            rig_run(below(60));
        }
        mend(board);
        rig_run(2 * REFRESH_MS + 100);
        if (!board_shows(board, &leds) || board->status.error || board->n_key_changes ||
            board->model->chip.level != board->request.state.brightness)
            fail_msg("SEED=%u, round %u: %s has error %d and %u key changes", number, round,
                     chip->names[0], board->status.error, board->n_key_changes);
    }
}

TEST(the_leds_equal_the_wanted_frame_after_each_recovery)
{
    const char *one = getenv("SEED");

    for (unsigned number = 0; number < (one ? 1 : CASES); number++)
        run_case(one ? strtoul(one, NULL, 10) : number);
}

RUN_RIG_TESTS(T(the_leds_equal_the_wanted_frame_after_each_recovery))
