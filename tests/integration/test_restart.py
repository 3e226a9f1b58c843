"""Reload, and the state that outlives a restart."""

import shutil
import time

import pytest

from harness import LEDPANELD, SOURCE, eventually, run, section

OVEN = section("aip1721", "digits = 4", "indicator.fan = com0/seg9", "pwm.lamp = pwm3")


@pytest.fixture
def state(system):
    system.environment["RUNTIME_DIRECTORY"] = str(system.directory)
    return system.directory / "front.state"


def set_everything(panel):
    panel.ShowSegments([1, 2], layer="under", priority=-5)
    panel.ShowText("12.34")
    panel.SetIndicator("fan", "on")
    panel.SetPwm("lamp", 40)
    panel["Brightness"] = 2


def assert_everything_is_back(panel):
    assert (panel.reads(), panel["ShownIndicators"], panel["Level"]) == ("12.34", ["fan"], 2)
    assert bytes(panel["PwmRegisters"])[3] == 40
    assert [layer[:2] for layer in panel["Layers"]] == [("default", 0), ("under", -5)]
    panel.Clear("")
    assert panel["ShownSegments"] == [1, 2, 0, 0]


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_settings_outlive_a_restart_but_bound_layers_do_not(system, state, end):
    panel = system.start(OVEN)
    panel.ShowText("8888", layer="mine", priority=9, bound=True)
    set_everything(panel)
    eventually(lambda: state.exists() and "brightness 2" in state.read_text())
    getattr(system, end)()
    assert_everything_is_back(system.start())


def test_a_timer_that_ends_while_the_daemon_is_away_is_announced(system, state):
    panel = system.start(OVEN)
    client = system.spawn_ctl("timer", "1s", "--wait")
    eventually(lambda: panel["Layers"])
    system.stop()
    time.sleep(1)
    system.start()
    assert client.wait(30) == 0


def test_a_bound_command_ends_with_its_layer(system):
    panel = system.start(OVEN)
    system.ctl("text", "1", "--bound", "--for", "50ms")
    client = system.spawn_ctl("text", "8", "--bound")
    eventually(lambda: panel["Layers"])
    system.kill()
    assert client.wait(30) == 1


def test_a_state_file_of_version_1_opens_whole(system, state):
    shutil.copy(SOURCE / "tests/released/version-1.state", state)
    assert_everything_is_back(system.start(OVEN))


@pytest.mark.parametrize("damage", [
    lambda data: data[:len(data) // 2], lambda data: data.replace(b"ness 2", b"ness 3"),
    lambda data: b"", lambda data: bytes(range(256)),
], ids=["cut", "changed", "empty", "junk"])
def test_a_damaged_file_is_ignored_with_a_warning(system, state, damage):
    set_everything(system.start(OVEN))
    system.stop()
    state.write_bytes(damage(state.read_bytes()))
    panel = system.start()
    assert (panel.reads(), panel["Brightness"]) == ("____", 7)
    assert "it is damaged" in system.log()


def test_a_panel_with_a_new_configuration_starts_afresh(system, state):
    set_everything(system.start(OVEN))
    system.stop()
    assert system.start(OVEN.replace("digits = 4", "digits = 3")).reads() == "___"


def test_nothing_is_kept_without_a_runtime_directory(system):
    set_everything(system.start(OVEN))
    system.stop()
    assert system.start().reads() == "____"


def test_reload_touches_only_the_panels_that_changed(system):
    front = section("aip1637", "refresh = 24h")
    panel = system.start(front + section("aip1640", name="old", line=11))
    panel.ShowText("1234")
    calls = panel["GpioCalls"]
    system.config.write_text("# the same, retyped\n" + front.replace(" = ", "="))
    drop_ins = system.directory / "ledpaneld.conf.d"
    drop_ins.mkdir()
    (drop_ins / "new.conf").write_text(section("aip1623", "idle = text 77", name="new-1", line=21))
    system.ctl("reload")
    assert [line.split()[0] for line in system.ctl("list").stdout.splitlines()] == [
        "front", "new-1"]
    assert (panel.reads(), panel["GpioCalls"]) == ("1234", calls)
    assert system.panel("new-1").reads() == "77__"


def test_a_new_neighbour_on_the_clock_does_not_blank_a_panel(system):
    panel = system.start(section("aip1637", "brightness = 7"))
    panel.ShowText("1234")
    count = len(panel["Frames"])
    system.config.write_text(section("aip1637", "brightness = 7")
                             + "[panel b]\nchip = aip1637\nclk = GPIO1\ndio = GPIO9\n")
    system.ctl("reload")
    assert {bytes(frame).hex() for frame in panel["Frames"][count:]} == {
        "40", "c0065b4f660000", "8f"}


def test_reload_names_a_panel_that_is_offline(system):
    system.start(section("aip1637"))
    system.config.write_text("[panel a]\nchip = aip1637\nclk = GPIO1\ndio = gpiochip0:1\n")
    assert "panel 'a' is offline: clk and dio are the same line" in system.ctl("reload").stderr


def test_a_bad_reload_changes_nothing(system):
    panel = system.start(section("aip1637"))
    panel.ShowText("1234")
    system.config.write_text(section("aip1637", "digits = 6", "brightnes = 1", "scan = 5"))
    errors = system.ctl("reload", status=1).stderr
    assert f"{system.config}:6: unknown key 'brightnes'" in errors and ":7: scan" in errors
    assert panel.reads() == "1234"
    assert run(LEDPANELD, "--check", "-c", system.config, status=1).stderr.splitlines() == (
        errors.splitlines()[:2])


def test_a_reload_may_not_change_the_mode_of_an_aip1721(system):
    panel = system.start(OVEN)
    system.config.write_text(OVEN + "switch.door = sw3\n")
    assert "from 10 to 11" in system.ctl("reload", status=1).stderr
    assert (panel["Mode"], panel["Violations"]) == (0x10, {})


def test_with_no_panel_the_daemon_says_what_to_do(system):
    system.start((SOURCE / "config/ledpaneld.conf").read_text())
    assert "No panel is configured" in system.log()
    assert "ledpaneld.conf(5)" in system.ctl("text", "1", status=1).stderr


def test_the_examples_in_the_default_file_are_valid(system):
    lines = (SOURCE / "config/ledpaneld.conf").read_text().splitlines()
    system.config.write_text("\n".join(line[1:] for line in lines if line[1:2].strip()))
    assert "with 2 panels" in run(LEDPANELD, "--check", "-c", system.config).stdout
