// SPDX-License-Identifier: MIT
/* Chips behind an SPI or I²C controller. */
#include "engine/attach.h"
#include "fake-sysfs.h"
#include "rig.h"

#define SPI_1 "class/spi_master/spi1/device/"

static struct board *on_bus(const struct chip *chip, const char *keys)
{
    struct board *board = rig_load("[panel p]\nchip = %s\nbus = %s\n%s", chip->names[0],
                                   chip->wire->bus == VIA_SPI ? "spidev0.0" : "/dev/i2c-1", keys);

    board_send(board);
    return board;
}

TEST(every_led_and_key_works_on_a_bus)
{
    unsigned n_tried = 0;

    FOR_EACH_CHIP (chip) {
        if (!chip->wire->bus)
            continue;

        struct board *board =
            on_bus(chip, chip->banks[PIN_KEY].pins ? "digits = none\nkeys = all" : "digits = none");
        struct led_set leds = board_pattern(board, ++n_tried);

        board_show_leds(board, &leds);
        assert_true(board_shows(board, &leds));
        FOR_EACH_BIT (key, chip->banks[PIN_KEY].pins) {
            FOR_EACH_BIT (scan, chip->banks[PIN_SCAN].pins) {
                board_set_key(board, key, scan, true);
                rig_run(30);
                assert_int_equal(board->keys, BIT(chip_key_index(chip, key, scan)));
                board_set_key(board, key, scan, false);
            }
        }
        assert_no_rule_broken(board);
    }
    assert_int_equal(n_tried, 12);
}

TEST(four_digits_take_few_calls_and_a_scan_takes_one)
{
    static const char *const names[] = {"tm1638", "aip1623", "aip1721", "tm1650"};

    for (size_t i = 0; i < ELEMENTSOF(names); i++) {
        struct board *board = on_bus(chip_find(names[i]), "keys = all");

        rig_run(5);
        uint64_t before = board->device->n_calls;
        rig_run(100);
        assert_int_equal(board->device->n_calls - before, 10);
        board_show(board, "1234");
        assert_in_range(board->device->n_calls - before - 10, 1, 6);
    }
}

TEST(faults_are_noticed_and_heal)
{
    static const char *const names[] = {"tm1638", "tm1650"};

    for (size_t i = 0; i < 2 * ELEMENTSOF(names); i++) {
        struct board *board = on_bus(chip_find(names[i / 2]), "keys = all");
        struct led_set leds = board_pattern(board, 1);

        board_show_leds(board, &leds);
        model_power_cycle(board->model);
        board->model->unplugged = i % 2;
        board->model->stuck = i % 2 ? STUCK_NO : STUCK_LOW;
        board_settle(board);
        rig_run(100);
        assert_int_equal(board->status.error, i % 2 ? WIRE_NO_ANSWER : WIRE_STUCK_LOW);
        board->model->unplugged = false;
        board->model->stuck = STUCK_NO;
        board_settle(board);
        rig_run(3000);
        assert_true(board_shows(board, &leds));
        assert_int_equal(board->n_key_changes, 0);
    }
}

TEST(an_i2c_board_that_never_answers_works_with_ack_no)
{
    struct board *board = on_bus(chip_find("fd6551"), "ack = no\nsegments = seg1..seg7");
    struct led_set leds = board_pattern(board, 1);

    board_show_leds(board, &leds);
    assert_true(board_shows(board, &leds));
    assert_int_equal(board->status.error, 0);
}

TEST(a_nak_that_the_controller_cannot_ignore_is_a_fault)
{
    struct board *board = on_bus(chip_find("tm1650"), "ack = no");

    board->model->never_acks = true;
    board_show(board, "1");
    assert_int_equal(board->status.error, 0);
    board->device->cannot_ignore_nak = true;
    board_show(board, "2");
    assert_int_equal(board->status.error, WIRE_NO_ANSWER);
}

TEST(a_controller_is_used_at_the_slowest_rate_that_it_has)
{
    struct board *board = on_bus(chip_find("aip1623"), "speed = 100kHz");
    struct led_set leds = board_pattern(board, 1);

    assert_int_equal(port_collect_health(&board->port).hz, 100000);
    board->device->lowest_spi_hz = 325000;
    board_show_leds(board, &leds);
    assert_true(board_shows(board, &leds));
    assert_in_range(port_collect_health(&board->port).hz, 325000, 336000);
    assert_int_equal(port_collect_health(&board->port).failed, 0);
    assert_no_rule_broken(board);

    board->device->lowest_spi_hz = 1000001;
    board_show(board, "1");
    assert_int_equal(board->status.error, -EINVAL);
    assert_int_equal(board->status.lowest_hz, 0);
}

TEST(a_silent_chip_on_a_fast_controller_is_a_fault_of_the_chip)
{
    struct board *board = on_bus(chip_find("tm1638"), "keys = all");

    board->device->lowest_spi_hz = 325000;
    board->model->unplugged = true;
    rig_run(100);
    assert_int_equal(board->status.error, WIRE_NO_ANSWER);
}

TEST(bursts_are_cut_to_what_the_controller_sends_under_one_chip_select)
{
    FOR_EACH_CHIP (chip) {
        if (chip->wire->bus != VIA_SPI)
            continue;

        struct board *board = on_bus(chip, "digits = none");
        struct led_set leds = board_pattern(board, 7);

        board->device->lines[MODEL_CLK].max_transfer = 15;
        rig_restart();
        board_show_leds(board, &leds);
        assert_true(board_shows(board, &leds));
        assert_no_rule_broken(board);
    }
}

TEST(a_chain_whose_frame_does_not_fit_is_refused)
{
    struct port_config port = {.chip = chip_find("max7219"), .options.n_chips = 8};
    struct reason why;

    assert_int_equal(check_transfer_size(&port, &(struct gpio_address){0}, &why), 0);
    assert_int_equal(check_transfer_size(&port, &(struct gpio_address){.max_transfer = 16}, &why),
                     0);
    assert_int_equal(check_transfer_size(&port, &(struct gpio_address){.max_transfer = 15}, &why),
                     -EMSGSIZE);
    assert_non_null(strstr(why.text, "after 15 bytes, but a chain of 8 chips needs it low for 16"));
    assert_non_null(strstr(why.remedy, "cs-gpios"));
}

TEST(amlogics_controller_is_limited_unless_a_gpio_line_selects_the_chip)
{
    fake_sysfs_create();
    put_link("class/spi_master/spi0/device/driver", "bus/platform/drivers/spi-bcm2835");
    put_link(SPI_1 "driver", "bus/platform/drivers/meson-spicc");
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev0.0"), 0);
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev2.0"), 0);

    put_text(SPI_1 "uevent", "OF_COMPATIBLE_0=amlogic,meson-g12a-spicc\n");
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.0"), 15);
    put_text(SPI_1 "uevent", "OF_COMPATIBLE_0=amlogic,meson-axg-spicc\n");
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.0"), 16);
    put_text(SPI_1 "uevent", "OF_COMPATIBLE_0=amlogic,meson-gx-spicc\n");

    CELLS(SPI_1 "of_node/cs-gpios", 7, 0, 1, 0, 7, 13, 1);
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.0"), 0);
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.1"), 16);
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.2"), 0);
    assert_int_equal(spi_max_transfer(sys, "/dev/spidev1.3"), 16);
    fake_sysfs_remove();
}

RUN_RIG_TESTS(T(bursts_are_cut_to_what_the_controller_sends_under_one_chip_select),
              T(a_chain_whose_frame_does_not_fit_is_refused),
              T(amlogics_controller_is_limited_unless_a_gpio_line_selects_the_chip),
              T(a_nak_that_the_controller_cannot_ignore_is_a_fault),
              T(a_controller_is_used_at_the_slowest_rate_that_it_has),
              T(a_silent_chip_on_a_fast_controller_is_a_fault_of_the_chip),
              T(every_led_and_key_works_on_a_bus),
              T(four_digits_take_few_calls_and_a_scan_takes_one), T(faults_are_noticed_and_heal),
              T(an_i2c_board_that_never_answers_works_with_ack_no))
