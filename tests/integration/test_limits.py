"""Clients that flood, hoard or never listen."""

import contextlib
import ctypes
import os
import signal
import sys
import time

import dbus
import pytest

from support.bus import (await_new_connection, hoard_answers, stall_the_bus, use_bus_with,
                         use_small_quotas)
from support.harness import (LEDPANELCTL, LEDPANELD, MANAGER, NAME, PATIENCE, eventually, fails,
                             run, section)


def test_layers_are_limited_per_client_and_per_panel(system):
    system.start(section("aip1637") + section("aip1637", name="b", line=5))
    for client in range(4):
        panel = system.panel("front", system.connect())
        for layer in range(64):
            panel.ShowText("1", layer=f"l{client}-{layer}")
        with pytest.raises(dbus.DBusException, match="LimitExceeded: a client has at most 64"):
            panel.ShowText("1", layer="more")
        with fails("LimitExceeded", "a client has at most 64"):
            system.panel("b", panel.bus).ShowText("1", layer=f"l{client}-0")
        panel.ShowText("2", layer=f"l{client}-0")
    with pytest.raises(dbus.DBusException, match="LimitExceeded: a panel has at most 256"):
        system.panel("front").ShowText("1")


@contextlib.contextmanager
def frozen(thread):
    """A signal would stop the whole process, but a tracer can stop one thread."""
    seize, interrupt, detach, any_child = 0x4206, 0x4207, 17, 0x40000000
    ptrace = ctypes.CDLL(None).ptrace
    assert ptrace(seize, thread, None, None) == ptrace(interrupt, thread, None, None) == 0
    os.waitpid(thread, any_child)
    try:
        yield
    finally:
        ptrace(detach, thread, None, None)


def test_a_flood_is_refused_past_the_limit_and_starves_nobody(system):
    config = section("aip1640", "refresh = 24h")
    panel = system.start(config)
    [wire] = system.threads("ledpanel-wire")
    system.reload(config + section("aip1637", name="b", line=11))
    flooder = system.connect()
    answers = []
    with frozen(wire):
        for number in range(1000):
            flooder.call_async(NAME, panel.path, NAME + ".Panel", "ShowText", "sa{sv}",
                               [str(number), {}], lambda: answers.append("done"),
                               lambda error: answers.append(error.get_dbus_name()))
        flooder.flush()
        system.panel("b").ShowText("1234")
        assert system.panel("b").reads() == "1234"
        eventually(lambda: len(answers) == 1000 - 256)
    eventually(lambda: len(answers) == 1000)
    assert answers == [NAME + ".Error.LimitExceeded"] * (1000 - 256) + ["done"] * 256
    system.panel("front", flooder).ShowText("12")
    assert panel.reads() == "12__"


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


def await_unanswered_calls(system):
    """No answer gets through, but the log tells when a reload behind the calls has had its turn."""
    before = system.log().count("Reloaded")
    system.bus.call_async(*MANAGER, "Reload", "", [], None, None)
    eventually(lambda: system.log().count("Reloaded") > before or "stopped reading" in system.log())


def test_a_client_that_hoards_answers_cannot_silence_the_daemon(system):
    use_small_quotas(system)
    panel = system.start(section("aip1637"))
    hoarder = stall_the_bus(system, panel)
    assert panel.reads() == "1234" and hoarder.poll() is None


def test_changes_that_the_bus_cannot_take_are_merged_and_announced_later(system):
    use_small_quotas(system)
    panel = system.start(section("aip1637"))
    signals = panel.listen("PropertiesChanged")
    hoarder = hoard_answers(system, panel, 400)

    def levels():
        return {changed.get("Brightness") for _, changed, _ in signals}

    def send(member, types, *arguments):
        system.bus.call_async(NAME, panel.path, dbus.PROPERTIES_IFACE, member, types,
                              [NAME + ".Panel", *arguments], lambda *_: None, lambda _: None)

    # The answers to these fill the daemon's queue of 1024 messages.
    for _ in range(1100):
        send("Get", "ss", "Chip")
    await_unanswered_calls(system)
    for level in (1, 2, 3):
        send("Set", "ssv", "Brightness", dbus.UInt32(level))
        system.bus.flush()
        time.sleep(0.05)  # Changes within 20 ms would merge on any bus.
    await_unanswered_calls(system)
    hoarder.kill()
    # On a slow machine the daemon gives up on the connection first, and its queue goes with it.
    eventually(lambda: 3 in levels() or "stopped reading" in system.log())
    assert not {1, 2} & levels() or "stopped reading" in system.log()


def test_the_question_of_who_may_quieten_the_log_does_not_outlast_a_stalled_bus(system):
    use_small_quotas(system)
    panel = system.start(section("aip1637"))
    stalled = system.bus.get_name_owner(NAME)
    path, level = "/org/freedesktop/LogControl1", ["org.freedesktop.LogControl1", "LogLevel"]
    hoard_answers(system, panel)
    # If each had its own wait for the bus, these would outlast the test's patience.
    for _ in range(PATIENCE):
        system.bus.call_async(stalled, path, dbus.PROPERTIES_IFACE, "Set", "ssv",
                              [*level, "emerg"], None, None)
    system.bus.flush()
    await_new_connection(system)
    assert panel.reads() == "1234"
    # A question without an answer allows nothing.
    assert system.bus.call_blocking(NAME, path, dbus.PROPERTIES_IFACE, "Get", "ss", level) == "info"


def start_on_system_bus(system):
    """The bus is still the test's own. With --user, sd-bus would trust every caller."""
    system.environment["DBUS_SYSTEM_BUS_ADDRESS"] = system.address
    system.config.write_text(section("aip1637"))
    system.launch("--simulate", bus=())
    system.await_name()
    return system.panel("front")


def test_the_question_of_who_may_try_a_section_does_not_outlast_a_stalled_bus(system):
    use_small_quotas(system)
    panel = start_on_system_bus(system)
    hoard_answers(system, panel)
    system.bus.call_async(system.bus.get_name_owner(NAME), "/org/ledpanel1", NAME + ".Manager",
                          "TrySection", "s", [section("aip1640")], None, None)
    system.bus.flush()
    await_new_connection(system)
    assert panel["Chip"] == "aip1637"


def test_no_member_leaves_the_check_of_its_caller_to_sd_bus(system):
    panel = start_on_system_bus(system)
    for path in ("/org/ledpanel1", panel.path, "/org/freedesktop/LogControl1"):
        members = system.bus.call_blocking(NAME, path, dbus.INTROSPECTABLE_IFACE, "Introspect", "",
                                           [])
        assert "<property" in members and "systemd1.Privileged" not in members


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can be another user")
def test_only_root_may_try_a_section_or_quieten_the_log(system):
    system.directory.chmod(0o755)
    use_bus_with(system, '<policy context="default"><allow user="*"/></policy>')
    panel = start_on_system_bus(system)

    def call(path, member, *arguments, **options):
        return run("dbus-send", f"--bus={system.address}", "--print-reply", f"--dest={NAME}", path,
                   member, *arguments, **options).stderr

    log = ["/org/freedesktop/LogControl1", dbus.PROPERTIES_IFACE + ".Set",
           "string:org.freedesktop.LogControl1"]
    for words in [["/org/ledpanel1", NAME + ".Manager.TrySection", "string:"],
                  [*log, "string:LogTarget", "variant:string:null"],
                  [*log, "string:LogLevel", "variant:string:notice"]]:
        assert "AccessDenied: only root may" in call(*words, user="nobody", status=1)
        call(*words)
    call(*log, "string:LogLevel", "variant:string:info", user="nobody")
    call(panel.path, NAME + ".Panel.Toggle", user="nobody")


def test_the_daemon_stops_although_a_stalled_bus_takes_none_of_its_last_answers(system):
    use_small_quotas(system)
    # These are more answers than the socket holds, so some are still in the daemon.
    hoard_answers(system, system.start(section("aip1637")), 400)
    await_unanswered_calls(system)
    daemon, system.daemon = system.daemon, None
    daemon.terminate()
    assert daemon.wait(PATIENCE) == 0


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


def test_a_condition_of_a_megabyte_is_refused_for_its_number_of_tests():
    text = section("aip1637", "value.v = client", "condition.c = v = 1" + " and v = 1" * 100_000)
    said = run(LEDPANELD, "--check", "-c", "/dev/stdin", input=text, status=1).stderr
    assert "a condition has at most 16 tests" in said


def test_the_log_level_can_be_set(system):
    system.start(section("aip1637"))
    control = dbus.Interface(system.bus.get_object(NAME, "/org/freedesktop/LogControl1"),
                             dbus.PROPERTIES_IFACE)
    control.Set("org.freedesktop.LogControl1", "LogLevel", "err")
    for name in ("LogLevel", "LogTarget"):
        with pytest.raises(dbus.DBusException, match="InvalidArgs.*loud"):
            control.Set("org.freedesktop.LogControl1", name, "loud")
    assert control.GetAll("org.freedesktop.LogControl1") == {
        "LogLevel": "err", "LogTarget": "console", "SyslogIdentifier": "ledpaneld"}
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


def test_calls_that_pile_up_merge_and_are_all_answered_although_nothing_else_wakes_the_wire(system):
    # On one core, a real-time wire thread would otherwise write out each call before the next.
    panel = system.start(section("aip1640", "refresh = 24h"),
                         wrapper=["taskset", "--cpu-list", min(os.sched_getaffinity(0))])
    panel.ShowText("")
    answers, n_before = [], panel["Wire"]["frames"]
    with system.paused():
        for number in range(100):
            system.bus.call_async(NAME, panel.path, NAME + ".Panel", "ShowNumber", "da{sv}",
                                  [number, {}], lambda: answers.append("done"), answers.append)
        system.bus.get_name_owner(NAME)
        start = time.monotonic()
    eventually(lambda: len(answers) == 100)
    assert set(answers) == {"done"} and panel.reads() == "__99"
    # The wire is woken once in 5 ms, and an update is a command and then its data.
    n_updates = 3 + (time.monotonic() - start) / 0.005
    assert panel["Wire"]["frames"] - n_before <= 2 * n_updates


def test_the_daemon_serves_64_panels_and_a_section_of_up_to_1_mib(system):
    system.start("".join(section("aip1640", name=f"p{i}", line=2 * i) for i in range(64)))
    manager = system.bus.get_object(NAME, "/org/ledpanel1")
    assert len(manager.GetManagedObjects(dbus_interface="org.freedesktop.DBus.ObjectManager")) == 64
    system.reload(system.config.read_text() + "brightness = 1\n")
    assert system.panel("p63")["Level"] == 1
    with fails("LimitExceeded", "at most 1 MiB"):
        manager.TrySection("#" * (2**20 + 1), dbus_interface=NAME + ".Manager")
