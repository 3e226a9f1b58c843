"""A collection of OpenVFD files for fictional boxes, in import and in setup."""

import io
import os
import re
import shutil
import tarfile
import zipfile

import pytest

from support.files import write
from support.harness import LEDPANELCTL, run
from support.imports import OPHUB, keys_of, running_chip, vfd
from support.trees import GXL, LISTS, i2c, write_directory
from support.users import converse

TREE = "sys/firmware/devicetree/base"


BOXES = {
    "q7-max-vfd.conf": vfd(), "q7maxplus.conf": vfd(chars="0,4,3,2,1"), "zeta_vfd.conf": vfd(),
    "more/Q7 Max 2G/vfd.conf": vfd(chars="4,0,1,2,3"), "alpha.conf": vfd(20),
    "rocky.conf": vfd(20, bank=4), "old-gx.conf": vfd(76),
    "sunny.conf": vfd(229, more="vfd_gpio_chip_name='300b000.pinctrl'"),
    "README.md": vfd(9), "readme": vfd(9), "notes.md": vfd(9), ".git/x.conf": vfd(9),
    "oled.conf": vfd(controller=0xFD), "broken.conf": vfd().replace("64", "sixty"),
    "large.conf": vfd(9) + "#" * 20000, "empty.conf": "", "compatible": "boxes: many\n",
}


def make_collection(directory):
    for name, text in BOXES.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text(text)
    os.mkfifo(directory / "pipe.conf")
    for link, target in [("more/again", ".."), ("self.conf", "self.conf"), ("to-pipe", "pipe.conf"),
                         ("linked.conf", "alpha.conf")]:
        (directory / link).symlink_to(target)
    return directory


def describe_machine(root, model, lines=None, compatible=None):
    (root / TREE).mkdir(parents=True, exist_ok=True)
    (root / TREE / "model").write_text(model + "\0")
    if lines:
        running_chip(root, *lines)
    if compatible:
        (root / TREE / "compatible").write_text(compatible)


def import_from(directory, *words, status=0):
    result = run(LEDPANELCTL, "import", "--root", directory.parent, directory, *words,
                 status=status)
    assert not (status and result.stdout)
    return result.stderr if status else result.stdout


def listed(text):
    return re.findall(r"^ +\d+  (.*?) +fd6\d+", text, re.M)


@pytest.fixture
def boxes(tmp_path):
    return make_collection(tmp_path / "boxes")


def test_a_directory_is_listed_without_what_is_of_no_use(boxes):
    told = import_from(boxes, status=1)
    assert listed(told) == ["alpha", "more/Q7 Max 2G", "old-gx", "q7-max", "q7maxplus", "rocky",
                            "sunny"]
    assert "; also linked\n" in told and "; also zeta\n" in told and "--box WORDS" in told


@pytest.mark.parametrize("model, lines, compatible, first, others", [
    ("Acme Q7 Max+", ("periphs-banks", 85), None, ["q7maxplus", "q7-max"], "old-gx rocky sunny"),
    ("AcmeQ7MaxBox", ("banks", 101), None, ["q7-max", "alpha"], "rocky sunny"),
    ("A Max Box 2G", ("periphs-banks", 86), None, ["more/Q7 Max 2G", "q7-max"],
     "old-gx rocky sunny"),
    ("Zeta", None, "acme,zeta\0amlogic,sm1\0", ["zeta", "alpha"], "rocky sunny"),
    ("Q7 Max", ("gpio2", 32), None, ["rocky", "q7-max"], None),
    ("", None, "rockchip,rk3318\0", ["rocky", "alpha"], None),
    ("", None, "allwinner,sun50i-h6\0", ["sunny", "alpha"], None)])
def test_those_that_suit_the_machine_come_first(boxes, model, lines, compatible, first, others):
    describe_machine(boxes.parent, model, lines, compatible)
    told = import_from(boxes, status=1)
    assert listed(told)[:2] == first
    unsuited = listed("\n".join(line for line in told.splitlines() if "another SoC" in line))
    assert unsuited == others.split() if others else len(unsuited) == 6


@pytest.mark.parametrize("words, name", [
    ("Q7 MAX", "q7-max-vfd.conf"), ("max, q7", "q7-max-vfd.conf"), ("q7max+", "q7maxplus.conf"),
    ("more q7", "more/Q7 Max 2G/vfd.conf"), ("sun", "sunny.conf"), ("zet", "zeta_vfd.conf"),
    *[(name, name) for name in ["q7-max-vfd.conf", "alpha.conf", "more/Q7 Max 2G/vfd.conf"]]])
def test_a_box_is_found_by_its_name(boxes, words, name):
    text = import_from(boxes, "--box", words)
    assert f"file {name}." in text and keys_of(text) == keys_of(import_from(boxes / name))


def test_several_or_none_list_the_nearest(boxes):
    told = import_from(boxes, "--box", "q7", status=1)
    assert listed(told) == ["more/Q7 Max 2G", "q7-max", "q7maxplus"] and "3 boxes have" in told
    told = import_from(boxes, "--box", "rockey", status=1)
    assert listed(told)[0] == "rocky" and "no box has 'rockey'" in told
    assert "is not one" in import_from(boxes / "alpha.conf", "--box", "a", status=2)


def test_a_box_whose_file_is_of_no_use_does_not_get_anothers(boxes):
    (boxes / "oled2.conf").write_text(vfd(30))
    assert "drives a graphic" in import_from(boxes, "--box", "oled", status=1)
    describe_machine(boxes.parent, "", ("periphs-banks", 85))
    assert "for a different SoC" in import_from(boxes, "--box", "sunny")
    assert "for a different SoC" not in import_from(boxes, "--box", "oled2")


def test_a_directory_with_only_a_mistyped_file_gives_the_file_and_the_line(tmp_path):
    (tmp_path / "boxes").mkdir()
    (tmp_path / "boxes/mine.conf").write_text(vfd().replace("63", "6e"))
    assert "boxes/mine.conf:2: " in import_from(tmp_path / "boxes", status=1)


def test_files_of_one_name_count_as_one_only_with_the_same_section(boxes):
    (boxes / "more/alpha.conf").write_text("# A copy\n" + vfd(20))
    assert keys_of(import_from(boxes, "--box", "alpha"))["clk"] == "periphs-banks:20"
    (boxes / "more/alpha.conf").write_text(vfd(22))
    assert "2 boxes have" in import_from(boxes, "--box", "alpha", status=1)
    assert keys_of(import_from(boxes, "--box", "more/alpha"))["clk"] == "periphs-banks:22"


def test_a_name_cannot_steer_the_terminal_or_add_a_setting(boxes):
    (boxes / "evil\x1b[2J\nidle = text 1").write_text(vfd(30))
    assert "evil?[2J?idle" in import_from(boxes, status=1)
    assert keys_of(import_from(boxes, "--box", "evil"))["idle"] == "clock"


def test_a_directory_with_a_tree_is_still_a_tree(tmp_path):
    write_directory(tmp_path / "tree",
                    GXL + "vfd { clk-gpios = <&gpio 5 0>; dat-gpios = <&gpio 6 0>; };")
    (tmp_path / "tree/vfd.conf").write_text(vfd())
    assert keys_of(import_from(tmp_path / "tree"))["clk"] == "periphs-banks:5"


def test_ten_thousand_files_are_listed_and_twice_that_is_too_many(tmp_path):
    (tmp_path / "a").write_text(vfd())
    directory = tmp_path / "many"
    directory.mkdir()
    for number in range(20001):
        os.link(tmp_path / "a", directory / f"box{number}")
        if number == 9999:
            assert "also box1, box10, box100 and 9996 more" in import_from(directory, status=1)
    assert "exceeds the limit of 20000 files" in import_from(directory, status=1)


def test_a_directory_that_is_too_deep_or_too_heavy_is_refused(tmp_path):
    (tmp_path / ("deep" + "/a" * 33)).mkdir(parents=True)
    (tmp_path / "heavy").mkdir()
    (tmp_path / "a").write_text("#" * 16384)
    for number in range(4100):
        os.link(tmp_path / "a", tmp_path / f"heavy/{number}")
    for name in ("deep", "heavy"):
        assert "64 MiB or 32 levels" in import_from(tmp_path / name, status=1)


@pytest.mark.parametrize("kind", ["zip", "", "gz", "xz", "bz2"])
def test_an_archive_gets_the_advice_to_unpack_it(tmp_path, kind):
    path = tmp_path / "archive"
    if kind == "zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("a.conf", vfd())
    else:
        with tarfile.open(path, f"w:{kind}") as archive:
            member = tarfile.TarInfo("a.conf")
            member.size = len(vfd())
            archive.addfile(member, io.BytesIO(vfd().encode()))
    assert "is an archive; unpack it" in import_from(path, status=1)


@pytest.fixture
def armbian(system):
    system.start("")
    describe_machine(system.directory, "Acme Q7 Max", ("periphs-banks", 85))
    return make_collection(system.directory / OPHUB)


def digits_of(system):
    return system.panel("front")["Settings"]["digits"]


def test_setup_offers_the_likeliest_box_and_then_the_others_on_its_lines(system, armbian):
    said = converse(system, "1|y|n|n|y|")
    assert listed(said) == ["q7-max", "more/Q7 Max 2G", "q7maxplus", "alpha"]
    assert re.findall(r"Trying (.*), which", said) == ["more/Q7 Max 2G", "q7maxplus"]
    assert said.count("may setup send") == 1 and "No description" not in said
    assert digits_of(system) == "grid4 grid3 grid2 grid1"


def test_letters_narrow_the_list_and_a_dark_panel_leads_back_to_it(system, armbian):
    said = converse(system, "rocky|plus|2||1|y|n|n|n|n|1|y|y|")
    lists = [listed(part) for part in re.split("likely boxes:|closest:|match:", said)[1:]]
    assert "No box for this SoC matches" in said and "rocky" not in lists[1]
    assert lists[2:6] == [["q7maxplus"], ["more/Q7 Max 2G"], lists[0], ["alpha"]]
    assert "Setup will now detect" not in said
    assert system.panel("front")["Settings"]["clk"] == "periphs-banks:20"


def test_a_panel_that_lit_wrongly_is_found_out_and_no_box_leads_to_the_modules(system, armbian):
    assert "Setup will now detect the chip" in converse(system, "alp|1|y|n|y|", status=1)
    assert "tm1637-clock" in converse(system, "no|", status=1)
    assert "tm1637-clock" in converse(system, "1|n|" * 4, status=1)


def test_a_box_that_was_tried_is_still_found_by_its_name(system, armbian):
    said = converse(system, "oled|alp|1|n|alp|1|y|y|")
    assert "The file for that box cannot be used" in said and digits_of(system)


def test_a_long_list_is_cut_and_its_rest_has_no_numbers(system, armbian):
    for number in range(10):
        (armbian / f"box{number}.conf").write_text(vfd(30 + number))
    said = converse(system, "11|", status=1)
    assert len(listed(said.split("These ")[1])) == 10 and "and 4 more" in said
    assert "From OpenVFD" not in said


def test_a_trees_pins_get_their_wiring_from_a_file_with_the_same_lines(system, armbian):
    shutil.rmtree(system.directory / TREE)
    write_directory(system.directory / TREE,
                    GXL + "vfd { clk-gpios = <&gpio 20 0>; dat-gpios = <&gpio 19 0>; };")
    (armbian / "a-wrong.conf").write_text(vfd(20, chars="0,1,2,3,4", controller=0))
    said = converse(system, "y|y|")
    assert "Trying alpha" in said and digits_of(system) == "grid1 grid2 grid3 grid4"


@pytest.mark.parametrize("more, ack", [("", None), ("i2c-gpio,sda-output-only;", "no")])
def test_the_next_file_stays_on_the_bus_that_holds_the_lines(system, armbian, more, ack):
    shutil.rmtree(system.directory / TREE)
    write_directory(system.directory / TREE,
                    GXL + i2c("fdhisi,fd655", LISTS, more).replace("&gpio 4", "&gpio 2"))
    write(system, "dev/i2c-5", b"")
    (device := system.directory / "sys/bus/i2c/devices/i2c-5").mkdir(parents=True)
    (device / "of_node").symlink_to(system.directory / TREE / "i2c")
    (armbian / "a-hbs658.conf").write_text(vfd(3, controller=4))
    (armbian / "b-fd6551.conf").write_text(vfd(3))
    assert re.findall(r"Trying (.*), which", converse(system, "y|n|y|")) == ["b-fd6551"]
    settings = system.panel("front")["Settings"]
    assert (settings["chip"], settings["bus"], settings.get("ack")) == ("fd6551", "i2c-5", ack)


def test_the_next_file_brings_its_own_speed_and_need_not_answer(system, armbian):
    write(system, "etc/vfd.conf", vfd(30, controller=0).encode())
    (armbian / "slow.conf").write_text(vfd(30, controller=2).replace("'0,0,0,2'", "'0,0,0x40,2'"))
    assert "Trying slow" in converse(system, "y|n|y|")
    settings = system.panel("front")["Settings"]
    assert (settings["chip"], settings["speed"], settings["ack"]) == ("tm1618", "20kHz", "no")


def test_the_machines_own_file_is_not_tried_twice(system, armbian):
    write(system, "etc/vfd.conf", vfd(20).encode())
    assert "Trying alpha" not in converse(system, "y|n|", status=1)


def test_a_directory_for_another_soc_offers_nothing(system):
    system.start("")
    describe_machine(system.directory, "Some Box", ("gpio4", 32))
    said = converse(system, "", make_collection(system.directory / "boxes"), status=1)
    assert "none of the OpenVFD files is for" in said and listed(said) == []
