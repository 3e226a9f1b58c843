# SPDX-License-Identifier: MIT
"""Runs scripts that were written for raspberrypi-tm1637 or its two predecessors, without root.

Change `import tm1637` to `from ledpanel import tm1637`. What a script shows is in the layer
"tm1637", and stays when the script ends.
"""

from __future__ import annotations

import contextlib
import datetime
import errno
import math
import re
import time
from typing import Iterable

from ._errors import NoSuchPanel, Offline
from ._info import Info
from ._panel import COLON, Panel, panels

_LAYER = "tm1637"
_POINT = 0x80
_POSITIONS = 6
_BLANK = 0x7F  # in place of a digit, for the older libraries

BRIGHT_DARKEST, BRIGHT_TYPICAL, BRIGHT_HIGHEST = 0, 2, 7

_SHAPES = {
    "0": "abcdef", "1": "bc", "2": "abdeg", "3": "abcdg", "4": "bcfg", "5": "acdfg",
    "6": "acdefg", "7": "abc", "8": "abcdefg", "9": "abcdfg", "a": "abcefg", "b": "cdefg",
    "c": "adef", "d": "bcdeg", "e": "adefg", "f": "aefg", "g": "acdef", "h": "bcefg", "i": "bc",
    "j": "bcde", "k": "bcefg", "l": "def", "m": "aceg", "n": "ceg", "o": "abcdef", "p": "abefg",
    "q": "abcfg", "r": "eg", "s": "acdfg", "t": "defg", "u": "bcdef", "v": "cde", "w": "bdf",
    "x": "bcefg", "y": "bcdfg", "z": "abdeg", " ": "", "-": "g", "_": "d", "*": "abfg",
    "°": "abfg",
}


def _encode(char: str) -> int:
    if char.lower() not in _SHAPES:
        raise ValueError(f"there is no shape for {char!r}")
    return sum(1 << "abcdefg".index(segment) for segment in _SHAPES[char.lower()])


# Scripts index this table themselves.
_SEGMENTS = bytearray(map(_encode, "0123456789abcdefghijklmnopqrstuvwxyz -*"))


def _level_of(share: float) -> int:
    return max(0, min(math.ceil(BRIGHT_HIGHEST * share), BRIGHT_HIGHEST))


def _has_line(info: Info, role: str, number: int) -> bool:
    """Whether a line is this one of a Raspberry Pi, by its name or by where it was found."""
    chip = r"((/dev/)?gpiochip[04]|pinctrl-(bcm\d+|rp1)|ledpanel-sim):"
    return any(re.fullmatch(f"(GPIO|{chip}){number}", names.get(role, ""))
               for names in (info.settings, info.lines))


def _find_panel(clk: int, dio: int) -> Panel:
    names = panels()
    for name in names:
        panel = Panel(name)
        info = panel.info()
        if _has_line(info, "clk", clk) and _has_line(info, "dio", dio):
            return panel
        panel.close()
        if _has_line(info, "clk", dio) and _has_line(info, "dio", clk):
            raise NoSuchPanel(f"the panel '{name}' has these lines the other way round: "
                              f"clk={dio}, dio={clk}", errno.ENODEV)
    name = f"tm1637-{dio}" if "front" in names else "front"
    raise NoSuchPanel(
        f"no panel is on GPIO{clk} and GPIO{dio}. Add this to /etc/ledpaneld.conf, and then run "
        f"'ledpanelctl reload':\n\n[panel {name}]\nmodule = tm1637-clock\nclk = GPIO{clk}\n"
        f"dio = GPIO{dio}", errno.ENODEV)


class TM1637:
    """The panel whose lines are these GPIO numbers of a Raspberry Pi."""

    def __init__(self, clk: int | None = None, dio: int | None = None, brightness: float = 7, *,
                 CLK: int | None = None, DIO: int | None = None) -> None:
        """The brightness is a level from 0 to 7, or a float fraction up to 1.0."""
        clk, dio = CLK if clk is None else clk, DIO if dio is None else dio
        if clk is None or dio is None:
            raise TypeError("TM1637() needs the numbers of clk and dio")
        self.clk, self.dio = clk, dio
        self._digits, self._has_colon = [_BLANK] * 4, False
        self._panel = _find_panel(clk, dio)
        info = self._panel.info()
        self._wired = info.wired
        # The digits that an earlier run has left are still in the chip, as far as a script knows.
        is_ours = bool(info.layers) and info.layers[0].name == _LAYER
        self._cells = info.segments if is_ours else [0] * info.digits
        is_share = isinstance(brightness, float) and brightness <= 1
        self.brightness(_level_of(brightness) if is_share else int(brightness))

    def brightness(self, val: int | None = None, *, level: int | None = None) -> int | None:
        """Sets the brightness, from 0 to 7. Without an argument, returns it."""
        level = val if level is None else level
        if level is None:
            return self._panel.brightness
        if not 0 <= level <= 7:
            raise ValueError("the brightness must be from 0 to 7")
        with contextlib.suppress(Offline):
            self._panel.brightness = level
        return None

    def write(self, segments: Iterable[int], pos: int = 0) -> None:
        """Writes raw bytes, starting at digit `pos`. Bit 7 of digit 1 is the colon."""
        if not 0 <= pos < _POSITIONS:
            raise ValueError("the position must be from 0 to 5")
        for digit, byte in zip(range(pos, len(self._cells)), segments):
            is_colon = byte & _POINT and self._wired[digit] & COLON
            self._cells[digit] = byte & 0x7F | COLON if is_colon else byte & 0xFF
        # Such a script expects no error from a loose wire, and the daemon shows this when it can.
        with contextlib.suppress(Offline):
            self._panel.segments(self._cells, layer=_LAYER)

    @staticmethod
    def encode_char(char: str) -> int:
        """Letter case is ignored, and * is the degree sign."""
        return _encode(char)

    @staticmethod
    def encode_digit(digit: int) -> int:
        return _SEGMENTS[digit & 0xF]

    @staticmethod
    def encode_string(string: str) -> bytearray:
        return bytearray(map(_encode, string))

    def show(self, string: str, colon: bool = False) -> None:
        segments = self.encode_string(string)
        if colon and len(segments) > 1:
            segments[1] |= _POINT
        self.write(segments)

    def scroll(self, string: str | Iterable[int], delay: float = 250) -> None:
        """Moves the text in from the right and out to the left, `delay` milliseconds per step."""
        blank = [0] * len(self._cells)
        segments = self.encode_string(string) if isinstance(string, str) else string
        band = [*blank, *segments, *blank]
        for start in range(len(band) - len(blank) + 1):
            self.write(band[start:])
            time.sleep(delay / 1000)

    def number(self, num: int) -> None:
        self.show(f"{max(-999, min(num, 9999)):4d}")

    def numbers(self, num1: int, num2: int, colon: bool = True) -> None:
        self.show("".join(f"{max(-9, min(num, 99)):02d}" for num in (num1, num2)), colon)

    def hex(self, val: int) -> None:
        self.show(f"{val & 0xFFFF:04x}")

    def temperature(self, num: int) -> None:
        self.show(("LO" if num < -9 else "HI" if num > 99 else f"{num:2d}") + "*C")

    def dec_temperature(self, num: float) -> None:
        """Shows one decimal, truncated rather than rounded, after the colon or the point."""
        if not -9.9 <= num <= 99.9:
            self.show("LO  " if num < 0 else "HI  ")
        else:
            whole, decimals = f"{float(num):.6f}".split(".")
            self.show(f"{whole:>2}{decimals[0]}*", colon=True)

    def time(self, t: datetime.datetime | datetime.time, colon: bool = True,
             leadingZero: bool = False, *, leading_zero: bool = False) -> None:
        self.show(f"{t.hour:{'02' if leadingZero or leading_zero else '2'}d}{t.minute:02d}", colon)

    def clear(self) -> None:
        self.Clear()

    # The rest is what the two older libraries have.

    def Show(self, data: Iterable[int]) -> None:
        """Shows four digits from 0 to 15, or 0x7F for a blank."""
        for place, digit in zip(range(4), data):
            self._digits[place] = digit
        segments = [0 if digit == _BLANK else self.encode_digit(digit)
                    for digit in self._digits]
        segments[1] |= _POINT * self._has_colon
        self.write(segments)

    def Show1(self, DigitNumber: int, data: int) -> None:
        if 0 <= DigitNumber < len(self._digits):
            self.Show([*self._digits[:DigitNumber], data])

    def ShowInt(self, i: int) -> None:
        self.Show([*map(int, str(i)), *[_BLANK] * 4])

    def ShowDoublepoint(self, on: bool) -> None:
        self._has_colon = bool(on)
        self.Show([])

    def Clear(self) -> None:
        """Blanks the display. The next digits get the colon again, if it was on."""
        self._digits = [_BLANK] * 4
        self.write([0] * len(self._cells))

    def SetBrightnes(self, brightness: int) -> None:
        self.brightness(max(0, min(int(brightness), BRIGHT_HIGHEST)))

    def SetBrightness(self, percent: float) -> None:
        """Sets the brightness as a fraction from 0.0 to 1.0."""
        self.brightness(_level_of(percent))

    def StartClock(self, military_time: bool = True) -> None:
        """The clock runs in the daemon, until StopClock() or the end of the script."""
        with contextlib.suppress(Offline):
            self._panel.clock("%H:%M" if military_time else "%I:%M", layer=_LAYER + "-clock",
                              priority=1, blink_colon=True, bound=True)

    def StopClock(self) -> None:
        with contextlib.suppress(Offline):
            self._panel.clear(_LAYER + "-clock")

    def cleanup(self) -> None:
        self.StopClock()
        self.Clear()


class TM1637Decimal(TM1637):
    """For a module with decimal points, each of which is merged into the digit before it."""

    @staticmethod
    def encode_string(string: str) -> bytearray:
        segments = bytearray()
        for char in string:
            if char != ".":
                segments.append(_encode(char))
            elif segments and not segments[-1] & _POINT:
                segments[-1] |= _POINT
            else:
                segments.append(_POINT)
        return segments
