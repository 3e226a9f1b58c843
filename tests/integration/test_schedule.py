"""How the schedule and a suspend affect the brightness and the on/off state."""

import os
import select
import time

import dbus.lowlevel
import pytest

from support.harness import eventually, section


def schedule(system, *entries):
    """Each entry is some minutes from now, in a zone whose next minute begins in a few seconds."""
    offset = (56 - int(time.time())) % 60
    system.environment["TZ"] = f"TST-00:00:{offset:02}"
    return "brightness-at = " + ", ".join(
        time.strftime("%H:%M", time.gmtime(time.time() + offset + 60 * minutes)) + f" {level}"
        for minutes, level in entries)


def test_a_clients_choice_holds_until_the_next_entry_and_its_off_for_good(system):
    entries = schedule(system, (-60, 2), (1, "100%"))
    dimmed = system.start(section("aip1637", entries)
                          + section("aip1637", entries, name="off", line=11))
    off = system.panel("off")
    assert dimmed["Level"] == 2
    dimmed["Brightness"], off["Enabled"] = 0, False
    eventually(lambda: dimmed["Level"] == 7 and off["Brightness"] == 7)
    assert not off["DisplayOn"]


def test_an_off_while_the_schedule_says_off_returns_to_the_schedule(system):
    panel = system.start(section("aip1637", schedule(system, (-120, 5), (-60, "off"), (1, 1))))
    assert not panel["DisplayOn"]
    panel.Toggle()
    assert (panel["DisplayOn"], panel["Level"]) == (True, 5)
    panel.Toggle()
    eventually(lambda: panel["DisplayOn"] and panel["Level"] == 1)


def test_a_clients_on_holds_until_the_next_entry(system):
    panel = system.start(section("aip1637", schedule(system, (-120, 5), (-60, "off"), (1, "off"))))
    panel["Enabled"] = True
    assert panel["DisplayOn"]
    eventually(lambda: not panel["DisplayOn"])


@pytest.mark.parametrize("hour, lit", [(0, []), (11, []), (12, ["pm"]), (23, ["pm"])])
def test_the_afternoon_begins_at_noon(system, hour, lit):
    behind = (int(time.time()) // 60 - 60 * hour - 30) % 1440
    system.environment["TZ"] = f"TST+{behind // 60:02}:{behind % 60:02}"
    panel = system.start(section("aip1637", "digits = 4", "indicator.pm = grid5/seg1 pm"))
    assert panel["ShownIndicators"] == lit


def test_a_restart_keeps_a_clients_choice_and_a_new_schedule_ends_it(system, state):
    entries = schedule(system, (-120, 5), (-60, "off"))
    panel = system.start(section("aip1637", entries))
    panel["Enabled"], panel["Brightness"] = True, 1
    system.stop()
    system.start()
    assert (panel["DisplayOn"], panel["Level"]) == (True, 1)
    system.reload(section("aip1637", entries.replace(" 5,", " 6,")))
    assert (panel["DisplayOn"], panel["Brightness"]) == (False, 6)


def test_a_suspend_waits_until_the_panels_are_blank(system):
    locks = []

    def inhibit(bus, call):
        if call.get_member() != "Inhibit":
            return dbus.lowlevel.HANDLER_RESULT_NOT_YET_HANDLED
        ours, theirs = os.pipe()
        reply = dbus.lowlevel.MethodReturnMessage(call)
        reply.append(dbus.types.UnixFd(theirs))
        bus.send_message(reply)
        bus.get_name_owner("org.freedesktop.DBus")
        os.close(theirs)
        locks.append(ours)

    def prepare_for_sleep(bus, is_asleep):
        signal = dbus.lowlevel.SignalMessage("/org/freedesktop/login1",
                                             "org.freedesktop.login1.Manager", "PrepareForSleep")
        signal.append(is_asleep)
        bus.send_message(signal)
        bus.flush()

    logind = system.connect()
    logind.request_name("org.freedesktop.login1")
    logind.add_message_filter(inhibit)
    panel = system.start(section("aip1637", "idle = text 1", "speed = 1kHz")
                         + section("aip1637", "on-stop = keep", name="kept", line=11))
    eventually(lambda: locks)
    eventually(lambda: panel["DisplayOn"])
    assert not select.select(locks, [], [], 0)[0]
    prepare_for_sleep(logind, True)
    assert os.read(locks[0], 1) == b""
    assert (panel["DisplayOn"], system.panel("kept")["DisplayOn"]) == (False, True)
    system.reload(system.config.read_text().replace("1kHz", "2kHz"))
    assert not panel["DisplayOn"]
    panel.Inject("power-cycle", 0)
    prepare_for_sleep(logind, False)
    eventually(lambda: panel.reads() == "1___" and len(locks) == 2)
    for lock in locks:
        os.close(lock)
