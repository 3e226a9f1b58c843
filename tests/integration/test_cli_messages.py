"""The programs' error messages, help and human-readable output."""

import json
import re

import pytest

from support.harness import LEDPANELCTL, LEDPANELD, LEDPANEL_ACTIONS, NAME, eventually, run, section
from support.panels import OVEN


def test_each_wrong_command_is_named_and_changes_nothing(system):
    panel = system.start(OVEN)
    for words, status, message in [
        ("text 1 --blink=yes", 2, "--blink does not take a value"),
        ("text 1 --layer", 2, "--layer needs a value"),
        ("text 1 --priority high", 2, "takes a whole number from"),
        ("text 1 --priority 2147483648", 2, "takes a whole number from"),
        ("text 1 --priority 1x", 2, "takes a whole number from"),
        ("pwm lamp half", 2, "'half' is not a value from 0 to 63"),
        ("page a --for 1s --wait", 2, "--wait cannot be used with --for"),
        ("text - --priority high", 2, "takes a whole number from"),
        ("text - --overflow once --wait -p back", 1, "there is no panel 'back'"),
        ("keys lid", 1, "no input 'lid'; it has ok, door, knob"),
        ("keys --count 0", 2, "--count takes a whole number from 1"),
        ("number 1 --offset cold", 2, "--offset takes a number such as -273.15, not 'cold'"),
        ("number 1 --scale 0", 2, "--scale takes a factor such as 0.001, not '0'"),
        ("number 1 --scale x", 2, "--scale takes a factor such as 0.001, not 'x'"),
        ("number 0x10", 2, "is not a number"),
        ("sim melt", 2, "sim takes press, release, tap, switch, turn or a fault"),
        ("clear a --layer b", 2, "either as an argument or with --layer"),
        ("timer add", 2, "usage: ledpanelctl timer"),
        ("timer 1m 2m", 2, "usage: ledpanelctl timer"),
        ("timer --wait", 2, "that timer never ends"),
        ("timer 1m --up --wait", 2, "that timer never ends"),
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


@pytest.mark.parametrize("module, message", [
    ("digits = 4\n", "panel 'front' needs a 'chip', because its module does not name one"),
    ("chip = tm1637\n[panel other]\n", "mine.conf:2: a module describes one panel")])
def test_a_module_of_the_users_own_with_an_error(system, module, message):
    (system.directory / "ledpanel/modules").mkdir(parents=True)
    (system.directory / "ledpanel/modules/my-mine.conf").write_text(module)
    system.config.write_text(section("my-mine"))
    assert message in run(LEDPANELD, "--check", "--config", system.config, status=1).stderr


def test_an_option_that_is_given_twice_is_refused(system):
    panel = system.start(OVEN)
    assert "the option 'priority' is given twice" in run(
        "busctl", "--user", "call", NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}", "1", 2,
        "priority", "i", 1, "priority", "i", 2, env=system.environment, status=1).stderr
    assert panel["Layers"] == []


def test_the_help_has_two_columns_and_each_option_under_its_title():
    def sections(*words):
        return run(LEDPANELCTL, *words).stdout.split("\n\n")

    _, *groups, common, more = sections("help")
    assert groups[0].startswith("Show content:\n  text ") and "import-openvfd" not in str(groups)
    assert all(re.match(r"[A-Z][a-z ]+:\n  [a-z]", group) for group in groups) and len(groups) == 6
    verbs = "\n".join(group.partition("\n")[2] for group in groups)
    usage, own, layer, _ = sections("number", "--help")
    assert usage.startswith("Usage: ledpanelctl [OPTION...] number N | -\nShow a number")
    assert "VERB --help" in more
    for text, title, option in [(common, "Options for all verbs:", "  -p, --panel NAME "),
                                (own, "Options:", "      --decimals N "),
                                (layer, "Layer options:", "      --layer NAME ")]:
        assert text.startswith(f"{title}\n{option}")
        assert all(re.match(r".{26} [A-Za-z]", line) for line in text.splitlines()[1:])
    assert "\n  brightness [N | N% | up | down]\n" + " " * 27 + "Set or print" in verbs


def test_the_versions_are_the_projects(system):
    system.start("")
    version = system.bus.call_blocking("org.ledpanel1", "/org/ledpanel1",
                                       "org.freedesktop.DBus.Properties", "Get", "ss",
                                       ["org.ledpanel1.Manager", "Version"])
    for program in (LEDPANELD, LEDPANELCTL):
        assert run(program, "--version").stdout == f"{program.name} {version}\n"
    assert "no panel is configured" in system.ctl("list").stderr
    assert system.ctl("list", "--json").stdout == "[]\n"


def test_output_that_cannot_be_written_is_a_failure():
    assert "cannot write the output" in run("sh", "-c", f"{LEDPANELCTL} --help >/dev/full",
                                            status=1).stderr


def test_status_has_a_line_for_all_that_the_panel_has_and_no_other(system):
    panel = system.start(section(
        "aip1721", "key.ok = key0/ks0", "switch.door = sw0", "encoder.knob = sw2 sw3", "digits = 2",
        "pwm.lamp = pwm3", "indicator.fan = com0/seg11 on", "brightness = 2", "page.a = 9s text 1",
        "value.v = client start 5", "value.w = client", "condition.hot = v > 3"))
    panel.SetSwitch("door", True)
    panel.SetKey("ok", True)
    panel.SetPwm("lamp", 40)
    eventually(lambda: panel["Pressed"] and panel["Switches"]["door"])
    status = system.ctl("status", "--json").stdout
    assert status.endswith("}\n") and json.loads(status).items() >= {
        "page": "a", "pages": ["a"], "values": {"v": "5", "w": None}, "pwms": {"lamp": 40},
        "warnings": panel["Warnings"], "lines": {
            role: f"ledpanel-sim:{i + 1}" for i, role in enumerate(["clk", "dio", "stb"])}}.items()
    assert 'Shows: "1", which is the page a\n' in system.ctl("status").stdout
    panel.ShowText("7", layer="low", priority=-1)
    panel.ShowSpinner(layer="busy", timeout_ms=3_600_000)
    told = [line.strip() for line in system.ctl("status").stdout.splitlines()
            if not re.match(" *(Wire|Shows|Warning|Values): ", line)]
    assert re.fullmatch(r"Layers: busy: spinner, priority 10, set by .*, 3\d{3}\.\d s left",
                        told.pop(3))
    assert re.fullmatch(r'low: text "7", priority -1, set by [^,]*', told.pop(3))
    assert told == [
        "front: simulated aip1721, 2 x 7-segment", "State: online", "Brightness: 2 of 7",
        "Pages: a", "Not showing: a: the layer busy covers it", "Conditions: hot on",
        "Indicators: fan on", "Lit: fan", "PWM: lamp 40", "Keys: ok", "Pressed: ok",
        "Switches: door on", "Encoders: knob"]


def test_status_in_words(system):
    panel = system.start(section("tm1637-clock", "brightness = 3")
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
    assert "4 x 7-segment without points" in told and "Keys" not in system.ctl("status").stdout
    panel.ShowText("a\U0001F600é\"\\", layer="odd")
    assert system.status()["layers"][0]["text"] == "a\U0001F600é\"\\"
    assert '"chip":"aip1637"' in system.ctl("list", "--json").stdout
    system.stop()
    assert system.ctl("list", status=1).stdout == ""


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


def test_an_unknown_chip_is_the_only_error_whatever_else_the_section_has(system):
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


def test_keys_follows_one_input_by_its_name(system):
    panel = system.start(section("aip1721", "key.ok = key0/ks0", "switch.door = sw0"))
    client = system.spawn_listener(LEDPANELCTL, "--user", "keys", "door", "--count", "2")
    system.ctl("sim", "tap", "ok")
    panel.SetSwitch("door", True)
    assert client.stdout.readline() == "door on\n"
    panel.SetSwitch("door", False)
    assert client.stdout.read() == "door off\n"


@pytest.mark.parametrize("program, words", [(LEDPANELD, "Try dbus-run-session"),
                                            ("ledpanelctl", "it has no address")])
def test_a_session_bus_without_an_address_is_named(system, program, words):
    system.config.write_text("")
    for name in ("DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR"):
        system.environment.pop(name, None)
    arguments = ["--config", system.config] if program == LEDPANELD else ["list"]
    assert words in run(program, "--user", *arguments, env=system.environment, status=1).stderr


def test_an_error_cannot_control_the_terminal(system):
    said = system.ctl("x\x1b[2J\ay", status=2).stderr
    assert said.startswith("ledpanelctl: unknown verb 'x") and said[:-1].isprintable()
