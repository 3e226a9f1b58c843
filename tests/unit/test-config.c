// SPDX-License-Identifier: MIT
/* Files as people save them, and the errors for those that are wrong. */
#include "common/alloc.h"
#include "common/utf8.h"
#include "config/config.h"
#include "unit.h"

#define HEAD "[panel p]\nclk = GPIO1\ndio = GPIO2\n"
#define STB "stb = GPIO3\n"

static struct config config;
static char *errors_text;

static int forget(void **state)
{
    config_done(&config);
    free(TAKE_PTR(errors_text));
    return 0;
}

static const char *load_bytes(const void *data, size_t size)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};

    forget(NULL);
    config_load_bytes("f", data, size, &config, &errors);
    return errors_text = config_errors_join(&errors);
}

static const char *load(const char *text)
{
    return load_bytes(text, strlen(text));
}

static const char clean[] = "[panel p]\nchip = aip1637\nclk = GPIO1\ndio = GPIO2\n"
                            "digits = grid3 grid2 grid1\nkey.up = k1/ks2 KEY_UP\nidle = text 5°\n";

static void assert_reads_as_clean(const void *data, size_t size)
{
    static struct layout expected;

    assert_string_equal(load(clean), "");
    expected = config.panels[0]->layout;
    assert_string_equal(load_bytes(data, size), "");

    const struct panel_config *panel = config.panels[0];
    assert_memory_equal(&panel->layout, &expected, sizeof(expected));
    assert_string_equal(panel->name, "p");
    assert_string_equal(panel->chip_name, "aip1637");
    assert_string_equal(panel->lines[WIRE_DIO].text, "GPIO2");
    assert_string_equal(panel->keys[1].name, "up");
    assert_int_equal(panel->keys[1].input.code, 103);
    assert_string_equal(panel->idle.text, "5°");
}

TEST(untidy_files_read_like_a_clean_one)
{
    static const char *const files[] = {
        "\xEF\xBB\xBF[panel p]\r\nchip = aip1637\r\nclk = GPIO1\r\ndio = GPIO2\r\n"
        "digits = grid3 grid2 grid1\r\nkey.up = k1/ks2 KEY_UP\r\nidle = text 5°",
        "# caf\xE9\n\t[ Panel p ] # front\n  CHIP=AiP1637\n\tClk\t=\tGPIO1 # 5 \xB5s\n  Data = "
        "GPIO2\n"
        "; another comment\n Digits = GRID3, Grid2,grid1 ; left first\nKey.Up = KS2/K1 key_up\n"
        "Idle = Text 5°   # warm\n",
        "[panel p]\rchip\u00A0=\u00A0\"aip1637\"\rclk = 'GPIO1'\rdin = “GPIO2”\r"
        "digits = \"grid3 .. grid1\"\rkey.up = k1 / ks2\u00A0KEY_UP\ridle = \"text 5°\"\r",
    };

    for (size_t i = 0; i < ELEMENTSOF(files); i++)
        assert_reads_as_clean(files[i], strlen(files[i]));
}

TEST(utf16_reads_like_utf8)
{
    for (unsigned form = 0; form < 4; form++) {
        bool big_endian = form & 1, has_mark = form & 2;
        uint8_t bytes[2 * sizeof(clean)];
        size_t size = 0;

        for (const char *in = clean; *in; size += 2) {
            uint32_t unit = has_mark && size == 0 ? 0xFEFF : utf8_next(&in);

            bytes[size + big_endian] = unit & 0xFF;
            bytes[size + !big_endian] = unit >> 8;
        }
        assert_reads_as_clean(bytes, size);
    }
}

TEST(a_hash_inside_quotes_is_text)
{
    assert_string_equal(load(HEAD "chip = tm1637\nidle = text \"#1 ; x\" # comment"), "");
    assert_string_equal(config.panels[0]->idle.text, "#1 ; x");
}

TEST(a_panel_overrides_its_module)
{
    assert_string_equal(load(HEAD "module = TM1637-Clock\ndigits = 6\ncolon.2 = none"), "");
    assert_int_equal(config.panels[0]->layout.shape.n_cells, 6);
    assert_int_equal(config.panels[0]->layout.shape.wired[1], 0x7F);
}

TEST(each_mistake_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {HEAD "chip = tm1637\nbrigthness = 1",
         "f:5: unknown setting 'brigthness'; did you mean 'brightness'?"},
        {HEAD "chip = tm1637\ndata = GPIO3", "f:5: 'dio' is already set on line 3"},
        {HEAD "chip = tm1637\n[panel P]", "f:5: panel 'P' is already defined at f:1"},
        {HEAD "chip = tm1637\nrefresh = 5", "f:5: refresh: the time '5' needs a unit"},
        {HEAD "chip = tm1637\nspeed = 100", "f:5: speed: '100' is not auto"},
        {HEAD "chip = tm1637\nbrightness = 8", "f:5: brightness: '8' is not a level from 0 to 7"},
        {HEAD "chip = tm1637\nidle = text \"a", "f:5: the closing quote"},
        {HEAD "chip = tm1637\nidle = text caf\xE9", "f:5: this line is not UTF-8"},
        {HEAD "chip = tm1637\nidle = clock %Q", "f:5: idle: the clock format has no field '%Q'"},
        {HEAD "chip = tm1637\non-stop = text goodbye", "f:5: on-stop: the text does not fit 4"},
        {HEAD "chip = tm1637\nsck = GPIO3", "f:5: unknown setting 'sck'; did you mean 'clk'?"},
        {HEAD "chip = tm1637\nsda = GPIO3", "f:5: 'dio' is already set on line 3"},
        {HEAD "chip = tm1637\nchain = 2", "f:5: chain: tm1637 cannot be chained; give each"},
        {HEAD "chip = tm1637\nchain-from = left", "f:5: chain-from: tm1637 cannot be chained"},
        {HEAD "chip = tm1650\naddress = 0x24", "f:5: address: tm1650 has no address to choose"},
        {HEAD "chip = ht16k33\nchain = 2", "f:5: chain: ht16k33 cannot be chained; list the chips"},
        {HEAD "chip = ht16k33\naddress = 0x6f",
         "f:5: address: '0x6f' is not an address from 0x70 to 0x77"},
        {HEAD "chip = ht16k33\naddress = 0x70 0x78", "f:5: address: '0x78' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 70", "f:5: address: '70' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 0x70g", "f:5: address: '0x70g' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 0x71 0X71", "f:5: address: 0x71 is there twice"},
        {HEAD "chip = ht16k33\nkeys = all",
         "f:5: keys: ht16k33 has no keys that can be read: its datasheet"},
        {HEAD "chip = ht16k33\nkey.a = k1/ks1",
         "f:5: key.a: ht16k33 has no keys that can be read: its datasheet"},
        {HEAD "chip = ht16k33\naddressing = fixed",
         "f:5: addressing: ht16k33 has no address modes"},
        {HEAD "chip = max7219\ncs = a\nchain = 17",
         "f:6: chain: '17' is not a number of chips from 1 to 16"},
        {HEAD "chip = max7219\ncs = a\nchain = 0",
         "f:6: chain: '0' is not a number of chips from 1 to 16"},
        {HEAD "chip = max7219\ncs = a\nchain-from = top", "f:6: chain-from: "},
        {HEAD "chip = max7219\ncs = a\ndigits = 9", "f:6: digits: max7219 has 8 grids, not 9"},
        {HEAD
         "chip = max7219\ncs = a\nchain = 15\ndigits = dig0..dig7 -\non-stop = text 1234567890",
         "f:6: 15 chips of 9 digits each make 135, and a display has at most 128"},
        {"[panel a]\nchip = ht16k33\nbus = i2c-1\naddress = 0x71 0x70\n[panel b]\nchip = "
         "ht16k33\nbus = i2c-1",
         "f:7: bus (i2c-1) of panel 'b' is also bus of panel 'a': each chip needs its own address"},
        {"[panel a]\nchip = ht16k33\nbus = i2c-1\n[panel b]\nchip = tm1650\nbus = i2c-1",
         "f:6: bus (i2c-1) of panel 'b' is also bus of panel 'a': each chip needs its own device"},
        {HEAD "chip = tm1637\nfoo.a = 1", "f:5: unknown setting 'foo.a'; see ledpaneld.conf(5)"},
        {"[panel p]\nchip = tm1637\nclk = GPIO1",
         "f:1: panel 'p' needs a line for dio, such as 'dio = GPIO24'"},
        {HEAD "chip = tm1637\nglyph.a = ab c", "f:5: glyph.a: write one character and then"},
        {HEAD "chip = tm1637\nglyph.a = x a\nglyph.b = x b", "f:6: glyph.b: another glyph has"},
        {HEAD "chip = tm1637\nglyph.a = a h", "f:5: glyph.a: 'h' is not a, b, c, d, e, f, g or dp"},
        {"[panel p]\nclk = GPIO1\nchip = tm1650\nbus = i2c-1",
         "f:2: 'bus' takes the place of the lines"},
        {"[panel p]\nchip = tm1637\nbus = i2c-1",
         "f:3: bus: tm1637 cannot use i2c-1: its protocol"},
        {"[panel p]\nchip = tm1638\nbus = i2c-1",
         "f:3: bus: tm1638 cannot use i2c-1: it has a strobe"},
        {"[panel p]\nchip = tm1638\nbus = ../sda", "f:3: bus: '../sda' is not a device such as"},
        {"[panel p]\nchip = fd655\nbus = i2c-1\n[panel q]\nchip = fd655\nbus = /dev/i2c-1",
         "f:6: bus (i2c-1) of panel 'q' is also bus of panel 'p': each chip needs its own device"},
        {HEAD "chip = tm1637-clock", "f:4: chip: 'tm1637-clock' is no chip; if it is a module"},
        {HEAD "chip = tm9999", "f:4: chip: unknown chip 'tm9999'; the chips are: aip1637, "},
        {HEAD "module = clock", "f:4: unknown module 'clock'; the modules are: ht16k33-14seg, "},
        {HEAD, "f:1: panel 'p' needs a 'module' or a 'chip'"},
        {"chip = tm1637", "f:1: 'chip' comes before any section"},
        {"[panel p]\nchip = tm1637\nclk = 23\ndio = GPIO2",
         "f:3: clk: a bare number is ambiguous; write a line name such as GPIO23, or LABEL:23"},
        {"[panel a_b]", "f:1: bad panel name 'a_b'"},
        {HEAD "chip = aip1623", "f:1: panel 'p' needs a line for stb"},
        {HEAD STB "chip = aip1721\ndigits = 17", "f:6: digits: aip1721 has room for"},
        {HEAD "chip = aip1637\ndigits = 4\ncolon.2 = grid5/seg1 grid5/seg2", "f:6: colon.2: "},
        {HEAD STB "chip = aip1637", "f:4: aip1637 has no stb pin"},
        {HEAD "chip = aip1637\ndigits = grid7", "f:5: digits: aip1637 has no pin 'grid7'"},
        {HEAD "chip = aip1637\ndigits = grid1 grid1",
         "f:5: the LED grid1/seg1 is already part of digit 1"},
        {HEAD "chip = aip1637\ndigits = 4\nindicator.a = grid2/seg3",
         "f:6: the LED grid2/seg3 is already"},
        {HEAD "chip = aip1637\nrotate = 90", "f:5: rotate: digits turn by 0 or 180"},
        {HEAD "chip = aip1640\nkeys = all", "f:5: keys: aip1640 has no keys"},
        {HEAD "chip = aip1637\nack = no\nkey.a = k1/ks1", "f:6: key.a: nothing can be read"},
        {HEAD "chip = aip1637\nkey.a = k1/ks1\nkey.b = ks1/k1",
         "f:6: key.b: that key is already called 'a'"},
        {HEAD "chip = aip1637\nkey.a = k1/ks1 KEY_NOPE",
         "f:5: key.a: 'KEY_NOPE' is not an input code"},
        {HEAD STB "chip = aip1623\ndigits = 5\nindicator.a = grid1/seg14",
         "f:7: indicator.a: no mode of aip1623 offers grid5 and seg14 together"},
        {HEAD STB "chip = aip1721\ndigits = 11\npwm.a = pwm1",
         "f:7: pwm.a: no mode of aip1721 offers pwm1 and seg20 together"},
        {HEAD STB "chip = aip1721\nswitch.a = sw2\nencoder.b = sw2 sw3",
         "f:7: encoder.b: the pin sw2 is already"},
        {"[panel p]\nchip = tm1637\nclk = gpiochip0:1\ndio = /dev/gpiochip0:1",
         "f:4: clk and dio are the same line"},
        {HEAD "chip = tm1637\n[panel q]\nchip = tm1637\nclk = GPIO5\ndio = GPIO2",
         "f:8: dio (GPIO2) of panel 'q' is also dio of panel 'p': a two-wire chip can share only "
         "clk"},
        {HEAD STB "chip = tm1638\n[panel q]\nchip = tm1638\nclk = GPIO1\ndio = GPIO2\n" STB,
         "f:10: stb (GPIO3) of panel 'q' is also stb of panel 'p': each chip needs its own stb"},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        assert_contains(load(cases[i][0]), cases[i][1]);
        assert_null(strchr(errors_text, '\n'));
        assert_int_equal(config.n_panels, 0);
    }
}

TEST(all_mistakes_come_in_one_run_and_in_order)
{
    assert_string_equal(load(HEAD "brightness = 9\nchip = tm1637\nnonsense\nscan = 2h\n"),
                        "f:4: brightness: '9' is not a level from 0 to 7, or a share such as 50%\n"
                        "f:6: expected 'name = value' or '[panel NAME]', not 'nonsense'\n"
                        "f:7: scan: 2h is not between 1ms and 1s");
}

TEST(errors_carry_no_control_characters)
{
    assert_contains(load(HEAD "chip = \033[2J%s%n"), "unknown chip '?[2J%s%n'");
}

TEST(binary_and_cut_files_are_refused)
{
    assert_contains(load_bytes("[panel p]\0\n", 11), "f: this is not a text file");
    assert_contains(load_bytes("\xFF\xFE[", 3), "f: this UTF-16 file is cut short");
}

TEST(there_is_a_limit_to_the_panels)
{
    _cleanup_free_ char *text = NULL;

    for (unsigned i = 0; i < PANELS_MAX; i++)
        append_string(&text, "\n", "[panel p%u]\nchip = tm1637\nclk = a:%u\ndio = b:%u", i, i, i);
    assert_string_equal(load(text), "");
    append_string(&text, "\n", "[panel more]");
    assert_string_equal(load(text), "f:257: there can be at most 64 panels");
}

RUN_TESTS_THEN(forget, T(untidy_files_read_like_a_clean_one), T(utf16_reads_like_utf8),
               T(a_hash_inside_quotes_is_text), T(a_panel_overrides_its_module),
               T(each_mistake_is_named_with_its_line), T(all_mistakes_come_in_one_run_and_in_order),
               T(errors_carry_no_control_characters), T(binary_and_cut_files_are_refused),
               T(there_is_a_limit_to_the_panels))
