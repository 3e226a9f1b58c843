"""The bus policy, as root, as a member of the group and as a stranger."""

import pathlib
import select
import time

import pytest

from guest import (MEMBER, STRANGER, as_user, ctl, digits, eventually, journal, run, spawn, tell)

pytestmark = pytest.mark.usefixtures("five_chips")
PANEL = ["org.ledpanel1", "/org/ledpanel1/panel/aip1637"]


@pytest.mark.parametrize("user, text, ram", [("root", "1", "06000000"), (MEMBER, "2", "5b000000")])
def test_root_and_members_may_write(user, text, ram):
    ctl("text", text, user=user)
    assert digits("aip1637") == ram


def test_a_stranger_is_told_which_group_to_join():
    for words in (["text", "8"], ["status"], ["keys"], ["list"], ["reload"]):
        assert "usermod -aG ledpanel" in ctl(*words, user=STRANGER, status=1)
    assert digits("aip1637") == "5b000000"


def test_a_stranger_cannot_read_by_the_unique_name():
    owner = run("busctl", "call", "org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                "GetNameOwner", "s", PANEL[0]).split('"')[1]
    command = ["busctl", "get-property", owner, PANEL[1], "org.ledpanel1.Panel", "Text"]
    assert run(*as_user(MEMBER, *command)) == 's "2"\n'
    run(*as_user(STRANGER, *command), status=1)


def test_only_root_and_members_receive_signals():
    rule = "type='signal',path_namespace='/org/ledpanel1'"
    listeners = {user: spawn(user, "dbus-monitor", "--system", "--profile", rule)
                 for user in ("root", MEMBER, STRANGER)}
    heard = dict.fromkeys(listeners, "")

    def listen():
        for user, listener in listeners.items():
            while select.select([listener.stdout], [], [], 0)[0]:
                heard[user] += listener.stdout.buffer.raw.read(4096).decode()

    def tap():
        for pressed in (1, 0):
            tell("aip1637", f"key 2 3 {pressed}")
            time.sleep(0.3)
        listen()
        return all("\tKey" in heard[user] and "PropertiesChanged" in heard[user]
                   for user in ("root", MEMBER))

    eventually(lambda: listen() or all("NameAcquired" in text for text in heard.values()))
    eventually(tap)
    tap()
    for listener in listeners.values():
        listener.kill()
    assert "ledpanel1" not in heard[STRANGER]


def test_another_service_still_gets_calls_that_name_no_interface():
    pathlib.Path("/etc/dbus-1/system.d").mkdir(parents=True, exist_ok=True)
    pathlib.Path("/etc/dbus-1/system.d/test.conf").write_text("""<busconfig>
        <policy context="default"><allow own="test.Other"/><allow send_destination="test.Other"/>
        </policy></busconfig>""")
    run("systemctl", "reload", "dbus")
    server = """if True:
        import dbus, dbus.service, dbus.mainloop.glib
        from gi.repository import GLib
        class Other(dbus.service.Object):
            @dbus.service.method("test.Other")
            def Ask(self):
                return 42
        bus = dbus.SystemBus(mainloop=dbus.mainloop.glib.DBusGMainLoop())
        name, other = dbus.service.BusName("test.Other", bus), Other(bus, "/")
        print(flush=True)
        GLib.MainLoop().run()"""
    client = ("import dbus; "
              "print(dbus.SystemBus().call_blocking('test.Other', '/', None, 'Ask', '', []))")
    with spawn(STRANGER, "python3", "-c", server) as other:
        other.stdout.readline()
        answer = run(*as_user(STRANGER, "python3", "-c", client), status=None)
        other.kill()
    assert answer == "42\n"


def test_only_root_may_try_a_section():
    command = ["busctl", "call", "org.ledpanel1", "/org/ledpanel1", "org.ledpanel1.Manager",
               "TrySection", "s", ""]
    assert "denied" in run(*as_user(MEMBER, *command), status=1)
    run(*command)


def test_only_root_may_silence_the_log():
    command = ["busctl", "set-property", "org.ledpanel1", "/org/freedesktop/LogControl1",
               "org.freedesktop.LogControl1"]
    for setting in (["LogTarget", "s", "null"], ["LogLevel", "s", "notice"]):
        told = run(*as_user(MEMBER, *command, *setting), status=1)
        assert "only root" in told or "Access denied" in told  # Debian 12's busctl hides our words
    run(*as_user(MEMBER, *command, "LogLevel", "s", "info"))
    run(*command, "LogTarget", "s", "journal")


def test_the_log_has_levels_and_its_level_can_be_set():
    run("systemctl", "service-log-level", "ledpaneld", "debug")
    assert run("systemctl", "service-log-level", "ledpaneld") == "debug\n"
    assert run("systemctl", "service-log-target", "ledpaneld") == "journal\n"
    assert "is online" in journal("-p", "info") and "is online" not in journal("-p", "notice")
