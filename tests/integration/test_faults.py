"""Faults as clients see them, and panels that must not mind each other."""

import os
import signal
import socket

import dbus
import pytest

from harness import NAME, eventually, section


@pytest.mark.parametrize("fault, words", [
    ("unplug", "check the wiring, the supply and the pull-ups"), ("stuck-high", "does not answer"),
    ("stuck-low", "stuck low"), ("busy", "GPIO line GPIO2 is held by another-driver"),
    ("vanish", "GPIO line GPIO2 was not found"),
])
@pytest.mark.parametrize("chip", ["aip1637", "aip1623", "aip1721"])
def test_a_fault_is_explained_logged_once_and_heals(system, chip, fault, words):
    panel = system.start(section(chip, "keys = all") + section("aip1637", name="b", line=11))
    events = panel.listen("Key")
    system.ctl("sim", fault)
    eventually(lambda: words in panel["Problem"])
    assert panel["State"] == "offline" and words in system.ctl("status").stdout
    with pytest.raises(dbus.DBusException, match="Error.Offline.*" + words):
        panel.ShowText("1234")
    system.ctl("-p", "b", "text", "5678")
    assert system.panel("b").reads() == "5678"

    system.ctl("sim", "mend")
    eventually(lambda: panel["State"] == "online")
    assert (panel.reads(), panel["Problem"], events) == ("1234", "", [])
    assert system.log().count(words) == 1


@pytest.mark.parametrize("chip", ["aip1637", "aip1640", "aip1623", "aip1721", "tm1650"])
def test_a_loss_of_power_heals_at_the_refresh(system, chip):
    panel = system.start(section(chip, "refresh = 50ms", "brightness = 5"))
    panel.ShowText("1234")
    system.ctl("sim", "power-cycle")
    eventually(lambda: panel.reads() == "1234" and panel["Level"] == 5)


def test_a_resume_does_not_wait_for_the_refresh(system):
    panel = system.start(section("aip1640", "refresh = 24h"))
    panel.ShowText("1234")
    system.ctl("sim", "suspend")
    eventually(lambda: panel.reads() == "1234")


def wire_threads(system):
    tasks = f"/proc/{system.daemon.pid}/task"
    return [int(task) for task in os.listdir(tasks)
            if open(f"{tasks}/{task}/comm").read() == "ledpanel-wire\n"]


def test_a_shared_line_is_recognised_however_it_is_spelled(system):
    other = "[panel b]\nchip = aip1637\nclk = ledpanel-sim:1\ndio = GPIO5\n"
    panel = system.start(section("aip1637") + other + section("aip1623", name="c", line=11))
    assert len(wire_threads(system)) == 2
    panel.ShowText("1234")
    system.panel("b").ShowText("5678")
    assert (panel.reads(), system.panel("b").reads()) == ("1234", "5678")
    assert panel["Violations"] == system.panel("b")["Violations"] == {}


def test_a_clash_that_only_the_lines_reveal_is_a_problem(system):
    panel = system.start(section("aip1637")
                         + "[panel b]\nchip = aip1637\nclk = GPIO7\ndio = gpiochip0:2\n")
    assert "a two-wire chip can share only clk" in system.panel("b")["Problem"]
    assert panel["State"] == "online"


def test_a_missing_gpio_line_is_a_problem_and_no_crash(system):
    system.config.write_text("[panel front]\nchip = aip1637\nclk = no-such-a\ndio = no-such-b\n")
    system.launch()
    system.await_name()
    assert "GPIO line no-such-a was not found" in system.panel("front")["Problem"]
    assert "not simulated" in system.ctl("sim", "unplug", status=1).stderr


def test_the_daemon_outlives_its_bus(system):
    panel = system.start(section("aip1637"))
    panel.ShowText("1234")
    panel.ShowText("8888", layer="mine", bound=True)
    system.restart_bus()
    assert system.panel("front").reads() == "1234"


def test_refused_real_time_is_one_warning(system):
    limit = ["prlimit", "--rtprio=0"]
    if os.geteuid() == 0:
        limit += ["setpriv", "--bounding-set=-sys_nice"]
    panel = system.start(section("aip1637") + section("aip1637", name="b", line=11), wrapper=limit)
    panel.ShowText("1234")
    assert panel.reads() == "1234"
    assert system.log().count("Real-time priority was refused") == 1


@pytest.fixture
def manager(system):
    """The socket on which systemd would hear from the daemon."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(system.directory / "notify"))
        listener.settimeout(30)
        system.environment["NOTIFY_SOCKET"] = listener.getsockname()
        yield listener


def test_the_service_manager_hears_of_readiness_and_faults(system, manager):
    system.environment["WATCHDOG_USEC"] = "3000000"
    panel = system.start(section("aip1637", "keys = all"))
    eventually(lambda: manager.recv(999) == b"READY=1\nSTATUS=1 of 1 panels online")
    eventually(lambda: manager.recv(999) == b"WATCHDOG=1")
    panel.Inject("unplug", 0)
    eventually(lambda: b"0 of 1 panels online; front: the aip1637" in manager.recv(999))


def test_the_first_frame_does_not_wait_for_the_bus(system, manager):
    system.broker.send_signal(signal.SIGSTOP)
    system.config.write_text(section("aip1637"))
    system.launch("--simulate")
    first = manager.recv(999)
    system.broker.send_signal(signal.SIGCONT)
    assert first == b"STATUS=1 of 1 panels online"
    system.await_name()


def test_the_watchdog_notices_a_wire_thread(system):
    # At this speed one frame takes longer than the watchdog allows.
    system.environment["WATCHDOG_USEC"] = "30000"
    panel = system.start(section("aip1640", "digits = 16", "speed = 1kHz"))
    panel.ShowText("0123456789" * 9, scroll_ms=10)
    eventually(lambda: "The wire thread of panel front is stuck" in system.log())


def test_a_second_daemon_leaves_the_name_alone(system):
    system.start(section("aip1637"))
    first = system.daemon
    system.launch("--simulate")
    assert system.daemon.wait(30) == 1
    system.daemon = first
    assert f"Another ledpaneld already owns {NAME}" in system.log()


def test_a_panel_goes_on_when_its_neighbour_loses_its_gpio_chip(system):
    other = "[panel b]\nchip = aip1637\nclk = GPIO1\ndio = GPIO5\n"
    panel = system.start(section("aip1637", "keys = all") + other)
    for number in range(5):
        panel.Inject("vanish", 0)
        eventually(lambda: panel["State"] == "offline")
        system.panel("b").ShowText(str(number))
        assert system.panel("b").reads() == f"{number}___"
        panel.Inject("mend", 0)
        eventually(lambda: panel["State"] == "online")
