"""The five appliances of config/examples, on the models."""

import ctypes
import re
import time

import pytest

from harness import LEDPANELCTL, SOURCE, eventually, run

EXAMPLES = SOURCE / "config/examples"
DEGREE = 0x63


def start(system, name, *replacements):
    """Files of the test's own stand in for those of sensors."""
    text = (EXAMPLES / f"{name}.conf").read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return system.start(text)


def with_temperature(system):
    (system.directory / "temp").write_text("47\n")
    return "page.temp", f"value.temp = file {system.directory}/temp\npage.temp"


def shows_the_time(panel, pattern="%H:%M"):
    return eventually(lambda: panel.reads() == time.strftime(pattern, time.gmtime()))


def clock_is_synced():
    timex = (ctypes.c_long * 64)()
    return ctypes.CDLL(None).adjtimex(timex) < 0 or timex[3] < 16000000


def test_the_bedside_clock(system):
    system.environment["TZ"] = f"TST{time.gmtime().tm_hour - 2}"
    system.environment["DBUS_SYSTEM_BUS_ADDRESS"] = system.address
    panel = start(system, "bedside-clock")
    assert panel["Level"] == 0
    eventually(lambda: re.fullmatch(r"0[23]:\d\d" if clock_is_synced() else "--:--", panel.reads()))


def test_the_thermometer(system):
    (system.directory / "28-0316a2").mkdir()
    (system.directory / "28-0316a2/temperature").write_text("21562\n")
    panel = start(system, "thermometer", ("/sys/bus/w1/devices", str(system.directory)))
    shows_the_time(panel)
    panel.NextPage()
    eventually(lambda: panel["ShownSegments"] == [0, 0x5B, 0x5B, DEGREE])


def test_the_server(system):
    panel = start(system, "server", with_temperature(system))
    runs = panel.listen("Run")
    panel.Clear("*")
    eventually(lambda: panel["ShownSegments"][3:] == [0, 0x66, 0x07, DEGREE, 0x39])
    for page, looks in [("load", r"\d\.\d\d$|\d\d$"), ("disk", r"\d$"), ("address", r"[-\d]")]:
        eventually(lambda: panel["Page"] == page
                   or not system.ctl("sim", "tap", "s2" if page == "address" else "s1"))
        eventually(lambda: re.search(looks, panel.reads()))
    panel.SetKey("s8", True)
    assert eventually(lambda: runs) == [("s8.3s",)]


def test_the_tv_box(system):
    (system.directory / "card0-HDMI-A-1").mkdir()
    (system.directory / "card0-HDMI-A-1/status").write_text("connected\n")
    panel = start(system, "tv-box", ("/sys/class/drm", str(system.directory)),
                  with_temperature(system))
    shows_the_time(panel)
    eventually(lambda: "grid1/seg6" in panel["ShownLeds"])
    panel.NextPage()
    shows_the_time(panel, "%d%m")
    eventually(lambda: panel["ShownSegments"] == [0, 0x66, 0x07, DEGREE])


def test_the_kitchen_timer(system):
    panel = start(system, "kitchen-timer")
    for key in ("s1", "s2", "s3"):
        system.ctl("sim", "tap", key)
    layer = system.status()["layers"][0]
    assert layer["paused"] and 630000 < layer["timer_ms"] <= 660000
    paused_at = panel.reads()
    assert re.fullmatch(r"1[01]\.\d\d____", paused_at)
    system.ctl("sim", "tap", "s4")
    eventually(lambda: panel.reads() != paused_at)
    system.ctl("sim", "tap", "s8")
    shows_the_time(panel, "%H.%M____")


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.conf")), ids=lambda path: path.stem)
def test_each_is_short_runs_under_try_and_is_in_the_cookbook(path):
    section = "[panel" + path.read_text().split("[panel")[1]
    assert len(section.splitlines()) <= 15
    assert section in (SOURCE / "docs/cookbook.md").read_text()
    assert "State: online" in run(LEDPANELCTL, "try", path, "ledpanelctl", "status").stdout
