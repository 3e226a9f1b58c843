"""
A panel whose first frame takes long. The simulator would wait for its wire, so these tests run the
back end for a real bus, on a stand-in for spidev that writes to a pipe.
"""

import os
import signal
import time

import pytest

from support.harness import MANAGER, NAME, eventually, preloading

SIGN = "[panel front]\nmodule = max7219-8digit\nbus = spidev0.0\n"
ABSENT = "[panel absent]\nmodule = max7219-8digit\nbus = spidev99.99\n"
UNSENT = "its first frame has not been sent yet"
OVERDUE = "sending the first frame to the chip timed out; raise 'speed'"
LIMIT_S = 3


class HeldBus:
    """No message gets through while the pipe is full."""

    def __init__(self, path):
        self.path = path
        os.mkfifo(path)
        self.pipe = open(path, "r+b", 0, opener=lambda *_: os.open(path, os.O_RDWR | os.O_NONBLOCK))
        while self.pipe.write(bytes(4096)):
            pass

    def release(self):
        self.pipe.read()

    def remove(self):
        self.path.unlink(missing_ok=True)
        self.pipe.close()


@pytest.fixture
def wire(system):
    system.environment["BENCH_BUS"] = str(system.directory / "spidev")
    wire = HeldBus(system.directory / "spidev")
    yield wire
    wire.remove()


def start(system, config):
    system.config.write_text(config)
    system.launch(wrapper=preloading("null-spidev"))
    system.await_name()
    return system.panel("front")


class Calls:
    """Calls to the manager, and the names of those that have been answered."""

    def __init__(self, bus):
        self.bus, self.answers, self.began = bus, [], time.monotonic()

    def make(self, member="Reload", *arguments):
        self.bus.call_async(*MANAGER, member, "s" * len(arguments), arguments,
                            lambda: self.answers.append(member), self.answers.append)
        self.bus.flush()

    def catch_up(self):
        """The daemon takes calls in order, so an early answer comes before that to a ping."""
        pings = []
        self.bus.call_async(*MANAGER[:2], "org.freedesktop.DBus.Peer", "Ping", "", [],
                            lambda: pings.append(True), pings.append)
        eventually(lambda: pings)
        return self.answers

    def are_overdue(self):
        """A machine that has stalled for so long may have any answer by now."""
        return time.monotonic() - self.began >= LIMIT_S


def test_the_start_waits_for_a_first_frame_until_that_is_overdue(system, wire):
    began = time.monotonic()
    panel = start(system, ABSENT + SIGN)
    assert time.monotonic() - began >= LIMIT_S
    assert panel["State"] == "offline" and panel["Problem"].startswith(OVERDUE)
    assert system.log().count(OVERDUE) == 1 and "spidev99" in system.panel("absent")["Problem"]
    wire.release()
    eventually(lambda: panel["State"] == "online")


def test_reload_names_a_panel_whose_first_frame_is_overdue(system, wire):
    start(system, "")
    assert f"reloaded, but panel 'front' is offline: {OVERDUE}" in system.reload(SIGN).stderr


def test_reloads_give_a_first_frame_no_more_time(system, wire):
    panel, calls = start(system, ""), Calls(system.bus)
    system.config.write_text(SIGN)
    calls.make()
    eventually(lambda: calls.catch_up() or system.daemon.send_signal(signal.SIGHUP))
    assert calls.answers == ["Reload"] and panel["Problem"].startswith(OVERDUE)
    calls.make()
    assert calls.catch_up() == ["Reload"] * 2


def test_a_panel_that_comes_later_has_its_own_time_for_its_first_frame(system, wire):
    start(system, "")
    system.config.write_text(SIGN)
    (earlier := Calls(system.bus)).make()
    earlier.catch_up()
    system.config.write_text(SIGN + SIGN.replace("front", "b").replace("0.0", "0.1"))
    calls = Calls(system.bus)
    calls.make()
    eventually(lambda: calls.answers)
    assert calls.are_overdue() and system.panel("b")["Problem"].startswith(OVERDUE)


def test_an_old_panel_whose_lines_are_opened_again_for_a_neighbour_is_not_overdue(system):
    def on_one_clock(name):
        return f"[panel {name}]\nchip = aip1623\nclk = GPIO1\ndio = GPIO2\nstb = {name}\n"

    panel = system.start(on_one_clock("front") + "speed = 2kHz\n")
    eventually(lambda: panel["State"] == "online")
    time.sleep(LIMIT_S)
    before, calls = system.log(), Calls(system.bus)
    system.reload(system.config.read_text() + on_one_clock("b"))
    assert "front is offline" not in system.log().removeprefix(before) or calls.are_overdue()


@pytest.mark.parametrize("words", [["Reload"], ["TrySection", SIGN]], ids=lambda words: words[0])
def test_a_reload_is_answered_once_the_first_frames_are_out(system, wire, words):
    panel, calls = start(system, ABSENT), Calls(system.bus)
    if words == ["Reload"]:
        system.config.write_text(ABSENT + SIGN)
    calls.make(*words)
    assert (calls.catch_up(), panel["Problem"]) == ([], UNSENT) or calls.are_overdue()
    wire.release()
    eventually(lambda: panel["State"] == "online")
    assert calls.catch_up() == words[:1]


def test_a_reload_is_answered_once_a_first_frame_has_failed(system, wire):
    panel, calls = start(system, ""), Calls(system.bus)
    system.config.write_text(SIGN)
    calls.make()
    calls.catch_up()
    wire.remove()
    eventually(lambda: "its bus has failed or was removed" in system.log())
    assert calls.catch_up() == ["Reload"] and panel["State"] == "offline"


def test_a_reload_that_waits_survives_a_refused_one_and_a_client_that_leaves(system, wire):
    start(system, "")
    system.config.write_text(SIGN)
    calls, leaver = Calls(system.bus), Calls(system.connect())
    leaver.make()
    calls.make()
    eventually(lambda: system.log().count("Reloaded") == 2)
    name = leaver.bus.get_unique_name()
    leaver.bus.close()
    eventually(lambda: not system.bus.name_has_owner(name))
    system.reload("error", status=1)
    assert calls.catch_up() == [] or calls.are_overdue()
    wire.release()
    assert eventually(lambda: calls.answers) == ["Reload"]


def test_a_reload_that_waits_is_answered_at_a_stop(system, wire, manager):
    start(system, "")
    system.config.write_text(SIGN)
    calls = Calls(system.bus)
    calls.make()
    calls.catch_up()
    system.daemon.terminate()
    eventually(lambda: manager.recv(999) == b"STOPPING=1")
    wire.release()
    system.stop()
    assert eventually(lambda: calls.answers) == ["Reload"]


def test_a_reload_past_the_limit_of_waiting_calls_is_answered_at_once(system, wire):
    panel, calls = start(system, ""), Calls(system.bus)
    system.config.write_text(SIGN)
    calls.make()
    for _ in range(255):
        system.bus.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}", ["1", {}],
                              lambda: calls.answers.append("ShowText"), calls.answers.append)
    calls.make()
    assert calls.catch_up() == ["Reload"] or calls.are_overdue()
    wire.release()
    eventually(lambda: len(calls.answers) == 257)
    assert calls.answers.count("Reload") == 2
