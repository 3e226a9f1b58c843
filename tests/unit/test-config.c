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

TEST(each_error_is_named_with_its_line)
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
        {HEAD "chip = tm1637\nidle = clock %Q",
         "f:5: idle: '%Q' is not a valid field in a clock format"},
        {HEAD "chip = tm1637\non-stop = text goodbye", "f:5: on-stop: the text does not fit 4"},
        {HEAD "chip = tm1637\nsck = GPIO3", "f:5: unknown setting 'sck'; did you mean 'clk'?"},
        {HEAD "chip = tm1637\nsda = GPIO3", "f:5: 'dio' is already set on line 3"},
        {HEAD "chip = tm1637\nchain = 2", "f:5: chain: tm1637 cannot be chained; give each"},
        {HEAD "chip = tm1637\nchain-from = left", "f:5: chain-from: tm1637 cannot be chained"},
        {HEAD "chip = tm1650\naddress = 0x24",
         "f:5: address: tm1650 does not have a configurable address"},
        {HEAD "chip = ht16k33\nchain = 2", "f:5: chain: ht16k33 cannot be chained; list the chips"},
        {HEAD "chip = ht16k33\naddress = 0x6f",
         "f:5: address: '0x6f' is not an address from 0x70 to 0x77"},
        {HEAD "chip = ht16k33\naddress = 0x70 0x78", "f:5: address: '0x78' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 70", "f:5: address: '70' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 0x70g", "f:5: address: '0x70g' is not an address from"},
        {HEAD "chip = ht16k33\naddress = 0x71 0X71", "f:5: address: 0x71 is listed twice"},
        {HEAD "chip = ht16k33\nkeys = all",
         "f:5: keys: ht16k33 has no keys that can be read: its datasheet"},
        {HEAD "chip = ht16k33\nkey.a = k1/ks1",
         "f:5: key.a: ht16k33 has no keys that can be read: its datasheet"},
        {HEAD "chip = ht16k33\naddressing = fixed",
         "f:5: addressing: ht16k33 has no address modes"},
        {HEAD "chip = max7219\ncs = a\nchain = 65",
         "f:6: chain: '65' is not a number of chips from 1 to 64"},
        {HEAD "chip = max7219\ncs = a\nchain = 0",
         "f:6: chain: '0' is not a number of chips from 1 to 64"},
        {HEAD "chip = max7219\ncs = a\nchain = 13x5",
         "f:6: chain: '13x5' is not a number of chips"},
        {HEAD "chip = max7219\ncs = a\nchain = 4x", "f:6: chain: '4x' is not a number of chips"},
        {HEAD "chip = max7219\ncs = a\nchain = 4x0", "f:6: chain: '4x0' is not a number of chips"},
        {HEAD "chip = max7219\ncs = a\nchain = 4x2",
         "f:6: only matrices can be chained in several rows; set 'chain = 8'"},
        {HEAD "chip = max7219\ncs = a\nchain = 2x5\ncolumns = seg1..seg8\nrows = dig0..dig7",
         "f:6: 5 rows of chips are 40 dots high, but a display is at most 32 dots high"},
        {HEAD "chip = max7219\ncs = a\nchain-path = spiral", "f:6: chain-path: "},
        {HEAD "chip = tm1637\nchain-path = snake", "f:5: chain-path: tm1637 cannot be chained"},
        {HEAD "chip = tm1637\nregion.a = 2-5",
         "f:5: region.a: 2-5 is outside the display, whose digits are 1-4"},
        {HEAD "chip = tm1637\nregion.a = 0-2", "f:5: region.a: 0-2 is outside the display"},
        {HEAD "chip = tm1637\nregion.a = 3-2", "f:5: region.a: '3-2' is not a range of digits"},
        {HEAD "chip = tm1637\nregion.a = 1-2 rows 1-2", "f:5: region.a: only a matrix has rows"},
        {HEAD "chip = tm1637\nregion.a = 1 align left align right",
         "f:5: region.a: 'align' is given twice"},
        {HEAD "chip = tm1637\nregion.a = 1 align up", "f:5: region.a: 'up' is not"},
        {HEAD "chip = tm1637\nregion.notice = 1",
         "f:5: region.notice: the name 'notice' is reserved"},
        {HEAD "chip = tm1637\ndigits = none\nregion.a = 1",
         "f:6: region.a: this panel has no digits"},
        {HEAD "chip = tm1637\nregion.left = 1\npage.a = in lefft 1s text 1",
         "f:6: page.a: panel 'p' has no region 'lefft' (did you mean 'left'?); it has left"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1\naction.a = page next in b",
         "f:6: action.a: panel 'p' has no region 'b'"},
        {HEAD "chip = tm1640\ncolumns = grid1..grid8\nrows = seg1..seg8\nregion.a = 1-8 rows 5-9",
         "f:7: region.a: 5-9 is outside the display, whose rows are 1-8"},
        {HEAD "chip = max7219\ncs = a\nchain-from = top", "f:6: chain-from: "},
        {HEAD "chip = max7219\ncs = a\ndigits = 9", "f:6: digits: max7219 has 8 grids, not 9"},
        {HEAD
         "chip = max7219\ncs = a\nchain = 15\ndigits = dig0..dig7 -\non-stop = text 1234567890",
         "f:6: 15 chips with 9 digits each have 135 in total, but a display has at most 128"},
        {"[panel a]\nchip = ht16k33\nbus = i2c-1\naddress = 0x71 0x70\n[panel b]\nchip = "
         "ht16k33\nbus = i2c-1",
         "f:7: the bus line (i2c-1) of panel 'b' is also the bus line of panel 'a': each chip "
         "needs its own address"},
        {"[panel a]\nchip = ht16k33\nbus = i2c-1\n[panel b]\nchip = tm1650\nbus = i2c-1",
         "f:6: the bus line (i2c-1) of panel 'b' is also the bus line of panel 'a': each chip "
         "needs its own device"},
        {HEAD "chip = tm1637\nxyzzy.a = 1",
         "f:5: unknown setting 'xyzzy.a'; see ledpaneld.conf(5)"},
        {"[panel p]\nchip = tm1637\nclk = GPIO1",
         "f:1: panel 'p' needs a line for dio, such as 'dio = GPIO24'"},
        {HEAD "chip = tm1637\nglyph.a = ab c", "f:5: glyph.a: write one character and then"},
        {HEAD "chip = tm1637\nglyph.a = x a\nglyph.b = x b",
         "f:6: glyph.b: another glyph is already defined"},
        {HEAD "chip = tm1637\nglyph.a = a h", "f:5: glyph.a: 'h' is not a, b, c, d, e, f, g or dp"},
        {"[panel p]\nclk = GPIO1\nchip = tm1650\nbus = i2c-1",
         "f:2: 'bus' replaces the GPIO lines"},
        {"[panel p]\nchip = tm1637\nbus = i2c-1",
         "f:3: bus: tm1637 cannot use i2c-1: its protocol"},
        {"[panel p]\nchip = tm1638\nbus = i2c-1",
         "f:3: bus: tm1638 cannot use i2c-1: it has a strobe"},
        {"[panel p]\nchip = tm1638\nbus = ../sda", "f:3: bus: '../sda' is not a device such as"},
        {"[panel p]\nchip = fd655\nbus = i2c-1\n[panel q]\nchip = fd655\nbus = /dev/i2c-1",
         "f:6: the bus line (i2c-1) of panel 'q' is also the bus line of panel 'p': each chip "
         "needs its own device"},
        {HEAD "chip = tm1637-clock",
         "f:4: chip: 'tm1637-clock' is not a known chip; if it is a module"},
        {HEAD "chip = tm9999", "f:4: chip: unknown chip 'tm9999'; the chips are: aip1637, "},
        {HEAD "module = clock", "f:4: unknown module 'clock'; the modules are: ht16k33-14seg, "},
        {HEAD, "f:1: panel 'p' needs a 'module' or a 'chip'"},
        {"chip = tm1637\nclk = GPIO1", "f:1: 'chip' comes before any section"},
        {HEAD "chip = tm1637\nack =", "f:5: 'ack' has no value"},
        {HEAD "chip = tm1637\nidle = dark", "f:5: idle: 'dark' is not blank, clock"},
        {HEAD "chip = tm1637\non-stop = dark", "f:5: on-stop: 'dark' is not blank, keep"},
        {HEAD "chip = tm1637\nbias = 1/2", "f:5: bias: tm1637 does not drive an LCD"},
        {HEAD "chip = tm1637\nrotate = 45", "f:5: rotate: '45' is not"},
        {HEAD "chip = tm1637\nkeys = some", "f:5: keys: 'some' is not"},
        {HEAD "chip = tm1637\nindicater.a = grid5/seg1", "did you mean 'indicator.a'?"},
        {HEAD "chip = tm1637\nindicator = grid5/seg1", "did you mean 'indicator.NAME'?"},
        {HEAD "chip = tm1637\nrows = seg1", "f:5: rows: a matrix also needs 'columns'"},
        {HEAD "chip = tm1637\ncolumns = grid1", "f:5: columns: a matrix also needs 'rows'"},
        {HEAD "chip = tm1637\ndigits = 2\nrows = seg1\ncolumns = grid1",
         "f:7: columns: a panel can have either a matrix or digits"},
        {HEAD "chip = tm1637\nrows = grid1\ncolumns = grid2",
         "f:6: columns: both sides of each LED are grid pins"},
        {HEAD "chip = tm1637\ndigits = seg1 seg2",
         "f:5: digits: tm1637 does not have seven consecutive pins"},
        {HEAD "chip = tm1637\nsegments = seg1 seg2\ndigits = seg1 seg2\nglyph.a = a a",
         "f:5: segments: "},
        {HEAD "chip = tm1637\ndigits = 9\nglyph.a = a a", "f:5: digits: "},
        {HEAD "chip = tm1637\ndigit.1 = grid1/seg1", "f:5: digit.1: "},
        {HEAD "chip = tm1637\ndigit.2 = grid2/seg1 - - - - - -",
         "f:5: digit 2 exists, but digit.1 is not set"},
        {HEAD "chip = tm1637\ndigits = 1\ndigit.2 = grid2/seg1 - - - - - - - - - - - - -",
         "f:6: digit.2: seven- and fourteen-segment digits cannot"},
        {HEAD "chip = tm1637\ndigits = 1\ndigit.2 = grid1/seg1 - - - - - -",
         "f:6: the LED grid1/seg1 is already part of digit 1"},
        {HEAD "chip = tm1637\ndigits = 4\ncolon.2 = grid1/seg1",
         "f:6: the LED grid1/seg1 is already part of digit 1"},
        {HEAD "chip = tm1637\ndigits = none\nglyph.a = a a",
         "f:6: glyph.a: this panel has no digits"},
        {HEAD "chip = tm1637\nglyph.a = a",
         "f:5: glyph.a: write one character and then its segments"},
        {HEAD "module = tm1640-8x8\nglyph.a = a 100",
         "f:5: glyph.a: '100' is not a column mask for this matrix, from 0 to ff"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg1 block:", "such as block:sd*"},
        {HEAD "chip = tm1637\ndigits = none\nkey.a = k1/ks1\naction.a = timer 1m",
         "f:7: action.a: this panel has no digits"},
        {HEAD "chip = tm1637\nkey.power = k1/ks1\naction.powre = off",
         "'powre' (did you mean 'power'?)"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1\npage.date = manual text 1\naction.a = page dtae",
         "'dtae' (did you mean 'date'?)"},
        {HEAD
         "chip = tm1637\nkey.a = k1/ks1\nindicator.wifi = grid5/seg1\naction.a = indicator wfii on",
         "'wfii' (did you mean 'wifi'?)"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1\nvalue.score = client\naction.a = add scroe 1",
         "'scroe' (did you mean 'score'?)"},
        {HEAD "chip = tm1637\nvalue.a = flie /a", "did you mean 'file'"},
        {HEAD "chip = tm1637\nvalue.a = clinet", "did you mean 'client'"},
        {HEAD "chip = tm1637\nvalue.a.b = client", "f:5: value.a.b: invalid value name"},
        {HEAD "chip = tm1637\nvalue.a = client scael 2", "did you mean 'scale'"},
        {HEAD "chip = tm1637\nvalue.a = file a", "an absolute path of at most 255 bytes"},
        {HEAD STB "chip = aip1721\nsegments = seg1..seg8\ndigits = 2",
         "on an LCD, a number of digits cannot be combined with 'segments'"},
        {HEAD STB "chip = aip1721\nswitch.a = sw9", "f:6: switch.a: "},
        {HEAD STB "chip = aip1721\nencoder.a = sw2", "an encoder needs two pins"},
        {HEAD STB "chip = aip1721\nencoder.a = sw2 sw3 KEY_A KEY_B KEY_C",
         "an encoder has one axis or two keys"},
        {"[panel p]\nchip = tm1650\nspeed = 10kHz\nbus = i2c-1",
         "f:4: bus: the speed of an I²C bus is set by the kernel"},
        {HEAD STB "chip = aip1623\nack = no\ndout = GPIO4",
         "f:7: dout cannot be used with 'ack = no'"},
        {HEAD STB "chip = aip1623\ndout = GPIO2", "if DOUT is tied to DIN, omit dout"},
        {HEAD "chip = tm1637\n[panel q]\nchip = tm1637\nclk = GPIO2\ndio = GPIO5",
         "a shared line must have the same role on both"},
        {HEAD "chip = tm1637\n[panel q]\nchip = tm1638\nclk = GPIO1\ndio = GPIO2\n" STB,
         "a two-wire chip can share only clk"},
        {"[panel p]\nchip = tm1637\nclk = 23\ndio = GPIO2",
         "f:3: clk: a bare number is ambiguous; write a line name such as GPIO23, or LABEL:23"},
        {HEAD "chip = tm1637\ndigits = grid1..grid9",
         "has no pin 'grid9' for this setting; it has grid1..grid6"},
        {HEAD "chip = tm1637\ndigits = grid1..grid6 grid1..grid6 grid1..grid6 grid1..grid6 "
              "grid1..grid6 grid1..grid6",
         "a list has at most 32 items"},
        {HEAD "chip = tm1637\ndigits = - - - - - - - - - - - - - - - - - - - - - - - - - - - - - - "
              "- - - ",
         "a list has at most 32 items"},
        {HEAD "chip = tm1637\nindicator.a = grid5",
         "'grid5' is not a pair of pins such as grid1/seg2"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg9",
         "has no pin 'seg9' for this setting; it has seg1..seg8"},
        {HEAD STB "chip = tm1628\ndigits = 4\nindicator.a = grid5/seg11",
         "it has seg1..seg10, seg12..seg14"},
        {HEAD "chip = tm1637\n[panel q\nchip = x", "f:5: "},
        {HEAD "chip = tm1637\n[panel q] x", "f:5: "},
        {HEAD "chip = tm1637\n[display q]\nchip = x", "f:5: "},
        {HEAD "chip = tm1637\nkey.a = "
              "k1/"
              "ks1\naction.a."
              "00000000000000000000000000000000000000000000000000000000000000000000001s = off",
         "the setting is too long"},
        {HEAD "chip = tm1637\nkeys.a = k1/ks1", "did you mean 'key.a'?"},
        {HEAD
         "chip = tm1637\ndigits = 9\ncolon.2 = grid1/seg1\nindicator.a = grid1/seg1\nrotate = 180",
         "f:5: digits: "},
        {HEAD "chip = tm1637\ndigits = grid1 grid2 grid2",
         "f:5: the LED grid2/seg1 is already part of digit 2"},
        {"[panel a_b]", "f:1: invalid panel name 'a_b'"},
        {HEAD "chip = aip1623", "f:1: panel 'p' needs a line for stb"},
        {HEAD STB "chip = aip1721\ndigits = 17", "f:6: digits: aip1721 can drive at most"},
        {HEAD "chip = aip1637\ndigits = 4\ncolon.2 = grid5/seg1 grid5/seg2", "f:6: colon.2: "},
        {HEAD STB "chip = aip1637", "f:4: aip1637 has no stb pin"},
        {HEAD "chip = aip1637\ndigits = grid7", "f:5: digits: aip1637 has no pin 'grid7'"},
        {HEAD "chip = aip1637\ndigits = grid1 grid1",
         "f:5: the LED grid1/seg1 is already part of digit 1"},
        {HEAD "chip = aip1637\ndigits = 4\nindicator.a = grid2/seg3",
         "f:6: the LED grid2/seg3 is already"},
        {HEAD "chip = aip1637\nrotate = 90", "f:5: rotate: digits can be rotated only by 0 or 180"},
        {HEAD "chip = aip1640\nkeys = all", "f:5: keys: aip1640 has no keys"},
        {HEAD "chip = aip1637\nack = no\nkey.a = k1/ks1",
         "f:6: key.a: 'ack = no' disables reading"},
        {HEAD "chip = aip1637\nkey.a = k1/ks1\nkey.b = ks1/k1",
         "f:6: key.b: that key is already called 'a'"},
        {HEAD "chip = aip1637\nkey.a = k1/ks1 KEY_NOPE",
         "f:5: key.a: 'KEY_NOPE' is not an input code"},
        {HEAD STB "chip = aip1623\ndigits = 5\nindicator.a = grid1/seg14",
         "f:7: indicator.a: no mode of aip1623 has both grid5 and seg14"},
        {HEAD STB "chip = aip1721\ndigits = 11\npwm.a = pwm1",
         "f:7: pwm.a: no mode of aip1721 has both pwm1 and seg20"},
        {HEAD STB "chip = aip1721\nswitch.a = sw2\nencoder.b = sw2 sw3",
         "f:7: encoder.b: the pin sw2 is already"},
        {"[panel p]\nchip = tm1637\nclk = gpiochip0:1\ndio = /dev/gpiochip0:1",
         "f:4: clk and dio are the same line"},
        {HEAD "chip = tm1637\n[panel q]\nchip = tm1637\nclk = GPIO5\ndio = GPIO2",
         "f:8: the dio line (GPIO2) of panel 'q' is also the dio line of panel 'p': a two-wire "
         "chip can share only "
         "clk"},
        {HEAD STB "chip = tm1638\n[panel q]\nchip = tm1638\nclk = GPIO1\ndio = GPIO2\n" STB,
         "f:10: the stb line (GPIO3) of panel 'q' is also the stb line of panel 'p': each chip "
         "needs its own stb"},
        {HEAD "chip = tm1637\ndigit.1 = x\ndigit.2 = grid2/seg1 - - - - - -", "f:5: digit.1: "},
        {HEAD "chip = tm1637\n= 5", "f:5: expected 'name = value'"},
        {HEAD "chip = tm1637\nn\xE9 = 5", "f:5: this line is not UTF-8"},
        {HEAD "chip = tm1637\ncolon.0 = grid2/seg8", "no digit '0'; the digits are 1 to 4"},
        {HEAD "chip = tm1637\ncolon.5 = grid2/seg8", "no digit '5'; the digits are 1 to 4"},
        {HEAD "chip = tm1637\ncolon.02 = grid2/seg8", "no digit '02'"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1 KEY_A more", "unexpected word 'more'"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1\naction.a.1s = toggle\naction.a.1000ms = toggle",
         "f:7: action.a.1000ms: action.a.1s is already defined for the same duration"},
        {HEAD "chip = tm1637\nkey.a = k1/ks1\naction.a = timer 10000:00:01",
         "the limit for a timer is 10000 hours"},
        {HEAD "chip = tm1637\nvalue.a = load decimals 21", "takes a number from 0 to 20"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg1 file:/run/a", "write file:PATH=VALUE"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg1 file:/run/a=", "write file:PATH=VALUE"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg1 link:", "takes one short pattern"},
        {HEAD "chip = tm1637\nindicator.a = grid5/seg1 block:a b", "such as block:sd*"},
        {HEAD "chip = tm1637\ncondition.clock = load", "'clock' is a keyword in page settings"},
        {HEAD STB "chip = aip1721\nencoder.a = sw2 sw3 3", "has 1, 2 or 4 steps per detent"},
        {HEAD STB "chip = aip1721\nencoder.a = sw2 sw3 8", "has 1, 2 or 4 steps per detent"},
        {HEAD STB "chip = aip1721\nswitch.a = sw2\ncondition.a = load",
         "the name 'a' is already used"},
        {HEAD "chip = aip1640\nrows = seg1..seg8\ncolumns = grid1..grid8\nsegments = seg1..seg7",
         "a panel can have either a matrix or digits, segments and colons, but not both"},
        {HEAD "chip = aip1640\nrows = seg1..seg8\ncolumns = grid1..grid8\nglyph.a = ★ 1 1g",
         "'1g' is not a column mask for this matrix, from 0 to ff"},
        {HEAD "chip = aip1640\nrows = seg1..seg8\ncolumns = grid1..grid8\nglyph.a = ★ +1",
         "'+1' is not a column"},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        assert_contains(load(cases[i][0]), cases[i][1]);
        assert_null(strchr(errors_text, '\n'));
        assert_int_equal(config.n_panels, 0);
    }
}

TEST(a_value_that_is_too_long_is_refused_and_not_cut)
{
    static const struct {
        const char *start, *end, *message;
        int most;
    } cases[] = {
        {"value.a = file /", "", "an absolute path of at most 255 bytes", 254},
        {"indicator.a = grid5/seg1 file:/a=", "", "write file:PATH=VALUE", 255},
        {"digits = grid1", "grid2", "longer than 2047 bytes", 2037},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases) * 2; i++) {
        char filler[2048] = "";

        memset(filler, *cases[i / 2].end ? ',' : 'x', cases[i / 2].most + i % 2);

        _cleanup_free_ char *text =
            xasprintf(HEAD "chip = tm1637\n%s%s%s", cases[i / 2].start, filler, cases[i / 2].end);
        if (i % 2)
            assert_contains(load(text), cases[i / 2].message);
        else
            assert_string_equal(load(text), "");
    }
}

TEST(all_errors_come_in_one_run_and_in_order)
{
    assert_string_equal(
        load(HEAD "brightness = 9\nchip = tm1637\nnonsense\nscan = 2h\n"),
        "f:4: brightness: '9' is not a level from 0 to 7, or a percentage such as 50%\n"
        "f:6: expected 'name = value' or '[panel NAME]', not 'nonsense'\n"
        "f:7: scan: 2h is not between 1ms and 1s");
}

TEST(errors_carry_no_control_characters)
{
    assert_contains(load(HEAD "chip = \033[2J%s%n"), "unknown chip '?[2J%s%n'");
    assert_contains(load(HEAD "chip = tm1637\npage.\033c = text 1\n"), "f:5: page.?c: ");
}

TEST(binary_and_cut_files_are_refused)
{
    assert_contains(load_bytes("[panel p]\0\n", 11), "f: this is not a UTF-8 or UTF-16 text file");
    assert_contains(load_bytes("\xFF\xFE[", 3), "f: this UTF-16 file is truncated");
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

TEST(there_is_a_limit_to_each_kind_of_setting_and_to_the_errors)
{
    static const struct {
        const char *format;
        unsigned most;
        const char *message;
    } limits[] = {
        {"\nindicator.a%u = grid5/seg1", 32, "at most 32 indicators"},
        {"\npage.a%u = manual text 1", 32, "at most 32 pages"},
        {"\nvalue.a%u = client", 32, "at most 32 values"},
        {"\nkey.a%u = none", 512 - 4, "at most 512 settings"},
        {"\nindicator.a%u = grid5/seg1 traffic:a\nvalue.b%u = client", 16, "at most 32 values"},
    };

    for (size_t i = 0; i < ELEMENTSOF(limits); i++) {
        _cleanup_free_ char *text = xstrdup(HEAD "chip = tm1637\ndigits = 4");

        for (unsigned n = 0; n <= limits[i].most; n++) {
            assert_string_equal(load(text), "");
            append_string(&text, "", limits[i].format, n, n);
        }
        assert_contains(load(text), limits[i].message);
    }

    _cleanup_free_ char *glyphs = xstrdup(HEAD "chip = tm1637"),
                        *times = xstrdup(HEAD "chip = tm1637\nbrightness-at =");
    for (unsigned n = 0; n <= 256; n++) {
        append_string(&glyphs, "\n", "glyph.a%u = %c%c a", n, 0xC4 + n / 64, 0x80 + n % 64);
        append_string(&times, " ", "%u:%02u 1", n / 60, n % 60);
    }
    assert_contains(load(glyphs), "f:261: glyph.a256: a panel has at most 256 glyphs");
    assert_contains(load(times), "there can be at most");
    for (char *c = glyphs; (c = strchr(c, '='));)
        *c = ':';
    assert_contains(load(glyphs), "errors are shown.");
}

TEST(settings_have_the_effect_that_the_manual_gives_them)
{
    assert_string_equal(load(HEAD "chip = tm1637\nspeed = auto\nscan = 3ms\nkeys = named\n"
                                  "blink-colon = yes\npage.a  =  1s  blink  clock  %H:%M\n"
                                  "brightness-at = 22:00 1, 07:00 6, 12:00 7, 01:00 off\n"
                                  "condition.a = load\ncondition.b = not  fri-mon 01:00-02:00\n"
                                  "digits = 1\ndigit.1 = grid2/seg1 - - - - - -\n"
                                  "indicator.a = grid1/seg2 if:b\nglyph.a = ❤\uFE0F -\n"
                                  "indicator.b = grid1/seg3, link:eth0,\n"
                                  "key.k = k2/ks1\naction.k = timer toggle\n"),
                        "");

    const struct panel_config *panel = config.panels[0];
    assert_int_equal(panel->port.max_hz, 0);
    assert_int_equal(panel->port.scan.interval_ns, 3000000);
    assert_string_equal(panel->keys[1].name, "");
    assert_true(panel->pages[0].content.blink_colon);
    assert_string_equal(panel->pages[0].content.text, "%H:%M");
    for (unsigned i = 0; i < 4; i++)
        assert_int_equal(panel->schedule.entries[i].level, ((int[]){-1, 6, 7, 1}[i]));
    assert_int_equal(panel->conditions[1].tests[0].window.days, 0x63); /* bit 0 is Sunday */
    assert_int_equal(panel->layout.shape.wired[0], 0x01);
    assert_int_equal(panel->indicators[0].condition, 1);
    assert_string_equal(panel->indicators[1].pattern, "eth0");

    assert_string_equal(load(HEAD "chip = tm1637\nspeed = 20 kHz\nidle = text \"a\"#b\n"
                                  "digit.1 = grid1/seg1 - - - - - - - - - - - - -"),
                        "");
    assert_int_equal(config.panels[0]->port.max_hz, 20000);
    assert_string_equal(config.panels[0]->idle.text, "a#b");
    assert_int_equal(config.panels[0]->layout.shape.kind, CELL_FOURTEEN);
    assert_string_equal(load(HEAD "chip = tm1637\nidle = blank\non-stop = blank"), "");
}

TEST(a_modules_keys_that_cannot_be_read_are_one_warning)
{
    assert_string_equal(load(HEAD STB "module = tm1638-led-key\nack = false"), "");
    assert_int_equal(config.panels[0]->n_warnings, 1);
}

TEST(yes_and_no_may_be_said_in_the_usual_other_ways)
{
    static const char *const words[] = {"no", "YES", "off", "on", "false", "true", "0", "1"};

    for (size_t i = 0; i < ELEMENTSOF(words); i++) {
        _cleanup_free_ char *text = xasprintf(HEAD "chip = tm1637\nblink-colon = %s", words[i]);

        assert_string_equal(load(text), "");
        assert_int_equal(config.panels[0]->idle.blink_colon, i % 2);
    }
}

static const struct panel_config *load_line(const char *line)
{
    _cleanup_free_ char *text = xasprintf(HEAD "chip = tm1637\nkey.k = k1/ks1\nvalue.a = client\n"
                                               "value.b = client\n%s",
                                          line);

    assert_string_equal(load(text), "");
    return config.panels[0];
}

TEST(quotes_keep_keywords_and_spaces_in_a_text)
{
    const struct value_config *value =
        &load_line("value.v = client start \"heart rate\"")->values[2];
    assert_string_equal(value->start, "heart rate");
    value = &load_line("value.v = client start ‘free  range eggs’ max-age 1s")->values[2];
    assert_string_equal(value->start, "free  range eggs");
    assert_int_equal(value->max_age_us, 1000000);
    value = &load_line("value.v = file \"/run/living room temp\" rate")->values[2];
    assert_string_equal(value->pattern, "/run/living room temp");
    assert_true(value->is_rate);
    value = &load_line("value.v = file \"/run/heart rate\" field 2")->values[2];
    assert_string_equal(value->plain_pattern, "/run/heart rate");
    value = &load_line("value.v = file \"/run/bytes rate scale 8\"")->values[2];
    assert_string_equal(value->pattern, "/run/bytes");
    assert_true(value->is_rate && value->format.scale == 8);

    const struct condition_config *condition =
        load_line("condition.c = a = \"salt and pepper\" and b != 'this or that' until a = \"and\"")
            ->conditions;
    assert_int_equal(condition->n_tests, 3);
    assert_string_equal(condition->tests[0].operand, "salt and pepper");
    assert_string_equal(condition->tests[1].operand, "this or that");
    assert_string_equal(condition->tests[2].operand, "and");
    assert_contains(load(HEAD "chip = tm1637\nvalue.v = file \"/run/a b c\" scael 2"),
                    "did you mean 'scale'");
}

/* Each first line is one that a release accepted, and the second is its plain spelling. */
TEST(untidy_lines_of_earlier_releases_keep_their_meaning)
{
    static const char *const pairs[][2] = {
        {"idle = \"text 5°\"", "idle = text 5°"},
        {"idle = text    a  b", "idle = text a  b"},
        {"page.p = 5s    blink   text   a  b # c", "page.p = 5s blink text a  b"},
        {"action.k = set   a   x  y", "action.k = set a x  y"},
        {"action.k = \"set a 5\"", "action.k = set a 5"},
        {"digits = \"grid1 grid2\" grid3", "digits = grid1 grid2 grid3"},
        {"condition.c = \"a = on and b > 5\"", "condition.c = a = on and b > 5"},
        {"value.v = 'file /run/a scale 2'", "value.v = file /run/a scale 2"},
    };

    for (size_t i = 0; i < ELEMENTSOF(pairs); i++) {
        uint64_t plain = load_line(pairs[i][1])->fingerprint;

        assert_int_equal(load_line(pairs[i][0])->fingerprint, plain);
    }
    assert_string_equal(load_line("idle = text \"  a\"")->idle.text, "  a");
    assert_string_equal(load_line("idle = \"text 'a'\"")->idle.text, "'a'");
    assert_string_equal(load_line("page.p = 1s  text  \" a\"  b")->pages->content.text, " a  b");
    assert_string_equal(load_line("action.k = run  a 'b'  # c")->actions->argument, "a 'b'  # c");
    assert_int_equal(load_line("glyph.g = \" \"  a")->layout.shape.glyphs->character, ' ');
    assert_int_equal(load_line("condition.c = \"a = on and b\" and b")->conditions->n_tests, 3);
    assert_int_equal(load_line("condition.c = a > \"5 and b\"")->conditions->n_tests, 2);
    assert_string_equal(load_line("condition.c = a =and b")->conditions->tests->operand, "and b");
    assert_string_equal(load_line("condition.c = a = or")->conditions->tests->operand, "or");
    assert_true(load_line("value.v = file \"/run/a scale 2\"")->values[2].format.scale == 2);
    assert_string_equal(load_line("value.v = client start rate")->values[2].start, "rate");
    assert_string_equal(load_line("value.v = client start choices  a")->values[2].start,
                        "choices a");
    assert_string_equal(load_line("value.v = file /a field b/c  d")->values[2].pattern,
                        "/a field b/c  d");
    assert_string_equal(load_line("value.v = file /a rate")->values[2].plain_pattern, "/a rate");
    assert_null(load_line("value.v = file /a rate field 1")->values[2].plain_pattern);
}

TEST(clients_see_quotes_only_where_they_can_change_the_meaning)
{
    static const char *const cases[][3] = {
        {"idle", "text \"#1\" # c", "text #1"},
        {"condition.c", "\"a and b\"", "a and b"},
        {"condition.c", "a = \"x and b\" # c", "a = \"x and b\""},
        {"condition.c", "\"a = 'x'\"", "\"a = 'x'\""},
        {"condition.c", "\"a = #1\"", "\"a = #1\""},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        _cleanup_free_ char *line = xasprintf("%s = %s", cases[i][0], cases[i][1]);

        assert_string_equal(section_find(&load_line(line)->settings, cases[i][0])->value,
                            cases[i][2]);
    }
}

TEST(a_double_equals_sign_and_days_are_accepted)
{
    assert_int_equal(load_line("condition.c = a == on")->conditions->tests->kind, TEST_EQUAL);
    assert_string_equal(config.panels[0]->conditions->tests->operand, "on");
    assert_int_equal(load_line("value.v = client max-age 1d")->values[2].max_age_us, 86400000000);
    assert_int_equal(load_line("value.v = client max-age 1d12h")->values[2].max_age_us,
                     129600000000);
}

TEST(a_panel_with_a_tolerated_error_is_replaced_by_the_next_reload)
{
    static const char text[] = HEAD "chip = tm1637\nzone = Asia/Nowhere";
    _cleanup_(config_errors_done) struct config_errors errors = {.is_lenient = true};

    forget(NULL);
    assert_int_equal(config_load_bytes("f", text, strlen(text), &config, &errors), 0);
    assert_int_not_equal(config.panels[0]->fingerprint, section_hash(&config.panels[0]->settings));
}

RUN_TESTS_THEN(forget, T(untidy_files_read_like_a_clean_one), T(utf16_reads_like_utf8),
               T(a_hash_inside_quotes_is_text), T(a_panel_overrides_its_module),
               T(each_error_is_named_with_its_line), T(all_errors_come_in_one_run_and_in_order),
               T(errors_carry_no_control_characters), T(binary_and_cut_files_are_refused),
               T(there_is_a_limit_to_the_panels),
               T(a_value_that_is_too_long_is_refused_and_not_cut),
               T(there_is_a_limit_to_each_kind_of_setting_and_to_the_errors),
               T(settings_have_the_effect_that_the_manual_gives_them),
               T(a_modules_keys_that_cannot_be_read_are_one_warning),
               T(yes_and_no_may_be_said_in_the_usual_other_ways),
               T(quotes_keep_keywords_and_spaces_in_a_text),
               T(untidy_lines_of_earlier_releases_keep_their_meaning),
               T(clients_see_quotes_only_where_they_can_change_the_meaning),
               T(a_double_equals_sign_and_days_are_accepted),
               T(a_panel_with_a_tolerated_error_is_replaced_by_the_next_reload))
