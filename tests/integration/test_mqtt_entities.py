"""Each entity of ledpanel-mqtt, driven as Home Assistant would."""

import json
import signal

import pytest

from support.harness import NAME, eventually, section
from support.home_assistant import parse_discovery
from support.mqtt import FRONT, Client

AMPLIFIER = section(
    "aip1721", "digits = 4", "region.right = 3-4", "key.ok = key3/ks0", "switch.door = sw0",
    "encoder.knob = sw2 sw3", "indicator.fan = com0/seg15", "brightness = 2", "repeat = off",
    "value.volume = client start 30 range 0 99", "action.knob.up = add volume 1",
    'value.source = client choices "CD, None, A\\B\'s ü"', "value.title = client",
    "value.room = client scale 0.001 offset -0.5 range -10 40.25", "value.up = uptime",
    "condition.loud = volume > 80")


@pytest.fixture
def panel(system, bridge, home):
    panel = system.start(AMPLIFIER)
    bridge.start(home)
    return panel


def test_every_part_of_a_panel_is_discovered_with_its_state(panel, home, broker):
    entities = home.devices()["den front"]
    assert {name: entity.state() for name, entity in entities.items()
            if entity.platform not in ("event", "notify")} == {
        "light.None": (True, 3), "text.Text": "", "text.right text": "", "number.volume": 30,
        "select.source": "CD", "text.title": "", "number.room": None, "switch.fan": False,
        "binary_sensor.door": False, "binary_sensor.loud": False}
    assert {"event.ok", "event.knob", "notify.Notification"} < entities.keys()
    assert len(entities) == 13 and all(entity.is_available() for entity in entities.values())
    assert [[entities[name].config[key] for key in ("min", "max", "step")]
            for name in ("number.volume", "number.room")] == [[0, 99, 1], [-10, 40.25, 0.001]]
    assert entities["light.None"].config["brightness_scale"] == 8

    retained = broker.retained()
    assert parse_discovery(retained.pop("homeassistant/device/ledpanel_den_front/config"))
    assert retained.pop("ledpanel/den/status") == "online"
    assert {topic.removeprefix(f"{FRONT}/"): state for topic, state in retained.items()} == {
        "status": "online", "light": '{"state":"ON","brightness":3}', "value/volume": "30",
        "value/source": "CD", "value/room": "None", "indicator/fan": "OFF", "switch/door": "OFF",
        "switch/loud": "OFF"}


def test_the_checker_rejects_what_home_assistant_would(panel, home):
    good = home.last("homeassistant/device/ledpanel_den_front/config")
    for old, new in [('"origin"', '"~":"a","origin"'), ('"model"', '"object_id"'),
                     ('"max":255', '"max":256'), ('"min":0', '"min":99'), ('"options"', '"option"'),
                     ('"unique_id"', '"name"')]:
        with pytest.raises(AssertionError):
            parse_discovery(good.replace(old, new))


def test_commands_reach_the_panel_and_come_back_as_states(panel, home):
    for name, state, read, result in [
        ("light.None", (True, 8), lambda: panel["Level"], 7),
        ("light.None", (True, 1), lambda: panel["Level"], 0),
        ("text.Text", "1234", panel.reads, "1234"), ("text.right text", "56", panel.reads, "1256"),
        ("text.Text", "", panel.reads, "__56"), ("text.right text", "", panel.layers, []),
        ("switch.fan", True, lambda: panel["ShownIndicators"], ["fan"]),
        ("switch.fan", False, lambda: panel["ShownIndicators"], []),
        ("number.volume", 99, lambda: panel["Values"]["volume"], "99"),
        ("number.room", 21.5, lambda: panel["Values"]["room"], "21.5"),
        ("select.source", "(None)", lambda: panel["Values"]["source"], "None"),
        ("select.source", "A\\B's ü", lambda: panel["Values"]["source"], "A\\B's ü"),
        ("text.title", '%s {x} "y"', lambda: panel["Values"]["title"], '%s {x} "y"'),
        ("text.title", "", lambda: panel["Values"]["title"], ""),
        ("light.None", (False, 1), lambda: panel["DisplayOn"], False),
    ]:
        home[name].set(state)
        home[name].expect(state)
        assert read() == result
    home["binary_sensor.loud"].expect(True)


def test_changes_that_others_make_are_published(system, panel, home):
    home["text.Text"].set("x" * 300)
    home["text.Text"].expect("x" * 255)
    for words, name, state in [
        (["brightness", "5"], "light.None", (True, 6)), (["off"], "light.None", (False, 6)),
        (["clear", "*"], "text.Text", ""), (["set", "room", "20000"], "number.room", 19.5),
        (["text", "7", "--layer", "mqtt-right", "--region", "right"], "text.right text", "7"),
        (["unset", "source"], "select.source", None), (["unset", "room"], "number.room", None),
        (["indicator", "fan", "blink"], "switch.fan", True),
        (["sim", "switch", "door", "on"], "binary_sensor.door", True),
        (["sim", "turn", "knob", "2"], "number.volume", 32),
    ]:
        system.ctl(*words)
        home[name].expect(state)
    assert home.payloads(f"{FRONT}/value/room") == ["None", "19.5", "None"]


def test_a_number_that_is_rounded_stays_in_its_range(system, bridge, home):
    system.start(section("aip1637", "value.v = client range 0.4 9.6 decimals 0"))
    bridge.start(home)
    for number, state in [(9.6, 9.6), (9.4, 9), (0.4, 0.4)]:
        home["number.v"].set(number)
        home["number.v"].expect(state)


def test_a_short_pulse_of_a_condition_is_published(panel, bridge, home):
    bridge.process.send_signal(signal.SIGSTOP)
    for volume in ("90", "10"):
        panel.SetValue("volume", volume)
    panel["Name"]
    bridge.process.send_signal(signal.SIGCONT)
    eventually(lambda: home.payloads(f"{FRONT}/switch/loud") == ["OFF", "ON", "OFF"])


def test_an_indicator_that_follows_something_is_on_while_it_is_lit(system, bridge, home):
    panel = system.start(section("aip1637", "digits = 2", "value.v = client", "condition.c = v",
                                 "indicator.a = grid5/seg1 if:c"))
    bridge.start(home)
    panel.SetValue("v", "1")
    home["switch.a"].expect(True)
    home["switch.a"].set(False)
    home["switch.a"].expect(False)
    home.publish(f"{FRONT}/indicator/a/set", "auto")
    home["switch.a"].expect(True)


def test_an_offline_panel_is_unavailable_and_keeps_its_commands(system, bridge, home):
    panel = system.start(section("aip1637"))
    bridge.start(home)
    panel.Inject("unplug", 0)
    home["text.Text"].set("1234")
    eventually(lambda: not home["text.Text"].is_available())
    home["text.Text"].expect("1234")
    panel.Inject("plug", 0)
    eventually(lambda: home["text.Text"].is_available() and panel.reads() == "1234")
    assert "Cannot set" not in bridge.log()


def test_keys_and_the_knob_are_events_that_are_not_retained(panel, home, broker):
    panel.SetKey("ok", True)
    eventually(lambda: home["event.ok"].events() == ["press", "long"])
    panel.SetKey("ok", False)
    eventually(lambda: home["event.ok"].events() == ["press", "long", "release"])
    for detents, events in [(1, ["up 1"]), (-1, ["up 1", "down 1"])]:
        panel.Turn("knob", detents, 10)
        eventually(lambda: home["event.knob"].events() == events)
    assert not any("/key/" in topic or "/encoder/" in topic for topic in broker.retained())


def test_input_during_a_grab_is_not_published(system, panel, home):
    menu = system.spawn_ctl("keys", "--grab")
    eventually(lambda: panel["GrabbedBy"])
    home["number.volume"].set(1)
    home["number.volume"].expect(1)
    panel.Turn("knob", 1, 10)
    assert "knob" in menu.stdout.readline()
    panel.SetKey("ok", True)
    assert "press" in menu.stdout.readline()
    home["number.volume"].set(2)
    home["number.volume"].expect(2)
    menu.kill()
    eventually(lambda: not panel["GrabbedBy"])
    panel.SetKey("ok", False)
    eventually(lambda: not panel["Pressed"])
    home["number.volume"].set(3)
    home["number.volume"].expect(3)
    assert home["event.ok"].events() == home["event.knob"].events() == []


@pytest.mark.parametrize("member, events", [("Grab", []), ("Ungrab", ["press"])])
def test_a_key_just_after_a_grab_begins_or_ends(panel, bridge, home, member, events):
    if member == "Ungrab":
        panel.call(NAME + ".Input", "Grab", "")
    home["number.volume"].set(1)
    home["number.volume"].expect(1)
    bridge.process.send_signal(signal.SIGSTOP)
    signals, keys = panel.listen("PropertiesChanged"), panel.listen("Key")
    panel.call(NAME + ".Input", member, "")
    eventually(lambda: any("GrabbedBy" in invalid for _, _, invalid in signals))
    panel.SetKey("ok", True)
    eventually(lambda: keys)
    bridge.process.send_signal(signal.SIGCONT)
    # The first command can overtake the key, if the bridge was stopped in the middle of a round.
    for volume in (2, 3):
        home["number.volume"].set(volume)
        home["number.volume"].expect(volume)
    assert home["event.ok"].events()[:1] == events


def test_notifications_are_queued_with_their_options(panel, state, system, home):
    system.restart()
    eventually(home["notify.Notification"].is_available)
    for payload in [{"text": "1", "seconds": 600.5, "repeat": 2, "blink": True},
                    {"text": "{2", "region": "right"}]:
        home["notify.Notification"].set(json.dumps(payload))
    home["notify.Notification"].set("3\n")
    home.publish(f"{FRONT}/notify/set", "4")
    eventually(lambda: [layer[3] for layer in panel["Layers"]] == ["1", "{2", "3", "4"])
    system.stop()
    *_, second, first = [set(line.split()) for line in state.read_text().splitlines()]
    assert {"least-ms=600500", "repeat=2", "blink=1"} < first and "region=right" in second


BAD_COMMANDS = [
    ("light/set", '{"state":"OFF","brightness":9}', "a whole number from 1 to 8"),
    ("light/set", '{"brightness":0}', "from 1 to 8"), ("light/set", '{"brightness":1.5}', "whole"),
    ("light/set", '{"brightness":"2"}', "whole"), ("light/set", '{"state":"OFF"', "not valid JSON"),
    ("light/set", '{"state":"OFF"} x', "not valid JSON"), ("light/set", "dim", "OFF"),
    ("light/set", '{"state":0,"brightness":1}', "OFF"), ("light/set", "", "OFF"),
    ("light/set", '{"brigthness":1}', "did you mean 'brightness'"),
    ("text/set", "x" * 1025, "at most 1024 bytes"), ("text/set", b"\xff", "not UTF-8"),
    ("text/set", b"a\0b", "not UTF-8"), ("text/set", "x" * 3_000_000, "the limit is 8192"),
    ("region/left/set", "1", "no such region"), ("value/up/set", "1", "no such value"),
    ("value/volume/set", "100", "outside the range from 0 to 99"),
    ("value/volume/set", "-1", "outside the range"), ("value/volume/set", "nan", "not a number"),
    ("value/volume/set", "\x1b[2J\n%n", "'?[2J?%n' is not a number"),
    ("value/source/set", "DVD", "not one of the value's choices: CD, None"),
    ("value/title/set", "x" * 255, "at most 254 bytes"), ("indicator/fan/set", "1", "BLINK"),
    ("notify", "", "has no text"), ("notify", '{"text":1}', "'text' takes a string"),
    ("notify", '{"text":"1","seconds":0}', "'seconds' takes"),
    ("notify", '{"text":"1","seconds":1e99}', "'seconds' takes"),
    ("notify", '{"text":"1","repeat":0}', "'repeat' takes"),
    ("notify", '{"text":"1","repeat":101}', "100"), ("notify", '{"text":"1","blink":1}', "true or"),
    ("notify", '{"text":"1","region":1}', "'region' takes"),
    ("notify", '{"text":"1","region":"x"}', "has no region 'x'"),
    ("notify", '{"text":"1","colour":1}', "'colour'"), ("notify", '{"a":' * 1500, "not valid JSON"),
]


def test_a_bad_payload_changes_nothing_and_is_logged(panel, bridge, home, broker):
    before = broker.retained()
    for count, (topic, payload, message) in enumerate(BAD_COMMANDS, 1):
        home.publish(f"{FRONT}/{topic}", payload)
        eventually(lambda: bridge.log().count("Ignoring") == count)
        line = bridge.log().splitlines()[-1]
        assert line.startswith(f"Ignoring a message on {FRONT}/{topic}: ") and message in line
    assert panel.layers() == [] and broker.retained() == before


def test_the_limits_themselves_and_loose_spellings_are_accepted(panel, bridge, home):
    for topic, payload, state in [
        ("text", "x" * 1024 + "\r\n", "x" * 1024), ("value/title", "x" * 254, "x" * 254),
        ("value/volume", " 0\n", "0"), ("value/source", "none ", "(None)"),
        ("value/volume", "", "None"), ("indicator/fan", "on ", "ON"),
        ("light", "off\n", '{"state":"OFF","brightness":3}'),
        ("light", ' {"brightness":4,"transition":2}', '{"state":"OFF","brightness":4}'),
    ]:
        home.publish(f"{FRONT}/{topic}/set", payload)
        home.expect(f"{FRONT}/{topic}", state)
    assert "Ignoring" not in bridge.log()


def test_commands_that_arrive_together_keep_their_order_and_their_valid_parts(panel, bridge, home):
    bridge.process.send_signal(signal.SIGSTOP)
    for topic, payload in [("text", "1111"), ("region/right", "22"), ("text", "3333"),
                           ("value/volume", "5"), ("value/volume", "500"), ("value/room", "1"),
                           ("light", '{"brightness":7}'), ("light", "OFF")]:
        home.publish(f"{FRONT}/{topic}/set", payload)
    home.catch_up()
    bridge.process.send_signal(signal.SIGCONT)
    home["light.None"].expect((False, 7))
    assert panel.layers() == ["mqtt", "mqtt-right"]
    assert (panel["Text"], panel["Values"]["volume"], panel["Values"]["room"]) == ("3333", "5", "1")


def test_a_flood_ends_with_its_last_message_and_a_bad_one_does_not_fill_the_log(system, bridge,
                                                                                broker):
    panel, client = system.start(section("aip1637")), Client(broker.start(), "ledpanel/den/status")
    bridge.start(client)
    for number in range(10000):
        client.publish(f"{FRONT}/light/set", "bad")
        client.publish(f"{FRONT}/text/set", str(number))
    eventually(lambda: panel.reads() == "9999")
    assert bridge.log().count("Ignoring") == 200 and "Too many messages" in bridge.log()


def test_names_cannot_change_the_structure_of_a_topic(system, bridge, home):
    long = "r" * 31
    panel = system.start(section("aip1637", "keys = all", "value.set = client range 1 1",
                                 f"region.{long}a = 1-2", f"region.{long}b = 3-4")
                         + section("aip1640", "digits = none", name="status", line=9))
    bridge.start(home)
    assert list(home.devices()["den status"]) == ["light.None"]
    system.ctl("sim", "tap", "k1/ks3")
    eventually(lambda: home["event.k1.ks3"].events() == ["press", "release"])
    assert home["event.k1.ks3"].config["state_topic"] == f"{FRONT}/key/k1.ks3"
    for name, text in [("set", "1"), (f"{long}a text", "12"), (f"{long}b text", "34")]:
        home[f"text.{name}"].set(text)
        home[f"text.{name}"].expect(text)
    assert panel.reads() == "1234" and "Ignoring" not in bridge.log()
