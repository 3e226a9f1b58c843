"""setup for matrices that are turned every way, and for the chips that belong on a bus."""

import itertools
import re

import pytest

from support.files import write
from support.harness import section
from support.users import Owner, converse, on_a_raspberry_pi

EDGES = {"left": [(0, y) for y in range(8)], "right": [(7, y) for y in range(8)],
         "top": [(x, 0) for x in range(8)], "bottom": [(x, 7) for x in range(8)]}


class SignOwner(Owner):
    """Has `length` chips, of which the one nearest to the host is at `end`."""

    def __init__(self, system, length, end, turn):
        super().__init__(system, {}, {}, Which="GPIO1 GPIO2 GPIO3")
        self.length, self.end, self.turn = length, end, turn

    def dot(self, digit, bit):
        swapped, mirrored, flipped = self.turn
        x, y = (digit, bit) if swapped else (bit, digit)
        return 7 - x if mirrored else x, 7 - y if flipped else y

    def squares(self):
        """The lit dots of each chip, from the left. Words for further chips fall off the end."""
        ram = self.panel["Ram"][-8 * self.length:]
        squares = [{self.dot(digit, bit) for digit in range(8) for bit in range(8)
                    if ram[first + digit] >> bit & 1} for first in range(0, len(ram), 8)]
        return squares if self.end == "right" else squares[::-1]

    def sees_what_is_meant(self):
        return self.panel["Segments"] == [sum(1 << y for y in range(8) if (x, y) in square)
                                          for square in self.squares() for x in range(8)]

    def reply(self, question):
        if "How many" in question:
            full = [len(square) == 64 for square in self.squares()]
            assert sum(full) == 1 and all(self.squares())
            return "1" if self.length == 1 else f"{len(full)} {'left' if full[0] else 'Right'}"
        if "edge" in question or "line now" in question:
            [edge] = [name for name, dots in EDGES.items()
                      if self.squares() == [set(dots)] * self.length]
            return edge
        if "show" in question:
            return "y" if self.sees_what_is_meant() else "n"
        return super().reply(question)


@pytest.mark.parametrize("turn, module, length, end", zip(
    itertools.product([False, True], repeat=3), itertools.cycle(["max7219-32x8", "max7219-8x8"]),
    [4, 1, 16, 8, 1, 2, 3, 4], ["right", "right", "left", "left"] * 2))
def test_three_questions_find_a_sign(system, turn, module, length, end):
    system.start("")
    owner = SignOwner(system, length, end, turn)
    assert owner.run_setup(module) == 0, owner.said
    assert owner.n_answers == 6 and "330 mA" in owner.said
    owner.panel.ShowSegments(list(range(1, 8 * length + 1)))
    assert owner.panel["Digits"] == 8 * length and owner.sees_what_is_meant()


class StackOwner(SignOwner):
    """Has rows of chips. `corner` is where the data enters."""

    def __init__(self, system, wide, high, corner, snakes, turn):
        super().__init__(system, wide * high, "left", turn)
        self.wide, self.high, self.corner, self.snakes = wide, high, corner, snakes

    def rows(self):
        """The lit dots of each chip as it is mounted, from the top left."""
        chips = self.squares()
        rows = [chips[first:first + self.wide] for first in range(0, self.length, self.wide)]
        if self.snakes:
            rows[1::2] = [[{(7 - x, 7 - y) for x, y in square} for square in reversed(row)]
                          for row in rows[1::2]]
        rows = [row if "left" in self.corner else row[::-1] for row in rows]
        return rows if "top" in self.corner else rows[::-1]

    def sees_what_is_meant(self):
        return self.panel["Segments"] == [
            sum(1 << 8 * number + y for number, row in enumerate(self.rows()) for y in range(8)
                if (x % 8, y) in row[x // 8]) for x in range(8 * self.wide)]

    def reply(self, question):
        lit = [row for row in self.rows() if any(row)] if "line" in question and (
            "matri" in question or "line now" in question) else None
        if "How many" in question:
            assert len(lit[-("bottom" in self.corner)][-("right" in self.corner)]) == 64
            return f"{self.wide} x {self.high}, {self.corner}"
        if "every row" in question:
            assert len(lit) == self.high
            return "y" if all(row == lit[0] for row in lit) else "n"
        if lit:
            [edge] = [name for name, dots in EDGES.items() if lit == [[set(dots)] * self.wide]]
            return edge
        return super().reply(question)


@pytest.mark.parametrize("turn, wide, high, corner, snakes", zip(
    itertools.product([False, True], repeat=3), [4, 8, 1, 2, 16, 3, 4, 2], [2, 2, 4, 3] * 2,
    ["bottom right", "top-left", "top right", "bottom left"] * 2, [False] * 3 + [True] * 5))
def test_four_questions_find_a_sign_with_several_rows(system, turn, wide, high, corner, snakes):
    system.start("")
    owner = StackOwner(system, wide, high, corner, snakes, turn)
    assert owner.run_setup("max7219-32x8") == 0, owner.said
    assert owner.n_answers == 7 and "each row" in " ".join(owner.said.split())
    owner.panel.ShowSegments([(x * 0x9E3779B1) % (1 << 8 * high) for x in range(8 * wide)])
    assert owner.panel["Rows"] == 8 * high and owner.sees_what_is_meant()


def test_answers_about_several_rows_that_cannot_be_are_asked_again(system):
    system.start("")
    said = converse(system, "spidev1.0|y|4x2 right|4x2 top|2x5 top left|4x2 t b l|4x2 top lefty|"
                    "1x2 top|l|t|n|y|", "max7219-32x8")
    assert said.count("also top or bottom") == 5
    assert settings_of(system, "chain", "chain-from", "chain-path") == ["1x2", "top-right", "snake"]


@pytest.mark.parametrize("question, status", [("may setup send", 0), ("How many", 1), ("show", 1)])
def test_a_restart_of_the_daemon_stops_setup_only_while_it_tries_the_panel(system, question,
                                                                           status):
    class Restarter(SignOwner):
        def reply(self, asked):
            answer = super().reply(asked)
            if question in asked:
                system.stop()
                system.start("")
            return answer

    system.start("")
    owner = Restarter(system, 4, "right", (False, False, False))
    assert owner.run_setup("max7219-32x8") == status, owner.said
    assert ("restarted while the panel" in " ".join(owner.said.split())) == bool(status)
    assert (system.directory / "ledpaneld.conf.d/front.conf").exists() != bool(status)


def settings_of(system, *names, panel="front"):
    return [system.panel(panel)["Settings"].get(name) for name in names]


def test_answers_about_a_sign_that_cannot_be_are_asked_again(system):
    system.start("")
    said = converse(system, "spidev1.0|y|65 left|4|4 top|2, l|up||T|bottom|r|y|", "max7219-32x8")
    assert said.count("The limit is 64 matrices in total") == 3
    assert said.count("not one of the possible answers") == 3 and "show 12?" in said
    assert settings_of(system, "bus", "chain", "chain-from", "rows", "columns") == [
        "spidev1.0", "2", "left", "seg8 seg1..seg7", "dig7..dig0"]


@pytest.mark.parametrize("answers", ["0", "1|n"])
def test_a_dark_sign_is_taken_for_no_other_chip(system, answers):
    system.start("")
    said = converse(system, f"GPIO1 GPIO2 GPIO3|y|{answers}|n|n|", "max7219-8x8", status=1)
    assert re.findall(r"Trying (.*?)\. Is", said) == ["max7219"] and "Nothing lit" in said


def test_a_wrong_picture_brings_the_questions_again_and_the_chain_is_kept(system):
    system.start("")
    converse(system, "spidev0.0|y|3 left|l|t|n|y|2 left|r|t|n|n|y|row 1|" + "".join(
        f"row {i}|" for i in range(2, 9)) + "".join(f"col {i}|" for i in range(1, 9)) + "y|",
        "max7219-32x8")
    assert settings_of(system, "chain", "chain-from", "module") == ["2", "left", None]


def test_a_second_ht16k33_shares_the_lines_with_an_address_of_its_own(system):
    system.start(section("ht16k33", name="a") + section("ht16k33", "address = 0x72", name="b"))
    said = converse(system, "GPIO1 GPIO2||0x71 0X72|0x71|y|y|", "ht16k33-14seg")
    assert said.count("other panels on that bus use 0x70 0x72") == 2 and "belongs to" not in said
    assert "belongs to" in converse(system, "GPIO1 GPIO2|n|", "tm1637-clock", "-p", "c", status=1)


def test_a_sign_that_is_offline_is_not_asked_about(system):
    system.start(section("max7219-8x8")).Inject("busy", 0)
    said = converse(system, "y|GPIO1 GPIO2 GPIO3|y|", "max7219-8x8", status=1)
    assert said.count("is held by") == 1 and "Try the same settings again" in said


def test_another_matrix_is_asked_about_only_if_it_looks_wrong(system):
    system.start("")
    write(system, "ledpanel/modules/mine.conf",
          b"chip = tm1640\ncolumns = grid1..grid16\nrows = seg1..seg8\nrotate = 180")
    assert "edge" not in converse(system, "GPIO1 GPIO2|y|y|", "mine")
    converse(system, "y|GPIO1 GPIO2|y|n|right|top|y|", "mine")
    assert settings_of(system, "columns", "rows", "rotate", "chain") == [
        "grid16..grid1", "seg1..seg8", "0", None]


def test_a_chain_of_digits_is_only_confirmed(system):
    system.start("")
    assert "show 12345678?" in converse(system, "/dev/spidev0.0|y|y|", "max7219-8digit")


def test_on_a_raspberry_pi_a_sign_goes_on_the_pins_of_spi(system):
    on_a_raspberry_pi(system)
    said = converse(system, "y|y|", "max7219-8digit")
    for wire in ("5 V --- VCC", "DIN --- GPIO10", "CLK --- GPIO11", "GPIO8 --- CS"):
        assert wire in said
    assert "must be 3.3 V" not in said and said.count("330 mA") == 1
    assert settings_of(system, "clk", "dio", "stb") == ["GPIO11", "GPIO10", "GPIO8"]
    assert "GPIO25 --- CS" in converse(system, "n|y|y|", "max7219-8digit")


def test_a_raspberry_pis_bus_is_used_if_it_is_on(system):
    on_a_raspberry_pi(system, "[panel a]\nchip = max7219\nbus = /dev/spidev0.0\n"
                      "[panel b]\nchip = ht16k33\nbus = i2c-1\n" + section("aip1640", name="c"))
    for path in ("dev/spidev0.0", "dev/spidev0.1", "sys/bus/i2c/devices/i2c-1"):
        write(system, path, b"")
    assert "GPIO7 --- CS" in converse(system, "y|y|", "max7219-8digit")
    assert settings_of(system, "bus", "clk") == ["spidev0.1", None]

    said = converse(system, "71|0x71 0x71|0x73, 0x71|y|y|", "ht16k33-clock", "-p", "row")
    assert "SDA --- GPIO2" in said and "VCC --- 3.3 V" in said and "level shifter" in said
    assert "not an address from 0x70" in said and "twice" in said and "show 12345678?" in said
    assert settings_of(system, "bus", "address", panel="row") == ["i2c-1", "0x73, 0x71"]


def test_an_ht16k33_of_unknown_wiring_keeps_its_address(system):
    system.start("")
    converse(system, "ht16k33-clock|scl=GPIO1 sda=GPIO2|0x75|y|n|y||1|||||||a|b|c|d|e|f|g"
             + "|" * 10 + "y|")
    assert settings_of(system, "address", "digits", "module") == ["0x75", "com1", None]


@pytest.mark.parametrize("module, wrong, right, expected", [
    ("tm1637-clock", "clk=GPIO1 clk=GPIO2|clk=GPIO1 stb=GPIO2|x=GPIO1 dio=GPIO2|i2c-1|dio=GPIO1|"
     "GPIO1 dio=", "dio = GPIO1, CLK = gpio1:2", ["gpio1:2", "GPIO1", None, None]),
    ("tm1638-qyf", "i2c-1|GPIO1 GPIO2|a b c d", "GPIO4 cs=GPIO6 din=SDA1",
     ["GPIO4", "SDA1", "GPIO6", None]),
    ("tm1650-clock", "spidev0.0", "bus=i2c-3", [None, None, None, "i2c-3"])])
def test_lines_may_be_typed_with_their_names_or_be_a_bus(system, module, wrong, right, expected):
    system.start("")
    said = converse(system, f"{wrong}|{right}|y|y|", module)
    assert said.count("Please give") == len(wrong.split("|")) and "as in 'clk=GPIO23 dio=" in said
    assert settings_of(system, "clk", "dio", "stb", "bus") == expected
