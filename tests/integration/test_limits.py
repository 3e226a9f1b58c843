"""Clients that flood, hoard or never listen."""

import signal
import sys

import dbus
import pytest

from harness import LEDPANELCTL, LEDPANELD, NAME, eventually, fails, run, section


def test_layers_are_limited_per_client_and_per_panel(system):
    system.start(section("aip1637"))
    for client in range(4):
        panel = system.panel("front", system.connect())
        for layer in range(64):
            panel.ShowText("1", layer=f"l{client}-{layer}")
        with pytest.raises(dbus.DBusException, match="LimitExceeded: a client has at most 64"):
            panel.ShowText("1", layer="more")
        panel.ShowText("2", layer=f"l{client}-0")
    with pytest.raises(dbus.DBusException, match="LimitExceeded: a panel has at most 256"):
        system.panel("front").ShowText("1")


def test_a_flood_is_refused_past_the_limit_and_starves_nobody(system):
    # At this speed a frame takes a seventh of a second, so calls pile up behind it.
    panel = system.start(section("aip1640", "digits = 16", "speed = 1kHz")
                         + section("aip1637", name="b", line=11))
    flooder = system.connect()
    answers = []
    system.daemon.send_signal(signal.SIGSTOP)
    for number in range(3000):
        flooder.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}",
                           [str(number % 10) * 16, {}], lambda: answers.append("done"),
                           lambda error: answers.append(error.get_dbus_name()))
    flooder.flush()
    system.daemon.send_signal(signal.SIGCONT)
    system.panel("b").ShowText("1234")
    assert system.panel("b").reads() == "1234"
    eventually(lambda: len(answers) == 3000)
    assert set(answers) == {"done", NAME + ".Error.LimitExceeded"}
    system.panel("front", flooder).ShowText("12")
    assert panel.reads().startswith("12_")


def test_a_client_that_never_reads_holds_up_no_key(system):
    panel = system.start(section("aip1637", "key.a = k1/ks1", "long-press = 10ms",
                                 "repeat = 10ms"))
    system.spawn_listener(LEDPANELCTL, "--user", "watch").send_signal(signal.SIGSTOP)
    events = panel.listen("Key")
    panel.ShowText("x" * 1000, scroll_ms=10)
    panel.SetKey("a", True)
    eventually(lambda: len(events) > 150)
    panel.SetKey("a", False)
    eventually(lambda: events[-1][1] == "release")


SMALL_QUOTAS = """<busconfig>
  <include>/usr/share/dbus-1/session.conf</include>
  <limit name="max_incoming_bytes">2000000</limit>
  <limit name="max_outgoing_bytes">2000000</limit>
</busconfig>"""


def use_small_quotas(system):
    (system.directory / "bus.conf").write_text(SMALL_QUOTAS)
    system.stop_bus()
    system.start_bus(f"--config-file={system.directory}/bus.conf")


def stall_the_bus(system, panel):
    """Returns a client that hoards answers, once the daemon has got over it."""
    for layer in range(50):
        panel.ShowText("1234" + " " * 999, layer=f"l{layer}", overflow="clip", bound=True)

    hoarder = system.spawn(sys.executable, "-c", f"""if True:
        import dbus, dbus.lowlevel, signal
        bus = dbus.SessionBus()
        for _ in range(100):
            call = dbus.lowlevel.MethodCallMessage("{NAME}", "{panel.path}",
                                                   dbus.PROPERTIES_IFACE, "GetAll")
            call.append("")
            bus.send_message(call)
        signal.pause()""")
    eventually(lambda: "The bus has stopped reading" in system.log())
    eventually(lambda: "Connected to the bus" in system.log())
    return hoarder


def test_a_client_that_hoards_answers_cannot_silence_the_daemon(system):
    use_small_quotas(system)
    panel = system.start(section("aip1637"))
    hoarder = stall_the_bus(system, panel)
    assert panel.reads() == "1234" and hoarder.poll() is None


def test_client_text_stays_text(system):
    panel = system.start(section("aip1637"))
    hostile = "%s%n\x1b[2J\x9b\n\u202e\"\\"
    panel.ShowText(hostile)
    assert panel["Text"] == system.status()["text"] == hostile
    printed = (system.ctl("status").stdout + system.ctl("--json", "status").stdout
               + system.ctl("indicator", hostile, "on", status=1).stderr + system.log())
    assert "%s%n?[2J" in printed and not set(printed) & set("\x1b\x9b\u202e")


def test_a_clients_own_name_stays_text(system):
    panel = system.start(section("aip1637"))
    system.spawn(sys.executable, "-c", f"""if True:
        import dbus, pathlib, signal
        pathlib.Path("/proc/self/comm").write_bytes(b"a\\x1b\\xffb")
        dbus.SessionBus().call_blocking("{NAME}", "{panel.path}", "{NAME}.Panel", "ShowText",
                                        "sa{{sv}}", ["1", {{}}])
        signal.pause()""")
    eventually(lambda: panel["Layers"] and panel["Layers"][0][4].startswith("a??b["))


def test_a_unit_has_up_to_32_bytes(system):
    panel = system.start(section("aip1637"))
    with fails("LimitExceeded", "at most 32 bytes"):
        panel.ShowNumber(1.0, unit="h" * 33)
    with fails("DoesNotFit"):
        panel.ShowNumber(1.0, unit="h" * 32)


def test_a_huge_file_is_refused(system):
    assert "limit of 1 MiB" in run(LEDPANELD, "--check", "-c", "/dev/zero", status=1).stderr


def test_the_log_level_can_be_set(system):
    system.start(section("aip1637"))
    control = dbus.Interface(system.bus.get_object(NAME, "/org/freedesktop/LogControl1"),
                             dbus.PROPERTIES_IFACE)
    control.Set("org.freedesktop.LogControl1", "LogLevel", "err")
    system.ctl("reload")
    assert "Reloaded" not in system.log()
    control.Set("org.freedesktop.LogControl1", "LogLevel", "info")
    manager = system.bus.get_object(NAME, "/org/ledpanel1")
    for _ in range(300):
        manager.Reload(dbus_interface=NAME + ".Manager")
    assert system.log().count("Reloaded") <= 200 and system.log().count("Too many messages") == 1


def test_the_daemon_serves_400_clients_and_the_next_when_one_has_left(system):
    system.start(section("aip1637"))
    panels = [system.panel("front", system.connect()) for _ in range(401)]
    for panel in panels[:400]:
        panel.Watch()
    with fails("LimitExceeded", "at most 400 clients"):
        panels[400].ShowText("1")
    panels[0].bus.close()
    eventually(lambda: system.ctl("text", "1", status=None).returncode == 0)


def test_text_has_up_to_1024_bytes_however_many_words_it_is(system):
    panel = system.start(section("aip1637"))
    panel.ShowText("1" * 1024)
    assert "has 199999 bytes" in system.ctl("text", *["1"] * 100_000, status=1).stderr
    assert panel["Text"] == "1" * 1024
