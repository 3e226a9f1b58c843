"""The appliances of config/examples, on the models."""

import ctypes
import datetime
import re
import shutil
import time
import zoneinfo

import pytest

from support.actions import hold, lines_until, start_runner
from support.files import put
from support.harness import LEDPANELCTL, SOURCE, eventually, preloading, run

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


def zone_at_06_31():
    now = time.gmtime()
    minutes = (now.tm_hour - 6) * 60 + now.tm_min - 31
    return f"TST{'-' * (minutes < 0)}{abs(minutes) // 60}:{abs(minutes) % 60}"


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


def test_the_amplifier(system, persistent):
    (amixer := system.directory / "amixer").write_text('#!/bin/sh\necho "mixer $3=$4"\n')
    amixer.chmod(0o755)
    system.environment["PATH"] = f"{system.directory}:{system.environment['PATH']}"

    def await_mixer(*wanted):
        said = set()
        while not said >= set(wanted):
            said.add(lines_until(runner, "mixer ")[-1][6:-1])

    panel = start(system, "amplifier")
    runner = start_runner(system)
    await_mixer("Master=30%", "Master=unmute", "Input Source=CD")
    assert panel["Page"] == "source" and panel["ShownSegments"][0] == 0x39
    pages = panel.listen("PropertiesChanged")
    panel.Turn("knob", 12, 100)
    await_mixer("Master=42%")
    eventually(lambda: any(changed.get("Text") == "V 42" for _, changed, _ in pages))
    hold(panel, "input")
    hold(panel, "mute")
    await_mixer("Input Source=Tune", "Master=mute")
    eventually(lambda: panel["Page"] == "muted" and panel.reads() == "____")
    system.restart()
    await_mixer("Master=42%", "Master=mute", "Input Source=Tune")
    assert panel["Page"] == "muted"
    hold(panel, "mute")
    eventually(lambda: panel["Text"] == "Tune")


def beeps(panel):
    return all(eventually(lambda: panel["ShownIndicators"] == lit) for lit in (["buzzer"], []))


def is_silent(panel):
    return eventually(lambda: panel["Indicators"]["buzzer"] == "off"
                      and not panel["ShownIndicators"])


def test_the_kitchen_timer(system):
    panel = start(system, "kitchen-timer")
    shows_the_time(panel)
    panel.Turn("knob", 5, 100)
    eventually(lambda: panel["Text"][:3] == "04:" and panel["Timers"][0][2] > 240000)
    panel.Turn("knob", -2, 100)
    eventually(lambda: panel["Timers"][0][2] < 180000)
    assert is_silent(panel)
    panel.AddToTimer(200 - panel["Timers"][0][2])
    assert beeps(panel) and panel.reads() == "00:00"
    hold(panel, "knob")
    assert is_silent(panel) and shows_the_time(panel)


def test_the_alarm_clock(system, persistent):
    system.environment["TZ"] = zone_at_06_31()
    put(clock := system.directory / "clock", "unsynced")
    system.environment["DBUS_SYSTEM_BUS_ADDRESS"] = system.address
    wrapper = [*preloading("other-clock"), f"CLOCK_STATE={clock}"]
    text = (EXAMPLES / "alarm-clock.conf").read_text()
    panel = system.start(text, wrapper=wrapper)
    assert panel.reads() == "--:--" and not panel["Conditions"]["wake"]
    put(clock, "synced")
    assert beeps(panel) and panel.reads().startswith("06:3")
    hold(panel, "stop")
    system.reload(text + "brightness = 1\n")
    assert is_silent(panel) and panel["Conditions"]["wake"]

    # Another time zone stands in for the day, and the test's own for the next morning.
    system.reload(text + f"zone = {'Asia/Tokyo' if time.gmtime().tm_hour == 6 else 'UTC'}\n")
    assert not panel["Conditions"]["wake"]
    system.reload(text)
    assert beeps(panel)
    hold(panel, "stop", lambda: panel["Text"] == "OFF")
    assert is_silent(panel)
    system.stop()
    system.start(wrapper=wrapper)
    assert panel["Values"] == {"alarm": "OFF"} and not panel["Conditions"]["wake"]


def test_the_kitchen_timer_with_keys(system):
    panel = start(system, "kitchen-timer-tm1638")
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
    section = "[panel" + path.read_text().split("[panel", 1)[1]
    assert len(section.splitlines()) <= {"amplifier": 30, "alarm-clock": 20}.get(path.stem, 15)
    assert (section in (SOURCE / "docs/cookbook.md").read_text()) != (
        path.stem in ("fahrenheit", "nas", "two-zones", "work-timer")
        or path.stem.endswith("-tm1638"))
    assert "State: online" in run(LEDPANELCTL, "try", path, "ledpanelctl", "status").stdout


def test_the_fan(system):
    put(sensor := system.directory / "temp", 71)
    panel = start(system, "fan", ("systemctl", "echo"),
                  ("condition.", f"value.temp = file {sensor} every 100ms\ncondition."))
    runner = start_runner(system)
    assert lines_until(runner, "start fan")
    eventually(lambda: panel.reads() == "71??" and panel["ShownSegments"][2] == DEGREE)
    eventually(lambda: panel.reads() == "____")
    put(sensor, 66)
    eventually(lambda: panel.reads() == "66??")
    put(sensor, 64)
    assert "start" not in "".join(lines_until(runner, "stop fan"))
    shows_the_time(panel)


def test_the_alarm_clock_with_keys(system):
    # The test's own zone has a Wednesday, or a Saturday, at half past six.
    def start_on(weekday):
        now = time.gmtime()
        system.environment["TZ"] = zone_at_06_31()
        days = "mon tue wed thu fri sat sun".split()
        run_of_days = f"{days[(now.tm_wday - weekday) % 7]}-{days[(now.tm_wday - weekday + 4) % 7]}"
        return start(system, "alarm-clock-tm1638", ("unsynced-clock = dashes", ""),
                     ("mon-fri", run_of_days))
    panel = start_on(weekday=2)
    eventually(lambda: panel["Page"] == "wake" and panel["ShownSegments"][:2] == [0x3D, 0x79])
    hold(panel, "s1", lambda: panel["Page"] == "time")
    assert panel.reads().startswith("06.3")
    system.stop()
    assert start_on(weekday=5)["Page"] == "time"


def test_the_work_timer(system):
    panel = start(system, "work-timer", ("action.s1.long = clear", "action.s2 = clear"))
    for is_paused in (False, True, False):
        hold(panel, "s1")
        assert panel["Timers"][0][3] == is_paused and 0 < 1500000 - panel["Timers"][0][2] < 60000
    panel.AddToTimer(-1500000)
    eventually(lambda: panel["Text"] == "rESt" and panel["ShownSegments"][0] == 0x50)
    hold(panel, "s1")
    assert panel["Text"][:3] in ("25:", "24:")


def test_the_scoreboard(system, state):
    panel = start(system, "scoreboard")
    assert panel.reads() == "_0_____0"
    hold(panel, "s1", lambda: int(panel["Values"]["home"]) >= 3)
    hold(panel, "s8", lambda: panel["Values"]["away"] != "0")
    score = panel.reads()
    system.stop()
    assert system.start().reads() == score
    eventually(lambda: panel["Wire"]["frames"] > 20)
    hold(panel, "s2", lambda: panel.reads()[:2] == "_0")
    assert panel.reads()[2:] == score[2:]


def test_the_nas(system):
    put(counter := system.directory / "rx_bytes", 0)
    panel = start(system, "nas", ("/srv", str(system.directory)),
                  ("/sys/class/net/e[nt]*/statistics/rx_bytes", str(counter)))
    usage = shutil.disk_usage(system.directory)
    share = int(eventually(lambda: re.fullmatch(r"...._+(\d+)", panel.reads()))[1])
    assert abs(share - 100 * usage.used / (usage.used + usage.free)) <= 2
    panel.NextPage()
    eventually(lambda: panel.reads().endswith("___0.0"))


def test_the_thermometer_in_fahrenheit(system):
    put(sensor := system.directory / "temperature", 21562)
    panel = start(system, "fahrenheit", ("/sys/bus/w1/devices/28-*/temperature", str(sensor)))
    eventually(lambda: panel.reads() == "70:8?" and panel["ShownSegments"][3] == DEGREE)


def test_the_temperature_outside(system):
    panel = start(system, "outside", ("max-age 1h", "max-age 3s"), ("3s if", "1h if"))
    panel.NextPage()
    assert panel["Page"] == "time"
    system.ctl("set", "outside", "-", input="-7.5\n")
    panel.NextPage()
    assert panel.reads() == "_-8?"
    shows_the_time(panel)
    assert system.status()["values"] == {"outside": None}


def test_the_two_clocks(system):
    def time_in(zone):
        return datetime.datetime.now(zoneinfo.ZoneInfo(zone)).strftime("%H:%M")
    system.environment["TZ"] = "America/Lima"
    start(system, "two-zones")
    for name, zone in [("london", "Europe/London"), ("tokyo", "Asia/Tokyo")]:
        eventually(lambda: system.panel(name).reads() == time_in(zone))


def test_the_weather_sign(system):
    panel = start(system, "weather-sign")
    cookbook = (SOURCE / "docs/cookbook.md").read_text()
    run("sh", "-ec", re.search(r"<!-- weather -->\n```sh\n(.*?)```", cookbook, re.S)[1],
        env={**system.environment, "LEDPANEL_BUS": "user"})
    assert panel["Values"] == {"sky": "☂", "outside": "12"} and panel["HiddenPages"] == {
        "date": "the layer news covers it"}

    def rows(first, last, shift):
        return [column >> shift & 0xFF for column in panel["ShownSegments"][first - 1:last]]
    umbrella, ticker = rows(35, 43, 0), rows(1, 64, 8)
    eventually(lambda: rows(1, 64, 8) != ticker)
    assert rows(35, 43, 0) == umbrella == [0, 0x04, 0x26, 0x47, 0x3F, 0x07, 0x06, 0x04, 0]
    assert any(rows(1, 32, 0)) and rows(62, 64, 0) == [0x02, 0x05, 0x02]
    system.ctl("image", EXAMPLES / "rain.gif", "--region", "icon")
    cloud = rows(35, 43, 0)
    eventually(lambda: rows(35, 43, 0) not in (cloud, umbrella))
