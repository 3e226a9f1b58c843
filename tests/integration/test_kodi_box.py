"""The Kodi add-on where it has its own service: the first start, and the configuration."""

import pytest

from support.files import files_of, write
from support.harness import LEDPANELCTL, eventually, needs_plain_library
from support.imports import vfd

pytestmark = needs_plain_library
BOARD = vfd(controller=0).encode()
ACCEPT = ("Send a test pattern", "yes"), ("show 12:34", "yes"), ("is ready", None)


@pytest.fixture
def box(system, fake_kodi):
    from ledpanel_kodi.box import Box

    (program := system.directory / "ledpanelctl").write_text(
        f'#!/bin/sh\n[ "$1" != setup ] || set -- "$@" --root {system.directory}\n'
        f'exec {LEDPANELCTL} "$@"\n')
    program.chmod(0o755)
    system.start("")
    return Box(program, system.directory)


@pytest.fixture
def kodi(system, fake_kodi, box):
    write(system, "storage/.config/vfd.conf", BOARD)
    fake_kodi.start(box, *ACCEPT)
    return fake_kodi


@pytest.mark.parametrize("paths, is_box", [
    ([], False), (["usr/sbin/service-addon-wrapper"], True),
    (["usr/sbin/service-addon-wrapper", "usr/share/dbus-1/system-services/org.ledpanel1.service"],
     False)])
def test_it_has_its_own_service_only_where_none_is_installed(system, fake_kodi, paths, is_box):
    from ledpanel_kodi.box import find_box

    for path in paths:
        write(system, path, b"")
    assert bool(find_box(system.directory)) == is_box


@pytest.mark.parametrize("machine, bits, name", [
    ("aarch64", 32, "arm"), ("armv7l", 32, "arm"), ("armv8l", 32, "arm"),
    ("aarch64", 64, "aarch64"), ("x86_64", 64, "x86_64"), ("x86_64", 32, "i386")])
def test_the_architecture_is_that_of_kodi(fake_kodi, monkeypatch, machine, bits, name):
    from ledpanel_kodi import start

    monkeypatch.setattr(start.platform, "machine", lambda: machine)
    monkeypatch.setattr(start, "sys", type("sys", (), {"maxsize": 2 ** (bits - 1) - 1}))
    assert start.userspace_architecture() == name


def test_a_cancelled_first_start_changes_nothing_and_is_not_repeated(system, fake_kodi, box,
                                                                     monkeypatch):
    write(system, "storage/.config/vfd.conf", BOARD)
    before = files_of(system)
    fake_kodi.start(box, ("Send a test pattern", "yes"), ("show 12:34", None))
    assert files_of(system) == before and system.ctl("list").stdout == ""
    monkeypatch.setattr("ledpanel_kodi.readiness.START_SECONDS", 0.5)
    fake_kodi.start(box)
    assert "Set up the panel" in fake_kodi.until(lambda: fake_kodi.notifications)[0]
    fake_kodi.press_button("assign-keys", ("No panel is running", None))


def test_the_user_can_try_one_file_after_another(system, fake_kodi, box):
    write(system, "[B]bad.conf", BOARD.replace(b"64", b"sixty"))
    write(system, "wrong.conf", vfd(chars="0,4,3,2,1").encode())
    write(system, "right.conf", BOARD)

    def choose(path):
        return [("No working panel", "Choose a board file"), ("your own box", None),
                ("Board files", path)]

    fake_kodi.start(
        box, *choose(""), *choose("smb://nas/vfd.conf"), ("Only local files", None),
        *choose(system.directory / "[B]bad.conf"), ("(B)bad.conf:1: ", None),
        *choose(system.directory / "wrong.conf"), ("fd6551", "yes"), ("show 12:34", "no"),
        ("Detect the wiring", "no"), *choose(system.directory / "right.conf"), *ACCEPT)
    assert system.panel("front")["Chip"] == "fd628"


def test_a_module_on_lines_that_the_user_types(system, fake_kodi, box):
    fake_kodi.start(box, ("No working panel", "module myself"), ("Which module", "tm1637-clock:"),
                    ("Which GPIO lines", None), ("Which GPIO lines", "GPIO23 GPIO24"), *ACCEPT)
    panel = system.panel("front")
    assert panel["Settings"].items() >= {"clk": "GPIO23", "idle": "clock %H:%M"}.items()
    assert "colon.2" in panel["Settings"] and not panel["OnTrial"]


def test_a_panel_without_digits_gets_only_icons(system, fake_kodi, box):
    box.install({"chip": "fd650", "clk": "GPIO1", "dio": "GPIO2", "indicator.play": "dig1/seg1"})
    fake_kodi.change(date=True, shutdown_text="OFF")
    fake_kodi.start(box)
    fake_kodi.play(title="A title")
    fake_kodi.announce("Application.OnVolumeChanged", {"volume": 1, "muted": False})
    fake_kodi.settle()
    assert system.panel("front")["Lit"] == ["play"] and fake_kodi.notifications == []


@pytest.mark.parametrize("changes, expected", [
    (dict(), {"idle": "clock %H:%M", "blink-colon": "yes", "brightness": "100%"}),
    (dict(twelve_hours=True, steady_colon=True), {"idle": "clock %-I:%M", "blink-colon": "no"}),
    (dict(night=True, brightness=70, night_brightness=10, night_start="23:30"),
     {"brightness-at": "07:00 70%, 23:30 10%"}),
    (dict(night=True, brightness=0, night_brightness=80), {"brightness-at": "07:00 0%, 22:00 0%"}),
    (dict(date=True, month_first=True, page_interval=15, page_duration=2),
     {"page.clock": "15s clock %H:%M", "page.date": "2s clock %m%d"}),
    (dict(temperature=True), {"page.temperature": "3s text {temp:2}°C"}),
    (dict(temperature=True, fahrenheit=True), {"page.temperature": "3s text {fahrenheit:3}°",
                                               "value.fahrenheit": "temp scale 1.8 offset 32"})])
def test_settings_become_the_daemons_configuration(system, kodi, changes, expected):
    kodi.change(**changes)
    kodi.settle()
    assert system.panel("front")["Settings"].items() >= expected.items()


def test_the_brightness_and_the_switch_apply_during_playback(system, kodi):
    panel = system.panel("front")
    kodi.play(at=60)
    for changes, state in [(dict(brightness=30), (True, 2)), (dict(display_on=False), (False,)),
                           (dict(display_on=True, brightness=100), (True, 7))]:
        kodi.change(**changes)
        kodi.settle()
        assert (panel["DisplayOn"], panel["Level"])[:len(state)] == state
        assert panel.layers() == ["kodi-time"] and "play" in panel["Lit"]


@pytest.mark.parametrize("text", ["OFF", "a #b", "{a}", "%s;'", " 1", "\\n"])
def test_the_shutdown_text_stays_text(system, kodi, text):
    kodi.change(shutdown_text=text)
    kodi.settle()
    assert system.panel("front")["Settings"]["on-stop"] == f"text {text}"


@pytest.mark.parametrize("changes, words", [
    (dict(shutdown_text='"'), "quotation marks"), (dict(shutdown_text="\nx=1"), "control char"),
    (dict(shutdown_text="too long"), "does not fit"),
    (dict(night=True, night_start="07:00"), "different times")])
def test_rejected_settings_are_undone_together(system, kodi, changes, words):
    files, settings = files_of(system), dict(kodi.settings)
    kodi.replies.append((words, None))
    kodi.change(date=True, boot_text="HI", **changes)
    kodi.settle()
    assert (files_of(system), kodi.settings) == (files, settings)
    assert (system.directory / "boot-text").read_text() == "boot"


@pytest.mark.parametrize("changes, words", [
    (dict(shutdown_text="Goodbye"), "does not fit"),
    (dict(night=True, night_start="07:00"), "different times")])
def test_a_bad_setting_from_before_the_setup_is_reported_once(system, fake_kodi, box, changes,
                                                              words):
    write(system, "storage/.config/vfd.conf", BOARD)
    fake_kodi.change(date=True, **changes)
    fake_kodi.start(box, *ACCEPT)
    fake_kodi.settle(30)
    [text] = fake_kodi.notifications
    assert words in text and system.panel("front")["Pages"] == ["clock", "date"]
    assert system.log().count("ledpaneld.conf:") == 1


def test_keys_that_are_pressed_during_an_error_dialog_are_dropped(system, kodi):
    kodi.change(keys={"k1/ks1": "select"})
    kodi.settle()
    panel = system.panel("front")
    presses = panel.listen("Key")
    kodi.replies.append(("not applied",
                         lambda: panel.SetKey("k1/ks1", True) or eventually(lambda: presses)))
    kodi.change(shutdown_text="Goodbye")
    kodi.settle(30)
    assert kodi.actions == []


def test_the_shutdown_text_is_not_restored_while_the_unit_stops(system, kodi):
    kodi.change(shutdown_text="OFF")
    kodi.settle()
    (system.directory / "is-stopping").touch()
    system.reload(without := system.config.read_text().replace("on-stop", "#"))
    kodi.settle(30)
    assert system.config.read_text() == without


def test_a_setting_that_is_changed_while_the_daemon_is_down_is_applied_later(system, kodi):
    system.stop()
    kodi.change(date=True)
    kodi.settle()
    panel = system.start()
    kodi.until(lambda: panel["Pages"] == ["clock", "date"])


@pytest.mark.parametrize("form", ["{}", "\ufeff{}\r\n\r\n"], ids=["plain", "windows"])
def test_a_line_that_the_user_adds_to_the_wiring_is_kept(system, kodi, form):
    wiring = system.directory / "ledpanel/modules/this-panel.conf"
    wiring.write_text(form.format(wiring.read_text() + "indicator.mine = grid6/seg1 on"))
    kodi.change(date=True)
    kodi.settle()
    assert "mine" in system.panel("front")["Lit"]


def test_the_boot_text_ends_when_kodi_starts(system, kodi, box):
    system.ctl("text", "boot", "--layer", "kodi-boot")
    kodi.start(box)
    assert system.panel("front").layers() == []


def test_keys_are_read_only_once_one_is_assigned(system, kodi):
    panel = system.panel("front")
    kodi.while_waiting = lambda: False
    kodi.press_button("assign-keys")
    assert panel["Keys"] == [] and panel["Settings"]["ack"] == "no"

    kodi.while_waiting = lambda: kodi.replies and not panel.SetKey("k1/ks2", True)
    kodi.press_button("assign-keys", ("What should k1/ks2 do?", "Stop"))
    assert "k1/ks2" in panel["Keys"] and not panel["OnTrial"]
    kodi.press_button("set-up", *ACCEPT)
    assert "k1/ks2" in panel["Keys"]
    write(system, "storage/.config/vfd.conf", vfd(20, controller=0).encode())
    kodi.press_button("set-up", *ACCEPT)
    assert panel["Keys"] == [] and kodi.settings["keys"] == "{}"


def test_a_chip_without_keys_says_so(system, fake_kodi, box):
    write(system, "storage/.config/vfd.conf", vfd().encode())
    fake_kodi.start(box, *ACCEPT)
    fake_kodi.press_button("assign-keys", ("no keys that can be read", None))
    assert not system.panel("front")["OnTrial"]
