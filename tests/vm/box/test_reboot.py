"""The second boot of the TV box: an update, an old kernel, faults, and the add-on's removal."""

import json
import os
import pathlib
import shutil
import signal
import subprocess

import pytest

from box import (ADDON, DATA, DIGITS, ID, OFF, await_openvfd, install, masks, new_kodi,
                 openvfd_has_the_lines, shows_clock, start, traces, wrapper)
from guest import eventually, model, run, service, tell

WIRING = DATA / "ledpanel/modules/this-panel.conf"


@pytest.fixture(scope="module")
def kodi():
    kodi = new_kodi()
    kodi.change(boot_text="8888", shutdown_text="OFF")
    yield kodi
    kodi.close()


def has_the_panel(kodi):
    kodi.until(shows_clock)
    return not pathlib.Path("/sys/module/openvfd").exists()


def test_the_shutdown_text_stayed_and_the_boot_text_lasts_until_kodi_starts(kodi):
    assert masks(json.loads(pathlib.Path("/storage/last-picture").read_text())) == OFF
    assert masks() == [DIGITS[8]] * 4
    start(kodi)
    assert has_the_panel(kodi)


def test_the_display_recovers_from_losing_its_power(kodi):
    """Some boxes cut the panel's power during a suspend."""
    for is_unplugged in (1, 0):
        tell("tm1628", f"unplug {is_unplugged}")
    assert has_the_panel(kodi)


def test_an_update_keeps_the_configuration(kodi):
    before = WIRING.read_text()
    kodi.close()
    install()
    start(kodi)
    assert has_the_panel(kodi) and WIRING.read_text() == before
    assert "on-stop" in (DATA / "ledpaneld.conf").read_text()


def test_a_daemon_that_crashes_returns_with_the_playback_time(kodi):
    kodi.play(at=754, speed=0)
    kodi.until(lambda: masks() == DIGITS[1:5])
    os.kill(int(pid := service("MainPID", ID)), signal.SIGKILL)
    eventually(lambda: service("MainPID", ID) != pid and service("ActiveState", ID) == "active")
    assert not openvfd_has_the_lines()
    kodi.until(lambda: masks() == DIGITS[1:5])
    kodi.stop()


def test_a_kernel_before_5_10_gets_libgpiod_1(kodi):
    pathlib.Path("/run/release").write_text("4.9.269\n")
    run("mount", "--bind", "/run/release", "/proc/sys/kernel/osrelease")
    wrapper("post-install")
    run("umount", "/proc/sys/kernel/osrelease")
    assert "libgpiod.so.2" in pathlib.Path(f"/proc/{service('MainPID', ID)}/maps").read_text()
    kodi.play(at=754, speed=0)
    kodi.until(lambda: masks() == DIGITS[1:5])
    kodi.stop()
    assert has_the_panel(kodi) and model("tm1628")["broken"] == ""


def test_disabling_gives_the_panel_back_without_the_shutdown_text(kodi):
    with subprocess.Popen(["service-addon-wrapper", "disable", ID, ADDON]) as disabling:
        kodi.until(lambda: disabling.poll() is not None)
    kodi.close()
    await_openvfd()
    assert traces() == [] and masks() is None
    wrapper("enable")
    start(kodi)
    assert has_the_panel(kodi)


def test_a_broken_configuration_can_be_replaced_without_a_shell(kodi):
    WIRING.write_text(WIRING.read_text() + "colour = red\n")
    run("systemctl", "restart", f"{ID}.service", status=1)
    await_openvfd()
    kodi.press_button("set-up", ("unknown setting 'colour'", "yes"), ("Another driver", "yes"),
                      ("test pattern", "yes"), ("show 12:34", "yes"), ("is ready", None))
    assert has_the_panel(kodi) and "colour" in WIRING.with_suffix(".old").read_text()


def test_removing_leaves_the_system_as_it_was(kodi):
    kodi.close()
    wrapper("pre-uninstall")
    shutil.rmtree(ADDON)
    await_openvfd()
    assert traces() == [] and run("systemctl", "--failed", "--no-legend") == ""
    assert "AccessDenied" in run("dbus-send", "--system", "--print-reply",
                                 "--dest=org.freedesktop.DBus", "/",
                                 "org.freedesktop.DBus.RequestName", "string:org.ledpanel1",
                                 "uint32:0", status=1)
