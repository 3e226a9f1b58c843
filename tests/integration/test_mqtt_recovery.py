"""ledpanel-mqtt through restarts of the broker, the daemon, Home Assistant and itself."""

import pathlib
import signal
import time

import pytest

from support.bus import try_section, use_bus_with
from support.harness import NAME, eventually, section
from support.home_assistant import HomeAssistant
from support.mqtt import FRONT, Bridge, Client

SETTINGS = ["region.right = 3-4", "key.ok = k1/ks1", "value.volume = client start 3 range 0 9"]
CLOCK = section("aip1637", *SETTINGS)


def show_texts(home):
    for name, text in [("text.Text", "12"), ("text.right text", "34")]:
        home[name].set(text)
        home[name].expect(text)


def round_trip(home, volume):
    """After this, the bridge has handled all that came before."""
    home["number.volume"].set(volume)
    home["number.volume"].expect(volume)


def is_at_rest(bridge):
    def count_wake_ups():
        status = pathlib.Path(f"/proc/{bridge.process.pid}/status").read_text()
        return status.split("\nvoluntary_ctxt_switches:")[1].split()[0], pathlib.Path(
            f"/proc/{bridge.process.pid}/stat").read_text().split()[13:15]

    before = count_wake_ups()
    time.sleep(2)
    return count_wake_ups() == before


def restart_broker(bridge, broker):
    """Home Assistant connects first, so it sees every message."""
    bridge.process.send_signal(signal.SIGSTOP)
    home = HomeAssistant(broker.start())
    bridge.process.send_signal(signal.SIGCONT)
    home.expect("ledpanel/den/status", "online")
    return home


def test_a_broker_that_starts_late_or_restarts_gets_the_state_but_no_old_keys(system, bridge,
                                                                              broker):
    panel = system.start(CLOCK)
    bridge.launch()
    for volume, message in [(5, "Cannot connect to 127.0.0.1"), (6, "Disconnected from")]:
        eventually(lambda: message in bridge.log())
        system.ctl("sim", "tap", "ok")
        eventually(lambda: not panel["Pressed"])
        panel.SetValue("volume", str(volume))
        home = restart_broker(bridge, broker)
        assert home["number.volume"].is_available()
        assert home["number.volume"].state() == volume
        assert home["text.Text"].state() == ("" if volume == 5 else "12")
        show_texts(home)
        assert home["event.ok"].events() == []
        broker.stop()


def test_a_broker_that_goes_silent_is_noticed(system, bridge, broker, home):
    system.start(CLOCK)
    bridge.configure("keepalive = 5s")
    bridge.start(home)
    broker.process.send_signal(signal.SIGSTOP)
    eventually(lambda: "the broker has stopped responding" in bridge.log())
    broker.process.send_signal(signal.SIGCONT)
    eventually(lambda: home.payloads("ledpanel/den/status") == ["online", "offline", "online"])
    round_trip(home, 1)


def test_a_connection_stays_up_whichever_side_is_quiet(system, bridge, home):
    panel = system.start(CLOCK + "page.a = 100ms clock %S\npage.b = 100ms text 1")
    bridge.configure("keepalive = 5s")
    bridge.start(home)
    # The broker drops a client after one and a half keepalive times.
    for _ in range(9):
        home.publish(f"{FRONT}/value/none/set", "1")
        time.sleep(1)
    panel.SetValue("volume", "4")
    home["number.volume"].expect(4)
    assert home.payloads("ledpanel/den/status") == ["online"]


def test_a_bridge_at_rest_does_not_wake_up(system, bridge, home):
    system.start(CLOCK + "idle = clock %S")
    bridge.start(home)
    eventually(lambda: is_at_rest(bridge))
    system.stop()
    eventually(lambda: is_at_rest(bridge))


@pytest.mark.parametrize("end", ["stop", "kill"])
@pytest.mark.parametrize("reboots", [False, True])
def test_the_text_survives_a_restart_of_the_bridge(system, bridge, home, end, reboots):
    panel = system.start(CLOCK)
    bridge.start(home)
    show_texts(home)
    getattr(bridge, end)()
    eventually(lambda: not home["text.Text"].is_available())
    if reboots:
        system.stop()
    bridge.start(home)
    if reboots:
        assert not home["text.Text"].is_available()
        system.start()
    eventually(lambda: home["text.Text"].is_available() and panel.reads() == "1234")
    assert home.payloads(f"{FRONT}/text") == ["", "12"]


@pytest.mark.parametrize("how", ["stop", "kill", "unnoticed", "bus"])
def test_the_text_survives_a_restart_of_the_daemon_unless_it_was_cleared(system, bridge, home, how):
    system.start(CLOCK + "region.left = 1-1")
    bridge.start(home)
    show_texts(home)
    home["text.left text"].set("8")
    home["text.left text"].expect("8")
    system.ctl("clear", "mqtt-left")
    home["text.left text"].expect("")
    if how == "unnoticed":
        bridge.process.send_signal(signal.SIGSTOP)
        system.restart()
        bridge.process.send_signal(signal.SIGCONT)
    else:
        system.kill() if how == "kill" else system.stop()
        eventually(lambda: not home["text.Text"].is_available())
        if how == "bus":
            system.stop_bus()
            system.start_bus()
        system.start()
    eventually(lambda: home["text.Text"].is_available() and system.panel("front").reads() == "1234")
    round_trip(home, 1)
    assert home.payloads(f"{FRONT}/text") == ["", "12"]


def test_a_command_waits_for_a_stopped_daemon_and_does_not_start_it(system, bridge, home):
    (system.directory / f"{NAME}.service").write_text(
        f"[D-BUS Service]\nName={NAME}\nExec=/usr/bin/touch {system.directory}/started\n")
    use_bus_with(system, f"<servicedir>{system.directory}</servicedir>")
    panel = system.start(CLOCK)
    bridge.start(home)
    show_texts(home)
    system.stop()
    eventually(lambda: "Waiting for the daemon" in bridge.log())
    eventually(lambda: not home["text.Text"].is_available())
    home["text.Text"].set("56")
    home["notify.Notification"].set("7")
    eventually(lambda: "not serving the panel" in bridge.log())
    system.start()
    eventually(lambda: panel.reads() == "5634")
    assert not (system.directory / "started").exists()


def test_home_assistant_gets_everything_again_when_it_starts(system, bridge, home):
    system.start(CLOCK)
    home.publish("homeassistant/status", "online", retain=True)
    bridge.start(home)
    round_trip(home, 1)
    assert home.payloads("ledpanel/den/status") == ["online"]
    before = {topic: payload for topic, payload, _ in home.messages if "/set" not in topic}
    home.publish("homeassistant/status", "offline")
    home.catch_up()
    home.messages.clear()
    home.publish("homeassistant/status", "online")
    home.expect("ledpanel/den/status", "online")
    assert sorted(message[:2] for message in home.messages) == sorted(before.items())


@pytest.mark.parametrize("absent", [None, "bridge", "daemon"])
def test_a_reload_leaves_no_ghosts(system, bridge, broker, home, absent):
    others = {"homeassistant/device/ledpanel_den_2_front/config": "", "ledpanel/den/a b/text": "1",
              "ledpanel/den2/front/text": "1", f"{FRONT}/value/volume/set": "4",
              f"{FRONT}/value/a/b": "1", f"{FRONT}/note": "1"}
    system.start(CLOCK + "value.mode = client range 0 1\nindicator.a = grid5/seg1\ndigits = 4\n"
                 + section("aip1640", name="side", line=5) + section("aip1640", name="old", line=7))
    bridge.start(home)
    others["homeassistant/device/ledpanel_den_2_front/config"] = home.last(
        "homeassistant/device/ledpanel_den_old/config").replace("den_", "den_2_").replace(
        "den ", "den_2 ")
    for topic, payload in others.items():
        home.publish(topic, payload, retain=True)
    show_texts(home)

    config = section("aip1637", "key.enter = k1/ks1", "value.level = client start 1 range 0 9",
                     'value.mode = client choices "a, b"') + section("aip1640", name="new", line=7)
    if absent:
        bridge.stop()
    system.reload(config)
    if absent == "daemon":
        system.stop()
    if absent:
        bridge.start(home)
    if absent == "daemon":
        assert home.last("ledpanel/den/old/status") == "offline"
        system.start()

    basics = {"light.None", "text.Text", "notify.Notification"}
    eventually(lambda: {name: set(entities) for name, entities in home.devices().items()} == {
        "den front": basics | {"event.enter", "number.level", "select.mode"}, "den new": basics,
        "den_2 old": basics})
    eventually(lambda: broker.retained().keys() - others.keys() == {
        "ledpanel/den/status", "ledpanel/den/new/status", "ledpanel/den/new/light",
        *(f"homeassistant/device/ledpanel_den_{name}/config" for name in ("front", "new")),
        *(f"{FRONT}/{topic}" for topic in "status light text value/level value/mode".split())})
    assert others.items() < broker.retained().items()
    assert HomeAssistant(broker).devices()["den front"].keys() == home.devices()["den front"].keys()
    home["number.level"].set(7)
    home["number.level"].expect(7)


def test_a_reload_while_the_broker_is_down_leaves_no_ghosts(system, bridge, broker, home):
    system.start(CLOCK + section("aip1640", name="old", line=7))
    bridge.start(home)
    seen = list(home.messages)
    broker.stop()
    eventually(lambda: "Disconnected" in bridge.log())
    system.reload(section("aip1637"))
    home = restart_broker(bridge, broker)
    home.messages[:0] = seen
    assert {name: set(entities) for name, entities in home.devices().items()} == {
        "den front": {"light.None", "text.Text", "notify.Notification"}}


def test_commands_are_received_after_a_reconnection_without_the_daemon(system, bridge, broker,
                                                                       home):
    panel = system.start(CLOCK)
    bridge.start(home)
    system.stop()
    broker.stop()
    restart_broker(bridge, broker)["text.Text"].set("12")
    system.start()
    eventually(lambda: panel.reads() == "12__")


def test_the_first_panel_can_be_added_and_the_last_removed(system, bridge, broker, home):
    system.start("")
    bridge.start(home)
    system.reload(CLOCK)
    eventually(home["text.Text"].is_available)
    show_texts(home)
    system.reload("")
    eventually(lambda: broker.retained() == {"ledpanel/den/status": "online"})
    assert home.devices() == {}


def test_a_retained_command_is_applied_once_and_a_retained_notification_never(system, bridge,
                                                                              broker, home):
    panel = system.start(CLOCK)
    home.publish(f"{FRONT}/light/set", '{"brightness":1}', retain=True)
    home.publish(f"{FRONT}/notify", '{"text":"1","seconds":600}', retain=True)
    bridge.start(home)
    home["light.None"].expect((True, 1))
    panel["Brightness"] = 5
    system.reload(CLOCK + "value.new = client")
    eventually(lambda: bridge.log().count("a notification must not be retained") == 2)
    round_trip(home, 1)
    assert (panel["Brightness"], panel.layers()) == (5, [])


def test_a_retained_command_is_not_repeated_for_a_value_that_returns(system, bridge, home):
    system.start(CLOCK)
    home.publish(f"{FRONT}/value/volume/set", "5", retain=True)
    bridge.start(home)
    home["number.volume"].expect(5)
    system.reload(section("aip1637"))
    home.expect(f"{FRONT}/value/volume", "")
    system.reload(CLOCK)
    home.expect(f"{FRONT}/value/volume", "3")
    show_texts(home)
    assert home["number.volume"].state() == 3


@pytest.mark.parametrize("name", ["front", "other"])
def test_a_trial_does_not_change_the_entities(system, bridge, home, name):
    panel = system.start(CLOCK)
    bridge.start(home)
    show_texts(home)
    try_section(system.bus, section("aip1640", name=name, line=9))
    home.expect(f"ledpanel/den/{name}/status", "offline")
    assert home.devices().keys() == {"den front"} and "event.ok" in home.devices()["den front"]
    try_section(system.bus, "")
    eventually(home["text.Text"].is_available)
    assert panel.reads() == "1234" and home.payloads(f"{FRONT}/text") == ["", "12"]


def test_overlapping_texts_are_restored_in_their_order(system, bridge, home):
    panel = system.start(CLOCK)
    bridge.start(home)
    show_texts(home)
    home["text.Text"].set("5678")
    home["text.Text"].expect("5678")
    system.restart()
    assert eventually(lambda: len(layers := panel.layers()) == 2 and layers) == [
        "mqtt", "mqtt-right"]


@pytest.mark.parametrize("entity", ["text.Text", "notify.Notification"])
def test_a_daemon_that_hangs_makes_its_panel_unavailable(system, bridge, home, entity):
    panel = system.start(CLOCK)
    bridge.start(home)
    # If a snapshot found the daemon hanging first, the notification would be rejected.
    eventually(lambda: is_at_rest(bridge))
    with system.paused():
        home[entity].set('{"text":"1","seconds":600}')
        eventually(lambda: not home[entity].is_available())
    eventually(home[entity].is_available)
    assert len(panel.layers()) == 1 and home.payloads("ledpanel/den/status") == ["online"]


def test_two_bridges_with_the_same_node_are_reported(system, bridge, broker, home):
    system.start(CLOCK)
    bridge.start(home)
    (twin := Bridge(system, broker)).launch()
    eventually(lambda: "if another machine is also called 'den', set 'node'" in bridge.log())
    twin.stop()


def test_other_prefixes_and_no_discovery(system, bridge, broker):
    panel, home = system.start(CLOCK), HomeAssistant(broker.start(), "ha/discovery")
    bridge.configure('prefix = my ho"use/ü/', "discovery-prefix = ha/discovery")
    bridge.start(home, 'my ho"use/ü/den')
    show_texts(home)
    bridge.stop()

    bridge.configure("discovery-prefix = OFF")
    client = Client(broker)
    client.messages.clear()
    bridge.start(client)
    client.publish(f"{FRONT}/text/set", "56")
    eventually(lambda: panel.reads() == "56__")
    system.reload("")
    client.expect(f"{FRONT}/status", "")
    assert not any(topic.endswith("/config") for topic, _, _ in client.messages)
