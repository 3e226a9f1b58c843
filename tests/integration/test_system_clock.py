"""A system clock that is set, or that is not synchronised yet."""

import signal

import dbus.lowlevel
import pytest

from support.files import put
from support.harness import eventually, preloading, section

DOUBTING = section("aip1637", "idle = clock %Y", "unsynced-clock = dashes", "refresh = 24h")
TIMEDATED = "org.freedesktop.timedate1"


def start(system, state, config=DOUBTING):
    put(system.directory / "clock", state)
    system.environment["DBUS_SYSTEM_BUS_ADDRESS"] = system.address
    panel = system.start(config, wrapper=[
        *preloading("other-clock"), f"CLOCK_STATE={system.directory}/clock"])
    eventually(lambda: panel["State"] == "online")
    return panel


def test_the_dashes_go_when_the_kernel_says_that_the_time_is_right(system):
    panel = start(system, "unsynced")
    assert panel.reads() == "----" and "unsynced-clock" in panel["Warnings"]
    put(system.directory / "clock", "synced")
    eventually(lambda: panel.reads().isdigit())
    assert "unsynced-clock" not in panel["Warnings"]


def test_under_the_unit_timedated_is_asked_until_it_says_yes(system):
    answers = [True, False, None, None]

    def answer(bus, call):
        if call.get_member() != "Get":
            return dbus.lowlevel.HANDLER_RESULT_NOT_YET_HANDLED
        reply = dbus.lowlevel.ErrorMessage(call, "org.example.Busy", "")
        if (is_synced := answers.pop()) is not None:
            reply = dbus.lowlevel.MethodReturnMessage(call)
            reply.append(is_synced, signature="v")
        bus.send_message(reply)

    timedated = system.connect()
    timedated.request_name(TIMEDATED)
    timedated.add_message_filter(answer)
    panel = start(system, "refused")
    eventually(lambda: panel.reads().isdigit())
    assert answers == []
    assert system.log().count("did not report whether the time is synchronised") == 1


def test_without_timedated_clocks_show_as_usual(system):
    panel = start(system, "refused")
    eventually(lambda: panel.reads().isdigit())
    assert "systemd-timedated is not available" in system.log()


@pytest.mark.parametrize("config", [DOUBTING, DOUBTING.replace("unsynced-clock = dashes", "")],
                         ids=["doubting", "plain"])
def test_a_resume_looks_like_a_new_time_and_has_everything_sent_again(system, config):
    panel = start(system, "unsynced", config)
    for _ in range(2):
        seen = panel.reads()
        panel.Inject("power-cycle", 0)
        assert not panel["DisplayOn"]
        system.daemon.send_signal(signal.SIGUSR1)
        eventually(lambda: panel.reads() == seen)


def test_a_clock_that_is_set_is_still_asked_about_until_it_is_synchronised(system):
    panel = start(system, "unsynced")
    panel.Inject("power-cycle", 0)
    system.daemon.send_signal(signal.SIGUSR1)
    eventually(lambda: panel.reads() == "----")
    put(system.directory / "clock", "synced")
    eventually(lambda: panel.reads().isdigit())
