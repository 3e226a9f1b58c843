"""Indicators and a brightness limit that last only while their client is connected."""

import pytest

from support.bus import try_section
from support.harness import eventually, fails, section

ICONS = ["digits = 4", "indicator.play = grid5/seg1", "indicator.power = grid5/seg2 on",
         "brightness = 6"]
BOX = section("fd628", *ICONS)


@pytest.fixture
def client(system, state):
    system.start(BOX)
    client = system.panel("front", system.connect())
    client.BindIndicator("play", "on")
    client.BindIndicator("pow*", "off")
    client.LimitBrightness(2)
    return client


def shown(system):
    panel = system.panel("front")
    return panel["ShownIndicators"], panel["Level"]


def test_they_end_with_their_client_and_with_no_other(system, client):
    changes = system.panel("front").listen("PropertiesChanged")
    system.ctl("text", "1")
    assert shown(system) == (["play"], 2)
    assert "6 of 7, limited to 2 by a client" in system.ctl("status").stdout
    assert system.status()["brightness_limit"] == 2
    client.bus.close()
    eventually(lambda: shown(system) == (["power"], 6))
    assert "Brightness: 6 of 7\n" in system.ctl("status").stdout
    eventually(lambda: any(changed.get("BrightnessLimit") == 7 and "Indicators" in changed
                           for _, changed, _ in changes))


def test_the_limit_only_dims(system, client):
    system.ctl("brightness", "1")
    assert client["Level"] == 1
    system.ctl("brightness", "5")
    assert (client["Level"], client["Brightness"]) == (2, 5)
    client.LimitBrightness(7)
    assert client["Level"] == 5


def test_a_bad_request_changes_nothing(system, client):
    other = system.panel("front", system.connect())
    with fails("OutOfRange", "use 0 to 7"):
        other.LimitBrightness(8)
    with fails("InvalidArgument"):
        other.BindIndicator("play", "loud")
    with fails("NotFound"):
        other.BindIndicator("plya", "on")
    client.bus.close()
    eventually(lambda: shown(system) == (["power"], 6))


def test_a_later_request_replaces_them(system, client):
    system.ctl("indicator", "play", "on")
    system.panel("front").LimitBrightness(4)
    client.bus.close()
    eventually(lambda: shown(system) == (["play", "power"], 4))
    system.restart()
    assert shown(system) == (["play", "power"], 6)


def test_they_survive_a_reload_and_a_trial(system, client):
    system.reload(section("fd628", "indicator.new = grid5/seg3", *ICONS))
    assert shown(system) == (["play"], 2)
    try_section(system.bus, BOX)
    assert shown(system) == (["power"], 6)
    try_section(system.bus, "")
    assert shown(system) == (["play"], 2)
    client.bus.close()
    eventually(lambda: shown(system) == (["power"], 6))


def test_they_are_not_saved(system, client):
    system.ctl("indicator", "play", "on")
    client.BindIndicator("play", "on")
    system.restart()
    assert shown(system) == (["power"], 6)
