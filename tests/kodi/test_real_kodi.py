"""The x86_64 zip in Debian's Kodi, with a simulated FD628. Each test continues from the last."""

import itertools
import pathlib
import re
import time

import pytest

from support.harness import NAME, eventually, run
from support.real_kodi import ADDON, BOARD_FILE, DATA, HOME, WRAPPER, Kodi, write_video

POLICY = pathlib.Path("/usr/share/dbus-1/system.d/org.ledpanel1.conf")
VIDEO = HOME / "[B]%s {temp} $INFO[System.Time].y4m"


@pytest.fixture(scope="module")
def kodi():
    kodi = Kodi()
    write_video(VIDEO, 1200)
    try:
        kodi.start()
        yield kodi
    finally:
        kodi.close()


@pytest.fixture(autouse=True)
def has_no_python_error(kodi):
    yield
    assert not re.findall(r"(?s)EXCEPTION.{0,2000}|.{0,200}Window Translator", kodi.log())


def shows_clock(kodi, pattern="%H%M"):
    return eventually(lambda: kodi.digits() == time.strftime(pattern))


def player(kodi, method, **parameters):
    [active] = kodi.call("Player.GetActivePlayers")
    return kodi.call(f"Player.{method}", playerid=active["playerid"], **parameters)


def position(kodi):
    now = player(kodi, "GetProperties", properties=["time"])["time"]
    return now["minutes"] * 60 + now["seconds"] + now["milliseconds"] / 1000


def shown_seconds(kodi):
    match = re.fullmatch(r"([ \d]\d)(\d\d)", kodi.digits())
    return int(match[1]) * 60 + int(match[2]) if match and kodi.panel.layers() else -9


def shows_position(kodi, convert=lambda seconds: seconds):
    return eventually(lambda: abs(shown_seconds(kodi) - convert(position(kodi))) < 2)


def play(kodi):
    kodi.call("Player.Open", item={"file": str(VIDEO)})
    eventually(lambda: kodi.icons() == {"play"})


def stop(kodi):
    player(kodi, "Stop")
    eventually(lambda: kodi.icons() == set() and not kodi.is_true("Player.HasMedia"))


def test_a_zip_for_another_architecture_says_so(kodi):
    kodi.install("aarch64")
    assert "Install the zip file for x86_64" in kodi.answer("is for aarch64", "OK")


def test_the_first_start_reports_a_bad_file_and_tries_the_alternatives(kodi):
    (HOME / ".config/vfd.conf").write_text(BOARD_FILE.replace("21", "twenty"))
    (boards := HOME / "boards").mkdir()
    (boards / "[B]mirrored-vfd.conf").write_text(BOARD_FILE.replace("0,1,2,3,4'", "0,4,3,2,1'"))
    (boards / "straight-vfd.conf").write_text(BOARD_FILE)
    kodi.install()
    kodi.wrapper("post-install")
    kodi.answer("/storage/.config/vfd.conf:1: ", "OK")

    kodi.await_window("selectdialog")
    kodi.screenshot("no-panel")
    kodi.choose("Choose a directory")
    kodi.answer("your own box", "OK")
    kodi.await_window("filebrowser")
    kodi.choose("Home folder")
    kodi.choose("boards")
    eventually(lambda: kodi.label("Control.GetLabel(412)").endswith("/boards/"))
    kodi.choose("OK", "right")
    kodi.await_window("selectdialog")
    kodi.choose("(B)mirrored")
    assert "fd628, clk periphs-banks:21" in kodi.answer("Send a test pattern", "Yes")

    kodi.await_dialog("show 12:34")
    assert kodi.digits() == "4321"
    kodi.choose("No", "left")
    eventually(lambda: kodi.digits() == "1234")
    kodi.await_dialog("show 12:34")
    kodi.screenshot("test-pattern")
    assert kodi.panel["Ram"][0] == 0x10
    kodi.answer("show 12:34", "Yes")
    kodi.answer("The panel is ready", "OK")
    shows_clock(kodi)
    assert kodi.panel["Level"] == 7 and kodi.panel["Violations"] == {}


def test_playing_pausing_seeking_and_stopping(kodi):
    play(kodi)
    assert kodi.panel["Layers"][0][3] == VIDEO.stem
    shows_position(kodi)
    player(kodi, "Seek", value={"time": {"minutes": 12, "seconds": 34}})
    eventually(lambda: shown_seconds(kodi) > 755)
    shows_position(kodi)

    player(kodi, "PlayPause", play=False)
    eventually(lambda: kodi.icons() == {"pause"} and kodi.panel["Timers"][0][3])
    shows_position(kodi)
    player(kodi, "Seek", value={"time": {"minutes": 3, "seconds": 0}})
    eventually(lambda: 175 < shown_seconds(kodi) < 185)

    player(kodi, "SetSpeed", speed=8)
    eventually(lambda: shown_seconds(kodi) > 200 and kodi.icons() == {"play"})
    player(kodi, "SetSpeed", speed=1)
    eventually(lambda: not kodi.panel["Timers"][0][3])
    shows_position(kodi)
    stop(kodi)
    shows_clock(kodi)


def shows_volume(kodi):
    """The volume is visible only briefly, so it keeps changing until it has been seen."""
    volumes = itertools.cycle([42, 43])
    eventually(lambda: kodi.call("Application.SetVolume", volume=next(volumes))
               and kodi.digits()[1:] in (" 42", " 43"))


def test_the_volume(kodi):
    shows_volume(kodi)
    shows_clock(kodi)


def test_settings_apply_when_the_dialog_is_closed(kodi):
    kodi.open_settings("Playback")
    kodi.choose("Playback time")
    kodi.await_window("selectdialog")
    kodi.choose("Remaining")
    kodi.await_window("addonsettings")
    kodi.choose("Show the title")
    kodi.choose("Dim during playback")
    kodi.screenshot("settings")
    kodi.save_settings()
    kodi.open_settings("Clock")
    kodi.choose("Show the date")
    kodi.save_settings()
    eventually(lambda: kodi.panel["Pages"] == ["clock", "date"])
    kodi.panel.NextPage()
    shows_clock(kodi, "%d%m")

    play(kodi)
    shows_position(kodi, lambda seconds: 1200 - seconds)
    eventually(lambda: kodi.panel["Level"] == 0)
    stop(kodi)
    eventually(lambda: kodi.panel["Level"] == 7)


def test_a_setting_that_the_daemon_rejects_is_reported_and_undone(kodi):
    before = (DATA / "ledpaneld.conf").read_text()
    kodi.open_settings("Display")
    kodi.choose("Shutdown text")
    kodi.await_window("virtualkeyboard")
    kodi.call("Input.SendText", text="Good night", done=True)
    kodi.save_settings()
    assert "does not fit" in kodi.answer("settings were not applied", "OK")
    assert (DATA / "ledpaneld.conf").read_text() == before
    eventually(lambda: "Good night" not in (DATA / "settings.xml").read_text())


def tap(kodi, key):
    kodi.panel.SetKey(key, True)
    eventually(lambda: kodi.panel["Pressed"])
    kodi.panel.SetKey(key, False)


def test_a_front_key_controls_kodi(kodi):
    kodi.open_settings("Panel")
    kodi.choose("Assign the front keys")
    kodi.await_window("progressdialog")
    tap(kodi, "k1/ks3")
    kodi.await_window("selectdialog")
    kodi.choose("Mute")
    kodi.await_window("progressdialog")
    kodi.choose("Cancel", "left")
    eventually(lambda: "keys = all" in (DATA / "ledpaneld.conf").read_text()
               and kodi.panel["Keys"] and not kodi.panel["OnTrial"])
    assert not kodi.is_true("Player.Muted")
    # The add-on shows this only once it has left its dialogs.
    shows_volume(kodi)
    kodi.await_closing_dialogs()
    tap(kodi, "k1/ks3")
    eventually(lambda: kodi.is_true("Player.Muted"))


def test_after_a_crash_the_panel_returns_to_the_clock(kodi):
    play(kodi)
    eventually(lambda: kodi.panel["Level"] == 0 and kodi.panel["Timers"])
    kodi.kill()
    shows_clock(kodi)
    assert (kodi.icons(), kodi.panel["Level"]) == (set(), 7)
    kodi.start()
    play(kodi)
    stop(kodi)


def test_an_update_keeps_the_configuration_and_disabling_removes_the_policy(kodi):
    before = (DATA / "ledpaneld.conf").read_text()
    kodi.install()
    kodi.wrapper("post-install")
    play(kodi)
    kodi.set_enabled(False)
    assert not kodi.bus.name_has_owner(NAME) and not POLICY.exists()
    kodi.set_enabled(True)
    eventually(lambda: kodi.icons() == {"play"})
    shows_position(kodi, lambda seconds: 1200 - seconds)
    stop(kodi)
    assert (DATA / "ledpaneld.conf").read_text() == before


def test_another_board_has_icons_for_windows(kodi):
    (HOME / ".config/vfd.conf").write_text(BOARD_FILE.replace("type='0x00", "type='0x02"))
    kodi.display_type = 2
    kodi.open_settings("Panel")
    kodi.choose("Set up the panel")
    kodi.answer("Send a test pattern", "Yes")
    kodi.answer("show 12:34", "Yes")
    kodi.answer("The panel is ready", "OK")
    for window, lit in [("addonbrowser", {"apps"}), ("systemsettings", {"setup"}), ("home", set())]:
        kodi.activate(window)
        eventually(lambda: kodi.icons() & {"apps", "setup"} == lit)


def test_the_check_shows_what_doctor_prints(kodi):
    kodi.open_settings("Panel")
    kodi.choose("Check the panel")
    kodi.await_window("textviewer")
    assert "front: it is online" in eventually(lambda: kodi.label("Control.GetLabel(5)"))
    kodi.act("back")


def test_with_an_installed_service_it_is_only_a_client(kodi):
    kodi.kill()
    kodi.wrapper("disable")
    WRAPPER.unlink()
    (config := HOME / "mine.conf").write_text(
        "[panel front]\nchip = fd628\nclk = GPIO1\ndio = GPIO2\nstb = GPIO3\n"
        "digits = grid2..grid5\nindicator.play = grid1/seg3\nidle = text 8888\n")
    for path in DATA.glob("*"):
        run("rm", "-r", path)
    run(ADDON / "bin/ledpanel-service", "prepare")
    kodi.display_type = 0
    kodi.spawn(ADDON / "bin/ledpaneld", "--simulate", "--config", config)
    eventually(lambda: kodi.bus.name_has_owner(NAME))
    kodi.start()
    play(kodi)
    stop(kodi)
    eventually(lambda: kodi.digits() == "8888")
    assert {path.name for path in DATA.glob("*")} <= {"settings.xml"}
    assert kodi.label("Window(home).Property(ledpanel.box)") == ""
