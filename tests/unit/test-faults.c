// SPDX-License-Identifier: MIT
/* After any fault, the panel recovers automatically and reports no spurious key. */
#include "common/time.h"
#include "rig.h"

#define REFRESH_MS 5100

static void assert_right(const struct board *board, const struct led_set *leds, const char *fault,
                         unsigned at)
{
    if (!board_shows(board, leds) || board->status.error || board->n_key_changes ||
        board->model->chip.level != board->request.state.brightness)
        fail_msg("%s after %s %u: error %d, %u key changes, RAM %s", board->config->chip_name,
                 fault, at, board->status.error, board->n_key_changes, board_ram(board));
}

static struct led_set show_pattern(struct board *board, unsigned seed)
{
    struct led_set leds = board_pattern(board, seed);

    board_show_leds(board, &leds);
    return leds;
}

/* Whether the absence of this chip can be detected. */
static bool answers(const struct chip *chip)
{
    return !chip->write_only && (chip->wire->ack != WIRE_ACK_IGNORED || chip->banks[PIN_KEY].pins);
}

TEST(a_loss_of_power_recovers_within_one_refresh)
{
    FOR_EACH_CHIP (chip) {
        struct board *board = rig_bare(chip);
        struct led_set leds = show_pattern(board, 1);

        model_power_cycle(board->model);
        rig_run(REFRESH_MS);
        assert_right(board, &leds, "a loss of power", 0);
        assert_no_rule_broken(board);
    }
}

static void check_picture(void *userdata, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    const struct board *board = userdata;
    struct led_set leds = board_pattern(board, 1);

    assert_true(board_shows(board, &leds));
}

TEST(a_refresh_does_not_flicker)
{
    FOR_EACH_CHIP (chip) {
        struct board *board = rig_chip(chip->names[0], "digits = none");

        show_pattern(board, 1);
        board_frames(board);
        board->model->trace = check_picture;
        board->model->trace_userdata = board;
        rig_run(REFRESH_MS);
        assert_string_not_equal(board_frames(board), "");
        assert_no_rule_broken(board);
    }
}

static void break_wire(const struct chip *chip, enum model_stuck stuck, int expected_error)
{
    struct board *board = rig_bare(chip);

    if (stuck == STUCK_NO)
        model_power_cycle(board->model);
    board->model->unplugged = stuck == STUCK_NO;
    board->model->stuck = stuck;
    board_settle(board);
    struct led_set leds = show_pattern(board, 2);
    rig_run(REFRESH_MS);
    if (answers(chip))
        assert_int_equal(board->status.error, expected_error);

    board->model->unplugged = false;
    board->model->stuck = STUCK_NO;
    board_settle(board);
    rig_run(answers(chip) ? 2100 : REFRESH_MS);
    assert_right(board, &leds, "a broken wire", stuck);
}

TEST(an_unplugged_cable_is_reported_and_heals)
{
    FOR_EACH_CHIP (chip)
        break_wire(chip, STUCK_NO, WIRE_NO_ANSWER);
}

TEST(a_line_stuck_low_is_reported_and_heals)
{
    FOR_EACH_CHIP (chip)
        break_wire(chip, STUCK_LOW, WIRE_STUCK_LOW);
}

TEST(a_line_stuck_high_is_reported_and_heals)
{
    FOR_EACH_CHIP (chip)
        break_wire(chip, STUCK_HIGH, WIRE_NO_ANSWER);
}

TEST(a_missing_chip_costs_little)
{
    struct board *board = rig_chip("aip1637", "keys = all");
    uint64_t start_ns = rig_sim.virtual_ns;

    board->model->unplugged = true;
    board_send(board);
    assert_int_equal(board->status.error, WIRE_NO_ANSWER);
    assert_true(rig_sim.virtual_ns - start_ns < 20 * NSEC_PER_MSEC);
    rig_run(60000);
    assert_int_equal(board->due_ns - board->port.tried_ns, 2 * NSEC_PER_SEC);
}

TEST(a_flip_of_any_written_bit_heals)
{
    FOR_EACH_CHIP (chip) {
        for (unsigned bit = 1; bit <= 8 * (chip->ram_size + 6); bit++) {
            struct board *board = rig_chip(chip->names[0], "digits = none\nrefresh = 50ms\n%s",
                                           chip->banks[PIN_KEY].pins ? "keys = all" : "");

            board->model->flip_in = bit;
            struct led_set leds = show_pattern(board, bit);
            rig_run(300);
            assert_right(board, &leds, "a flip of bit", bit);
        }
    }
}

TEST(one_bad_scan_is_no_key)
{
    FOR_EACH_CHIP (chip) {
        struct board *board = rig_bare(chip);
        struct led_set leds = show_pattern(board, 3);

        for (unsigned bit = 0; bit <= 40; bit++) {
            board->model->noisy_reads = bit == 0;
            board->model->flip_out = bit;
            rig_run(100);
            assert_right(board, &leds, "a bad read of bit", bit);
        }
    }
}

static unsigned calls_of_first_frame(const struct chip *chip)
{
    return rig_bare(chip)->device->n_calls;
}

TEST(a_stall_at_any_call_does_no_harm)
{
    FOR_EACH_CHIP (chip) {
        for (unsigned call = calls_of_first_frame(chip); call > 0; call--) {
            struct board *board = rig_chip(chip->names[0], "digits = none\n%s",
                                           chip->banks[PIN_KEY].pins ? "keys = all" : "");

            board->device->stall_at_call = call;
            board->device->stall_ns = 50 * NSEC_PER_MSEC;
            struct led_set leds = show_pattern(board, call);
            assert_right(board, &leds, "a stall at call", call);
            assert_no_rule_broken(board);
        }
    }
}

static void kill_at_each_call(const struct chip *chip, const char *keys)
{
    for (unsigned call = 1;; call++) {
        struct board *board = rig_chip(chip->names[0], "digits = none\n%s", keys);

        board_send(board);
        board->model->one_way = false;
        board->device->fail_at_call = call;
        show_pattern(board, call);
        board_set_key(board, 1, 1, true); /* so that the chip may be cut off while it pulls */
        rig_run(10);
        if (board->device->fail_at_call)
            return;
        assert_int_equal(board->status.error, -ENODEV);

        board_set_key(board, 1, 1, false);
        rig_restart();
        struct led_set leds = show_pattern(board, ~call);
        assert_right(board, &leds, "a kill at call", call);
    }
}

TEST(after_a_kill_at_any_call_the_first_frame_is_right)
{
    FOR_EACH_CHIP (chip) {
        kill_at_each_call(chip, chip->banks[PIN_KEY].pins ? "keys = all" : "");
        kill_at_each_call(chip, "ack = no");
    }
}

TEST(a_held_key_is_released_when_the_chip_goes)
{
    struct board *board = rig_bare(chip_find("aip1623"));

    board_set_key(board, 2, 3, true);
    rig_run(30);
    assert_int_not_equal(board->keys, 0);
    board->model->unplugged = true;
    rig_run(30);
    assert_int_equal(board->keys, 0);
}

TEST(a_dead_chip_leaves_its_neighbour_on_the_clock_alone)
{
    struct board *boards = rig_load("[panel a]\nchip = aip1637\nclk = GPIO1\ndio = GPIO2\n"
                                    "[panel b]\nchip = aip1637\nclk = GPIO1\ndio = GPIO3\n");

    boards[0].model->stuck = STUCK_LOW;
    board_settle(&boards[0]);
    board_send(&boards[0]);
    struct led_set leds = show_pattern(&boards[1], 4);
    rig_run(REFRESH_MS);
    assert_int_equal(boards[0].status.error, WIRE_STUCK_LOW);
    assert_right(&boards[1], &leds, "a dead neighbour", 0);
    assert_no_rule_broken(&boards[1]);
}

RUN_RIG_TESTS(T(a_loss_of_power_recovers_within_one_refresh), T(a_refresh_does_not_flicker),
              T(an_unplugged_cable_is_reported_and_heals),
              T(a_line_stuck_low_is_reported_and_heals), T(a_line_stuck_high_is_reported_and_heals),
              T(a_missing_chip_costs_little), T(a_flip_of_any_written_bit_heals),
              T(one_bad_scan_is_no_key), T(a_stall_at_any_call_does_no_harm),
              T(after_a_kill_at_any_call_the_first_frame_is_right),
              T(a_held_key_is_released_when_the_chip_goes),
              T(a_dead_chip_leaves_its_neighbour_on_the_clock_alone))
