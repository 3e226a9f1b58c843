"""The command line's usage, messages and pictures."""

import fcntl
import json
import os
import pty
import re
import select
import struct
import termios

import pytest

from support.harness import LEDPANELCTL, SOURCE, eventually, run, section


@pytest.mark.parametrize("words, status, message", [
    ([], 2, "a verb is missing"),
    (["txt"], 2, "unknown verb 'txt'"),
    (["text"], 2, "usage: ledpanelctl text"),
    (["text", "a", "--blnik"], 2, "unknown option '--blnik'"),
    (["text", "a", "--for", "3"], 2, "needs a unit"),
    (["text", "a", "--zero-pad"], 2, "cannot be used with 'text'"),
    (["number", "1.2.3"], 2, "is not a number"),
    (["text", "a", "--align", "centre"], 2, "is not auto, left, center or right"),
    (["clock", "HH:MM"], 2, "try %H:%M"),
    (["raw", "xyz"], 2, "not a hexadecimal mask"),
    (["brightness", "101%"], 2, "from 0% to 100%"),
    (["brightness", "8"], 1, "use 0 to 7"),
    (["-p", "back", "text", "a"], 1, "there is no panel 'back'; the panels are: front"),
    (["-p", "a/b", "status"], 1, "there is no panel 'a/b'"),
    (["keys"], 1, "has no keys; define them with key.NAME"),
    (["sim", "explode"], 2, "power-cycle"),
    (["brigthness"], 2, "did you mean 'brightness'"),
    (["text", "a", "--overflwo=loop"], 2, "did you mean '--overflow'"),
    (["-p", "frnt", "status"], 1, "did you mean 'front'"),
    (["brightness", "+1"], 2, "up or down"),
    (["text", "a", "--wait"], 2, "add --overflow once"),
    (["text", "a", "--blink-digits", "0"], 2, "from 1 (the leftmost)"),
    (["text", "a", "--blink-digits", "3-5"], 1, "digit 5 cannot blink"),
    (["number", "1", "--scale", "0"], 2, "--scale takes a factor"),
    (["number", "1", "--unit", "0x"], 2, "would look like part of the number"),
    (["text", "1", "--blink-digits", "3-2", "-p", "back"], 2, "as in 1,2 or 3-4"),
    (["text", "1", "--for", "500us"], 2, "at least 1ms"),
    (["bar", "101%"], 2, "from 0% to 100%"),
    (["raw", "1", "/"], 2, "a hexadecimal mask is missing"),
    (["raw", *["1", "/"] * 256, "1"], 1, "the limit is 256 frames"),
    (["timer", "2:70"], 2, "not a time such as 2:30"),
    (["timer", "-5s"], 2, "only 'timer add'"),
    (["timer", "puase"], 2, "did you mean 'pause'"),
    (["timer", "pause"], 1, "there is no timer in the layer 'default'"),
    (["timer", "pause", "--blink"], 2, "cannot be used with 'pause'"),
    (["timer", "add", "-1m"], 1, "there is no timer"),
])
def test_errors_say_what_to_do(system, words, status, message):
    panel = system.start(section("aip1637", "idle = text 1234"))
    assert message in system.ctl(*words, status=status).stderr
    assert panel.reads() == "1234"


def test_a_missing_daemon_says_how_to_start_it(system):
    assert "start it with: ledpaneld --user" in system.ctl("status", status=1).stderr


def test_text_may_start_with_a_dash_and_options_go_anywhere(system):
    panel = system.start(section("aip1637"))
    system.ctl("--align", "right", "text", "-5°C", "--layer=t", "-p", "Front")
    assert panel["ShownSegments"] == [0x40, 0x6D, 0x63, 0x39]


def test_json_keeps_its_fields(system):
    system.start(section("aip1637", "key.a = k1/ks1"))
    system.ctl("text", "1")
    status = system.status()
    assert status["layers"][0].pop("owner")
    released = json.loads((SOURCE / "tests/released/status.json").read_text())
    assert {key: status[key] for key in released} == released
    assert [panel["name"] for panel in json.loads(system.ctl("list", "--json").stdout)] == ["front"]


def test_watch_draws_digits_and_indicators(system):
    system.start(section("aip1637", "digits = 2", "indicator.a = grid3/seg1",
                         "indicator.b = grid3/seg2"))
    system.ctl("text", "7.4")
    system.ctl("indicator", "b", "on")
    picture = [line.rstrip() for line in system.ctl("watch", "--once").stdout.splitlines()]
    assert picture[1:] == [
        "    ▄▄▄▄",
        "        █   █    █",
        "        █   █    █",
        "        ▄    ▀▀▀▀▄",
        "        █        █",
        "        ▀ ▄      ▀",
        "",
        "  ○ a  ● b",
    ]


def test_watch_draws_what_the_model_received(system):
    panel = system.start(section("tm1640-8x8", "refresh = 24h"))
    panel.ShowSegments([0x01, 0x82])
    rows = system.ctl("watch", "--once").stdout.replace(" ", "").splitlines()
    assert (rows[1], rows[2], rows[8]) == ("●·······", "·●······", "·●······")
    panel.Inject("unplug", 0)
    assert "●" not in system.ctl("watch", "--once").stdout


def test_watch_in_a_terminal_presses_keys_and_restores_the_terminal(system):
    panel = system.start(section("aip1637", "key.up = k1/ks1", "key.down = k1/ks2")
                         + section("aip1623", "segments = seg1..seg14", name="b", line=11))
    events = panel.listen("Key")
    keyboard, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    settings = termios.tcgetattr(terminal)
    client = system.spawn_ctl("watch", stdin=terminal, stdout=terminal)
    screen = bytearray()

    def shows(text):
        while select.select([keyboard], [], [], 0)[0]:
            screen.extend(os.read(keyboard, 65536))
        return text in screen

    eventually(lambda: shows(b"[2] down"))
    os.write(keyboard, b"2")
    eventually(lambda: shows(b"down release") and len(events) >= 2)
    assert events[0][:2] == ("down", "press")
    os.write(keyboard, b"\t")
    eventually(lambda: shows(b"b: simulated aip1623"))
    os.write(keyboard, b"q")
    eventually(lambda: shows(b"\x1b[?1049l"))
    assert client.wait() == 0 and termios.tcgetattr(terminal) == settings
    os.close(keyboard)
    os.close(terminal)


def complete(system, *words):
    script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ledpanelctl; '
              'echo "${COMPREPLY[@]}"')
    return run("bash", "-c", script, SOURCE / "cli/usage/completion.bash", "ledpanelctl", "--user",
               *words, env=system.environment).stdout.split()


def list_verbs():
    return re.findall(r"^  ([a-z][a-z-]+) ", run(LEDPANELCTL, "--help").stdout, re.M)


def test_completion_knows_the_verbs_and_the_names(system):
    system.start(section("tm1638-led-key") + section("aip1637", "key.ok = k1/ks1", name="b",
                                                     line=9))
    system.ctl("text", "1", "--layer", "mine")
    assert complete(system, "") == list_verbs()
    assert complete(system, "-p", "") == ["front", "b"]
    assert complete(system, "indicator", "") == [f"led{i}" for i in range(1, 9)]
    assert complete(system, "indicator", "led1", "b") == ["blink"]
    assert complete(system, "number", "--z") == ["--zero-pad"]
    assert complete(system, "--panel", "=", "b", "keys", "") == ["ok"]
    assert complete(system, "text", "--overflow", "=", "o") == ["once"]
    assert complete(system, "clear", "") == complete(system, "timer", "--layer", "") == ["mine"]


def test_a_dash_says_on_a_terminal_that_it_reads_standard_input(system):
    panel = system.start(section("aip1637"))
    keyboard, terminal = pty.openpty()
    with open(keyboard, "wb", 0) as keyboard, open(terminal) as terminal:
        keyboard.write(b"-\n\x04")
        assert "from standard input, until Ctrl-D" in system.ctl("text", "-", stdin=terminal).stderr
    assert panel["Text"] == "-"
    assert system.ctl("text", "-", input="-\n").stderr == ""


def test_completion_in_a_real_zsh(system):
    system.start(section("tm1638-led-key"))
    (system.directory / "_ledpanelctl").write_text(
        (SOURCE / "cli/usage/completion.zsh").read_text())
    (system.directory / ".zshrc").write_text(
        "fpath=($ZDOTDIR $fpath); autoload compinit; compinit -u -D; PS1='ready> '\n")
    system.environment.update(ZDOTDIR=str(system.directory), LEDPANEL_BUS="user", TERM="dumb")
    keyboard, terminal = pty.openpty()
    system.spawn("setsid", "-c", "zsh", "-d", stdin=terminal, stdout=terminal, stderr=terminal)
    screen = b""
    while b"ready> " not in screen:
        screen += os.read(keyboard, 4096)
    os.write(keyboard, b"ledpanelctl --panel=f\tindi\tled3 bl\t\n")
    eventually(lambda: system.status()["indicators"]["led3"] == "blink")
    os.close(keyboard)
    os.close(terminal)


def test_each_verb_has_help_and_a_place_in_the_manual():
    manual = (SOURCE / "docs/man/ledpanelctl.1.scd").read_text()
    for verb in list_verbs():
        text = run(LEDPANELCTL, verb, "--help").stdout
        assert text == run(LEDPANELCTL, "help", verb).stdout
        assert re.search(rf"^Examples:\n  ledpanelctl .*\b{verb}\b", text, re.M)
        for word in [verb, *re.findall(r"^      (--[a-z-]+)", text, re.M)]:
            assert f"*{word}*" in manual
    assert "--unit" in run(LEDPANELCTL, "number", "-h").stdout
    assert "--unit" not in run(LEDPANELCTL, "text", "-h").stdout


def test_the_environment_chooses_the_bus_and_the_panel_unless_options_do(system):
    front = system.start(section("aip1637") + section("aip1637", name="side", line=11))
    system.environment.update(LEDPANEL_BUS="user", LEDPANEL_PANEL="side",
                              DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={system.directory}/none")
    run(LEDPANELCTL, "text", "2", env=system.environment)
    run(LEDPANELCTL, "text", "1", "-p", "front", env=system.environment)
    assert (front.reads(), system.panel("side").reads()) == ("1___", "2___")
    assert "system bus" in system.ctl("--system", "status", status=1).stderr
    system.environment["LEDPANEL_BUS"] = "usr"
    assert "LEDPANEL_BUS" in run(LEDPANELCTL, "status", env=system.environment, status=2).stderr


def test_an_option_with_one_dash_is_text_and_gets_a_warning(system):
    panel = system.start(section("aip1637"))
    assert "'--for'" in system.ctl("text", "hi", "-for", "3s").stderr
    assert panel["Text"] == "hi -for 3s"
    assert system.ctl("text", "--", "-for").stderr == ""


def test_a_terminal_is_told_why_its_text_is_not_visible(system):
    panel = system.start(section("aip1637"))
    assert system.ctl_on_terminal("text", "1") == ""
    panel.ShowText("9", layer="alarm", priority=5)
    assert "the layer 'alarm' with priority 5 covers it" in system.ctl_on_terminal("text", "2")
    assert system.ctl("text", "3").stderr == ""
    assert "did you mean 'alarm'" in system.ctl("clear", "alram").stderr
    assert system.ctl_on_terminal("text", "-", input="1\n2\n").count("covers it") == 1
    assert system.ctl("clear", "alarm").stderr == ""
    assert "--zone UTC" in system.ctl_on_terminal("clock")
    system.ctl("off")
    assert "the display is off" in system.ctl_on_terminal("number", "4")


def test_a_huge_command_line_is_refused(system):
    system.start(section("aip1637"))
    assert "the limit is 1024" in system.ctl("text", *["a"] * 100000, status=1).stderr
