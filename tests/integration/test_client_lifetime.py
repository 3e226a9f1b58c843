"""A client's resources are released only when the bus reports that it has disconnected."""

import os
import sys
import time

import dbus.lowlevel
import pytest

from support.bus import stall_the_bus, try_section, use_small_quotas
from support.harness import MANAGER, NAME, PROPERTIES, eventually, fails, section

FILES = section("aip1637", "idle = text 1")
TRIAL = section("aip1640", "idle = text 2")


def start_trial(system):
    client = system.connect()
    try_section(client, TRIAL)
    assert system.panel("front").reads() == "2___"
    return client


def test_a_trial_ends_with_its_client_while_a_file_has_an_error(system):
    panel = system.start(FILES)
    client = start_trial(system)
    system.reload(FILES.replace("text 1", "text 3") + section("aip1637", name="new", line=5))
    system.config.write_text("typo\n")
    client.close()
    eventually(lambda: panel.reads() == "3___")
    assert system.panel("new")["State"] == "online"


def test_a_trial_ends_with_its_client_after_the_daemon_has_reconnected(system):
    use_small_quotas(system)
    panel = system.start(FILES + section("aip1637", name="big", line=5))
    client = start_trial(system)
    stall_the_bus(system, system.panel("big"))
    assert panel.reads() == "2___"
    client.close()
    eventually(lambda: panel.reads() == "1___")


def test_a_panel_that_is_renamed_during_a_trial_keeps_its_layers(system):
    system.start(FILES).ShowText("77")
    client = start_trial(system)
    system.config.write_text(FILES.replace("front", "main"))
    try_section(client, "")
    assert system.panel("main").reads() == "77__"


def test_a_trial_ends_with_the_bus(system):
    system.start(FILES)
    start_trial(system)
    system.restart_bus()
    assert system.panel("front").reads() == "1___"


def test_one_client_at_a_time_has_a_trial(system):
    system.start(FILES)
    client = start_trial(system)
    with fails("LimitExceeded", "another client"):
        try_section(system.bus, "")
    with fails("BadConfiguration", "the trial section:2"):
        try_section(client, "[panel front]\nchip = none\n")
    assert system.panel("front").reads() == "2___"
    try_section(client, "")
    try_section(system.bus, TRIAL)
    client.close()
    assert system.panel("front").reads() == "2___"


def test_only_the_bus_is_believed_about_a_departure(system):
    panel = system.start(FILES)
    client = start_trial(system)
    system.panel("front", client).ShowText("4", bound=True)
    forged = dbus.lowlevel.SignalMessage("/org/freedesktop/DBus", "org.freedesktop.DBus",
                                         "NameOwnerChanged")
    forged.set_destination(NAME)
    forged.append(client.get_unique_name(), client.get_unique_name(), "")
    system.bus.send_message(forged)
    assert (panel.reads(), panel.reads(), panel["Chip"]) == ("4___", "4___", "aip1640")


@pytest.mark.parametrize("member, arguments", [("Panel.ShowText", "'5', {'bound': True}"),
                                               ("Manager.TrySection", repr(TRIAL))])
def test_a_client_may_be_gone_before_its_call_is_read(system, member, arguments):
    panel = system.start(FILES)
    interface, method = member.split(".")
    path = panel.path if interface == "Panel" else "/org/ledpanel1"
    with system.paused():
        assert system.spawn(sys.executable, "-c", f"""if True:
            import dbus, dbus.lowlevel
            bus = dbus.SessionBus()
            call = dbus.lowlevel.MethodCallMessage("{NAME}", "{path}", "{NAME}.{interface}",
                                                   "{method}")
            call.append({arguments}, signature="{'sa{sv}' if interface == 'Panel' else 's'}")
            bus.send_message(call)
            bus.get_name_owner("{NAME}")""").wait(30) == 0
    eventually(lambda: panel.reads() == "1___")


def test_the_calls_of_others_go_on_through_a_departure_and_a_neighbours_reload(system):
    slow = section("aip1640", "digits = 16", "speed = 1kHz", "addressing = fixed")
    panel = system.start(slow + section("aip1637", name="b", line=5))
    leaver, answers = system.connect(), []
    system.config.write_text(slow)
    with system.paused():
        for bus, text in [(system.bus, "8" * 16), (leaver, "1" * 16), (system.bus, "2" * 16)]:
            bus.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}", [text, {}],
                           (lambda: answers.append("done")) if bus is system.bus else lambda: None,
                           answers.append if bus is system.bus else lambda _: None)
            bus.get_name_owner(NAME)
        leaver.close()
        system.bus.call_async(*MANAGER, "Reload", "", [], None, None)
        system.bus.get_name_owner(NAME)
    eventually(lambda: len(answers) == 2)
    assert answers == ["done", "done"] and panel.reads() == "2" * 16


def test_nothing_of_a_trial_passes_to_the_next_or_to_the_files_panel(system, state):
    panel = system.start(FILES)
    panel.ShowText("2")
    client = start_trial(system)
    panel.ShowText("7")
    try_section(client, TRIAL + "brightness = 1\n")
    assert panel.reads() == "2___"
    panel.ShowText("7")
    system.reload("")
    try_section(client, "")
    assert not state.exists()
    system.reload(FILES)
    assert panel.reads() == "1___"


def test_the_daemon_stops_during_a_trial_and_has_the_displaced_panels_layers_after(system, state):
    panel = system.start(FILES)
    panel.ShowText("66")
    panel.ShowText("77")  # So soon after the first, its saving is put off.
    start_trial(system)
    system.stop()
    assert system.start().reads() == "77__"


def test_a_trial_is_of_one_panel_and_a_module_uses_no_other(system):
    (module := system.directory / "ledpanel/modules/my-board.conf").parent.mkdir(parents=True)
    module.write_text("chip = aip1637\nmodule = tm1637-clock\n")
    system.start(FILES)
    for text, message in [("# none\n", "it must describe exactly one panel"),
                          (section("my-board"), "cannot use another module")]:
        with fails("BadConfiguration", message):
            try_section(system.bus, text)


def test_a_client_of_a_new_bus_does_not_inherit_the_layers_of_its_namesake(system):
    system.start(FILES)
    system.panel("front", old := system.connect()).ShowText("4", bound=True)
    name = old.get_unique_name()
    with system.paused():
        system.stop_bus()
        system.start_bus()
        eventually(lambda: system.connect().get_unique_name() == name)
    system.await_name()
    assert system.panel("front").reads() == "1___"


@pytest.mark.parametrize("log_was_set", [False, True])
def test_a_daemon_that_is_busy_for_seconds_stays_on_the_bus(system, log_was_set):
    panel = system.start(FILES)
    if log_was_set:  # which puts a time limit on the daemon's calls for a moment
        system.bus.call_blocking(NAME, "/org/freedesktop/LogControl1", PROPERTIES, "Set", "ssv",
                                 ["org.freedesktop.LogControl1", "LogTarget", "console"])
    (drop_ins := system.directory / "ledpaneld.conf.d").mkdir()
    os.mkfifo(slow_file := drop_ins / "slow.conf")
    # The daemon asks the bus about its new client, and the answers wait behind the reload.
    with system.paused():
        system.bus.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}",
                              ["4", {"bound": True}], None, None)
        system.bus.call_async(*MANAGER, "Reload", "", [], None, None)
        system.bus.get_name_owner(NAME)
    with open(slow_file, "w"):
        time.sleep(2.2)
    eventually(lambda: panel.reads() == "4___")
    assert "No session bus" not in system.log()
