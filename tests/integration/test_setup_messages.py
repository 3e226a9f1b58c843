"""The messages of setup, and how it handles the end of its input."""

import re

import pytest

from support.files import files_of, write
from support.harness import SOURCE, section
from support.imports import OPHUB, vfd
from support.trees import GXL, LISTS, blob, i2c, spi
from support.users import converse, on_a_raspberry_pi

SOMETHING_ELSE = len(list(SOURCE.glob("config/modules/*.conf"))) + 1


def unwrapped(text):
    return " ".join(text.split())


@pytest.mark.parametrize("answers", [
    "y|ht16k33-clock|i2c-1|0x71|y|", "n|max7219-8x8|spidev0.0|y|1|l|t|n|",
    f"n|{SOMETHING_ELSE}|GPIO5 GPIO6|y|n|y|1|"], ids=["row", "sign", "unknown"])
def test_the_input_may_end_at_any_question(system, answers):
    panel = system.start(section("aip1637", "idle = text 12"))
    before = files_of(system)
    for end in [0, *(bar.end() for bar in re.finditer(r"\|", answers))]:
        said = converse(system, answers[:end], status=1)
        assert said.count("the input ended") == 1 and "nothing was changed" in said
        assert ("Which is yours" in said) == (end > 0)
    assert files_of(system) == before and panel.reads() == "12__"


@pytest.mark.parametrize("module, example, place, shown, figures", [
    ("tm1637-clock", "'clk=GPIO23 dio=GPIO24'.", "GPIO1 GPIO2",
     "The lines:\n  clk = GPIO1\n  dio = GPIO2\n", "12:34"),
    ("tm1637-decimal", "'clk=GPIO23 dio=GPIO24'.", " ,GPIO2, GPIO1",
     "The lines:\n  clk = GPIO2\n  dio = GPIO1\n", "1234"),
    ("tm1638-qyf", "'clk=GPIO23 dio=GPIO24 stb=GPIO25', or its bus, as in 'spidev0.0'.",
     "spidev0.1", "The bus:\n  bus = spidev0.1\n", "12345678"),
    ("ht16k33-14seg", "'scl=GPIO23 sda=GPIO24', or its bus, as in 'i2c-1'.", "i2c-3|",
     "The bus:\n  bus = i2c-3\n", "1234"),
    ("max7219-32x8", "'clk=GPIO23 din=GPIO24 cs=GPIO25', or its bus, as in 'spidev0.0'.",
     "spidev0.0|y|4 right|l|t", "The bus:\n  bus = spidev0.0\n", "12345")])
def test_it_shows_where_it_will_send_and_what_it_has_written(system, module, example, place, shown,
                                                             figures):
    system.start("")
    said = converse(system, f"{place}|y|y|", module)
    assert f"Type them as in {example} Give each line" in unwrapped(said)
    assert f"\n{shown}The panel is simulated.\n" in said and f"show {figures}?" in said
    assert "█" in said or "●" in said
    written = system.directory / "ledpaneld.conf.d/front.conf"
    assert f"Wrote {written}.\n" in said
    assert written.read_text().startswith("# Written by ledpanelctl setup.")


def test_the_menu_ends_with_a_way_out(system):
    system.start("")
    said = converse(system, "tm1637|", status=1)
    assert f"  {SOMETHING_ELSE}  something else" in said
    assert f"Choose {SOMETHING_ELSE} if your board looks like none" in said
    assert "something else" not in converse(system, "", "tm1637-clock", status=1)


def test_the_header_has_only_the_modules_wires(system):
    on_a_raspberry_pi(system)
    said = converse(system, "", "tm1637-clock", status=1)
    assert [" ".join(line.split()) for line in said.splitlines() if "●" in line] == [
        "VCC --- 3.3 V 1 ● ○ 2 5 V", "GPIO3 5 ○ ● 6 GND --- GND",
        "GPIO22 15 ○ ● 16 GPIO23 --- CLK", "3.3 V 17 ○ ● 18 GPIO24 --- DIO"]
    assert "sockets. VCC must be 3.3 V, not 5 V.\n\n" in said.replace(" \n", " ")


def test_a_pi_whose_usual_pins_are_taken_asks_for_others(system):
    on_a_raspberry_pi(system, "".join(section("aip1640", name=f"p{line}", line=line)
                                      for line in (23, 17, 5)))
    said = converse(system, "GPIO12 GPIO13|y|y|", "tm1637-clock")
    assert "Which GPIO lines" in said and "wire the module" not in said


PINS = "vfd { clk-gpios = <&gpio 1 0>; dat-gpios = <&gpio 2 0>; %s };"


@pytest.mark.parametrize("node, told, untold", [
    (PINS % "", "the chip may be fd6551, and only its pins are known.", "disabled"),
    (PINS % 'status = "disabled";',
     "known. The node is disabled, so it may describe a different", "#"),
    (i2c("fdhisi,fd650", LISTS), "the chip is fd650, and its wiring is known. # The ", "may"),
    (spi("fdhisi,fd620", "tm16xx,transposed;" + LISTS), "That wiring is not valid", "fault")],
    ids=["pins", "disabled", "corrected", "impossible"])
def test_it_says_how_far_a_description_can_be_trusted(system, node, told, untold):
    system.start("")
    write(system, "source", blob(GXL + node))
    said = unwrapped(converse(system, "", system.directory / "source", status=1))
    assert told in said and untold not in said.split("The lines:")[0] and "may setup send" in said


def test_it_says_where_it_has_found_a_description(system):
    system.start("")
    write(system, "flash/vfd.conf", vfd().encode())
    (system.directory / OPHUB / "/".join("a" * 34)).mkdir(parents=True)
    said = converse(system, "", status=1)
    assert f"Found a description in {system.directory}/flash/vfd.conf." in said
    assert "exceeds the limit" in said
