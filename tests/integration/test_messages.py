"""What the programs say to a mistake, and what they print for people."""

import json

import pytest

from harness import (LEDPANEL_ACTIONS, LEDPANELCTL, LEDPANELD, eventually, run, section)
from test_watch import OVEN


def test_each_wrong_command_is_named_and_changes_nothing(system):
    panel = system.start(OVEN)
    for words, status, message in [
        ("text 1 --blink=yes", 2, "--blink takes no value"),
        ("text 1 --layer", 2, "--layer needs a value"),
        ("text 1 --priority high", 2, "takes a whole number from"),
        ("text 1 --priority 2147483648", 2, "takes a whole number from"),
        ("text 1 --priority 1x", 2, "takes a whole number from"),
        ("pwm lamp half", 2, "'half' is not a value from 0 to 63"),
        ("clear a --layer b", 2, "name the layer once"),
        ("timer add", 2, "usage: ledpanelctl timer"),
        ("timer 1m 2m", 2, "usage: ledpanelctl timer"),
        ("timer --wait", 2, "no end to wait for"),
        ("timer 1m --up --wait", 2, "no end to wait for"),
        ("sim switch door ajar", 2, "'ajar'"),
        ("sim switch door", 2, "usage: ledpanelctl sim switch NAME on|off"),
        ("sim tap ok ok", 2, "usage: ledpanelctl sim tap KEY"),
        ("sim switch lid on", 1, "no switch 'lid'"),
        ("sim turn dial 1", 1, "no encoder 'dial'"),
        ("sim turn knob 1 0", 2, "the rate takes a whole number"),
        ("sim noise 1 2", 2, "usage: ledpanelctl sim FAULT"),
        ("sim noise 1001", 2, "the amount takes a whole number"),
        ("import /dev/null -p a.b", 2, "'a.b'"),
        ("import /nonesuch", 1, "cannot read the file"),
        (f"setup --config {system.config} -p a.b", 2, "'a.b'"),
        (f"setup --config {system.config} --root /nonesuch", 1, "/nonesuch: No such file"),
        (f"setup --config {system.config} /dev/null", 1, "/dev/null"),
        ("setup --config /nonesuch/a.conf", 1, "run it with sudo"),
    ]:
        assert message in system.ctl(*words.split(), status=status, input="").stderr, words
    assert panel["Layers"] == [] and panel["Text"] == "8"


@pytest.mark.parametrize("program", [LEDPANELD, LEDPANEL_ACTIONS, LEDPANELCTL])
def test_each_program_has_help_and_refuses_what_it_does_not_know(program):
    assert "Usage: " + program.name in run(program, "--help").stdout
    assert "nonesuch" in run(program, "--nonesuch", status=2).stderr
    assert "nonesuch" in run(program, "nonesuch", status=2).stderr


def test_the_versions_are_the_projects(system):
    system.start("")
    version = system.bus.call_blocking("org.ledpanel1", "/org/ledpanel1",
                                       "org.freedesktop.DBus.Properties", "Get", "ss",
                                       ["org.ledpanel1.Manager", "Version"])
    for program in (LEDPANELD, LEDPANELCTL):
        assert run(program, "--version").stdout == f"{program.name} {version}\n"
    assert "no panel is configured" in system.ctl("list").stderr


def test_output_that_cannot_be_written_is_a_failure():
    assert "cannot write the output" in run("sh", "-c", f"{LEDPANELCTL} --help >/dev/full",
                                            status=1).stderr


def test_status_lists_the_inputs_and_outputs_with_their_states(system):
    system.start(OVEN + "indicator.fan = com0/seg11 blink\ndigits = 2\n").SetSwitch("door", True)
    told = eventually(lambda: "door on" in (told := system.ctl("status").stdout) and told)
    for line in ("Indicators: fan blink", "PWM: lamp 0", "Keys: ok", "Encoders: knob"):
        assert line + "\n" in told


def test_status_in_words(system):
    panel = system.start(section("aip1637", "brightness = 3")
                         + section("tm1640-16x8", name="b", line=5)
                         + section("aip1637", "digits = none", name="c", line=9))
    panel.ShowTimer(90000, layer="egg")
    assert " at " in (told := system.ctl("status").stdout) and "paused" not in told
    panel.PauseTimer("egg")
    panel["Enabled"] = False
    told = system.ctl("status").stdout
    assert " paused at " in told and "(the display is off)" in told
    assert system.ctl("brightness").stdout == "3\n"
    assert "16x8 matrix" in (told := system.ctl("list").stdout) and "no digits" in told
    panel.ShowText("a\U0001F600é\"\\", layer="odd")
    assert system.status()["layers"][0]["text"] == "a\U0001F600é\"\\"


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_keys_prints_switches_and_turns(system, options):
    panel = system.start(OVEN)
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", *options)
    lines = []
    for words in ("switch door on", "turn knob -1", "press ok"):
        system.ctl("sim", *words.split())
        lines.append(client.stdout.readline())
    if options:
        events = [json.loads(line) for line in lines]
        assert events[0].pop("usec") < events[1].pop("usec") < events[2].pop("usec")
        assert events == [{"type": "switch", "name": "door", "action": "on"},
                          {"type": "encoder", "name": "knob", "action": "turn", "detents": -1},
                          {"type": "key", "name": "ok", "action": "press"}]
    else:
        assert lines == ["door on\n", "knob turn -1\n", "ok press\n"]
    system.ctl("sim", "release", "ok")
    eventually(lambda: not panel["Pressed"])


def test_a_flipped_bit_shows_until_the_next_refresh(system):
    panel = system.start(section("aip1640", "digits = 1", "refresh = 24h", "idle = text 0"))
    seen = set()
    for bit in range(1, 25):
        panel.Inject("flip-write", bit)
        panel.ShowSegments([bit])
        seen.add(panel["ShownSegments"] == [bit])
    assert seen == {True, False}


def test_a_trace_that_cannot_be_made_stops_the_start(system):
    system.config.write_text(section("aip1637"))
    assert "cannot create the trace file" in run(
        LEDPANELD, "--user", "--simulate", "--config", system.config, "--trace", "/nonesuch/a.vcd",
        env=system.environment, status=1).stderr


def test_an_unknown_chip_is_the_only_mistake_whatever_else_the_section_has(system):
    system.config.write_text(section(
        "tm9999", "chain = 2", "chain-from = left", "address = 0x71", "bus = i2c-1", "ack = no",
        "addressing = fixed", "bias = 1/2", "segments = seg1..seg8", "digits = 2",
        "digit.3 = grid3/seg1", "rows = seg1", "columns = grid1", "colon.1 = grid5/seg1",
        "indicator.a = grid5/seg2", "rotate = 180", "glyph.a = A a", "key.a = k1/ks1", "keys = all",
        "switch.b = sw0", "encoder.c = sw1 sw2", "pwm.d = pwm0", "brightness = 1", "idle = clock",
        "on-stop = text 1", "value.v = client", "condition.e = v", "page.p = 1s text 1",
        "action.a = off", "brightness-at = 07:00 1"))
    told = run(LEDPANELD, "--check", "--config", system.config, status=1).stderr
    assert len(told.splitlines()) == 1 and "tm9999" in told
