"""watch, as someone at a terminal sees and operates it."""

import contextlib
import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios

import pytest

from support.harness import COLON, eventually, section
from support.panels import OVEN


class Terminal:
    def __init__(self, system, *words, columns=80):
        self.keyboard, self.line = pty.openpty()
        self.resize(columns)
        self.settings, self.output = termios.tcgetattr(self.line), b""
        self.client = system.spawn_ctl("watch", *words, stdin=self.line, stdout=self.line)

    def resize(self, columns):
        fcntl.ioctl(self.line, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))

    def type(self, keys):
        os.write(self.keyboard, keys.encode())

    def read(self):
        while select.select([self.keyboard], [], [], 0)[0]:
            self.output += os.read(self.keyboard, 65536)
        return self.output.decode(errors="replace").replace("\r", "")

    def picture(self):
        """The last one that is whole."""
        return ["", *re.findall(r"\x1b\[J(.*?)\x1b\[\?2026l", self.read(), re.S)][-1]

    def shows(self, text):
        return eventually(lambda: text in (picture := self.picture()) and picture)

    def close(self):
        self.client.kill()
        os.close(self.keyboard)
        os.close(self.line)


def watching(system, *words, colour=False, **arguments):
    system.environment["NO_COLOR"] = "" if colour else "1"
    return contextlib.closing(Terminal(system, *words, **arguments))


def test_switches_knobs_and_actions(system):
    panel = system.start(OVEN)
    with watching(system) as terminal:
        terminal.shows("  lamp 0/63\n  [1] ok  [2] door  (←→) knob\n")
        terminal.type("2")
        assert "door on\n  action.door.on = run echo open" in terminal.shows("run echo")
        for keys, event in [("2", "door off"), ("\x1b[C", "knob turn +1"),
                            ("3\x1b[A\x1b[15~\x1bOD", "knob turn -1"), ("\x1b[H2", "door on")]:
            terminal.type(keys)
            terminal.shows(event)
        panel.SetPwm("lamp", 40)
        terminal.shows("lamp 40/63")
        system.stop()
        assert terminal.shows("ledpaneld is not").splitlines()[2].startswith("  Tab: next panel")
        terminal.type("1\t\x1b[C")
        eventually(lambda: not select.select([terminal.line], [], [], 0)[0])
        system.start()
        assert terminal.shows("front: simulated aip1721").startswith("\n  front")


def test_a_key_is_released_for_the_next_one_for_the_next_panel_and_at_the_end(system):
    panel = system.start(section("tm1638-led-key") + section("aip1637", name="b", line=11))
    with watching(system) as terminal:
        for keys, title in [("12\t", "b: simulated"), ("\t", "front: simulated")]:
            terminal.shows("q: quit")
            terminal.type(keys)
            terminal.shows(title)
        terminal.type("34q")
        eventually(lambda: terminal.read() and terminal.client.poll() == 0)
    panel.SetKey("s8", True)
    eventually(lambda: panel["Pressed"] == ["s8"])


@pytest.mark.parametrize("end", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_the_terminal_is_given_back_for_a_stop_and_at_the_end(system, end):
    system.start(section("aip1637"))
    with watching(system) as terminal:
        terminal.shows("q: quit")
        assert not termios.tcgetattr(terminal.line)[3] & (termios.ECHO | termios.ICANON)
        terminal.client.send_signal(signal.SIGTSTP)
        os.waitpid(terminal.client.pid, os.WUNTRACED)
        assert termios.tcgetattr(terminal.line) == terminal.settings
        eventually(lambda: terminal.read().endswith("\x1b[?1049l"))
        terminal.client.send_signal(signal.SIGCONT)
        eventually(lambda: re.search(r"\?1049l.*\?1049h.*q: quit", terminal.read(), re.S))
        terminal.client.send_signal(end)
        assert terminal.client.wait(30) == 0
        assert termios.tcgetattr(terminal.line) == terminal.settings
        eventually(lambda: terminal.read().endswith("\x1b[?25h\x1b[?1049l"))


def test_the_picture_fits_the_terminal_as_it_changes(system):
    system.start(section("tm1638-led-key", "idle = text 88888888"))
    with watching(system) as terminal:
        for columns, top, n_rows in [(80, "▄▄▄▄", 1), (62, "▄▄", 1), (40, "▄▄", 2)]:
            terminal.resize(columns)
            terminal.client.send_signal(signal.SIGWINCH)
            lines = eventually(lambda: (lines := terminal.picture().splitlines())
                               and max(map(len, lines[2:-1])) < columns and lines)
            assert [line.split() for line in lines if set(line.split()) == {top}] == (
                [[top] * (8 // n_rows)] * n_rows)
            assert " ".join(lines).count("○ led") == 8 and "[8] s8" in lines[-2] + lines[-3]


def test_colours_tell_lit_from_unlit_and_follow_the_brightness(system):
    panel = system.start(section("aip1637", "digits = 4", "idle = text 1", "refresh = 100ms",
                                 "indicator.a = grid5/seg1 on"))
    with watching(system, colour=True) as terminal:
        for level, red in [(0, 88), (1, 124), (4, 160), (7, 196)]:
            panel["Brightness"] = level
            picture = terminal.shows(f"brightness {level} of 7")
            assert set(re.findall(r"48;5;(\d+)", picture)) == {"16", "235", str(red)}
        assert "\x1b[1;38;5;214m● a\x1b[0m" in picture
        panel["Enabled"] = False
        picture = terminal.shows("of 7, off")
        assert "196" not in picture and "○ a" in picture
        panel.Inject("stuck-low", 0)
        assert "\n\n  Tab" in terminal.shows("Offline: the data line GPIO2 is stuck low")


def lit_pixels(picture):
    """The picture in colour as it would be without: each character has two pixels."""
    def block(match):
        upper, lower = match[1] or match[2], match[2]
        return " ▀▄█"[(upper == "196") + 2 * (lower == "196")]
    return re.sub(r"\x1b\[(?:38;5;(\d+);)?48;5;(\d+)m.", block, picture).replace("\x1b[0m", "")


def test_the_picture_in_colour_has_the_same_shapes(system):
    system.start(section("aip1637", "idle = text 4.2", "brightness = 7"))
    plain = system.ctl("watch", "--once").stdout
    with watching(system, colour=True) as terminal:
        assert plain in lit_pixels(terminal.shows("q: quit"))
        system.reload(section("tm1640-8x8", "brightness = 7", "idle = blank"))
        system.panel("front").ShowSegments([0x01, 0x82])
        eventually(lambda: [i for i, colour in enumerate(re.findall(
            r"38;5;(\d+);48;5;16m ●", terminal.picture())) if colour == "196"] == [0, 9, 57])


def test_labels_wrap_and_only_active_ones_stand_out(system):
    panel = system.start(section("aip1721", "encoder.knob = sw2 sw3", "switch.door = sw0",
                                 *[f"key.button{i} = key0/ks{i}" for i in range(4)]))
    panel.SetSwitch("door", True)
    with watching(system, colour=True, columns=32) as terminal:
        picture = terminal.shows("214m[5] door")
    assert picture.count("214m") == 1
    assert re.sub(r"\x1b.*?m", "", picture).splitlines()[-5:-1] == [
        "  [1] button0  [2] button1", "  [3] button2  [4] button3", "  [5] door  (←→) knob", ""]


def test_an_icon_that_goes_out_inside_the_chip_is_redrawn(system):
    panel = system.start(section("aip1637", "digits = none", "indicator.a = grid5/seg1 on",
                                 "refresh = 24h"))
    with watching(system) as terminal:
        terminal.shows("● a")
        panel.Inject("unplug", 0)
        terminal.shows("○ a")


def picture_of(system):
    return [line.rstrip() for line in system.ctl("watch", "--once").stdout.splitlines()[1:]]


def test_fourteen_segments_colons_and_bare_leds(system):
    panel = system.start(section("aip1623", "digits = 1", "segments = seg1..seg14",
                                 "colon.1 = grid2/seg1", "key.a = k1/ks1"))
    panel.ShowSegments([0b1001011000000 | COLON])
    assert picture_of(system) == ["", "       █", "       █     ▄", "    ▄▄▄▀▄▄▄",
                                  "       █     ▄", "       █", "       ▀", "", "  [ ] a"]
    panel.SetKey("a", True)
    eventually(lambda: picture_of(system)[-1] == "  [x] a")
    system.reload(section("aip1637", "digits = none"))
    panel.ShowLeds(["grid2/seg3"])
    assert picture_of(system) == ["  ● grid2/seg3"]


def test_a_sign_has_round_dots_if_they_fit_and_else_blocks_in_bands(system):
    panel = system.start(section("max7219-32x8"))
    panel.ShowSegments([0x80] + [0] * 30 + [1])
    assert picture_of(system) == ["  " + " ·" * 31 + " ●", *["  " + " ·" * 32] * 6,
                                  "   ●" + " ·" * 31]
    system.reload(section("max7219-32x8", "chain = 16"))
    panel.ShowSegments([0x81, 0x06] + [0] * 62 + [3] + [0] * 62 + [0x40])
    assert picture_of(system) == ["  ▀▄", "   ▀", "", "  ▄", "",
                                  "  █", "", "", " " * 65 + "▀", ""]


def test_into_a_pipe_each_change_is_a_new_picture_also_after_a_restart(system):
    panel = system.start(section("aip1637", "digits = none", "brightness = 1"))
    client = system.spawn_ctl("watch")
    assert "brightness 1 of" in client.stdout.readline()
    panel["Brightness"] = 2
    eventually(lambda: "brightness 2 of" in client.stdout.readline())
    system.stop()
    system.start(section("aip1640", "digits = none"))
    eventually(lambda: "aip1640" in client.stdout.readline())
    system.stop()
    assert "ledpaneld is not" in system.ctl("watch", "--once", status=1).stderr


@pytest.mark.parametrize("chain, last", [("4x2", "●"), ("8x2", "▄"), ("4x4", "▄"), ("16x4", "⢀"),
                                         ("64", "⢀")])
def test_a_whole_sign_fits_a_terminal_of_80_by_24(system, chain, last):
    panel = system.start(section("max7219-32x8", f"chain = {chain}"))
    panel.ShowSegments([1] + [0] * (panel["Digits"] - 2) + [1 << panel["Rows"] - 1])
    lines = system.ctl("watch", "--once").stdout.splitlines()[1:]
    assert len(lines) < 23 and max(map(len, lines)) <= 80
    assert [dot for dot in "".join(lines) if dot not in " ·\u2800"] == [
        {"●": "●", "▄": "▀", "⢀": "⠁"}[last], last]
