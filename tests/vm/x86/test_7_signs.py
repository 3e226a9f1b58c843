"""A chain of four MAX7219s and a row of two HT16K33s, on the kernel's buses and on plain lines."""

import pathlib
import re
import shutil

import pytest

from guest import ctl, eventually, model, restart_with, run, service, status, tell

MISAKI = "/usr/share/fonts/truetype/misaki/misaki_gothic.ttf"
PLACES = {
    "max7219-bus": "bus = spidev7.1",
    "max7219-lines": "clk = test-expander:1\ndin = test-expander:2\ncs = test-expander:3",
    "ht16k33-bus": "bus = i2c-8",
    "ht16k33-lines": "scl = test-expander:4\nsda = test-expander:5",
}


def start(board, *settings):
    tell(board, "forget")
    restart_with("\n".join(["[panel front]", PLACES[board], *settings]))


def test_setup_allows_a_bus_when_asked_to_and_takes_that_back_if_it_fails():
    run("modprobe", "spidev")
    restart_with("")
    rule = pathlib.Path("/etc/udev/rules.d/90-ledpanel-spidev7.1.rules")
    said = ctl("setup", "max7219-32x8", user="root", input="spidev7.1\ny\ny\n", status=1)
    assert "ledpanel-allow spidev7.1" in said and "How many" in said and not rule.exists()
    ctl("setup", "max7219-32x8", user="root", input="spidev7.1\ny\ny\n4 right\nleft\ntop\ny\n")
    assert rule.exists() and re.fullmatch(r"\d\d:\d\d", status("front")["text"])
    pathlib.Path("/etc/ledpaneld.conf.d/front.conf").unlink()
    run("ledpanel-allow", "i2c-8")


@pytest.mark.parametrize("board", ["max7219-bus", "max7219-lines"])
def test_a_sign_shows_its_picture_and_gets_it_back_after_a_loss_of_power(board):
    start(board, "module = max7219-32x8", "refresh = 1s")
    ctl("raw", "01", *["0"] * 30, "80")
    corners = "80" + "00" * 30 + "01"
    assert (model(board)["ram"], model(board)["broken"]) == (corners, "")
    tell(board, "unplug 1")
    tell(board, "unplug 0")
    eventually(lambda: model(board)["ram"] == corners and model(board)["on"])


def test_a_frame_for_the_whole_chain_is_one_system_call():
    start("max7219-bus", "module = max7219-32x8", "refresh = 24h")
    trace = run("sh", "-ec", f"""strace -fye ioctl -o /run/trace -p {service("MainPID")} &
        until grep -q 'TracerPid:.[1-9]' /proc/{service("MainPID")}/status; do sleep 0.1; done
        sleep 1; ledpanelctl bar 100%; kill $!; wait; cat /run/trace""")
    assert trace.count("</dev/spidev7.1>") == 1 and model("max7219-bus")["ram"] == "ff" * 32


def test_two_rows_with_a_region_reach_the_chips():
    start("max7219-bus", "module = max7219-32x8", "chain = 2x2", "chain-path = snake",
          "region.top = 1-8 rows 1-8")
    ctl("raw", "01", "--region", "top")
    assert (model("max7219-bus")["ram"], model("max7219-bus")["broken"]) == (
        "00" * 15 + "01" + "00" * 16, "")


def font_warning():
    return status("front")["warnings"].get("font.japanese")


def test_the_service_loads_a_font_and_starts_without_one_that_has_disappeared():
    copy = pathlib.Path("/usr/local/share/misaki.ttf")
    shutil.copy(MISAKI, copy)
    start("max7219-bus", "module = max7219-32x8", f"font.japanese = {copy} 8", "idle = text 一")
    eventually(lambda: not font_warning())
    # As Pillow draws it, this character is a stroke of seven dots, with a serif above the sixth.
    assert [byte for byte in bytes.fromhex(model("max7219-bus")["ram"]) if byte] == [0x04, 0xFE]
    copy.unlink()
    assert "No such file" in ctl("reload", status=1) and not font_warning()
    run("systemctl", "restart", "ledpaneld")
    assert "No such file" in font_warning() and status("front")["segments"][:2] == [0x02, 0x51]
    shutil.copy(MISAKI, copy)
    ctl("reload")
    assert not font_warning() and status("front")["segments"][:7] == [8] * 5 + [12, 8]


def test_a_font_in_a_home_directory_is_explained():
    shutil.copy(MISAKI, "/root/misaki.ttf")
    start("max7219-bus", "module = max7219-32x8", "font.japanese = /root/misaki.ttf 8")
    assert "copy the font to /usr/local/share/fonts" in font_warning()


def test_the_packaged_picture_is_shown():
    start("max7219-bus", "module = max7219-32x8")
    ctl("image", "/usr/share/ledpanel/examples/rain.gif")
    assert model("max7219-bus")["ram"].startswith("387eff7e")


@pytest.mark.parametrize("board", ["ht16k33-bus", "ht16k33-lines"])
def test_a_row_goes_on_without_a_missing_chip(board):
    start(board, "module = ht16k33-clock", "address = 0x70 0x71")
    ctl("text", "12:345678")
    assert (model(board)["ram"], model(board)["broken"]) == (
        "06005b0002004f006600".ljust(32, "0") + "6d007d00000007007f00".ljust(32, "0"), "")
    tell(board, "missing 1")
    assert "0x70" in ctl("text", "77777777", status=1)
    eventually(lambda: model(board)["ram"][32:].startswith("07000700"))
    tell(board, "missing 0")
    eventually(lambda: status("front")["state"] == "online")
    assert model(board)["ram"].startswith("07000700")
