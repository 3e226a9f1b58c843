"""The five chips through the kernel's GPIO character device, driven by a member of the group."""

import os
import pathlib
import select
import time

import evdev
import pytest

from guest import (CONFIG, FIVE_CHIPS, MEMBER, ctl, digits, eventually, journal, model, run,
                   service, spawn, status, tell)

pytestmark = pytest.mark.usefixtures("five_chips")


@pytest.mark.parametrize("chip", ["aip1637", "gn1637", "aip1640", "aip1623", "aip1721"])
def test_text(chip):
    ctl("-p", chip, "text", "12.34")
    assert digits(chip) == "06db4f66"
    assert model(chip)["on"] and model(chip)["broken"] == ""


@pytest.mark.parametrize("chip, key, name", [
    ("aip1637", "2 3", "play"), ("gn1637", "1 8", "a"), ("aip1623", "3 10", "a"),
    ("aip1721", "3 5", "a"),
])
def test_keys(chip, key, name):
    with spawn(MEMBER, "ledpanelctl", "-p", chip, "keys", "--count", "1") as client:
        def tap():
            for pressed in (1, 0):
                tell(chip, f"key {key} {pressed}")
                time.sleep(0.3)
            return client.poll() is not None
        eventually(tap)
        assert client.stdout.read() == f"{name} press\n"
    assert model(chip)["broken"] == ""


def test_pwm():
    ctl("-p", "aip1721", "pwm", "lamp", "42")
    assert model("aip1721")["pwm"] == "0000002a"


def test_a_module_with_capacitors_works_on_defaults():
    run("systemctl", "stop", "ledpaneld")
    tell("aip1637", "rise 120000")
    run("systemctl", "start", "ledpaneld")
    ctl("-p", "aip1637", "text", "5678")
    tell("aip1637", "key 2 3 1")
    eventually(lambda: status("aip1637")["pressed"] == ["play"])
    tell("aip1637", "key 2 3 0")
    assert digits("aip1637") == "6d7d077f" and model("aip1637")["broken"] == ""
    tell("aip1637", "rise 0")


def test_the_wire_threads_are_real_time_and_memory_is_locked():
    process = pathlib.Path("/proc") / service("MainPID")
    classes = [((task / "comm").read_text(), os.sched_getscheduler(int(task.name)))
               for task in (process / "task").iterdir()]
    assert sorted(classes) == [("ledpanel-wire\n", os.SCHED_FIFO)] * 4 + [
        ("ledpaneld\n", os.SCHED_OTHER)]
    assert int((process / "status").read_text().split("VmLck:")[1].split()[0]) > 0
    assert "refused" not in journal()


def events_of(device):
    while select.select([device], [], [], 60)[0]:
        yield from ((event.type, event.code, event.value) for event in device.read() if event.type)


def test_the_input_device_is_opt_in():
    assert "Cannot use /dev/uinput" in journal("-p", "warning")
    assert "sudo ledpanel-allow uinput" in ctl("status")
    run("ledpanel-allow", "uinput")

    devices = {device.name: device for device in map(evdev.InputDevice, evdev.list_devices())}
    codes = evdev.ecodes
    keys, knobs = devices["ledpanel aip1637"], devices["ledpanel aip1721"]
    with keys.grab_context(), knobs.grab_context():
        events = events_of(keys)
        for pressed in (1, 0):
            tell("aip1637", f"key 2 3 {pressed}")
            assert next(events) == (codes.EV_KEY, codes.KEY_PLAY, pressed)
        events = events_of(knobs)
        tell("aip1721", "switches 1")
        assert next(events) == (codes.EV_SW, codes.SW_HEADPHONE_INSERT, 1)
        tell("aip1721", "switches 5")
        assert next(events) == (codes.EV_REL, codes.REL_DIAL, 1)


def test_indicators_follow_links_and_block_devices():
    def lit():
        return bytes.fromhex(model("aip1637")["ram"])[4]

    run("ip", "link", "add", "panel0", "up", "type", "dummy")
    eventually(lambda: lit() == 0x01)
    run("modprobe", "loop")
    run("losetup", "/dev/loop70", "/etc/hosts")
    eventually(lambda: lit() == 0x03)
    run("ip", "link", "set", "panel0", "carrier", "off")
    eventually(lambda: lit() == 0x02)


def test_the_clock_follows_a_set_time_and_a_new_zone():
    ctl("-p", "aip1637", "clock", "%d%H")
    run("date", "-u", "-s", "2031-01-23 04:00")
    eventually(lambda: digits("aip1637") == "5b4f3f66")
    run("ln", "-sf", "/usr/share/zoneinfo/Asia/Tokyo", "/etc/localtime")
    eventually(lambda: digits("aip1637") == "5b4f064f")


def test_the_clock_follows_a_link_behind_the_zones_link():
    run("sh", "-ec", """mkdir /var/lib/zone; ln -s /usr/share/zoneinfo/UTC /var/lib/zone/current
        ln -sf ../var/lib/zone/current /etc/localtime""")
    eventually(lambda: digits("aip1637") == "5b4f3f66")
    run("ln", "-sf", "/usr/share/zoneinfo/Asia/Tokyo", "/var/lib/zone/current")
    eventually(lambda: digits("aip1637") == "5b4f064f")


def test_reload():
    ctl("-p", "aip1640", "text", "7777")
    CONFIG.write_text(FIVE_CHIPS + "nonsense\n")
    run("systemctl", "reload", "ledpaneld", status=1)
    CONFIG.write_text(FIVE_CHIPS + "idle = text 42\n")
    run("systemctl", "reload", "ledpaneld")
    assert (digits("aip1721"), digits("aip1640")) == ("665b0000", "07070707")


def test_what_the_panels_show_after_stop(five_chips):
    ctl("-p", "gn1637", "text", "99")
    run("systemctl", "stop", "ledpaneld")
    assert (digits("aip1637"), model("aip1637")["on"]) == ("00000000", False)
    assert (digits("gn1637"), digits("aip1640")) == ("6f6f0000", "3f065b4f")
    assert "ledpaneld" not in run("gpioinfo")
    assert [model(chip)["broken"] for chip in five_chips] == [""] * 5


def test_a_call_starts_the_service():
    ctl("-p", "aip1623", "text", "1")
    assert digits("aip1623") == "06000000"
