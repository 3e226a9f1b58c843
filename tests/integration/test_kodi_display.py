"""What the Kodi add-on shows, and its keys, as a client. tests/kodi runs it in the real Kodi."""

import ast
import dataclasses
import math
import time
import xml.etree.ElementTree as ElementTree

import pytest

from support.files import write_tree
from support.harness import SOURCE, eventually, needs_plain_library, section

pytestmark = needs_plain_library
ADDON = SOURCE / "integrations/kodi"
ICONS = "play pause power hdmi cvbs usb sd setup apps alarm".split()
FRONT = section("fd628", "digits = 4", "colon.2 = grid5/seg1", "idle = text 8888", "brightness = 7",
                "key.a = k1/ks1", "key.b = k1/ks2 KEY_PLAY", "encoder.knob = GPIO8 GPIO9",
                "indicator.eth = grid5/seg2 on", "long-press = 50ms", "repeat = 20ms",
                "scroll = 1m",
                *(f"indicator.{name} = grid6/seg{i + 1}" for i, name in enumerate(ICONS)))


@pytest.fixture
def panel(system):
    return system.start(FRONT, "--no-uinput")


@pytest.fixture
def kodi(fake_kodi, panel, system):
    fake_kodi.change(title=False)
    fake_kodi.start(None)
    fake_kodi.service._icons._root = system.directory / "root"
    fake_kodi.settle()
    return fake_kodi


def timer(panel):
    """Its seconds, and whether it is paused."""
    [(_, _, milliseconds, is_paused)] = panel["Timers"]
    return milliseconds / 1000, bool(is_paused)


def test_every_string_can_be_translated_and_none_is_unused(fake_kodi):
    from ledpanel_kodi.settings import Settings

    used = {node.args[0].value for path in ADDON.glob("**/*.py")
            for node in ast.walk(ast.parse(path.read_text()))
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "translate"}
    for element in ElementTree.parse(ADDON / "resources/settings.xml").iter():
        numbers = [element.get("label"), element.get("help"),
                   element.tag in ("heading", "formatlabel") and element.text]
        used |= {fake_kodi.strings[int(number)] for number in numbers if number}
    assert sorted(used) == sorted(fake_kodi.strings.values())
    assert [field.name for field in dataclasses.fields(Settings)] == list(fake_kodi.settings)


@pytest.mark.parametrize("kind, total, shown", [
    ("elapsed", 3000, "12:34"), ("remaining", 3000, "37:26"), ("total", 3000, "50:00"),
    ("remaining", 0, "12:34"), ("total", 0, "12:34"), ("remaining", 700, "_0:00"),
    ("off", 3000, "8888")])
def test_the_kinds_of_playback_time(kodi, panel, kind, total, shown):
    kodi.change(playback_time=kind)
    kodi.play(at=754.5, total=total, speed=0)
    kodi.settle()
    assert panel.reads().replace("00:", "_0:") == shown and kodi.notifications == []
    kodi.stop()
    kodi.settle()
    assert panel.reads() == "8888"


def test_nothing_is_sent_while_idle_or_playing_until_the_position_drifts(kodi, panel, monkeypatch):
    from ledpanel._native import Handle

    calls, call = [], Handle.call
    monkeypatch.setattr(Handle, "call", lambda *words: calls.append(words[1]) or call(*words))

    def requests_during_polls():
        calls.clear()
        kodi.settle(20)
        return [name for name in calls if name not in ("next_event", "get_fd")]

    assert requests_during_polls() == []
    for kind in ("elapsed", "remaining", "total"):
        kodi.change(playback_time=kind)
        kodi.play(at=100)
        assert "show_timer" in requests_during_polls() and requests_during_polls() == []
    kodi.change(playback_time="elapsed")
    kodi.settle()
    kodi.move(None, at=20)
    assert requests_during_polls() == ["show_timer"] and timer(panel)[0] < 100
    kodi.move("OnPause", speed=0)
    assert requests_during_polls() and requests_during_polls() == [] and timer(panel)[1]


def test_another_event_does_not_set_the_timer_back(kodi, panel):
    kodi.play(at=100)
    kodi.settle()
    time.sleep(1.2)
    kodi.change(volume=False)
    kodi.service._poll_due = math.inf
    kodi.service.step(0)
    assert timer(panel)[0] > 101.1


def test_playback_is_not_shown_during_a_dialog(kodi, panel):
    kodi.change(dim=True)
    kodi.play(at=100)
    kodi.settle()
    seen = []
    kodi.press_button("check", ("front: it is online",
                                lambda: seen.extend([panel.reads(), panel["Level"]])))
    assert seen == ["8888", 7] and timer(panel)[0] >= 100


def test_fast_forward_follows_the_position(kodi, panel):
    kodi.play(at=10)
    kodi.move("OnSpeedChanged", speed=32)
    kodi.until(lambda: panel["Timers"] and timer(panel)[0] > 40)
    assert timer(panel)[1] and "play" in panel["Lit"]


def test_a_brief_time_follows_the_title_and_returns_after_a_seek(kodi, panel, monkeypatch):
    monkeypatch.setattr("ledpanel_kodi.display._BRIEF_SECONDS", 600)
    kodi.change(time_always=False, title=True)
    kodi.play(title="A rather long title" * 5)
    kodi.settle()
    title, brief = panel["Layers"]
    assert brief[0] == "kodi-time" and brief[6] > title[6] > 600000
    kodi.stop()
    kodi.change(title=False)
    monkeypatch.setattr("ledpanel_kodi.display._BRIEF_SECONDS", 2)
    kodi.play()
    kodi.until(lambda: panel.layers() == [])
    kodi.settle()
    kodi.until(lambda: panel.layers() == [])
    kodi.move(None, at=500)
    kodi.settle()
    assert panel.layers() == []
    monkeypatch.setattr("ledpanel_kodi.display._BRIEF_SECONDS", 600)
    kodi.move("OnSeek", at=900)
    kodi.settle()
    assert timer(panel)[0] >= 900


@pytest.mark.parametrize("item, shown", [
    (dict(title="%s {temp} $(id) [B]", label="file"), "%s {temp} $(id) [B]"),
    (dict(title="a\0b\n\x1b[2J\ud800 c"), "a b [2J c"),
    (dict(title="", label="A film.mkv", file="/a/A film.mkv"), "A film"),
    (dict(title="Dr. Strangelove", file="/a/b.mkv"), "Dr. Strangelove"),
    (dict(title="語" * 2000), "語" * 100), (dict(title="News", channel="BBC One"), "BBC One"),
    (dict(title=" "), None)],
    ids=["markup", "controls", "file", "dot", "long", "channel", "blank"])
def test_a_title_stays_text(kodi, panel, item, shown):
    kodi.change(title=True)
    kodi.play(**item)
    kodi.settle(1)
    texts = {layer[0]: layer[3] for layer in panel["Layers"]}
    assert texts.get("kodi-title") == shown and ("kodi-time" in texts) != ("channel" in item)
    kodi.stop()
    kodi.settle()
    assert panel.layers() == [] and kodi.notifications == []


def test_a_slideshow_is_not_playback(kodi, panel):
    kodi.play(type="picture")
    kodi.settle()
    assert panel.layers() == [] and "play" not in panel["Lit"]


def test_the_volume(kodi, panel, monkeypatch):
    monkeypatch.setattr("ledpanel_kodi.display._VOLUME_SECONDS", 600)
    for volume, is_muted, shown in [(7.4, False, "V  7"), (100, False, "V100"), (5, True, "MUTE")]:
        kodi.announce("Application.OnVolumeChanged", {"volume": volume, "muted": is_muted})
        kodi.settle(1)
        assert panel["Text"] == shown
    kodi.change(volume=False)
    kodi.announce("Application.OnVolumeChanged", {"volume": 1, "muted": False})
    kodi.settle()
    assert panel["Text"] == "MUTE"


def test_dimming_ends_with_a_pause_and_leaves_the_brightness_alone(kodi, panel):
    kodi.change(dim=True, dim_brightness=30)
    kodi.play()
    kodi.settle()
    assert (panel["Level"], panel["Brightness"]) == (2, 7)
    kodi.move("OnPause", speed=0)
    kodi.settle()
    assert panel["Level"] == 7 and "pause" in panel["Lit"] and "play" not in panel["Lit"]


@pytest.mark.parametrize("files, window, lit", [
    ({"sys/class/amhdmitx/amhdmitx0/hpd_state": "0", "sys/class/display/mode": "1080p60hz",
      "sys/class/drm/card0-HDMI-A-1/status": "disconnected",
      "proc/mounts": "/dev/mmcblk0p2 /storage ext4\nnone /dev/sda x\n/dev/sdb1 /sata ext4",
      "sys/block/mmcblk0/device/type": "MMC", "sys/block/mmcblk1/device/type": "SD"}, "home", []),
    ({"sys/class/amhdmitx/amhdmitx0/hpd_state": "1"}, "systemsettings", ["hdmi", "setup"]),
    ({"sys/class/drm/card0-HDMI-A-1/status": "connected"}, "addonbrowser", ["hdmi", "apps"]),
    ({"sys/class/display/mode": "576cvbs"}, "script", ["cvbs", "apps"]),
    ({"proc/mounts": "/dev/sda1 /media/a vfat\n/dev/mmcblk1p1 /media/b vfat",
      "sys/block/mmcblk1/device/type": "SD"}, "home", ["usb", "sd"])])
def test_icons_and_their_switches(kodi, panel, system, files, window, lit):
    root = write_tree(system.directory / "root", {**files, "sys/block/sdb/size": "1"})
    (root / "sys/block/sda").symlink_to("../devices/platform/usb1/1-1/block/sda")
    kodi.window = window
    kodi.settle()
    assert set(panel["ShownIndicators"]) == {"eth", "power", *lit}
    kodi.change(**{name: False for name in kodi.settings if name.startswith("icon_")})
    kodi.settle()
    assert panel["ShownIndicators"] == []
    kodi.change(icon_eth=True)
    kodi.settle()
    assert panel["ShownIndicators"] == ["eth"]


def test_any_icon_can_show_disk_activity(kodi, panel, system):
    counters = write_tree(system.directory / "root", {"proc/diskstats": ""}) / "proc/diskstats"
    kodi.change(activity_icon="alarm")
    for text, is_lit in [("8 0 sda 1\n7 0 loop0 1", False), ("8 0 sda 2\n7 0 loop0 1", True),
                         ("8 0 sda 2\n7 0 loop0 2", False), ("8 0 sda 3", True)]:
        counters.write_text(text)
        kodi.settle(1)
        assert ("alarm" in panel["Lit"]) == is_lit
    kodi.change(activity_icon="none")
    kodi.settle()
    assert "alarm" not in panel["Lit"]


@pytest.mark.parametrize("how", ["restart", "kill", "restart_bus"])
def test_everything_returns_after_a_restart(kodi, system, how):
    kodi.change(dim=True)
    kodi.play(at=600)
    kodi.settle()
    getattr(system, how)()
    if how == "kill":
        kodi.move("OnSeek", at=700)
        kodi.settle()
        system.start()
    panel = system.panel("front")
    kodi.until(lambda: panel["Timers"] and panel["Level"] == 0 and "play" in panel["Lit"])
    assert timer(panel)[0] >= 600 and kodi.notifications == []


def test_it_leaves_nothing_behind(kodi, panel):
    kodi.change(dim=True, title=True)
    kodi.play(title="A long title")
    kodi.settle()
    kodi.close()
    eventually(lambda: (panel.reads(), panel["Level"], panel["Lit"]) == ("8888", 7, ["eth"]))


def test_a_missing_or_offline_panel_is_reported_once(fake_kodi, system, monkeypatch):
    monkeypatch.setattr("ledpanel_kodi.readiness.START_SECONDS", 0)
    monkeypatch.setattr("ledpanel_kodi.service._RETRY_SECONDS", 0)
    fake_kodi.start(None)
    fake_kodi.play()
    fake_kodi.settle()
    [text] = fake_kodi.notifications
    assert text.startswith("No panel was found: ledpaneld is not running")
    assert fake_kodi.properties == {"ledpanel.box": ""}

    panel = system.start(section("tm1637-clock"))
    fake_kodi.until(lambda: panel["Timers"])
    panel.Inject("unplug", 0)
    for position in (100, 200, 300):
        fake_kodi.move("OnSeek", at=position)
        fake_kodi.settle()
    assert sum("does not respond" in text for text in fake_kodi.notifications) == 1
    assert timer(panel)[0] >= 300


def hold(kodi, panel, key, condition):
    panel.SetKey(key, True)
    kodi.until(condition)
    panel.SetKey(key, False)
    kodi.until(lambda: not panel["Pressed"])


def test_keys_and_knobs_are_assigned_and_then_control_kodi(kodi, panel):
    inputs = [lambda: panel.Turn("knob", -1, 30), lambda: panel.SetKey("a", True)]

    def operate():
        if len(inputs) == len(kodi.replies) > 0:
            inputs.pop()()
        return kodi.replies

    kodi.while_waiting = operate
    kodi.press_button("assign-keys", ("What should a do?", "Power menu"),
                      ("What should knob down do?", "Volume down"))
    panel.SetKey("a", False)
    kodi.until(lambda: not panel["Pressed"] and not panel["GrabbedBy"])
    kodi.settle(100)
    assert kodi.actions == []

    repeats = panel.listen("Key")
    hold(kodi, panel, "a", lambda: eventually(lambda: len(repeats) > 4))
    panel.Turn("knob", -3, 30)
    kodi.until(lambda: len(kodi.actions) >= 4)
    assert kodi.actions == ["ActivateWindow(shutdownmenu)"] + ["volumedown"] * 3
    kodi.change(keys={"a": "up"})
    hold(kodi, panel, "a", lambda: kodi.actions.count("up") > 2)


def test_keys_do_nothing_while_another_client_has_grabbed_them(kodi, panel, system):
    kodi.change(keys={"a": "stop"})
    presses = panel.listen("Key")
    system.spawn_ctl("keys", "--grab")
    eventually(lambda: panel["GrabbedBy"])
    panel.SetKey("a", True)
    eventually(lambda: presses)
    kodi.settle(10)
    assert kodi.actions == []
    kodi.press_button("assign-keys", ("already grabbed", None))
