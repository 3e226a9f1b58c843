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

from harness import LEDPANELCTL, SOURCE, eventually, run, section


@pytest.mark.parametrize("words, status, message", [
    ([], 2, "a verb is missing"),
    (["txt"], 2, "unknown verb 'txt'"),
    (["text"], 2, "usage: ledpanelctl text"),
    (["text", "a", "--blnik"], 2, "unknown option '--blnik'"),
    (["text", "a", "--for", "3"], 2, "needs a unit"),
    (["text", "a", "--zero-pad"], 2, "does not go with 'text'"),
    (["number", "1.2.3"], 2, "is not a number"),
    (["text", "a", "--align", "centre"], 2, "is not auto, left, center or right"),
    (["clock", "HH:MM"], 2, "try %H:%M"),
    (["raw", "xyz"], 2, "not a hexadecimal mask"),
    (["brightness", "101%"], 2, "from 0% to 100%"),
    (["brightness", "8"], 1, "use 0 to 7"),
    (["-p", "back", "text", "a"], 1, "there is no panel 'back'; the panels are: front"),
    (["-p", "a/b", "status"], 1, "there is no panel 'a/b'"),
    (["keys"], 1, "has no keys; name them with key.NAME"),
    (["sim", "explode"], 2, "power-cycle"),
])
def test_mistakes_say_what_to_do(system, words, status, message):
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
    return run("bash", "-c", script, SOURCE / "cli/completion.bash", "ledpanelctl", "--user",
               *words, env=system.environment).stdout.split()


def test_completion_knows_the_verbs_and_the_names(system):
    system.start(section("tm1638-led-key"))
    verbs = re.findall(r"^  ([a-z][a-z-]+) ", run(LEDPANELCTL, "--help").stdout, re.M)
    assert complete(system, "") == verbs
    assert complete(system, "-p", "") == ["front"]
    assert complete(system, "indicator", "") == [f"led{i}" for i in range(1, 9)]
    assert complete(system, "number", "--z") == ["--zero-pad"]
