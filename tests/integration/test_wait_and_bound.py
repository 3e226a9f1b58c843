"""Commands that wait for a layer: --wait and --bound."""

import subprocess
import time

import pytest

from support.harness import NAME, PROPERTIES, eventually, fails, section

CLOCK = section("tm1637-clock")


def stay(system, *words):
    client = system.spawn_ctl(*words, stderr=subprocess.PIPE)
    eventually(system.panel("front").layers)
    return client


def test_a_timer_that_ends_while_the_daemon_is_away_is_announced(system, state):
    system.start(CLOCK)
    client = stay(system, "timer", "1s", "--wait")
    system.stop()
    time.sleep(1)
    system.start()
    assert client.wait(30) == 0


@pytest.mark.parametrize("options", [[], ["--for", "1100ms"]], ids=["still-there", "gone"])
def test_a_timer_that_ends_while_the_bus_is_away_is_announced(system, options):
    system.start(CLOCK)
    client = stay(system, "timer", "1s", "--wait", *options)
    system.stop_bus()
    time.sleep(1.2)
    system.start_bus()
    assert client.wait(30) == 0


@pytest.mark.parametrize("restart", ["restart_bus", "restart"])
def test_a_wait_continues_after_a_restart_before_the_reply(system, state, restart):
    panel = system.start(section("aip1640", "digits = 16", "speed = 1kHz", "addressing = fixed",
                                 "idle = text " + "8" * 16))
    client = system.spawn_ctl("timer", "1s", "--wait")
    eventually(lambda: panel.call(PROPERTIES, "Get", "ss", NAME + ".Panel", "Layers"))
    getattr(system, restart)()
    assert client.wait(30) == 0


def test_a_timer_is_not_mistaken_for_a_later_one(system):
    system.start(CLOCK)
    client = stay(system, "timer", "1h", "--wait")
    system.ctl("timer", "10ms", "--wait")
    assert client.wait(30) == 1 and "replaced or removed" in client.stderr.read()


def test_a_timer_that_times_out_first_has_not_ended(system):
    system.start(CLOCK)
    system.ctl("timer", "1h", "--wait", "--for", "20ms", status=1)


@pytest.mark.parametrize("options", [["--wait"], ["--wait", "--bound"]])
def test_a_wait_goes_on_through_a_reload_that_brings_a_new_default(system, options):
    system.start(CLOCK)
    client = stay(system, "timer", "1s", *options)
    system.reload(section("aip1637", name="b", line=11) + CLOCK + "brightness = 1\n")
    assert client.wait(30) == 0
    assert system.panel("b").layers() == []


def test_a_bound_command_ends_with_its_layer(system):
    system.start(CLOCK)
    system.ctl("text", "1", "--bound", "--for", "50ms")
    client = stay(system, "text", "8", "--bound")
    system.kill()
    assert client.wait(30) == 1


def test_a_bound_command_that_is_replaced_leaves_the_new_layer_alone(system):
    panel = system.start(CLOCK)
    client = stay(system, "text", "1", "--bound")
    system.ctl("text", "2")
    assert client.wait(30) == 1 and "the layer 'default' was removed" in client.stderr.read()
    assert panel.reads() == "2___"


def test_a_bound_command_stays_for_the_return_of_an_offline_panel(system):
    panel = system.start(CLOCK)
    panel.Inject("unplug", 0)
    client = stay(system, "text", "1", "--bound")
    assert "kept for as long as its client runs" in client.stderr.readline()
    panel.Inject("plug", 0)
    eventually(lambda: panel.reads() == "1___")
    assert client.poll() is None


def test_the_state_of_a_layer_goes_by_its_id_and_survives_a_restart(system, state):
    panel = system.start(CLOCK)
    panel.ShowTimer(0, id="first")
    assert panel.GetLayerState("first") == (True, True)
    panel.ShowTimer(3_600_000, id="second")
    panel.ShowText("1", layer="nameless")
    system.stop()
    system.start()
    assert [panel.GetLayerState(name) for name in ("first", "second", "")] == [
        (False, True), (True, False), (False, False)]
    for number in range(64):
        panel.ShowTimer(0, id=f"n{number}")
    assert (panel.GetLayerState("first")[1], panel.GetLayerState("n0")[1]) == (False, True)
    with fails("InvalidArgument", "invalid id name"):
        panel.ShowText("1", id="a b")


@pytest.mark.parametrize("again", [lambda panel: panel.AddToTimer(60000),
                                   lambda panel: panel.AddToTimer(60000, id="egg"),
                                   lambda panel: panel.ShowTimer(60000, id="egg", layer="other")])
def test_a_timer_that_runs_again_has_not_ended(system, again):
    panel = system.start(section("aip1637"))
    for name in ("before", "egg", "after"):
        panel.ShowTimer(0, id=name, layer="default" if name == "egg" else name)
    assert panel.GetLayerState("egg") == (True, True)
    again(panel)
    assert panel.GetLayerState("egg") == (True, False)
    assert panel.GetLayerState("before") == panel.GetLayerState("after") == (True, True)


def test_the_command_line_takes_a_timer_as_long_as_the_daemon_does(system):
    system.start(section("aip1637"))
    system.ctl("timer", "10000h")
    assert "longer than 10000 hours" in system.ctl("timer", "10000h1s", status=2).stderr


def test_taking_time_off_a_timer_that_has_ended_leaves_it_ended_under_its_new_id(system):
    panel = system.start(section("aip1637"))
    panel.ShowTimer(0)
    panel.AddToTimer(-1000, id="late")
    assert panel.GetLayerState("late") == (True, True)


def test_a_page_can_be_waited_for_as_it_shows_once(system):
    panel = system.start(CLOCK + "page.a = manual text " + "1" * 999)
    client = stay(system, "page", "a", "--wait")
    panel.Clear("notice")
    assert client.wait(30) == 1 and "the layer 'notice' was replaced" in client.stderr.read()
