"""Device trees, images and listings. The expected LEDs are worked out from the bindings."""

import gzip
import os
import random
import re

import pytest

from support.harness import LEDPANELCTL, preloading, run
from support.imports import keys_of, running_chip
from support.trees import AMLOGIC, GXL, LISTS, SM1, blob, i2c, spi, write_directory

BOX = blob(GXL + spi("fdhisi,fd628", LISTS))
PINS = "vfd { clk-gpios = <&gpio 20 0>; dat-gpios = <&gpio 21 0>; };"
NOISE = random.Random(1).randbytes(200000)


def convert(tmp_path, content, status=0):
    (tmp_path / "source").write_bytes(content if isinstance(content, bytes) else content.encode())
    result = run(LEDPANELCTL, "import", "--root", tmp_path, tmp_path / "source", status=status)
    return result.stderr if status else result.stdout


def comments_of(text):
    return " ".join(line[2:] for line in text.splitlines()[1:] if line.startswith("# "))


def digit_nodes(*grids):
    return "digits {" + "".join(
        f"digit@{place} {{ reg = <{place}>; segments = <"
        + " ".join(f"{grid} {seg}" for seg in range(6, -1, -1)) + ">; };"
        for place, grid in reversed(list(enumerate(grids)))) + "};"


@pytest.mark.parametrize("node, keys", [
    (spi("fdhisi,fd628", "linux,keymap = <0x01020074>;" + digit_nodes(2, 0) + """leds {
         a { reg = <4 0>; function = "wlan-lo"; }; b { reg = <4 1>; function = "wlan-hi"; }; };"""),
     {"digits": "grid3 grid1", "segments": "seg7 seg6 seg5 seg4 seg3 seg2 seg1", "ack": None,
      "indicator.wifi": "grid5/seg1+grid5/seg2 link:wl*", "key.power": "k2/ks3 KEY_POWER",
      "clk": "periphs-banks:65", "stb": "aobus-banks:4"}),
    (i2c("fdhisi,fd655", LISTS, "i2c-gpio,sda-output-only;"),
     {"digits": "grid4 grid3 grid2 grid1", "colon.2": "grid0/seg5", "ack": None,
      "indicator.eth": "grid0/seg6 link:e[nt]*"}),
    (i2c("titanmec,tm1650", "linux,keymap = <0x01020073>;" + digit_nodes(0, 1)),
     {"digits": "grid1 grid2", "key.volumeup": "ki3/grid2 KEY_VOLUMEUP"}),
    (spi("fdhisi,fd628", LISTS).replace("reg = <0>;", "reg = <0x24>;"), {"stb": "aobus-banks:4"}),
    (i2c("fdhisi,fd650", digit_nodes(4, 3)), {"digits": "grid4 grid3"}),
    (i2c("fdhisi,fd650", digit_nodes(3, 2)), {"digits": "grid4 grid3"}),
    (spi("titanmec,tm1618", digit_nodes(0)), {"segments": "seg13 seg12 seg5 seg4 seg3 seg2 seg1"}),
    (spi("fdhisi,fd628", "tm16xx,transposed;" + LISTS),
     {"digits": "seg4 seg5 seg6 seg7", "colon.2": "grid5/seg8", "ack": "no"}),
    (spi("titanmec,tm1628", """titanmec,grid = [02 01]; titanmec,segment-mapping = [04 05 06 01
         02 03 07]; a { reg = <5 1>; function = "alarm\\n[panel x] #"; };"""),
     {"digits": "grid2 grid1", "segments": "seg4 seg5 seg6 seg1 seg2 seg3 seg7",
      "indicator.alarm-panel-x-": "grid5/seg1"}),
    ("""openvfd { compatible = "open,vfd"; openvfd_gpio_clk = <&gpio 1 0>; openvfd_gpio_dat =
        <&gpio 2 0>; openvfd_display_type = <0x05000001 9 9 9>;
        openvfd_chars = [00 04 03 02 01]; };""",
     {"chip": "fd655", "digits": "grid4 grid3 grid2 grid1", "colon.2": "grid0/seg5",
      "segments": "seg4 seg5 seg6 seg1 seg2 seg3 seg7"}),
], ids=["nodes", "lists", "tm1650-keys", "one-chip-select", "nodes-from-one", "nodes-from-zero",
        "tm1618", "transposed", "from-one", "openvfd"])
@pytest.mark.parametrize("overlay", [False, True], ids=["tree", "overlay"])
def test_each_form_of_wiring(tmp_path, node, keys, overlay):
    found = keys_of(convert(tmp_path, blob(node if overlay else GXL + node, overlay)))
    assert {key: found.get(key) for key in keys} == keys


ROCKCHIP = "".join(f"""bank{i}: gpio@ff2{address}0000 {{ compatible = "rockchip,gpio-bank";
    gpio-controller; #gpio-cells = <2>; }};""" for i, address in enumerate("312"))


@pytest.mark.parametrize("controllers, clk, line", [
    (ROCKCHIP, "&bank0 16 0", "gpio2:16"),
    (ROCKCHIP.replace("gpio@ff23", "gpio3@ff23"), "&bank0 16 0", "gpio3:16"),
    (ROCKCHIP + "aliases { gpio4 = &bank0; };", "&bank0 16 0", "gpio4:16"),
    ("pio: pinctrl@0300b000 { gpio-controller; #gpio-cells = <3>; };", "&pio 7 6 0",
     "300b000.pinctrl:230"),
    ("pio: pinctrl@07022000 { gpio-controller; #gpio-cells = <6>; };", "&pio 11 3 0 1 1 1",
     "7022000.pinctrl:3"),
    (GXL, "&gpio 65 0", "periphs-banks:65"),
    (SM1, "&gpio 65 0", "periphs-banks:64"),
    (SM1, "&gpio 64 0", "periphs-banks:64"),
    (SM1 + "other: reset { };", "&other 65 0", "periphs-banks:64"),
], ids=["rockchip", "named", "alias", "allwinner", "bank-l", "gxl", "sm1-pasted", "sm1", "stray"])
def test_pins_alone_come_with_a_guess(tmp_path, controllers, clk, line):
    words = clk.split()
    words[1 + (len(words) > 3)] = "1"
    text = convert(tmp_path, blob(controllers + f"""vfd {{ compatible = "amlogic,fd655_dev";
        clk_pin = <{clk}>; dat_pin = <{" ".join(words)}>; }};"""))
    assert (keys_of(text)["chip"], keys_of(text)["clk"]) == ("fd655", line)
    assert "guess" in text and "ledpanelctl setup" in comments_of(text)
    assert comments_of(text).count("does not refer to a GPIO controller") == ("other" in clk)


def lines_of(text):
    return [keys_of(text).get(name) for name in ("chip", "clk", "dio", "stb")]


@pytest.mark.parametrize("node, chip, clk, dio, stb", [
    ('x { compatible = "acme,fd650";', "fd650", "scl-gpios", "sda-gpios", None),
    ('aip1628 { compatible = "acme,front";', "aip1628", "gpio-sck", "gpio-din", "gpio-cs"),
    ('x { compatible = "acme,vfd"; clock-names = "core", "bus"; clocks = <&gpio 9 0>;', "fd628",
     "acme,clock-pin", "acme,data-pin", "acme,strobe-pin"),
    ("x { audio-gpios = <&gpio 9 0>; update-gpios = <&gpio 9 0>;", "fd655", "fd655_gpio_clk",
     "fd655_gpio_dat", None),
    ("x {", "fd6551", "vfdclk", "vfddata", None),
    ('x { compatible = "acme,tm1652";', "fd6551", "CLK_GPIO", "DIO_GPIO", None),
    ('x { compatible = "smartcube,fd650";', "fd650", "clk-gpios", "dio-gpios", None),
    ('x { compatible = "a,x", "a,fd650", "a,tm1650";', "fd650", "clk-pin", "dat-pin", None),
    ("x {", "fd628", "leds_clk", "leds_dat", "leds_stb"),
    ('led_ctrl@0 { compatible = "acme,x";', "fd6551", "clk-gpios", "dio-gpios", None),
    ("front-panel {", "fd6551", "clk-gpios", "dio-gpios", None),
    ('x { compatible = "acme,4-digit-led";', "fd6551", "clk-gpios", "dat-gpios", None),
])
def test_any_vendors_names_tell_the_lines(tmp_path, node, chip, clk, dio, stb):
    strobe = f"{stb} = <&gpio_ao 5 1>;" if stb else ""
    text = convert(tmp_path, blob(f"{GXL}{node} {strobe} {dio} = <&gpio 7 0>; "
                                  f"{clk} = <&gpio 6 0>; }};"))
    assert lines_of(text) == [chip, "periphs-banks:6", "periphs-banks:7", stb and "aobus-banks:5"]
    assert keys_of(text).get("ack") == (stb and "no") and ("Remove 'ack'" in text) == bool(stb)


THREE_WIRES = "clk-gpios = <&gpio 1 0>; dat-gpios = <&gpio 2 0>; cs-gpios = <&gpio 3 0>; };"


@pytest.mark.parametrize("node", [
    'rtc { compatible = "dallas,ds1302";' + THREE_WIRES,
    'x { compatible = "sensirion,sht15";' + THREE_WIRES,
    "x { clk_pin = <&gpio 1 0>; dat_pin = <&gpio 2 0>; };",
    'vfd-rtc { compatible = "acme,ht1380";' + THREE_WIRES,
    'panel { compatible = "acme,oled";' + THREE_WIRES,
    'fan { compatible = "acme,controlled";' + THREE_WIRES,
    'front-panel-clock { compatible = "acme,x";' + THREE_WIRES,
    'vfd-clock { compatible = "dallas,ds1302";' + THREE_WIRES,
    'leds { compatible = "apa102";' + THREE_WIRES,
    'vfd { compatible = "acme,i2c", "i2c-gpio";' + THREE_WIRES,
    'thermal@fd650000 { compatible = "rockchip,tsadc"; reg = <1>; };',
    "vfd { clk-gpios = <&gpio 1 0>; };",
    i2c("nxp,led-pca9632", ""),
    'i2c { vfd@24 { compatible = "acme,x"; reg = <0x24>; }; };',
    i2c("haoyu,hym8563", "").replace("i2c {", "vfd-i2c {"),
], ids=range(15))
def test_other_things_with_the_same_wires_are_no_panel(tmp_path, node):
    assert "does not describe a front panel" in convert(tmp_path, blob(GXL + node), status=1)


def test_lines_that_cannot_be_told_apart_are_not_guessed(tmp_path):
    node = "vfd { sda-gpios = <&gpio 9 0>;" + THREE_WIRES
    assert "have ambiguous names" in convert(tmp_path, blob(GXL + node), status=1)
    node = "vfd { clk-gpios = <&gpio 9 0>; dat-gpios = <99 1 0>; };"
    assert "do not refer to a known kind of GPIO controller" in convert(tmp_path, blob(
        ROCKCHIP.replace("bank0", "gpio") + node), status=1)


def test_an_unknown_chip_on_a_bus_gives_its_lines_and_its_icons_are_no_panels(tmp_path):
    text = convert(tmp_path, blob(GXL + spi("acme,vfd", "vfd-usb@1 { reg = <1>; };")))
    assert lines_of(text) == ["fd628", "periphs-banks:65", "periphs-banks:64", "aobus-banks:4"]
    text = convert(tmp_path, blob(GXL + spi("fdhisi,fd628", "fd628-usb@1 { reg = <1>; };")))
    assert "also has" not in text


@pytest.mark.parametrize("overlay", [False, True], ids=["tree", "overlay"])
def test_the_chip_select_is_the_panels_own(tmp_path, overlay):
    node = spi("fdhisi,fd628", LISTS).replace("reg = <0>", "reg = <2>").replace(
        "<&gpio_ao 4 1>", "<&gpio 9 1>, <0>, <&gpio_ao 6 1>")
    text = convert(tmp_path, blob(node if overlay else GXL + node, overlay))
    assert keys_of(text)["stb"] == "aobus-banks:6"


@pytest.mark.parametrize("node, keys, note", [
    (spi("titanmec,tm1628", "titanmec,grid = [02 03 01]; titanmec,segment-mapping = [01 02 03 04 "
         '05 06 07]; a { reg = <1 3>; function = "%s"; };' % icon),
     {"digits": "grid2 grid3", setting: "grid1/seg3"}, "its grid drives the icons")
    for icon, setting in [("colon", "colon.1"), ("play", "indicator.play")]] + [
    (i2c("fdhisi,fd650", LISTS), {"digits": "grid4 grid3 grid2 grid1", "colon.2": "grid0/seg5"},
     "assumed to be numbered from 1"),
    (i2c("fdhisi,fd650", LISTS.replace("[04 03 02 01]", "[03 02 01]").replace("<0 ", "<4 ")
         .split("led@")[0]), {"digits": "grid4 grid3 grid2"}, None),
    ("vfd { compatible = \"acme,fd655\"; clk-gpios = <&gpio 1 0>; dat-gpios = <&gpio 2 0>; "
     "stb-gpios = <&gpio 3 0>;" + LISTS + "};", {"digits": "grid4 grid3 grid2 grid1", "stb": None},
     None),
    *[(i2c("fdhisi,fd6551", order + 'a { label = "fd6551::colon"; bit = <4>; }; usb { bit = <1>; };'
           ).replace("<0x24>", "<0x24 0x33 0x34 0x35 0x36 0x37>"),
       {"digits": digits, "colon.2": "grid0/seg5", "indicator.usb": "grid0/seg2 block:sd*",
        "segments": "seg1 seg2 seg3 seg4 seg5 seg6 seg7"}, None)
      for order, digits in [("digits-reversed;", "grid4 grid3 grid2 grid1"),
                            ("", "grid1 grid2 grid3 grid4")]],
    (i2c("holtek,ht16k33", "").replace("<0x24>", "<0x72>"), {"address": "0x72"}, None),
    (spi("maxim,max7219", ""), {"chip": "max7219", "ack": None, "address": None}, None),
    (spi("fdhisi,fd628", LISTS, 'status = "disabled";'), {},
     "disabled, so it may describe a different box"),
], ids=range(10))
def test_more_forms_and_their_comments(tmp_path, node, keys, note):
    text = convert(tmp_path, blob(GXL + node))
    assert {key: keys_of(text).get(key) for key in keys} == keys
    assert note in text.replace("\n# ", " ") if note else "device tree uses" not in text and (
        "The last digit" not in text)


@pytest.mark.parametrize("chip, offset, label, clk", [
    ("tm1637", 3, None, "GPIO3"), ("fd650", 3, None, "periphs-banks:3"),
    ("tm1637", 28, None, "periphs-banks:28"), ("tm1637", 3, "periphs-banks", "periphs-banks:3"),
    ("fd650", 3, "pinctrl-bcm2711", "GPIO3")])
def test_an_overlay_that_names_no_board(tmp_path, chip, offset, label, clk):
    if label:
        running_chip(tmp_path, label, 100)
    text = convert(tmp_path, blob(f"{chip} {{ clk-gpios = <&gpio {offset} 0>; "
                                  "dio-gpios = <&gpio 2 0>; };", overlay=True))
    assert keys_of(text)["clk"] == clk
    assert ("a Raspberry Pi is assumed" in text) == clk.startswith("GPIO")


@pytest.mark.parametrize("chip, clk", [
    ("85 periphs-banks", 19), ("86 periphs-banks", 20), ("", 20)])
def test_a_kernel_without_sysfs_gpio_is_asked_through_its_devices(tmp_path, chip, clk):
    (tmp_path / "dev").mkdir()
    (tmp_path / "dev/gpiochip0").write_text("15 aobus-banks")
    (tmp_path / "dev/gpiochip1").write_text(chip)
    (tmp_path / "source").write_text("GPIOs 426-511, x, periphs-banks:\n"
                                     " gpio-446 (vfd_clk) out\n gpio-447 (vfd_dat) out\n")
    text = run(*preloading("other-gpiochip"), LEDPANELCTL, "import", "--root", tmp_path,
               tmp_path / "source").stdout
    assert keys_of(text)["clk"] == f"periphs-banks:{clk}"


def test_an_enabled_node_goes_before_a_disabled_one(tmp_path):
    disabled = spi("fdhisi,fd628", LISTS, 'status = "disabled";')
    empty = 'openvfd { compatible = "open,vfd"; };'
    assert keys_of(convert(tmp_path, blob(GXL + disabled + empty)))["chip"] == "fd628"
    text = convert(tmp_path, blob(GXL + disabled + i2c("fdhisi,fd6551", LISTS)))
    assert keys_of(text)["chip"] == "fd6551" and "#chip = fd628" in text
    assert comments_of(text).count("has 2 descriptions, and this is the most likely") == 1
    assert "\n\n# The imported file also has this description" in text


def test_the_likeliest_eight_descriptions_are_kept_in_order(tmp_path):
    def node(line, more=""):
        return f"fd655-{line} {{ clk-gpios = <&gpio {line} 0>; dat-gpios = <&gpio 1 0>; {more} }};"
    nodes = [node(10, LISTS), *(node(line, 'status = "disabled";') for line in range(20, 27)),
             node(11), node(12, LISTS), node(13)]
    text = convert(tmp_path, blob(GXL + "".join(nodes)))
    assert re.findall(r"clk = periphs-banks:(\d+)", text) == "10 12 11 13 20 21 22 23".split()


@pytest.mark.parametrize("image", [
    b"ANDROID!" + NOISE + BOX + NOISE, gzip.compress(BOX), blob("") + BOX + BOX,
    NOISE + b"\xd0\x0d\xfe\xed\x1f\x8b\x08" + gzip.compress(b"AML_" + NOISE + BOX) + NOISE,
    gzip.compress(NOISE + gzip.compress(BOX)), NOISE[:65534] + BOX,
    NOISE[:65535] + gzip.compress(BOX),
], ids=["boot", "gzip", "several", "inner-gzip", "both", "boundary", "gzip-boundary"])
def test_a_blob_is_found_in_any_container(tmp_path, image):
    assert convert(tmp_path, image) == convert(tmp_path, BOX)


@pytest.mark.parametrize("content, message", [
    (BOX[:-30], "truncated"), (NOISE, "looked for device tree blobs"),
    (blob(GXL), "looked for device tree nodes of"), ("/dts-v1/;\n/ { };\n", "dtc -@ -O dtb"),
    (gzip.compress(bytes(1 << 20)) * 300, "256 MiB"), ("hello\n", "looked for OpenVFD settings"),
    (BOX[:64] + bytes(16) + BOX[80:], "damaged"), (gzip.compress(BOX + NOISE)[:300], "truncated"),
    (blob(f"a = [{'00' * 60000}];") * 600, "256 MiB"), (gzip.compress(b"") * 70000, "256 MiB"),
    ("GPIOs are fun\n", "looked for OpenVFD settings"),
    (blob("a {" * 40 + "};" * 40), "damaged"), (blob("a" * 300 + ";"), "damaged"),
    (blob(GXL + spi("fdhisi,fd620", "tm16xx,transposed;" + LISTS)),
     "that is impossible for the fd620"),
    ('vfd {\n\tcompatible = "open,vfd";\n\topenvfd_gpio_clk = <0x1c 0x41 0x00>;\n};\n',
     "import the whole tree: the .dtb file"),
], ids=["short", "noise", "no-panel", "source", "bomb", "text", "spoilt", "short-gzip", "blobs",
        "streams", "no-listing", "deep", "long", "impossible", "pasted-node"])
def test_a_refusal_says_why(tmp_path, content, message):
    assert message in convert(tmp_path, content, status=1)


def test_endless_and_huge_sources_are_refused(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(1 << 30)
    (tmp_path / "loop").mkdir()
    (tmp_path / "loop/again").symlink_to(".")
    os.mkfifo(tmp_path / "loop/pipe")
    for source, message in [("/dev/zero", "256 MiB"), (tmp_path / "huge", "256 MiB"),
                            (tmp_path / "loop", "not describe a front panel"),
                            ("/proc/self/mem", "cannot read the file: Input/output error")]:
        assert message in run(LEDPANELCTL, "import", source, status=1).stderr


@pytest.mark.parametrize("node, device, of_node, bus", [
    (spi("fdhisi,fd628", LISTS), "spi/devices/spi2.0", "spi/display@0", "spidev2.0"),
    (i2c("fdhisi,fd655", LISTS, "i2c-gpio,sda-output-only;"), "i2c/devices/i2c-5", "i2c", "i2c-5"),
], ids=["spi", "i2c"])
def test_a_running_tree_offers_the_bus_that_holds_its_lines(tmp_path, node, device, of_node, bus):
    tree = tmp_path / "sys/firmware/devicetree/base"
    write_directory(tree, GXL + node)
    text = run(LEDPANELCTL, "import", "--root", tmp_path, tree).stdout
    assert "The running kernel holds the lines" in text and "bus" not in keys_of(text)
    for directory in (f"sys/bus/{device}", f"dev/{bus}"):
        (tmp_path / directory).mkdir(parents=True)
    (tmp_path / f"sys/bus/{device}/of_node").symlink_to(tree / of_node)
    text = run(LEDPANELCTL, "import", "--root", tmp_path, tree).stdout
    assert [keys_of(text).get(key) for key in ("bus", "ack", "clk")] == [bus, "no", None]
    assert "\n#clk = periphs-banks:" in text
    assert f"that bus. To allow the service to use the bus, run: sudo ledpanel-allow {bus}" in (
        comments_of(text))


@pytest.mark.parametrize("listing, lines", [
    ("GPIOs 10-110, platform/c1.pinmux, banks:\n gpio-12 (key ) in hi\n"
     " gpio-30 (fd655_dev ) out hi\n"
     " gpio-33 (fd655_dev  ) out hi\n", ["periphs-banks:20", "periphs-banks:23", None]),
    ("gpiochip1: GPIOs 0-287, parent: platform/pio, pio:\r\ngpio200 (|leds_stb) out lo\r\n"
     "gpio201 (|leds_dat) out hi\r\ngpio205 (|leds_clk) out hi\r\n",
     ["300b000.pinctrl:205", "300b000.pinctrl:201", "300b000.pinctrl:200"]),
    ("gpiochip1: 32 GPIOs, parent: platform/ff.gpio, gpio1, can sleep:\n"
     " gpio-3 (PIN_3 |vfd_dat ) out hi\n gpio-9 (PIN_9 |vfd_clk ) out hi\n",
     ["gpio1:9", "gpio1:3", None]),
    ("GPIOs 426-511, platform/pinctrl, periphs-banks:\n gpio-446 (vfd_clk) out hi\n"
     " gpio-447 (vfd_dat) out hi\n", ["periphs-banks:20", "periphs-banks:21", None]),
], ids=["old", "pasted", "new", "high"])
def test_a_listing_gives_the_pins(tmp_path, listing, lines):
    text = convert(tmp_path, listing + " gpio-20 (led-red) out lo\n gpio-21 (wifi_clk) out lo\n")
    assert lines_of(text)[1:] == lines
    assert ("The role of each line" in text) == ("fd655_dev" in listing)


@pytest.mark.parametrize("label, count, clk, result, note", [
    ("periphs-banks", 85, 65, "periphs-banks:64", "The imported file has clk 65, dio 64"),
    ("periphs-banks", 85, 64, "periphs-banks:64", "try clk 63, dio 62"),
    ("periphs-banks", 85, 1, "periphs-banks:1", None),
    ("periphs-banks", 86, 1, "periphs-banks:1", "try clk 2, dio 1"),
    ("periphs-banks", 86, 65, "periphs-banks:65", None),
    ("periphs-banks", 86, 64, "periphs-banks:64", "try clk 65, dio 64"),
    ("periphs-banks", 100, 65, "periphs-banks:65", None),
    ("periphs-banks", 85, 76, "periphs-banks:76", "above 65 are connected to the Wi-Fi chip"),
    ("periphs-banks", 85, 66, "periphs-banks:65",
     "a different box. The imported file has clk 66, dio 65"),
    ("other", 8, 76, "periphs-banks:76", None),
    ("periphs-banks", 82, 24, "periphs-banks:24", "number the lines below 24 differently"),
    ("periphs-banks", 82, 25, "periphs-banks:25", None),
    ("banks", 101, 76, "banks:76", None),
    ("other", 8, 65, "periphs-banks:65", "they must be clk 64, dio 63"),
])
def test_amlogic_lines_go_by_the_running_chip(tmp_path, label, count, clk, result, note):
    running_chip(tmp_path, label, count)
    text = convert(tmp_path, f"vfd_gpio_clk='0,{clk},0'\nvfd_gpio_dat='0,{clk - 1},0'\n"
                   "vfd_chars='0,1,2,3,4'\nvfd_dot_bits='0,1,2,3,4,5,6'\n"
                   "vfd_display_type='0,0,0,6'")
    assert keys_of(text)["clk"] == result
    assert note in comments_of(text) if note else comments_of(text) == ""


def test_a_raspberry_pis_lines_get_a_name_or_a_label_and_never_a_chips_number(tmp_path):
    node = 'panel { compatible = "tm1637"; clk_pin = <&gpio 23 0>; dat_pin = <&gpio 4 0>; };'
    overlay = ('/dts-v1/; /plugin/; / { compatible = "brcm,bcm2835"; fragment@0 { '
               'target-path = "/"; __overlay__ {' + node + '}; }; };')
    run("dtc", "-q", "-o", tmp_path / "overlay", input=overlay)
    assert keys_of(convert(tmp_path, (tmp_path / "overlay").read_bytes()))["dio"] == "GPIO4"
    for kind, label in [("brcm,bcm2711-gpio", "bcm2711"), ("raspberrypi,rp1-gpio", "rp1")]:
        tree = f'gpio: gpio@0 {{ compatible = "{kind}"; gpio-controller; #gpio-cells = <2>; }};'
        assert keys_of(convert(tmp_path, blob(tree + node)))["dio"] == f"pinctrl-{label}:4"


@pytest.mark.parametrize("chip, bus, digit", [("gn1637", i2c, "grid5"), ("aip1721", spi, "com3")])
def test_every_core_chip_is_imported_as_itself(tmp_path, chip, bus, digit):
    lists = "tm16xx,digits = [%s]; tm16xx,segment-mapping = [00 01 02 03 04 05 06];"
    found = keys_of(convert(tmp_path, blob(GXL + bus(f"maker,{chip}", lists % (
        "04" if chip == "gn1637" else "03")))))
    assert (found["chip"], found["digits"]) == (chip, digit)


EVIL = "x\nidle = clock\raction.a = run y"


@pytest.mark.parametrize("where", ["node", "device"])
def test_no_name_in_a_directory_can_end_a_line(tmp_path, where):
    tree = tmp_path / "sys/firmware/devicetree/base"
    write_directory(tree, GXL + i2c("fdhisi,fd655", LISTS))
    if where == "node":
        [node] = [path for path in (tree / "i2c").iterdir() if path.is_dir()]
        node.rename(tree / "i2c" / EVIL)
    else:
        for directory in ("sys/bus/i2c/devices/i2c-5\nspeed=1kHz", "dev/i2c-5\nspeed=1kHz"):
            (tmp_path / directory).mkdir(parents=True)
        (tmp_path / "sys/bus/i2c/devices/i2c-5\nspeed=1kHz/of_node").symlink_to(tree / "i2c")
    told = run(LEDPANELCTL, "import", "--root", tmp_path, tree, status=None)
    assert not {"speed", "action.a"} & {line.split("=")[0].strip()
                                        for line in told.stdout.splitlines()}
    assert ("x?idle = clock?action" if where == "node" else "i2c-5?speed") in (told.stdout
                                                                               + told.stderr)


def test_a_chip_on_a_controller_gets_a_bus_and_keys_get_names_of_their_own(tmp_path):
    text = convert(tmp_path, blob("""spi@1 { display@0 { compatible = "titanmec,tm1628"; reg = <0>;
        linux,keymap = <0x74 0x10074 0x2fff0>; %s }; };""" % digit_nodes(0)))
    assert "The bus number is a guess" in text.replace("\n# ", " ")
    assert {name: value for name, value in keys_of(text).items() if name[:3] in ("bus", "key")} == {
        "bus": "spidev0.0", "key.power": "k1/ks1 KEY_POWER", "key.power-2": "k1/ks2 KEY_POWER",
        "key.key": "k1/ks3"}
    text = convert(tmp_path, blob('i2c { a@24 { compatible = "fdhisi,fd650"; reg = <36>; }; };'))
    assert "The device tree does not describe the wiring" in text
    assert keys_of(text)["bus"] == "i2c-0"
    assert keys_of(text)["digits"] == "none" and "idle" not in keys_of(text)


def test_a_listing_with_too_many_lines_is_refused(tmp_path):
    rows = "".join(f" gpio-{number} (vfd) out hi\n" for number in range(4))
    assert "holds 4 of the listed lines" in convert(
        tmp_path, "GPIOs 0-99, x, gpio1:\n" + rows, status=1)


def test_the_phandles_decide_an_openvfd_nodes_lines(tmp_path):
    keys = keys_of(convert(tmp_path, blob(GXL + """openvfd { compatible = "open,vfd";
        vfd_gpio_chip_name = "300b000.pinctrl"; openvfd_gpio_clk = <&gpio 7 0>;
        openvfd_gpio_dat = <&gpio_ao 8 0>; };""")))
    assert (keys["clk"], keys["dio"]) == ("periphs-banks:7", "aobus-banks:8")


@pytest.mark.parametrize("source, running, label", [
    ("pio", "1c20800.pinctrl", "1c20800.pinctrl"), ("r_pio", "1f02c00.pinctrl", "1f02c00.pinctrl"),
    ("0300b000.pinctrl", "other", "300b000.pinctrl"), ("300b000.pinctrl", "pio", "pio"),
    ("0300b000.pinctrl", "0300b000.pinctrl", "0300b000.pinctrl"),
    ("gpio1", "1f02c00.pinctrl", "gpio1")])
def test_a_controller_gets_the_label_that_the_running_kernel_gives_it(tmp_path, source, running,
                                                                      label):
    running_chip(tmp_path, running, 256)
    text = convert(tmp_path, f"GPIOs 0-99, x, {source}:\n gpio-3 (vfd_clk) out hi\n"
                   " gpio-4 (vfd_dat) out hi\n")
    assert keys_of(text)["clk"] == f"{label}:3"


@pytest.mark.parametrize("source, clk", [
    ("GPIOs 426-511, x, periphs-banks:\n gpio-446 (vfd_clk) out\n gpio-447 (vfd_dat) out\n", 19),
    ("GPIOs 427-511, x, periphs-banks:\n gpio-447 (vfd_clk) out\n gpio-448 (vfd_dat) out\n", 20),
    (blob(AMLOGIC.replace("gpio-ranges = <1 0 0 %d>;", "") % "g12a" + PINS), 19),
    (blob(SM1 + PINS), 20), (blob(AMLOGIC % ("axg", 86) + PINS), 19),
    (blob(SM1 + PINS.replace("&gpio 21", "&gpio_ao 65")), 20)],
    ids=["vendors-listing", "mainline-listing", "vendors-tree", "mainline-tree", "range", "aobus"])
def test_a_source_with_one_line_more_has_the_vendors_numbers(tmp_path, source, clk):
    running_chip(tmp_path, "periphs-banks", 85)
    assert keys_of(convert(tmp_path, source))["clk"] == f"periphs-banks:{clk}"


def test_keys_that_cannot_be_read_are_comments(tmp_path):
    tree = tmp_path / "sys/firmware/devicetree/base"
    write_directory(tree, GXL + spi("fdhisi,fd628", "linux,keymap = <0x74>;" + LISTS))
    for directory in ("sys/bus/spi/devices/spi2.0", "dev/spidev2.0"):
        (tmp_path / directory).mkdir(parents=True)
    (tmp_path / "sys/bus/spi/devices/spi2.0/of_node").symlink_to(tree / "spi/display@0")
    text = run(LEDPANELCTL, "import", "--root", tmp_path, tree).stdout
    assert keys_of(text)["ack"] == "no" and "\n#key.power = k1/ks1 KEY_POWER" in text


@pytest.mark.parametrize("node", [
    spi("fdhisi,fd655", ""), """openvfd { compatible = "open,vfd"; openvfd_display_type =
    <0x05000000>; openvfd_gpio_clk = <&gpio 65 0>; openvfd_gpio_dat = <&gpio 64 0>;
    openvfd_gpio_stb = <&gpio 3 0>; };"""], ids=["bus", "openvfd"])
def test_a_third_line_is_left_out_for_a_chip_with_two(tmp_path, node):
    assert lines_of(convert(tmp_path, blob(GXL + node))) == [
        "fd655", "periphs-banks:65", "periphs-banks:64", None]


def test_a_node_of_openvfd_for_a_graphic_display_is_refused(tmp_path):
    node = """openvfd { compatible = "open,vfd"; openvfd_display_type = <0xFD000000>;
        openvfd_gpio_clk = <&gpio 65 0>; openvfd_gpio_dat = <&gpio 64 0>; };"""
    assert "0xFD (SSD1306) drives a graphic" in convert(tmp_path, blob(GXL + node), status=1)


def test_a_digit_may_have_fewer_segments_than_seven(tmp_path):
    for wiring in ("tm16xx,digits = [00]; tm16xx,segment-mapping = [02 01];",
                   "digits { digit@0 { reg = <0>; segments = <0 2 0 1>; }; };"):
        keys = keys_of(convert(tmp_path, blob(GXL + spi("fdhisi,fd628", wiring))))
        assert keys.get("digit.1", keys.get("segments")).replace("grid1/", "") == (
            "seg3 seg2 - - - - -")


def test_a_chip_select_that_a_bus_does_not_list_is_not_made_up(tmp_path):
    beyond = spi("fdhisi,fd628", LISTS).replace("reg = <0>", "reg = <2>").replace(
        "<&gpio_ao 4 1>", "<&gpio_ao 4 1>, <&gpio_ao 5 1>")
    assert "sudo ledpanelctl setup" in convert(tmp_path, blob(GXL + beyond), status=1)
