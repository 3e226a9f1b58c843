"""Buttons, knobs and buzzers on the kernel's GPIO lines, and persistent state, under the unit."""

import pathlib
import subprocess
import time

import pytest

from guest import (CLOCK, CONFIG, MEMBER, ctl, digits, doctor, eventually, journal, model,
                   restart_with, run, service, spawn, status, tell)

LABELS = ["test-irq", "test-plain"]
GROUND, SUPPLY, FLOATING = range(3)
BUTTON, TOUCH, DOOR, A, B, BUZZER, RELAY = range(7)
STORED = pathlib.Path("/var/lib/ledpanel/front.persistent")
VOLUME = """persist = yes
value.n = client start 30 range 0 99
page.n = 1h text {n}
"""


def config_for(chip):
    label = LABELS[chip]
    return CLOCK + VOLUME.replace("yes", "no") + f"""repeat = off
long-press = off
key.button = {label}:{BUTTON}
key.touch = {label}:{TOUCH} active-high
switch.door = {label}:{DOOR}
encoder.knob = {label}:{A} {label}:{B}
indicator.buzzer = {label}:{BUZZER}
indicator.relay = {label}:{RELAY} active-low
action.knob.up = add n 1
action.knob.down = add n -1
action.button = indicator buzzer toggle
action.touch = indicator relay toggle
"""


@pytest.fixture(scope="module", autouse=True)
def chips():
    for chip in (0, 1):
        tell("control", f"parts {chip} 1")
    run("udevadm", "settle")
    yield
    run("systemctl", "stop", "ledpaneld")
    for chip in (0, 1):
        tell("control", f"parts {chip} 0")


def wire(chip, line, level):
    """The contact bounces. This returns after a scan or an interrupt has seen it."""
    for bounce in (level, FLOATING if level != FLOATING else GROUND, level):
        tell("control", f"wire {chip} {line} {bounce}")
    reads = model("parts")[chip]["reads"][line]
    while chip == 1 and model("parts")[chip]["reads"][line] < reads + 2:
        time.sleep(0.002)


def turn(chip, detents):
    first, second = (A, B) if detents > 0 else (B, A)
    for _ in range(abs(detents)):
        for line, level in [(first, GROUND), (second, GROUND), (first, FLOATING),
                            (second, FLOATING)]:
            wire(chip, line, level)


def outputs(chip):
    """The levels of the buzzer and the relay."""
    state = model("parts")[chip]
    assert state["outputs"] == 1 << BUZZER | 1 << RELAY
    return state["values"] >> BUZZER & 1, state["values"] >> RELAY & 1


def wake_ups_of_the_parts():
    [task] = [task for task in pathlib.Path(f"/proc/{service('MainPID')}/task").iterdir()
              if (task / "comm").read_text() == "ledpanel-parts\n"]
    return (task / "status").read_text().split("\nvoluntary_ctxt_switches:")[1].split()[0]


@pytest.mark.parametrize("chip", [0, 1], ids=["interrupts", "scanned"])
def test_a_button_a_knob_and_a_buzzer(chip):
    restart_with(config_for(chip))
    before = status("front")
    assert (before["warnings"], before["pressed"], before["switches"]) == ({}, [], {"door": False})
    assert outputs(chip) == (0, 1)
    for line, level, name, expected in [(BUTTON, GROUND, "button", (1, 1)),
                                        (TOUCH, SUPPLY, "touch", (1, 0))]:
        wire(chip, line, level)
        eventually(lambda: outputs(chip) == expected)
        assert status("front")["pressed"] == [name]
        wire(chip, line, FLOATING)
        eventually(lambda: status("front")["pressed"] == [])
    wire(chip, DOOR, GROUND)
    eventually(lambda: status("front")["switches"] == {"door": True})
    for detents, shown in [(12, "665b0000"), (-5, "4f070000")]:
        turn(chip, detents)
        eventually(lambda: digits("aip1637") == shown)

    ctl("off")
    CONFIG.write_text(config_for(chip) + "brightness = 1\n")
    ctl("reload")
    assert outputs(chip) == (1, 0) and status("front")["values"] == {"n": "37"}
    wake_ups = wake_ups_of_the_parts()
    time.sleep(1)
    assert (wake_ups_of_the_parts() == wake_ups) == (chip == 0)
    run("systemctl", "stop", "ledpaneld")
    assert outputs(chip) == (0, 1) and "ledpaneld" not in run("gpioinfo")


def test_a_line_that_another_program_holds_is_a_warning_until_it_is_free():
    [device] = [line.split()[0] for line in run("gpiodetect").splitlines() if LABELS[0] in line]
    hold = ["--mode=signal", device] if "v1." in run("gpioset", "--version") else ["-c", device]
    run("systemctl", "stop", "ledpaneld")
    with subprocess.Popen(["gpioset", *hold, f"{BUTTON}=1"]) as holder:
        eventually(lambda: "gpioset" in run("gpioinfo"))
        restart_with(config_for(0))
        during, findings = status("front"), doctor()
        holder.terminate()
    assert during["state"] == "online" and "held by gpioset" in during["warnings"]["key.button"]
    assert any("test-irq:0 is held by gpioset" in text for _, _, text in findings)
    eventually(lambda: status("front")["warnings"] == {})
    with spawn(MEMBER, "ledpanelctl", "keys", "--grab", "--count", "1") as keys:
        eventually(lambda: status("front")["grabbed_by"])
        wire(0, BUTTON, GROUND)
        assert keys.stdout.read() == "button press\n" and outputs(0) == (0, 1)
    wire(0, BUTTON, FLOATING)


def test_the_gpio_chip_of_an_idle_buzzer_is_removed_and_returns():
    restart_with(CLOCK + f"indicator.buzzer = test-plain:{BUZZER} on\n")
    tell("control", "parts 1 0")
    eventually(lambda: "indicator.buzzer" in status("front")["warnings"])
    tell("control", "parts 1 1")
    eventually(lambda: model("parts")[1]["values"] == 1 << BUZZER)


def test_a_value_is_stored_and_reaches_its_command():
    restart_with(CLOCK + VOLUME + "action.n.changed = run echo $LEDPANEL_VALUE >/run/volume\n")
    run("systemctl", "start", "ledpanel-actions")
    eventually(lambda: run("cat", "/run/volume", status=None) == "30\n")
    ctl("set", "n", "42")
    run("sh", "-ec", "systemctl stop ledpaneld; rm /run/volume; systemctl start ledpaneld")
    eventually(lambda: run("cat", "/run/volume", status=None) == "42\n")
    assert digits("aip1637") == "665b0000" and STORED.stat().st_mode & 0o077 == 0
    run("systemctl", "stop", "ledpanel-actions")


def test_the_service_starts_and_works_on_a_read_only_disk():
    run("systemctl", "stop", "ledpaneld")
    run("mount", "--bind", "-o", "ro", "/var/lib", "/var/lib")
    try:
        restart_with(CLOCK + VOLUME)
        assert digits("aip1637") == "665b0000"
        ctl("set", "n", "7")
        eventually(lambda: "Read-only" in status("front")["warnings"].get("persist", ""))
        assert digits("aip1637") == "07000000"
        run("sh", "-ec", "systemctl stop ledpaneld; journalctl --sync")
    finally:
        run("umount", "--lazy", "/var/lib")
    assert journal().count("cannot be written") == 1 and "value=42 " in STORED.read_text()
