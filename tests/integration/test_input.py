"""Keys, switches and encoders, from the model's contacts to clients."""

import json

import pytest

from support.harness import LEDPANELCTL, eventually, section

STILL = ("long-press = off", "repeat = off")


def tap(panel, key, events):
    for pressed in (True, False):
        count = len(events)
        panel.SetKey(key, pressed)
        eventually(lambda: len(events) > count)


@pytest.mark.parametrize("chip, rise, count", [
    ("aip1637", 0, 16), ("aip1637", 3, 16), ("aip1637", 12, 16), ("gn1637", 120, 16),
    ("aip1623", 3, 30), ("aip1721", 3, 24), ("tm1638-qyf", 0, 24), ("tm1650", 0, 28),
])
def test_every_key_gives_a_press_and_a_release(system, chip, rise, count):
    panel = system.start(section(chip, "keys = all", f"sim-rise = {rise}us", *STILL))
    events = panel.listen("Key")
    keys = panel["Keys"]
    assert len(keys) == count
    for key in keys:
        tap(panel, key, events)
    assert [event[:2] for event in events] == [
        (key, action) for key in keys for action in ("press", "release")]
    assert [event[2] for event in events] == sorted({event[2] for event in events})
    assert panel["Violations"] == {}


def test_the_keys_of_a_module_are_where_its_board_has_them(system):
    panel = system.start(section("tm1638-led-key", *STILL))
    events = panel.listen("Key")
    for scan in (1, 3, 5, 7, 2, 4, 6, 8):
        tap(panel, f"k3/ks{scan}", events)
    assert [event[0] for event in events[::2]] == [f"s{i}" for i in range(1, 9)]


def test_long_press_and_repeat_are_stamped_from_the_scan(system):
    panel = system.start(section("aip1637", "key.up = k1/ks1", "long-press = 50ms"))
    events = panel.listen("Key")
    system.ctl("sim", "press", "up")
    eventually(lambda: len(events) >= 3)
    assert [event[1] for event in events[:3]] == ["press", "long", "repeat"]
    assert events[1][2] - events[0][2] == 50_000
    assert panel["Pressed"] == ["up"]


def test_a_script_waits_for_one_key(system):
    system.start(section("aip1637", "key.power = k2/ks8 KEY_POWER"))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", "--count", "1")
    system.ctl("sim", "press", "power")
    assert client.communicate(timeout=30)[0] == "power press\n"
    assert client.returncode == 0


def test_switches_and_encoders_reach_the_command_line(system):
    panel = system.start(section("aip1721", "switch.door = sw0", "encoder.knob = sw2 sw3"))
    client = system.spawn_listener(LEDPANELCTL, "--user", "--json", "keys")
    # Where a switch stands in the first two scans is no event. The knob is read five times a scan.
    eventually(lambda: panel["Frames"].count([0x43]) > 15)
    system.ctl("sim", "switch", "door", "on")
    event = json.loads(client.stdout.readline())
    assert (event["type"], event["name"], event["action"]) == ("switch", "door", "on")
    assert panel["Switches"] == {"door": True}
    system.ctl("sim", "turn", "knob", "-1", "2")
    event = json.loads(client.stdout.readline())
    assert (event["type"], event["name"], event["detents"]) == ("encoder", "knob", -1)


def test_a_long_press_gets_its_release_when_the_daemon_dies(system):
    panel = system.start(section("aip1637", "key.a = k1/ks1", "long-press = 50ms", "repeat = off"))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys")
    panel.SetKey("a", True)
    assert [client.stdout.readline() for _ in range(2)] == ["a press\n", "a long\n"]
    system.kill()
    assert client.stdout.readline() == "a release\n"


def test_waiting_for_a_key_skips_the_end_of_the_one_before(system):
    panel = system.start(section("aip1637", "key.a = k1/ks1", *STILL))
    panel.SetKey("a", True)
    eventually(lambda: panel["Pressed"])
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", "--count", "1")
    panel.SetKey("a", False)
    eventually(lambda: not panel["Pressed"])
    panel.SetKey("a", True)
    assert client.stdout.read() == "a press\n"


@pytest.mark.parametrize("end", ["unplug", "vanish", "reload", "stop", "kill"])
def test_every_press_gets_its_release(system, end):
    panel = system.start(section("aip1637", "key.a = k1/ks1", *STILL))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys")
    panel.SetKey("a", True)
    assert client.stdout.readline() == "a press\n"
    if end == "reload":
        system.config.write_text("")
        system.ctl("reload")
    elif end in ("stop", "kill"):
        getattr(system, end)()
    else:
        panel.Inject(end, 0)
    assert client.stdout.readline() == "a release\n"


@pytest.mark.parametrize("change", ["bus", "daemon", "name"])
def test_events_go_on_after_a_change_of(system, change):
    system.start(section("aip1637", "key.a = k1/ks1", *STILL))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", "a", "press", "--count", "2")
    # An event proves that the client is past its calls, which a restart would rightly fail.
    system.ctl("sim", "tap", "a")
    assert client.stdout.readline() == "a press\n"
    if change == "bus":
        system.restart_bus()
    elif change == "daemon":
        system.kill()
        system.start()
    else:
        system.config.write_text(section("aip1637", "key.a = k1/ks1", name="renamed"))
        system.ctl("reload")
    eventually(lambda: system.ctl("sim", "tap", "a") and client.poll() is not None)
    assert (client.stdout.read(), client.returncode) == ("a press\n", 0)


def test_a_held_key_is_released_when_another_panel_becomes_the_default(system):
    front = section("aip1637", "key.a = k1/ks1", *STILL)
    panel = system.start(front)
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys")
    panel.SetKey("a", True)
    assert client.stdout.readline() == "a press\n"
    system.reload(section("aip1637", name="b", line=11) + front)
    assert client.stdout.readline() == "a release\n"
