"""The first boot of a TV box on which OpenVFD has the panel. test_reboot.py continues from here."""

import glob
import os
import pathlib
import re
import subprocess

import pytest

from box import (ADDON, DATA, DIGITS, ID, await_openvfd, ctl, install, masks, new_kodi,
                 openvfd_has_the_lines, shows_clock, start, traces)
from guest import eventually, model, run, service

TAKE_OVER = "Another driver controls the panel: openvfd"


@pytest.fixture(scope="module")
def kodi():
    kodi = new_kodi()
    yield kodi
    kodi.close()


def test_the_system_has_nothing_of_ours_and_cannot_be_written():
    await_openvfd()
    assert traces() == [] and glob.glob("/usr/lib/*/libgpiod*") == []
    assert "ledpanel" not in run("cat", "/etc/passwd", "/etc/group")
    assert os.statvfs("/usr").f_flag & os.statvfs("/etc").f_flag & os.ST_RDONLY


def test_the_service_starts_without_capabilities_and_leaves_openvfd_alone():
    install()
    process = pathlib.Path(f"/proc/{service('MainPID', ID)}")
    assert "lib.private/libgpiod.so.3" in (process / "maps").read_text()
    assert re.search(r"CapBnd:\t0+\n", (process / "status").read_text())
    said = ctl("doctor", status=1)
    assert "ledpaneld is running" in said and "sudo" not in said
    assert re.search(r"openvfd controls the panel\s+-> to take it over, choose 'Set up the", said)
    assert openvfd_has_the_lines() and model("tm1628")["edges"] == 0


def test_nothing_is_taken_over_without_consent(kodi):
    start(kodi, (TAKE_OVER, "no"))
    assert openvfd_has_the_lines() and model("tm1628")["edges"] == 0


def test_a_cancelled_or_killed_setup_gives_the_panel_back(kodi):
    kodi.press_button("set-up", (TAKE_OVER, "yes"),
                      ("test pattern", lambda: "no" if openvfd_has_the_lines() else "yes"),
                      ("show 12:34", None))
    await_openvfd()
    with subprocess.Popen([ADDON / "bin/ledpanelctl", "setup", "--json"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True, bufsize=1) as setup:
        setup.stdin.write("y\n")
        assert "unbind" in setup.stdout.readline() and "send" in setup.stdout.readline()
        assert not openvfd_has_the_lines()
        setup.kill()
    await_openvfd()
    assert not (DATA / "take-over").exists()


def test_busy_lines_are_explained(kodi):
    original = (board := pathlib.Path("/storage/.config/vfd.conf")).read_text()
    board.write_text(original.replace("0,6,0", "0,9,0"))
    [base] = [path / "base" for path in pathlib.Path("/sys/class/gpio").glob("gpiochip*")
              if (path / "label").read_text() == "test-expander\n"]
    pathlib.Path("/sys/class/gpio/export").write_text(str(int(base.read_text()) + 9))
    # The second description comes from the kernel's list of the lines that OpenVFD holds.
    kodi.press_button("set-up", (TAKE_OVER, "yes"),
                      ("Check again?\nGPIO line test-expander:9 is held by sysfs", "no"),
                      ("Send a test pattern", None))
    board.write_text(original)
    await_openvfd()


def test_the_panel_is_taken_over_and_shows_the_playback(kodi):
    kodi.press_button("set-up", (TAKE_OVER, "yes"), ("test-expander:6", "yes"),
                      ("show 12:34", lambda: "yes" if masks() == DIGITS[1:5] else "no"),
                      ("is ready", None))
    kodi.until(shows_clock)
    assert "front: it is online" in ctl("doctor")
    kodi.play(at=754, speed=0)
    kodi.until(lambda: masks() == DIGITS[1:5] and int(model("tm1628")["ram"][:2], 16) & 0x08)
    kodi.stop()
    kodi.until(shows_clock)
    assert model("tm1628")["broken"] == ""


def test_logind_tells_the_service_of_a_suspend():
    eventually(lambda: re.search(r"ledpaneld .* sleep .* delay", run("systemd-inhibit", "--list")))


def test_the_texts_are_set_for_the_reboot(kodi):
    kodi.change(boot_text="8888", shutdown_text="OFF")
    kodi.settle()
    assert "on-stop" in (DATA / "ledpaneld.conf").read_text() and kodi.notifications == []
