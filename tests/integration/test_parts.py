"""Keys, switches, encoders and indicators on GPIO lines, with their thread and their retries."""

import pytest

from support.actions import hold
from support.harness import eventually, fails, section

# The simulator numbers the parts in this order.
PARTS = ["indicator.buzzer = GPIO18", "key.ok = GPIO13", "switch.door = GPIO26",
         "encoder.knob = GPIO5 GPIO6 1"]
BOX = section("tm1637-clock", *PARTS, "value.n = client start 0", "action.ok = add n 1",
              "action.ok.release = add n 10", "page.n = 1h text {n}", "repeat = off",
              "long-press = off")


def listen(panel):
    """Returns a function that waits for the next event, without its time."""
    events = panel.listen("Key", "Switch", "Turn")
    return lambda: eventually(lambda: events).pop(0)[:2]


def use_every_input(panel, next_event):
    for is_on in (True, False):
        panel.SetKey("ok", is_on)
        assert next_event() == ("ok", "press" if is_on else "release")
        panel.SetSwitch("door", is_on)
        assert next_event() == ("door", is_on)
        panel.Turn("knob", 1 if is_on else -1, 100)
        assert next_event() == ("knob", 1 if is_on else -1)


@pytest.mark.parametrize("fault", ["bounce", "no-interrupts"])
def test_every_kind_of_part_works_and_is_listed(system, fault):
    panel = system.start(BOX)
    panel.Inject(fault, 0)
    panel.SetIndicator("buzzer", "on")
    assert panel["ShownIndicators"] == panel["Lit"] == ["buzzer"]
    use_every_input(panel, listen(panel))
    eventually(lambda: panel.reads() == "11__")
    status = system.status()
    assert (status["keys"], status["switches"], status["encoders"], status["digits"]) == (
        ["ok"], {"door": False}, ["knob"], 4)
    assert status["lines"]["encoder.knob"] == "ledpanel-sim:5 ledpanel-sim:6"
    assert set(status["warnings"]) <= {"real-time"}


@pytest.mark.parametrize("fault", ["unplug", "busy", "vanish"])
def test_parts_work_while_the_chip_is_offline(system, fault):
    panel = system.start(BOX + "refresh = 50ms\n")
    next_event = listen(panel)
    panel.SetKey("ok", True)
    assert next_event() == ("ok", "press")
    panel.Inject(fault, 0)
    eventually(lambda: panel["State"] == "offline")
    assert panel["Pressed"] == ["ok"]
    panel.SetKey("ok", False)
    assert next_event() == ("ok", "release")
    use_every_input(panel, next_event)
    panel.SetIndicator("buzzer", "on")
    assert panel["ShownIndicators"] == ["buzzer"] and panel["Values"]["n"] == "22"


@pytest.mark.parametrize("fault, words", [("part-busy", "GPIO13 is held by another-driver"),
                                          ("part-vanish", "GPIO13 was not found")])
def test_a_line_that_is_unavailable_is_a_warning_and_is_retried(system, fault, words):
    panel = system.start(BOX)
    next_event = listen(panel)
    panel.SetKey("ok", True)
    assert next_event() == ("ok", "press")
    panel.Inject(fault, 2)
    assert next_event() == ("ok", "release")
    eventually(lambda: words in panel["Warnings"].get("key.ok", ""))
    assert (panel["State"], panel["Values"]["n"]) == ("online", "1")
    assert "key.ok" not in panel["Lines"] and words in system.ctl("status").stdout
    assert "the file" not in system.ctl("doctor", system.config, status=None).stdout
    panel.SetKey("ok", False)
    panel.SetSwitch("door", True)
    assert next_event() == ("door", True)
    panel.Inject("mend", 0)
    assert "key.ok" not in panel["Warnings"]
    hold(panel, "ok")
    assert panel["Values"]["n"] == "12"
    assert system.log().count(words) == system.log().count("can use key.ok again") == 1


def test_an_indicator_that_returns_gets_its_state(system):
    panel = system.start(BOX)
    panel.Inject("part-busy", 1)
    with fails("Offline", "indicator.buzzer is unavailable: GPIO line GPIO18 is held"):
        panel.SetIndicator("buzzer", "on")
    assert panel["ShownIndicators"] == []
    panel.Inject("mend", 0)
    assert panel["ShownIndicators"] == ["buzzer"]
    with fails("OutOfRange", "numbered 1 to 4"):
        panel.Inject("part-busy", 5)


def test_two_names_for_one_line_disable_only_the_part(system):
    panel = system.start(section("tm1637-clock", "key.a = gpiochip0:2", "key.b = GPIO9",
                                 "key.c = gpiochip0:9", "encoder.e = GPIO7 gpiochip0:7",
                                 "key.d = GPIO8"))
    warnings = panel["Warnings"]
    assert "already used by dio of panel 'front'" in warnings["key.a"]
    assert "already used by key.b" in warnings["key.c"] and "busy" in warnings["encoder.e"]
    assert panel["State"] == "online"
    hold(panel, "b")


def test_a_reload_keeps_an_indicator_and_a_switch_and_releases_a_key(system):
    panel = system.start(BOX)
    next_event = listen(panel)
    panel.SetIndicator("buzzer", "on")
    panel.SetSwitch("door", True)
    assert next_event() == ("door", True)
    panel.SetKey("ok", True)
    assert next_event() == ("ok", "press")
    assert "already used by key.ok" in system.reload(BOX + "key.b = GPIO13\n", status=1).stderr
    assert panel["Pressed"] == ["ok"]
    system.reload(BOX + "brightness = 1\n")
    assert panel["ShownIndicators"] == ["buzzer"] and panel["Switches"] == {"door": True}
    assert [next_event(), next_event()] == [("ok", "release"), ("ok", "press")]
    panel.SetKey("ok", False)
    assert next_event() == ("ok", "release") and panel["Values"]["n"] == "1"


def test_a_line_can_move_to_another_part_and_another_panel(system):
    system.start(BOX)
    system.reload(section("tm1637-clock", "key.ok = GPIO18")
                  + section("aip1640", "indicator.led = GPIO13 on", name="side", line=3))
    hold(system.panel("front"), "ok")
    assert system.panel("side")["ShownIndicators"] == ["led"]


def test_a_modules_parts_work_without_ack(system):
    (modules := system.directory / "ledpanel/modules").mkdir(parents=True)
    (modules / "my-hat.conf").write_text("chip = tm1637\nkey.a = k1/ks1\nkey.b = GPIO13\n")
    panel = system.start(section("my-hat", "ack = no"))
    assert panel["Keys"] == ["b"]
    hold(panel, "b")


def test_watch_shows_a_buzzer_while_the_display_is_off(system):
    system.start(BOX + "indicator.icon = grid5/seg1 on\ndigits = 4\n")
    system.ctl("indicator", "buzzer", "on")
    system.ctl("off")
    assert "● buzzer  ○ icon" in system.ctl("watch", "--once").stdout


def test_only_a_panel_with_parts_has_their_thread(system):
    system.start(section("tm1637-clock"))
    assert not system.threads("ledpanel-parts")
    system.reload(BOX)
    assert len(system.threads("ledpanel-parts")) == 1
