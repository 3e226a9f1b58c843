"""Imported TV-box files. The expected bytes are worked out from OpenVFD's rules."""

import re

import pytest

from support.harness import LEDPANELCTL, run


def vfd_conf(display_type, chars="0,1,2,3,4", dot_bits="0,1,2,3,4,5,6", more=""):
    return (f"# A box of our own invention\nvfd_gpio_clk='0,0x41,0'\nvfd_gpio_dat='0,64,0x10'\n"
            f"vfd_gpio_stb='1,10,0' # strobe\nvfd_chars='{chars}'\nvfd_dot_bits='{dot_bits}'\n"
            f"vfd_display_type='{display_type}'\nfunctions='usb colon'\n{more}")


def convert(system, text, status=0):
    path = system.directory / "vfd.conf"
    path.write_text(text)
    return run(LEDPANELCTL, "import-openvfd", path, status=status)


@pytest.mark.parametrize("text, ram", [
    (vfd_conf("0,0,0,0"), "1000 0600 5b00 4f00 6600"),
    (vfd_conf("1,0,0,0", chars="4,3,2,1,0"), "7400 7900 5b00 3000 1000"),
    (vfd_conf("7,0,0,0"), "1000 1400 5b00 5700 7400"),
    (vfd_conf("9,0,0,0"), "1000 0600 6b00 4f00 1e00"),
    (vfd_conf("0,0,1,0"), "3000 7800 5800 3000 a100 0800 3800"),
    (vfd_conf("4,0,0,1", chars="4,0,1,2,3"), "0620 5b20 4f20 6620"),
    (vfd_conf("0,0,0,2"), "1000 0600 1b10 0f10 0618"),
    (vfd_conf("0,0,0,3", chars="2,1,2,3,4", dot_bits="0,1,2,3,4,5,6"), ".. 06 db 4f e6"),
    (vfd_conf("0,0,0,4", dot_bits="0,1,2,3,6,5,4"), "40 06 5b 4f 66"),
    (vfd_conf("2,0,0x40,5"), "10 06 5b 4f 66"),
    (vfd_conf("0,0,0,6", chars="0,4,3,2,1"), "10 66 4f 5b 06"),
    (vfd_conf("7,0,1,6"), "10 06 5b 4f 66"),
    (vfd_conf("8,0,0,3"), ".. 50 67 75 f8"),
    (vfd_conf("7,0,0,4"), "10 14 5b 57 74"),
], ids=["fd628", "type1", "type7", "type9", "transposed", "fd620-points", "tm1618", "fd650",
        "hbs658", "fd655", "fd6551", "fd6551-type7", "fd650-type8", "hbs658-type7"])
def test_the_same_leds_light(system, text, ram):
    panel = system.start(convert(system, text).stdout)
    assert panel["Settings"]["idle"] == "clock"
    for name in panel["Indicators"]:
        panel.SetIndicator(name, "off")
    panel.ShowText("12:34")
    ram = ram.replace(" ", "")
    start = ram.count(".")
    assert bytes(panel["Ram"]).hex()[start:len(ram)] == ram[start:]
    assert panel["Violations"] == {}


def test_lines_and_icons_keep_their_names(system):
    lines = convert(system, vfd_conf("0,0,0,0")).stdout.splitlines()
    assert {"clk = periphs-banks:65", "stb = aobus-banks:10", "indicator.alarm = grid1/seg1",
            "speed = 100kHz", "ack = no",
            "indicator.usb = grid1/seg2 block:sd*",
            "indicator.wifi = grid1/seg7 link:wl*"} <= set(lines)
    assert any("mainline" in line for line in lines)
    renamed = convert(system, vfd_conf("0,0,0,3", more="vfd_gpio_chip_name='300b000.pinctrl'"))
    assert "dio = 300b000.pinctrl:64" in renamed.stdout and "stb" not in renamed.stdout
    assert "mainline" not in renamed.stdout


USUAL = "alarm usb play pause eth wifi"


@pytest.mark.parametrize("kind, on_fd628, on_fd655", [
    (0, USUAL, USUAL), (2, *["apps setup usb sd hdmi cvbs"] * 2), (3, *["power eth wifi"] * 2),
    (4, "", ""), (5, USUAL, ""), (6, *["b-t eth wifi spdif hdmi cvbs"] * 2), (7, USUAL, USUAL),
    (8, "", ""), (9, USUAL, ""), (10, *["apps eth usb sd wifi"] * 2)])
def test_each_type_of_display_has_its_icons(system, kind, on_fd628, on_fd655):
    for controller, icons in [(0, on_fd628), (5, on_fd655)]:
        text = convert(system, vfd_conf(f"{kind},0,0,{controller}")).stdout
        assert re.findall(r"^indicator\.(\S+)", text, re.M) == icons.split() and "colon.2" in text


def test_the_options_of_the_module_read_as_the_file_does(system):
    options = ("# modprobe.d\noptions other vfd_chars=9\noptions openvfd vfd_gpio_clk=0,65,0 "
               "vfd_gpio_dat=0,64,16 \\\n  vfd_gpio_stb=1,10,0 vfd_chars=0,1,2,3,4 "
               "vfd_dot_bits=0,1,2,3,4,5,6 vfd_display_type=0,0,0,0\n")
    assert convert(system, options).stdout == convert(system, vfd_conf("0,0,0,0")).stdout


def test_the_file_may_be_written_as_a_shell_would_take_it(system):
    plain = vfd_conf("0,0,0,0")
    loose = "vfd_gpio_clk = '0, 65 ,0' ; x\n" + "".join(
        f"  export {line}\r\n" for line in plain.splitlines()[2:]) + "vfd_chars\n"
    twice = "vfd_chars='9,9'\n" + plain + "options other vfd_chars=9\nx='openvfd vfd_chars=9'\n"
    for text in (loose, twice):
        assert convert(system, text).stdout == convert(system, plain).stdout


def test_an_icon_on_the_colons_bit_is_left_out(system):
    text = convert(system, vfd_conf("0,0,0,0", dot_bits="0,1,2,3,4,4,6")).stdout
    assert "indicator.eth" not in text and "'eth' is omitted" in text


def test_the_functions_start_lit_unless_they_follow_something(system):
    text = convert(system, vfd_conf("0,0,0,0", more="functions='play alarm wifi'")).stdout
    states = system.start(text)["Indicators"]
    assert [states[name] for name in ("play", "alarm", "pause", "wifi")] == [
        "on", "on", "off", "auto"]
    assert "sd = grid1/seg4 sd-card" in convert(system, vfd_conf("2,0,0,0")).stdout


def test_the_file_is_never_run(system):
    mark = system.directory / "ran"
    assert "[panel front]" in convert(
        system, vfd_conf("0,0,0,0", more=f"touch {mark}\nx=$(touch {mark})\n")).stdout
    assert not mark.exists()


@pytest.mark.parametrize("text, message", [
    (vfd_conf("0,0,0,0xFD"), "vfd.conf:7: the controller 0xFD (SSD1306) drives a graphic"),
    (vfd_conf("0,0,0,9"), "the controller 0x09 is unknown"),
    (vfd_conf("0,0,0,0", chars="0,1"), "vfd.conf:5: vfd_chars needs 5 numbers"),
    (vfd_conf("0,0,0,0", chars="$(reboot)"), "vfd.conf:5: vfd_chars is not a list of numbers"),
    ("vfd_gpio_clk=0,1,0\n", "is this an OpenVFD vfd.conf?"),
    (vfd_conf("0,0,0,0", chars="0,1,2,3,4' '5"), "vfd.conf:5: vfd_chars is not a list of numbers"),
    (vfd_conf("0,0,0,0", more="vfd_gpio_stb=0,0,0xFF"),
     "mean that the line is unused, but the chip needs its stb"),
    (vfd_conf("0,0,0,0", more="vfd_gpio_stb=99,0,0"), "vfd.conf:9: there is no bank 99"),
    *[(vfd_conf("0,0,0,0", more=f"vfd_gpio_chip_name='{label}'"), "is not the label of a GPIO chip")
      for label in ("a b", "a" * 100)],
    (vfd_conf("0,0,1,1"), "a wiring that is impossible for the fd620"),
    (vfd_conf("0,0,1,2"), "a wiring that is impossible for the tm1618"),
], ids=["graphic", "unknown", "short", "command", "other", "two-words", "no-line", "no-bank",
        "odd-label", "long-label", "fd620", "tm1618"])
def test_other_files_are_refused_with_the_reason(system, text, message):
    result = convert(system, text, status=1)
    assert message in result.stderr and result.stdout == ""


@pytest.mark.parametrize("numbers", ["0,1x", "0,-1", "0,65536", "0,,1", "0," * 64 + "0"])
def test_a_list_that_has_more_than_small_numbers_is_refused(system, numbers):
    assert "vfd.conf:5: vfd_chars is not a list of numbers" in convert(
        system, vfd_conf("0,0,0,0", chars=numbers), status=1).stderr
