"""The messages with which setup serves a front end."""

import json

import pytest

from support.files import files_of, write
from support.harness import section
from support.imports import vfd


def converse(system, answers, *words, status=0):
    result = system.ctl("setup", "--json", "--config", "/nowhere/ledpaneld.conf", "--root",
                        system.directory, *words, input=answers.replace("|", "\n"), status=status)
    assert "ledpanelctl" not in result.stderr.replace("ledpanelctl setup FILE", "")
    return [json.loads(line) for line in result.stdout.splitlines()]


def kinds(messages):
    return [message.get("kind", message["type"]) for message in messages]


def test_it_replaces_a_panel_without_asking_and_writes_nothing(system):
    write(system, "storage/.config/vfd.conf", vfd().encode())
    system.start(section("aip1637"))
    before = files_of(system)
    send, shows, result = converse(system, "y|y|")
    assert (send["kind"], send["subject"], send["problems"], send["choices"]) == (
        "send", "fd6551, clk periphs-banks:64, dio periphs-banks:63, from OpenVFD's settings",
        [], [])
    assert (shows["kind"], shows["subject"], shows["text"]) == (
        "shows", "12:34", "Does the panel show 12:34?")
    assert result["type"] == "result" and "idle" not in result["settings"]
    assert result["settings"].items() >= {"chip": "fd6551", "clk": "periphs-banks:64"}.items()
    assert files_of(system) == before


def test_every_box_is_a_choice_and_detection_is_optional(system):
    for number in range(12):
        write(system, f'boxes/box "{number:02}".conf', vfd(clk=10 + 2 * number).encode())
    write(system, "boxes/twin.conf", vfd(clk=10).encode())
    system.start("")
    messages = converse(system, "12|y|n|y|n|n|", system.directory / "boxes", status=1)
    assert kinds(messages) == ["box", "send", "shows", "yes-no", "detect", "box", "module", "error"]
    assert messages[0]["choices"][::11] == ['box "00", twin', 'box "11"']
    assert "periphs-banks:32" in messages[1]["subject"] and len(messages[5]["choices"]) == 11


def test_a_module_is_chosen_by_its_place_and_its_settings_are_included(system):
    system.start(section("aip1640", name="other"))
    choices = converse(system, "", status=1)[0]["choices"]
    [place] = [i for i, choice in enumerate(choices, 1) if choice.startswith("tm1637-clock: ")]
    assert choices[-1] == "Any board whose GPIO lines you know"
    messages = converse(system, f"{place}|GPIO5 GPIO2|GPIO5 GPIO6|y|y|")
    assert kinds(messages) == ["module", "text", "unsafe", "send", "shows", "result"]
    assert messages[2]["problems"][0].startswith("GPIO2 belongs to another panel; choose")
    assert {"module", "chip", "colon.2"} <= set(messages[-1]["settings"])


def test_detection_asks_for_no_keys(system):
    write(system, "storage/.config/vfd.conf", vfd(controller=0).encode())
    system.start("")
    answers = ["y", "n", "y", "y", "1", "2", "3", "4", "", "", "", *"abcdefg", *[""] * 6, "y"]
    messages = converse(system, "|".join(answers) + "|")
    assert kinds(messages)[:5] == ["send", "shows", "detect", "yes-no", "text"]
    assert messages[-1]["settings"]["digits"] == "grid1 grid2 grid3 grid4"


@pytest.mark.parametrize("place", ["storage/.config/vfd.conf", "etc/x96-vfd.conf"])
def test_a_bad_board_file_on_the_machine_is_reported(system, place):
    write(system, place, vfd().replace("64", "sixty").encode())
    write(system, "etc/modprobe.d/sound.conf", b"options snd index=1\n")
    system.start("")
    error, question, _ = converse(system, "", status=1)
    assert f"{place}:1: " in error["text"] and question["kind"] == "module"


def test_errors_in_the_configuration_are_messages(system):
    system.start("")
    system.config.write_text("[panel front]\nchip = tm1673\n")
    assert ":2: chip: unknown chip 'tm1673'" in converse(system, "", status=1)[0]["text"]
