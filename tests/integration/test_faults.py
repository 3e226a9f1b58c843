"""Faults as clients see them, and panels that must not affect each other."""

import os
import signal
import subprocess
import time

import dbus
import pytest

from support.harness import LEDPANELD, NAME, eventually, fails, run, section


@pytest.mark.parametrize("fault, words", [
    ("unplug", "check the wiring, the power supply and the pull-ups"),
    ("stuck-high", "does not respond"),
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
def test_a_loss_of_power_recovers_at_the_refresh(system, chip):
    panel = system.start(section(chip, "refresh = 50ms", "brightness = 5"))
    panel.ShowText("1234")
    system.ctl("sim", "power-cycle")
    eventually(lambda: panel.reads() == "1234" and panel["Level"] == 5)


def test_a_resume_does_not_wait_for_the_refresh(system):
    panel = system.start(section("aip1640", "refresh = 24h"))
    panel.ShowText("1234")
    system.ctl("sim", "suspend")
    eventually(lambda: panel.reads() == "1234")


def test_a_shared_line_is_recognised_however_it_is_spelled(system):
    other = "[panel b]\nchip = aip1637\nclk = ledpanel-sim:1\ndio = GPIO5\n"
    panel = system.start(section("aip1637") + other + section("aip1623", name="c", line=11))
    assert len(system.threads("ledpanel-wire")) == 2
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


def test_the_daemon_survives_its_bus(system):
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
    assert "keys may lag" in panel["Warnings"]["real-time"]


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


def test_lost_lines_release_their_keys_and_are_looked_for_again(system):
    panel = system.start(section("aip1637", "key.a = k1/ks1", "idle = text 1"))
    events = panel.listen("Key")
    panel.SetKey("a", True)
    eventually(lambda: events)
    panel.Inject("vanish", 0)
    eventually(lambda: "was not found" in panel["Problem"] and events[-1][1] == "release")
    assert panel["Lines"] == {}


def test_the_loss_of_the_bus_is_logged_once_each_time(system):
    system.start(section("aip1637"))
    for n_times in (1, 2):
        system.stop_bus()
        eventually(lambda: system.log().count("No session bus") == n_times)
        time.sleep(0.2)
        system.start_bus()
        eventually(lambda: system.log().count("Connected to D-Bus") == n_times)
    assert system.log().count("No session bus") == 2


@pytest.mark.parametrize("chip, fault, amount", [
    ("aip1623", "noise", 1), ("aip1637", "flip-read", 7), ("aip1637", "rise", 200),
    ("aip1637", "slow-chip", 20)])
def test_a_lesser_fault_costs_some_frames_and_the_panel_recovers(system, chip, fault, amount):
    panel = system.start(section(chip, "keys = all", "refresh = 50ms", "idle = text 1"))
    panel.Inject(fault, amount)
    eventually(lambda: panel["Wire"]["failed"])
    eventually(lambda: panel["State"] == "online" and panel.reads() == "1___")


def test_a_fault_or_a_turn_that_cannot_be_is_refused(system):
    panel = system.start(section("aip1721", "encoder.knob = sw2 sw3")
                         + section("max7219-32x8", name="sign", line=5))
    sign = system.panel("sign")
    for name, message, call in [
        ("OutOfRange", "at most 1000", lambda: panel.Inject("noise", 1001)),
        ("NotSupported", "use flip-write", lambda: panel.Inject("garble", 0)),
        ("OutOfRange", "1 to 4", lambda: sign.Inject("power-cycle", 5)),
        ("OutOfRange", "rate from 1 to 10000", lambda: panel.Turn("knob", 1, 0)),
    ]:
        with fails(name, message):
            call()


def test_one_chip_of_a_chain_loses_its_state_or_is_garbled(system):
    panel = system.start(section("max7219-8digit", "chain = 2", "refresh = 24h",
                                 "idle = text 1111111122222222"))
    eventually(lambda: panel["State"] == "online")
    assert sorted(set(panel["Ram"])) == [0x30, 0x6D]
    panel.Inject("power-cycle", 2)
    assert panel.reads() == "11111111________"
    panel.Inject("garble", 1)
    assert panel.reads() != "11111111________"


def test_a_rule_that_is_broken_is_named(system):
    panel = system.start(section("aip1640", "digits = 1", "refresh = 24h"))
    bits = iter(range(1, 25))
    eventually(lambda: panel.Inject("flip-write", bit := next(bits)) or panel.ShowSegments([bit])
               or panel["Violations"])
    assert "Rules broken: " + next(iter(panel["Violations"])) in system.ctl("status").stdout


def test_the_service_manager_hears_of_no_panel_of_a_stop_and_of_a_refused_file(system, manager):
    system.start("")
    eventually(lambda: b"STATUS=No panel is configured" in manager.recv(999))
    system.stop()
    eventually(lambda: manager.recv(999) == b"STOPPING=1")
    system.config.write_text("typo\n")
    for options, status in [([], 78), (["--check"], 1), (["--trace", "a.vcd"], 2)]:
        run(LEDPANELD, "--user", "-c", system.config, *options, env=system.environment,
            status=status)
    del system.environment["NOTIFY_SOCKET"]
    run(LEDPANELD, "--user", "-c", system.config, env=system.environment, status=1)


def test_the_daemon_survives_the_reader_of_its_log(system):
    system.config.write_text(section("aip1637"))
    system.daemon = system.spawn(LEDPANELD, "--user", "--simulate", "-c", system.config,
                                 stderr=subprocess.STDOUT)
    system.await_name()
    system.daemon.stdout.close()
    system.reload(section("aip1637", "idle = text 1"))
    assert system.panel("front").reads() == "1___"


def test_no_thread_of_a_daemon_at_rest_spins(system):
    panel = system.start(section("aip1640", "refresh = 24h", "value.v = client", "condition.c = v",
                                 "action.c.on = run true", "page.a = 1s text {host}"))
    panel.SetValue("v", "1")
    panel.ShowText("1")
    eventually(lambda: all(set(system.threads().values()) == {"S"} for _ in range(20)))


def test_a_stall_holds_up_a_call_and_mend_ends_the_faults_that_are_still_to_come(system):
    panel = system.start(section("aip1640", "refresh = 24h"))
    panel.ShowText("1")
    panel.Inject("stall", 1)
    start = time.monotonic()
    panel.ShowText("2")
    assert time.monotonic() - start >= 0.05
    panel.Inject("flip-write", 9)
    panel.Inject("mend", 0)
    panel.ShowText("3456")
    assert panel.reads() == "3456"


def test_lines_that_cannot_be_had_are_looked_for_without_anybody_asking(system):
    panel = system.start(section("aip1637"))
    panel.Inject("busy", 0)
    assert "is held by" in panel["Problem"]
    panel.Inject("vanish", 0)
    eventually(lambda: "was not found" in panel["Problem"])


def test_a_scan_that_cannot_keep_its_rate_leaves_half_the_time_to_others(system):
    # A scan is two bytes with their ACKs, so 18 clocks or 4.5 ms, and one is always due.
    panel = system.start(section("aip1637", "keys = all", "speed = 4kHz", "scan = 2ms",
                                 "refresh = 24h"))
    eventually(lambda: panel["State"] == "online")
    start, n_before = time.monotonic(), panel["Wire"]["frames"]
    eventually(lambda: panel["Wire"]["frames"] > n_before + 32)
    n_pauses = panel["Wire"]["frames"] - n_before - 2
    assert time.monotonic() - start >= n_pauses * 2 * 0.0045
