"""Grabbing the keys: who holds the grab, and when it ends."""

import signal
import subprocess
import sys

from support.actions import hold
from support.bus import try_section
from support.harness import NAME, SOURCE, eventually, fails, needs_plain_library, section

BOX = section("tm1637-clock", "key.ok = GPIO13", "value.n = client start 0", "action.ok = add n 1")


def start_grabbing(system, panel):
    client = system.spawn_ctl("keys", "--grab", stderr=subprocess.PIPE)
    eventually(lambda: f"ledpanelctl[{client.pid}]" in panel["GrabbedBy"])
    return client


def press_runs_action(panel):
    before = panel["Values"]["n"]
    hold(panel, "ok")
    return panel["Values"]["n"] != before


def test_one_client_holds_the_grab_until_it_ends(system):
    panel = system.start(BOX)
    client = start_grabbing(system, panel)
    assert not press_runs_action(panel) and client.stdout.readline() == "ok press\n"
    refusal = system.ctl("keys", "--grab", status=1).stderr
    assert f"already grabbed by ledpanelctl[{client.pid}]" in refusal
    with fails("Busy"):
        panel.call(NAME + ".Input", "Grab", "")
    panel.call(NAME + ".Input", "Ungrab", "")
    assert "Grabbed by: ledpanelctl" in system.ctl("status").stdout
    assert system.status()["grabbed_by"].startswith("ledpanelctl")
    client.kill()
    eventually(lambda: panel["GrabbedBy"] == "")
    assert press_runs_action(panel)


def test_a_grab_survives_a_reload_a_trial_and_restarts(system):
    panel = system.start(BOX)
    start_grabbing(system, panel)
    system.reload(BOX + "brightness = 1\n")
    assert not press_runs_action(panel)
    for text in (section("aip1640"), ""):
        try_section(system.bus, text)
    assert not press_runs_action(panel)
    for restart in (system.restart, system.restart_bus):
        restart()
        panel = system.panel("front")
        eventually(lambda: panel["GrabbedBy"])
        assert not press_runs_action(panel)


def test_a_grab_that_begins_or_ends_during_a_trial_stays_so(system):
    panel = system.start(BOX)
    for member, is_grabbed in [("Grab", True), ("Ungrab", False)]:
        try_section(system.bus, BOX)
        assert bool(panel["GrabbedBy"]) != is_grabbed
        panel.call(NAME + ".Input", member, "")
        try_section(system.bus, "")
        assert bool(panel["GrabbedBy"]) == is_grabbed


def test_a_grab_survives_the_trial_of_another_chip_whose_name_differs_in_case(system):
    panel = system.start(BOX)
    panel.call(NAME + ".Input", "Grab", "")
    for name in ("Front", "front", "FRONT"):
        try_section(system.bus, section("aip1640", name=name, line=20))
    try_section(system.bus, "")
    assert panel["GrabbedBy"] and not press_runs_action(panel)


def test_a_grab_follows_the_default_panel(system):
    panel = system.start(BOX)
    start_grabbing(system, panel)
    system.reload(section("aip1640", "key.a = GPIO9", name="side", line=5) + BOX)
    eventually(lambda: system.panel("side")["GrabbedBy"] and not panel["GrabbedBy"])


def test_a_client_is_told_if_another_gets_the_grab_after_a_restart(system):
    panel = system.start(BOX)
    client = start_grabbing(system, panel)
    client.send_signal(signal.SIGSTOP)
    system.restart()
    panel.call(NAME + ".Input", "Grab", "")
    client.send_signal(signal.SIGCONT)
    assert client.wait(30) == 1 and "the grab was lost" in client.stderr.read()


@needs_plain_library
def test_the_menu_changes_settings_but_not_the_volume(system):
    system.environment["LEDPANEL_BUS"] = "user"
    panel = system.start((SOURCE / "config/examples/amplifier.conf").read_text())
    menu = system.spawn(sys.executable, SOURCE / "docs/examples/menu.py")
    eventually(lambda: panel["Text"] == "br 3")
    panel.Turn("knob", 2, 30)
    eventually(lambda: panel["Text"] == "br 5" and panel["Level"] == 5)
    hold(panel, "input", lambda: panel["Text"] == "CD")
    panel.Turn("knob", -1, 30)
    eventually(lambda: panel["Text"] == "AUX")
    hold(panel, "input", lambda: panel["Text"] == "unmute")
    hold(panel, "input", lambda: menu.poll() == 0 and not panel["GrabbedBy"])
    assert panel["Values"] == {"volume": "30", "source": "AUX", "sound": "unmute"}
    assert "menu" not in panel.layers()
