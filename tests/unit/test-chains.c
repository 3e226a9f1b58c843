// SPDX-License-Identifier: MIT
/* Displays of several chips. The expected bytes are from the datasheets. */
#include "common/time.h"
#include "rig.h"

#define REFRESH_MS 5100
#define FC16 "columns = seg8 seg1..seg7\nrows = dig0..dig7\n"
#define BACKPACK "digits = com0 com1 com3 com4\ncolon.2 = com2/row1\n"
#define Z4 " 00 00 00 00"

static const char *const max7219_ways[] = {"clk = GPIO1\ndin = GPIO2\nload = GPIO3",
                                           "bus = spidev0.0"};
static const char *const ht16k33_ways[] = {"scl = GPIO1\nsda = GPIO2", "bus = i2c-1"};

static struct board *chain(unsigned way, const char *settings)
{
    return rig_load("[panel p]\nchip = max7219\n%s\n%s", max7219_ways[way], settings);
}

static struct board *row(unsigned way, const char *settings)
{
    return rig_load("[panel p]\nchip = ht16k33\n%s\n%s", ht16k33_ways[way], settings);
}

TEST(a_max7219_gets_all_its_registers_before_it_runs)
{
    for (unsigned way = 0; way < 2; way++) {
        struct board *board = chain(way, "digits = dig7..dig0\nbrightness = 9");

        board_show(board, "012.");
        assert_string_equal(board_frames(board),
                            "0F 00 | 0B 07 | 09 00 | 0A 09 | 01 00 | 02 00 | 03 00 | 04 00 | 05 00 "
                            "| 06 ED | 07 30 | 08 7E | 0C 01");
        board->request.state.on = false;
        board->request.state.brightness = 15;
        board_send(board);
        assert_string_equal(board_frames(board), "0A 0F | 0C 00");
        assert_no_rule_broken(board);
    }
}

TEST(the_first_word_is_for_the_left_and_the_others_get_no_ops)
{
    for (unsigned way = 0; way < 2; way++) {
        struct board *board = chain(way, FC16 "chain = 3");

        board_send(board);
        board_frames(board);
        board_show_cells(board, (uint32_t[24]){[0] = 0x01, [23] = 0x80});
        assert_string_equal(board_frames(board), "01 80 00 00 00 00 | 00 00 00 00 08 01");
        board_send(board);
        assert_string_equal(board_frames(board), "");
        assert_no_rule_broken(board);
    }
}

TEST(a_chain_turns_as_a_whole_and_may_start_on_the_left)
{
    static const struct {
        const char *settings, *frame;
    } cases[] = {
        {FC16 "chain = 2", "01 40 00 00"},
        {FC16 "chain = 2\nchain-from = right", "01 40 00 00"},
        {FC16 "chain = 2\nchain-from = left", "00 00 01 40"},
        {FC16 "chain = 2\nrotate = 180", "00 00 08 02"},
        {FC16 "chain = 2\nrotate = 180\nchain-from = left", "08 02 00 00"},
        {FC16 "chain = 2\nrotate = 90", "02 01 00 00"},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        struct board *board = chain(1, cases[i].settings);

        board_send(board);
        board_frames(board);
        board_show_cells(board, (uint32_t[16]){[1] = 0x01});
        assert_string_equal(board_frames(board), cases[i].frame);
    }
}

TEST(a_picture_for_sixteen_chips_is_one_call_of_2_ms)
{
    struct board *board = chain(1, FC16 "chain = 16");
    uint32_t cells[128];

    board_send(board);
    assert_int_equal(board->device->n_calls, 1);
    memset(cells, 0xFF, sizeof(cells));
    uint64_t start_ns = rig_sim.virtual_ns;
    board_show_cells(board, cells);
    assert_int_equal(board->device->n_calls, 2);
    assert_in_range(rig_sim.virtual_ns - start_ns, 2048000, 2150000);
    assert_int_equal(port_collect_health(&board->port).frames, 13 + 8);
    assert_no_rule_broken(board);

    board->device->fail_at_call = 1;
    board_show_cells(board, (uint32_t[128]){0});
    assert_int_equal(board->status.error, -ENODEV);
    assert_int_equal(port_collect_health(&board->port).failed, 8);
}

TEST(the_steps_of_a_request_show_at_their_times_unless_another_comes)
{
    struct board *board = rig_chip("max7219", "digits = 8\n");
    struct port_request *request = &board->request;

    for (; request->n_steps < 4; request->n_steps++) {
        struct port_step *step = &request->steps[request->n_steps];

        step->due_ns = rig_sim.virtual_ns + 20 * NSEC_PER_MSEC * (request->n_steps + 1);
        step->ram[0].bytes[0] = (uint8_t)(request->n_steps + 1);
    }
    board_send(board);
    for (unsigned expected = 0; expected < 3; expected++) {
        rig_run(expected ? 20 : 18);
        assert_int_equal(board->model->chip.ram[0], expected);
    }

    /* Sending the same again takes the picture that is due, and not the first. */
    request->n_resends++;
    board_send(board);
    assert_int_equal(board->model->chip.ram[0], 2);
    request->n_steps = 0;
    board_send(board);
    rig_run(100);
    assert_int_equal(board->model->chip.ram[0], 0);
}

TEST(an_ht16k33_gets_its_oscillator_then_its_ram_and_then_on)
{
    for (unsigned way = 0; way < 2; way++) {
        struct board *board = row(way, BACKPACK "address = 0x75\nbrightness = 12");

        board_show(board, "12:34");
        assert_string_equal(board_frames(board),
                            "EA 21 | EA A0 | EA 00 06 00 5B 00 02 00 4F 00 66 00 00 00" Z4
                            " | EA EC | EA 81");
        board_show(board, "1274");
        assert_string_equal(board_frames(board), "EA 04 00 00 07");
        board->request.state.on = false;
        board_send(board);
        assert_string_equal(board_frames(board), "EA 80");
        assert_no_rule_broken(board);
    }
}

TEST(addresses_stand_from_the_left)
{
    struct board *board = row(1, "digits = 2\naddress = 0x73, 0x70");

    board_send(board);
    board_frames(board);
    board_show(board, "1  7");
    assert_string_equal(board_frames(board), "E6 00 06 | E0 02 07");
}

static struct board *several(unsigned number)
{
    return number < 2 ? chain(number, "digits = none\nchain = 5")
                      : row(number - 2, "digits = none\naddress = 0x70 0x77 0x72");
}

static void assert_healthy(const struct board *board, const struct led_set *leds)
{
    assert_true(board_shows(board, leds));
    for (unsigned i = 0; i < board->model->n_chips; i++)
        assert_int_equal(board->model->chips[i].level, board->request.state.brightness);
    assert_int_equal(board->status.error, 0);
    assert_int_equal(board->status.missing, 0);
}

TEST(any_register_of_any_chip_recovers_within_one_refresh)
{
    for (unsigned number = 0; number < 4; number++) {
        struct board *board = several(number);
        struct model *model = board->model;
        struct led_set leds = board_pattern(board, number);

        board_show_leds(board, &leds);
        for (unsigned fault = 0; fault < 7 * model->n_chips; fault++) {
            struct model_chip *chip = &model->chips[fault / 7];

            if (fault % 7 == 6)
                model_power_cycle_chip(model, fault / 7);
            else
                model->type->core->garble(chip, fault % 7);
            assert_true(!board_shows(board, &leds) ||
                        chip->level != board->request.state.brightness);
            rig_run(REFRESH_MS);
            assert_healthy(board, &leds);
        }
        assert_no_rule_broken(board);
    }
}

static void check_picture(void *userdata, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    struct led_set leds = board_pattern(userdata, 1);

    assert_healthy(userdata, &leds);
}

TEST(a_healthy_display_does_not_flicker_at_a_refresh)
{
    for (unsigned number = 0; number < 4; number++) {
        struct board *board = several(number);
        struct led_set leds = board_pattern(board, 1);

        board_show_leds(board, &leds);
        board_frames(board);
        board->model->trace = check_picture;
        board->model->trace_userdata = board;
        rig_run(REFRESH_MS);
        assert_string_not_equal(board_frames(board), "");
    }
}

TEST(a_row_goes_on_without_a_missing_chip)
{
    for (unsigned number = 0; number < 6; number++) {
        struct board *board =
            row(number % 2, "digits = none\naddress = 0x70 0x77 0x72\nrefresh = 1h");
        unsigned gone = number / 2;
        struct led_set leds;

        board_send(board);
        model_power_cycle_chip(board->model, gone);
        board->model->missing = BIT(gone);
        for (unsigned seed = 0; seed < 3; seed++) {
            int64_t frames = port_collect_health(&board->port).frames;

            leds = board_pattern(board, seed);
            board_show_leds(board, &leds);
            for (unsigned i = 0; i < 3; i++)
                assert_int_equal(board_chip_shows(board, i, &leds), i != gone);
            assert_int_equal(board->status.missing, BIT(gone));
            assert_int_equal(board->status.slowdown, 0);
            if (seed > 0)
                assert_int_equal(port_collect_health(&board->port).frames - frames, 2);
        }
        board->model->missing = 0;
        rig_run(2100);
        assert_healthy(board, &leds);
        assert_no_rule_broken(board);
        assert_true(board->due_ns > rig_sim.virtual_ns + 3000 * NSEC_PER_SEC);
    }
}

TEST(one_lost_acknowledgement_does_not_take_a_chip_out_of_its_row)
{
    struct board *board = row(0, "digits = none\naddress = 0x70 0x71");
    struct led_set leds = board_pattern(board, 1);

    board_show_leds(board, &leds);
    board->model->flip_in = 1;
    rig_run(REFRESH_MS);
    assert_int_equal(board->model->flip_in, 0);
    assert_healthy(board, &leds);
}

TEST(panels_share_lines_by_their_addresses_or_their_loads)
{
    static const char *const pairs[][2] = {
        {"chip = ht16k33\nbus = i2c-1", "chip = vk16k33\nbus = i2c-1\naddress = 0x71"},
        {"chip = ht16k33\nscl = a\nsda = b", "chip = ht16k33\nscl = a\nsda = b\naddress = 0x71"},
        {"chip = max7219\nclk = a\ndin = b\ncs = c\nchain = 2",
         "chip = max7221\nclk = a\ndin = b\ncs = d"},
        {"chip = max7219\nclk = a\ndin = b\ncs = c",
         "chip = tm1638\nclk = a\ndin = b\ncs = d\nkeys = all"},
    };

    for (size_t i = 0; i < ELEMENTSOF(pairs); i++) {
        struct board *boards = rig_load("[panel a]\n%s\n[panel b]\n%s", pairs[i][0], pairs[i][1]);
        struct led_set leds[2];

        for (unsigned turn = 0; turn < 4; turn++) {
            leds[turn % 2] = board_pattern(&boards[turn % 2], turn);
            board_show_leds(&boards[turn % 2], &leds[turn % 2]);
        }
        for (unsigned j = 0; j < 2; j++) {
            assert_healthy(&boards[j], &leds[j]);
            assert_no_rule_broken(&boards[j]);
        }
    }
}

RUN_RIG_TESTS(T(the_steps_of_a_request_show_at_their_times_unless_another_comes),
              T(a_max7219_gets_all_its_registers_before_it_runs),
              T(the_first_word_is_for_the_left_and_the_others_get_no_ops),
              T(a_chain_turns_as_a_whole_and_may_start_on_the_left),
              T(a_picture_for_sixteen_chips_is_one_call_of_2_ms),
              T(an_ht16k33_gets_its_oscillator_then_its_ram_and_then_on),
              T(addresses_stand_from_the_left),
              T(any_register_of_any_chip_recovers_within_one_refresh),
              T(a_healthy_display_does_not_flicker_at_a_refresh),
              T(a_row_goes_on_without_a_missing_chip),
              T(one_lost_acknowledgement_does_not_take_a_chip_out_of_its_row),
              T(panels_share_lines_by_their_addresses_or_their_loads))
